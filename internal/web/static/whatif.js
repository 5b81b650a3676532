// Plans a change to the shop beside the present plan, to keep or discard.

import { briefly, makePlan, messageOf } from "./api.js";
import { element, find, make } from "./dom.js";
import { partsOf } from "./drawing.js";
import { ordersOf } from "./rows.js";
import { scenarios } from "./scenarios.js";
import { change, work } from "./work.js";

/** @import { Result } from "./api.js" */

const dialog = find("#what-if", HTMLDialogElement);
const form = find("#what-if form", HTMLFormElement);
const keep = find("#keep-trial", HTMLButtonElement);
const places = find("#what-if [name=place]", HTMLSelectElement);

/** @type {Result} the plan on the page when the dialog was opened */
let present;
let request = new AbortController();

/** @param {string} name */
const field = (name) => find(`#what-if [name=${name}]`, HTMLInputElement);
const kind = () => find("#what-if [name=kind]:checked", HTMLInputElement).value;

/** Fills in the Saturday after the start, and a breakdown of a day from it. */
function suggestTimes() {
  const day = 86_400_000, saturday = 6, start = new Date(`${present.file.start.slice(0, 16).replace(" ", "T")}Z`);
  if (Number.isNaN(start.getTime())) return;
  const later = (/** @type {number} */ days) => new Date(start.getTime() + days * day).toISOString().slice(0, 16);
  field("day").value = later(saturday - start.getUTCDay()).slice(0, 10);
  [field("from").value, field("until").value] = [later(0), later(1)];
}

/** Leaves a question that cannot be tried for one that can. */
function suggestKind() {
  const possible = [kind(), ...Object.keys(scenarios)].find((name) => !scenarios[name].obstacle());
  if (possible) find(`#what-if [value=${possible}]`, HTMLInputElement).checked = true;
}

function showQuestion() {
  const scenario = scenarios[kind()], obstacle = scenario.obstacle();
  for (const group of form.querySelectorAll("fieldset[data-kind]")) {
    if (group instanceof HTMLFieldSetElement) group.hidden = group.disabled = group.dataset.kind !== kind() || Boolean(obstacle);
  }
  const names = obstacle ? [] : scenario.places(), bottleneck = document.querySelector("#load .bottleneck th")?.firstChild?.textContent;
  places.replaceChildren(...names.map((name) => new Option(name, name, false, kind() === "machine" && name === bottleneck?.trim())));
  element("#place-field").hidden = places.disabled = names.length === 0;
  find("#try", HTMLButtonElement).disabled = Boolean(obstacle);
  dropTrial(obstacle);
}

/** @param {string} status */
function dropTrial(status) {
  request.abort();
  keep.disabled = element("#trial").hidden = true;
  element("#trial-status").textContent = status;
}

/**
 * @param {Result} trial
 * @returns {string[]} which orders it brings on time, and which it makes late
 */
function differences(trial) {
  const mostNamed = 8;
  /** @param {Result} result */
  const lateIn = ({ grid }) => new Map((grid.shop ? ordersOf(grid) : grid.rows).filter((row) => row.late).map((row) => [row.row, row.id]));
  const [before, after] = [present, trial].map(lateIn);
  /** @type {(label: string, these: Map<number, string>, others: Map<number, string>) => string[]} */
  const only = (label, these, others) => {
    const ids = [...these].filter(([row]) => !others.has(row)).map(([, id]) => id), more = ids.length - mostNamed;
    return ids.length > 0 ? [`${label}: ${ids.slice(0, mostNamed).join(", ")}${more > 0 ? ` and ${more} more` : ""}.`] : [];
  };
  return [...only("No longer late", before, after), ...only("Newly late", after, before)];
}

/**
 * @param {Result} trial
 * @param {string} title
 */
function showTrial(trial, title) {
  element("#trial-title").textContent = `With ${title}`;
  element("#trial tbody").replaceChildren(...present.summary.figures.map((now, i) => {
    const { text, amount } = trial.summary.figures[i], verdict = ["better", "", "worse"][Math.sign(amount - now.amount) + 1];
    return make("tr", {}, make("th", { scope: "row" }, now.name), make("td", {}, now.text), make("td", { className: verdict }, text, verdict && ` (${verdict})`));
  }));
  const notes = [
    ...differences(trial),
    ...(kind() === "shift" ? ["Delays count working hours, so the extra shift also adds to a delay that spans it."] : []),
    ...(trial.summary.proved && present.summary.proved ? [] : ["Not both plans are proved the best, so a small difference may be chance."]),
  ];
  element("#trial-notes").replaceChildren(...notes.map((note) => make("p", {}, note)));
  for (const [side, result] of /** @type {const} */ ([["#lanes-now", present], ["#lanes-then", trial]])) {
    element(side).replaceChildren(partsOf(result.html).querySelector(".lanes") ?? "");
  }
  element("#trial").hidden = false;
}

async function tryIt() {
  const answers = Object.fromEntries([...new FormData(form)].map(([name, value]) => [name, String(value)]));
  const { title, changes } = scenarios[kind()].make(answers);
  dropTrial("Planning it…");
  const { signal } = (request = new AbortController());
  /** @type {(trial: Result, isPlanned: boolean) => void} */
  const offer = (trial, isPlanned) => {
    showTrial(trial, title);
    keep.disabled = false;
    keep.onclick = () => {
      dialog.close();
      change(`planning with ${title}`, { ...changes, from: trial.placements ?? [], isPlanned });
    };
  };
  try {
    // More capacity is planned afresh, as new settings are, so that all its gain shows.
    const start = work.isProved && kind() !== "breakdown" ? { from: [] } : {};
    offer(await makePlan({ ...work, ...changes, ...start }, { page: "true", ...briefly }, signal, (event) => event.event === "draft" && offer(event, false)), true);
    element("#trial-status").textContent = "";
  } catch (error) {
    if (!signal.aborted) dropTrial(messageOf(error).message);
  }
}

/** @param {() => Promise<Result | undefined>} settled ends any search, and gives the plan on the page */
export function watchWhatIf(settled) {
  element("#ask-what-if").addEventListener("click", async () => {
    const result = await settled();
    if (!result) return;
    present = result;
    suggestTimes();
    suggestKind();
    showQuestion();
    dialog.showModal();
  });
  form.addEventListener("change", ({ target }) => (target instanceof HTMLInputElement && target.name === "kind" ? showQuestion() : dropTrial("")));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    tryIt();
  });
  element("#discard-trial").addEventListener("click", () => dialog.close());
  dialog.addEventListener("close", () => dropTrial(""));
}
