// What the user's pins and promises cost, against the best plan without them.

import { briefly, fetchCost, makePlan } from "./api.js";
import { button, count, element, make } from "./dom.js";
import { change, sameRequest, settingsWith, work } from "./work.js";

/** @import { Work } from "./work.js" */

/**
 * The last plan without pins or promises. It is usually the one shown just before them.
 * @type {{work: Work, id: string} | undefined}
 */
let best;
let request = new AbortController();

/**
 * @param {Work} of
 * @returns {Work}
 */
function freed(of) {
  return { ...of, pins: [], placed: [], promises: [], settings: { ...of.settings, first: [], promise: [] } };
}

/** Offers to let go of the pins and promises. Their cost is not known until the next plan. */
export function showHandwork() {
  request.abort();
  const { promises, settings } = work, pins = work.pins.length + work.placed.length;
  element("#cost").replaceChildren("Working out what your choices cost…");
  element("#release").replaceChildren(
    ...(pins > 0 || settings.first ? [button(`Drop ${pins ? count(pins, "pin") : "the pins"}`, () =>
      change("dropping the pins", { pins: [], placed: [], settings: settingsWith({ first: "" }) }))] : []),
    ...(promises.length > 0 || settings.promise ? [button(`Drop ${promises.length ? count(promises.length, "promise") : "the promises"}`, () =>
      change("dropping the promises", { promises: [], settings: settingsWith({ promise: "" }) }))] : []),
  );
  element("#handwork").hidden = sameRequest(work, freed(work));
}

/**
 * @param {Work} asked
 * @param {string} id of its plan
 */
export async function showCost(asked, id) {
  const free = freed(asked);
  if (sameRequest(asked, free)) {
    best = { work: free, id };
    return;
  }
  request.abort();
  const { signal } = (request = new AbortController());
  const planFreely = async () => {
    best = { work: free, id: (await makePlan(free, briefly, signal)).id };
    return fetchCost(id, best.id);
  };
  // The server keeps only its latest plans.
  const known = best && sameRequest(best.work, free) ? fetchCost(id, best.id).catch(planFreely) : planFreely();
  const sentences = await known.catch(() => ["What your choices cost could not be worked out."]);
  if (signal.aborted) return;
  if (sentences.length === 0) sentences.push("Your pins and promises are for jobs that are not in this plan.");
  element("#cost").replaceChildren(...sentences.map((sentence) => make("p", {}, sentence)));
}
