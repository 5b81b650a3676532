// All that the user has given and done, as one value that is replaced and never
// changed. So undo is a list of them, and a reload restores that.

/** @typedef {Record<string, string[]>} Settings by the names of the command line's flags */
/** @typedef {{row: number, step?: string, machine?: string}} Placement a step of a plan; a list is in running order */
/** @typedef {Partial<Record<"centre" | "count" | "speed" | "rate" | "hours" | "closed" | "free" | "current" | "rate_header", string>> & {machine: string}} MachineRow */

/**
 * Rows go by their numbers in the file.
 * @typedef {object} Work
 * @property {File} [file]
 * @property {boolean} isExample
 * @property {Settings} settings
 * @property {Record<string, File>} seconds further files, by the setting that names each
 * @property {MachineRow[]} machines the table of machines, if it was edited on the page
 * @property {Record<number, Record<number, string>>} cells edited texts, by row and column
 * @property {number[]} done
 * @property {number[]} pins
 * @property {Placement[]} placed the pins of a whole shop, each on its machine
 * @property {number[]} promises
 * @property {Record<number, string>} promisedFor by row, the dates of those that are not for the due date
 * @property {boolean} isCarrying whether the previous plan's edits, pins and promises are still to be taken over
 * @property {string[]} handover what was said when they were
 * @property {Placement[]} from the last plan shown, which the next search starts from
 * @property {boolean} isPlanned whether that plan is the answer to this very work, and needs no search
 * @property {boolean} isProved whether it is proved the best
 * @property {string} now the start of the first plan, so that the clock does not change the next
 * @property {string[]} accepted assumptions that need not be shown again
 * @property {string[]} carried the settings that the file has of its own
 */

/** What belongs to the rows of one file. */
export const noRowWork = { cells: {}, done: [], pins: [], placed: [], promises: [], promisedFor: {}, from: [], isPlanned: false, isProved: false, isCarrying: false, handover: [] };

/** @type {Work} */
export const noWork = { ...noRowWork, isExample: false, settings: { objective: ["tardiness"] }, seconds: {}, machines: [], now: "", accepted: [], carried: [] };

const mostSteps = 200;

export let work = noWork;
/** @typedef {{work: Work, step: string}[]} Steps */
/** @type {Steps} */
const past = [];
/** @type {Steps} */
const future = [];
/** @type {((step: string) => void)[]} */
const watchers = [];

/** The name of the step that moves k. A run of those is undone as one. */
export const movingK = "changing how many delays count";

/**
 * Calls back after each change, with its name. That is empty for one that needs no new plan.
 * @param {(step: string) => void} watcher
 */
export function watch(watcher) {
  watchers.push(watcher);
}

/**
 * Changes the work without a step to undo.
 * @param {Partial<Work>} changes
 * @param {string} step
 */
export function amend(changes, step = "") {
  work = { ...work, ...changes };
  for (const watcher of watchers) watcher(step);
}

/**
 * @param {string} step as it follows "Undo"
 * @param {Partial<Work>} changes
 */
export function change(step, changes) {
  if (work.file && (step !== movingK || past.at(-1)?.step !== step || future.length > 0)) past.push({ work, step });
  past.splice(0, past.length - mostSteps);
  future.length = 0;
  // Staying close to a plan comes before the other ties. That suits an edit, but under new
  // settings it would keep delays that they avoid. Only a hard search is worth going on with.
  const startsAfresh = changes.settings && work.isProved;
  amend({ isPlanned: false, ...(startsAfresh && { from: [] }), ...changes }, step);
}

/**
 * @param {Steps} from
 * @param {Steps} to
 */
function travel(from, to) {
  const entry = from.pop();
  if (!entry) return;
  to.push({ work, step: entry.step });
  amend(entry.work, "going back or forth");
}

export const undo = () => travel(past, future);
export const redo = () => travel(future, past);

/** @typedef {{work: Work, past: Steps, future: Steps}} History */

/**
 * @param {number} most steps each way
 * @returns {History}
 */
export const historyOf = (most) => ({ work, past: past.slice(-most), future: future.slice(-most) });

/** The name of the step that brings stored work back. */
export const restoring = "restoring";

/** @param {History} history which may be an earlier release's, and lack some fields */
export function restore(history) {
  const whole = (/** @type {Steps} */ steps) => steps.map((entry) => ({ ...entry, work: { ...noWork, ...entry.work } }));
  past.push(...whole(history.past));
  future.push(...whole(history.future));
  amend({ ...noWork, ...history.work }, restoring);
}

/** @returns {{undo?: string, redo?: string}} the steps that those would take */
export const nextSteps = () => ({ undo: past.at(-1)?.step, redo: future.at(-1)?.step });

/**
 * @param {Record<string, string | string[]>} values an empty one takes its setting away
 * @returns {Settings}
 */
export function settingsWith(values) {
  const all = Object.entries({ ...work.settings, ...values }).map(([name, value]) => /** @type {const} */ ([name, [value].flat().filter(Boolean)]));
  return Object.fromEntries(all.filter(([, list]) => list.length > 0));
}

/**
 * @param {string} name
 * @returns {string}
 */
export const setting = (name) => work.settings[name]?.at(-1) ?? "";

/**
 * @param {Work} of
 * @returns {Settings} as the server takes them
 */
export function settingsOf(of) {
  const all = Object.fromEntries(Object.entries(of.settings).filter(([, values]) => values.length > 0));
  if (of.now) all.start ??= [of.now];
  if (of.pins.length > 0) all["first-row"] = [of.pins.join(",")];
  if (of.promises.length > 0) all["promise-row"] = [of.promises.map((row) => (of.promisedFor[row] ? `${row}=${of.promisedFor[row]}` : row)).join(",")];
  // Once they are the work's own, they can be undone.
  if (of.seconds.previous && !of.isCarrying) all.forget = [["edits,pins,promises", ...(all.forget ?? [])].join(",")];
  if (!of.seconds.previous) delete all.freeze;
  // The file's own would come back in place of one that was taken away.
  for (const name of of.carried) all[name] ??= [""];
  return all;
}

/**
 * @param {Work} a
 * @param {Work} b
 * @returns {boolean} whether the server is sent the same for both
 */
export function sameRequest(a, b) {
  const rest = (/** @type {Work} */ of) => JSON.stringify([settingsOf(of), of.placed, of.machines]);
  return a.file === b.file && a.seconds === b.seconds && a.cells === b.cells && a.done === b.done && rest(a) === rest(b);
}
