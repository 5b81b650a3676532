// k, and the alternatives beside it. Those do not depend on k, so moving it only moves their marks.

import { fetchChoices } from "./api.js";
import { element, find } from "./dom.js";
import { amend, change, movingK, sameRequest, setting, settingsWith, work } from "./work.js";

/** @import { Result } from "./api.js" */
/** @import { Work } from "./work.js" */

/** In milliseconds. */
const pause = 250;
/** Each search for the alternatives is longer than the last, until they are proved. */
const limits = ["300ms", "1500ms", "5s"];
const fewestLate = "late-count";

const box = element("#choices");
const slider = find("#k", HTMLInputElement);
const kText = find("#k-text", HTMLInputElement);

/** @type {{work: Work, request: AbortController} | undefined} */
let shown;
/** The k of the plan shown, or 0 if its machines have different ones. */
let markedK = 0;
/** @type {number[]} that plan's figures */
let figures = [];
/** @type {{work: Work, value: number} | undefined} the plan shown, if a search has just left it unproved */
let unproved;
/** The figures on the buttons are rounded. */
const rounding = 0.051;

/** @param {string} k */
const setK = (k) => change(movingK, { settings: settingsWith({ k }) });

export function watchK() {
  slider.addEventListener("input", () => setK((kText.value = slider.value)));
  kText.addEventListener("change", () => setK(kText.value.trim()));
  box.addEventListener("click", ({ target }) => {
    const choice = target instanceof Element && target.closest("button");
    if (choice) take(choice.dataset);
  });
}

/** The objective under which k has a meaning. */
const objectiveOfK = () => (setting("objective") === fewestLate ? "tardiness" : setting("objective"));

/** @param {DOMStringMap} choice the data of its button */
function take({ k, lastK, objective, placements }) {
  const settings = settingsWith({ objective: objective ?? objectiveOfK(), ...(k && { k: lastK ?? k }) });
  change("picking a plan", placements ? { settings, from: JSON.parse(placements), isPlanned: true } : { settings });
}

/**
 * @param {Result} result
 * @param {boolean} isKnown whether it was saved or picked, and not searched for
 */
export function showK({ k, n, grid, summary }, isKnown) {
  unproved = isKnown || summary.proved ? undefined : { work, value: summary.value };
  const machines = grid.shop ? [] : grid.machines;
  const asked = setting("k"), isCount = /^\d+$/.test(asked), differ = machines.some((m) => m.k !== k);
  document.body.classList.toggle("ignores-k", setting("objective") === fewestLate);
  slider.max = String(n);
  slider.value = isCount ? asked : String(k);
  if (document.activeElement !== kText) kText.value = asked || (differ ? "10%" : String(k));
  const mostNamed = 4, each = machines.slice(0, mostNamed).map((m) => `${m.name} ${m.k}`).join(", ");
  element("#k-each").textContent = machines.length < 2 ? "" : differ ? `On each machine: ${each}${machines.length > mostNamed ? ", and so on" : ""}.` : `${k} on each machine.`;
  figures = summary.figures.map(({ amount }) => amount);
  markedK = differ && !isCount && k < n ? 0 : k;
  mark();
}

/** @returns {Work} */
const atAnyK = () => ({ ...work, settings: settingsWith({ k: "1", objective: objectiveOfK() }) });

/** Puts the alternatives away once they are for other work, and ends the search for them. */
export function expireChoices() {
  if (shown && sameRequest(shown.work, atAnyK())) return;
  shown?.request.abort();
  shown = undefined;
  box.inert = true;
}

export async function showChoices() {
  if (shown) return;
  const request = new AbortController(), asked = atAnyK();
  shown = { work: asked, request };
  try {
    // The search takes every core, so it waits until the plan is drawn and the user has paused.
    await new Promise((resolve) => setTimeout(resolve, pause));
    for (const limit of limits) {
      draw(await fetchChoices(asked, limit, request.signal));
      if (!box.querySelector("[data-unproved]")) break;
    }
  } catch {
    if (request.signal.aborted) return;
    // The plan stands without them, and the next change tries again.
    shown = undefined;
    if (box.inert) draw("");
  }
}

const fewestChoice = () => [...box.querySelectorAll("button")].find((choice) => !choice.dataset.k);

/**
 * Each search begins anew, so a longer one may end with a worse plan for the fewest late.
 * @param {HTMLButtonElement} earlier that of the search before
 */
function keepIfBetter(earlier) {
  const latest = fewestChoice();
  if (!latest || !box.querySelector("[data-unproved]")) return;
  const [[late, , total], [lateNow, , totalNow]] = [earlier, latest].map(figuresOf);
  if (late <= lateNow && total < totalNow) latest.replaceWith(earlier);
}

/** @param {string} html */
function draw(html) {
  const isOpen = box.querySelector("details")?.open, focused = [...box.querySelectorAll("button")].findIndex((choice) => choice === document.activeElement);
  const earlier = box.inert ? null : fewestChoice();
  box.innerHTML = html;
  if (earlier) keepIfBetter(earlier);
  box.querySelector("details")?.toggleAttribute("open", Boolean(isOpen));
  box.inert = false;
  box.querySelectorAll("button")[focused]?.focus();
  mark();
}

/**
 * @param {HTMLButtonElement} choice
 * @returns {number[]} its number late, its worst delay and its total
 */
const figuresOf = (choice) => [...choice.children].slice(1).map((cell) => parseFloat(cell.textContent?.replaceAll(",", "") ?? ""));

/**
 * @param {HTMLButtonElement} choice
 * @returns {boolean} whether it has the figures of the plan shown. Plans that are best for one k may differ in those.
 */
const isShown = (choice) => figuresOf(choice).every((figure) => figures.some((amount) => Math.abs(amount - figure) < rounding));

/**
 * Takes a choice in place of an unproved plan, if it is as good for this k, and better in both the number late and the total.
 * A dispatching rule, and a plan that stays close to yesterday's, are meant as they are.
 * @param {HTMLButtonElement} choice
 */
function takeIfBetter(choice) {
  const { k, values, placements } = choice.dataset, [late, , total] = figuresOf(choice);
  const isOpen = work.isPlanned && !box.inert && !work.seconds.previous && ["", "auto"].includes(setting("algorithm"));
  if (!isOpen || !unproved || !sameRequest(unproved.work, work) || !values || !placements) return;
  const value = Number(values.split(",")[markedK - Number(k)]);
  if (value > unproved.value || late >= figures[0] || total + rounding >= Number(figures.at(-2))) return;
  unproved = undefined;
  amend({ from: JSON.parse(placements), isPlanned: true }, "taking a better plan");
}

function mark() {
  for (const choice of box.querySelectorAll("button")) {
    const { k, lastK } = choice.dataset, hasAim = setting("objective") === fewestLate ? !k : Number(k) <= markedK && markedK <= Number(lastK);
    choice.ariaPressed = String(hasAim && isShown(choice));
    if (hasAim) takeIfBetter(choice);
  }
  const chart = box.querySelector("svg");
  if (!chart) return;
  const [n, from, to, top, bottom] = ["n", "from", "to", "top", "bottom"].map((name) => Number(chart.dataset[name]));
  const marker = chart.querySelector(".marker") ?? chart.appendChild(document.createElementNS("http://www.w3.org/2000/svg", "path"));
  marker.setAttribute("class", "marker");
  marker.setAttribute("d", `M${from + ((to - from) * (Math.min(slider.valueAsNumber, n) - 0.5)) / n} ${top}V${bottom}`);
}
