// A new export of the same orders takes over from the plan on the page. The server matches
// the ids once. What it carries then becomes the work's own, to be undone like all else.

import { Refusal, writePlan } from "./api.js";
import { element, find, make } from "./dom.js";
import { tell } from "./messages.js";
import { amend, change, setting, settingsWith, work } from "./work.js";

/** @import { Message, Report, Result } from "./api.js" */
/** @import { Work } from "./work.js" */

/** The settings that may name a sheet which a written plan takes along. */
export const tableSettings = ["machines", "changeovers", "routing", "machine-times"];

const freeze = find("#freeze", HTMLSelectElement);

/** Whether the work that was left for the new file had edits, pins or promises. */
let hadHandwork = false;
/** Whether the next plan's notes are those of the request that did the carrying. */
let awaitsNotes = false;

/** @returns {Work["seconds"]} */
const withoutPrevious = () => Object.fromEntries(Object.entries(work.seconds).filter(([name]) => name !== "previous"));

/** @returns {Promise<Partial<Work>>} what the next file needs to take over from this one */
export async function handOver() {
  const { file, cells, done, pins, placed, promises, settings, seconds, machines } = work;
  hadHandwork = Object.keys(cells).length + done.length + pins.length + placed.length + promises.length > 0;
  const written = file ? await writePlan(work).catch(() => undefined) : undefined;
  // A file that could not be read passes on the plan that it was given itself.
  const unused = work.isCarrying ? seconds.previous : undefined;
  const previous = written ? new File([written], `${file?.name.replace(/\.[^.]*$/, "")}-plan.xlsx`) : unused;
  if (!previous) return { seconds: withoutPrevious() };
  // The plan has these settings too, and must not bring back one that is taken away.
  const carried = [...Object.keys(settings), ...Object.keys(withoutPrevious()), ...(machines.length > 0 ? ["machines"] : [])];
  return { seconds: { ...seconds, previous }, isCarrying: true, carried };
}

export function tellNotCarried() {
  if (hadHandwork) tell("Your edits, pins and promises were for the orders of the last file, and could not be carried over to these. Undo brings them back.");
}

function startAfresh() {
  amend({ seconds: withoutPrevious(), isCarrying: false, carried: [] }, "dropping a setting");
  tellNotCarried();
}

/**
 * Gives up a previous plan that stands in the way of reading the new file.
 * @param {unknown} error
 * @returns {boolean} whether it did
 */
export function dropPrevious(error) {
  const isToBlame = work.isCarrying && error instanceof Refusal && error.setting === "previous";
  if (isToBlame) startAfresh();
  return isToBlame;
}

/**
 * @param {Report} started
 * @returns {boolean} whether it took anything over
 */
export function takeOver({ file: { previous }, handover }) {
  if (!work.isCarrying) return false;
  if (!previous || !handover?.shared) {
    startAfresh();
    return false;
  }
  const { edits, promises } = previous, cells = { ...edits.cells };
  for (const [row, texts] of Object.entries(work.cells)) cells[Number(row)] = { ...cells[Number(row)], ...texts };
  const taken = Object.entries(previous.settings ?? {}).filter(([name]) => !tableSettings.includes(name));
  awaitsNotes = true;
  amend({
    isCarrying: false, cells, done: [...edits.done, ...work.done], pins: handover.pins ? [] : previous.pins, placed: handover.pins ?? [],
    promises: promises.map(({ row }) => row), promisedFor: Object.fromEntries(promises.map(({ row, date = "" }) => [row, date])),
    carried: [...work.carried, ...taken.map(([name]) => name)], settings: { ...Object.fromEntries(taken), ...work.settings },
  });
  return true;
}

/**
 * @param {Message} notice
 * @returns {boolean} whether it says what was carried over, or was not
 */
export const isOnCarrying = ({ message, fixes }) => !fixes && /previous plan|carried over|can no longer be kept/.test(message);

/**
 * Says what has changed, once the plan is drawn.
 * @param {Result} result
 */
export function showSince({ notices = [], file }) {
  const said = notices.filter(isOnCarrying).map(({ message }) => message);
  if (awaitsNotes) amend({ handover: said });
  awaitsNotes = false;
  element("#since").hidden = !work.seconds.previous;
  element("#carried").replaceChildren(...[...new Set([...work.handover, ...said])].map((text) => make("li", {}, text)));
  element("#freeze-field").hidden = !file.dated;
  element("#plan-afresh").hidden = Boolean(setting("forget"));
  freeze.value = setting("freeze");
}

export function watchTomorrow() {
  freeze.addEventListener("change", () => change(freeze.value ? "freezing the first hours" : "thawing", { settings: settingsWith({ freeze: freeze.value, forget: "" }) }));
  element("#plan-afresh").addEventListener("click", () => change("planning afresh", { from: [], settings: settingsWith({ freeze: "", forget: "order" }) }));
}
