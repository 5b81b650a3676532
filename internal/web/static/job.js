// One job, on a click: why it ends when it does, and what can be done about it.

import { dropPromise, keepDownTo, move, nameOf, promise, queueOf, runFirst, toggleDone } from "./actions.js";
import { fetchWhy, messageOf } from "./api.js";
import { button, element, find, make } from "./dom.js";
import { columns, focusCursor, outline } from "./grid.js";
import { work } from "./work.js";

/** @import { Row, Why } from "./api.js" */

const dialog = find("#job", HTMLDialogElement);
let request = new AbortController();

dialog.addEventListener("close", () => {
  if (dialog.open) return; // for another job already
  request.abort();
  focusCursor();
});

/**
 * @param {string} label
 * @param {() => void} act
 * @returns {HTMLButtonElement}
 */
const action = (label, act) => button(label, () => (dialog.close(), act()));

/**
 * Writes an end as a cell. It is rounded up, so that it can be kept.
 * @param {string | number} end
 * @returns {string}
 */
function dueText(end) {
  if (typeof end === "number") return String(Number(end.toFixed(2)) >= end ? Number(end.toFixed(2)) : Math.ceil(end * 100) / 100);
  const minute = 60_000, onClock = Date.parse(end.replace(/(Z|[+-]\d\d:\d\d)$/, "Z"));
  const text = new Date(Math.ceil(onClock / minute) * minute).toISOString().slice(0, 16).replace("T", " ");
  // In a column of whole days, midnight would be read as the end of the next.
  return text.endsWith("00:00") ? new Date(onClock - minute).toISOString().slice(0, 10) : text;
}

/**
 * @param {Row} row
 * @param {Why} why
 */
function showWhy(row, { sentences, quote }) {
  element("#why").replaceChildren(...sentences.map((sentence) => make("p", {}, sentence)));
  if (queueOf(row).some((other) => other.pinned)) element("#why").append(make("p", { className: "hint" }, "These figures leave the jobs that you keep in place where they are."));
  const due = columns.find((column) => column.editable && column.index === outline?.chosen["due-column"])?.index;
  if (quote.end === null || due === undefined) return;
  const text = dueText(quote.end);
  element("#why").append(Object.assign(action(`Promise it for ${text}`, () => promise(row, { [due]: text })), { id: "promise-quote" }));
}

/**
 * @param {Row} row
 * @returns {HTMLElement}
 */
function mover(row) {
  const place = make("input", { type: "number", min: "1", max: String(queueOf(row).length), value: String(row.position), required: true });
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    dialog.close();
    move(row, place.valueAsNumber);
  };
  return make("form", { className: "buttons", onsubmit }, make("label", { className: "inline" }, "Position", place), make("button", {}, "Move"));
}

/** @param {Row} row */
export function openJob(row) {
  element("#job-name").textContent = nameOf(row);
  element("#job-cells").textContent = columns.filter((c) => c.index !== undefined && c.text(row) && c.text(row) !== row.id).slice(0, 12).map((c) => `${c.name}: ${c.text(row)}`).join(" · ");
  const isDone = work.done.includes(row.row);
  element("#job-actions").replaceChildren(
    ...(work.promises.includes(row.row) ? [action("Drop the promise", () => dropPromise(row))] : []),
    ...(row.lateness && !row.promised ? [action("Promise its due date", () => promise(row))] : []),
    ...(row.position ? [action("Run it first", () => runFirst(row)), action("Keep the order down to here", () => keepDownTo(row))] : []),
    action(isDone ? "Plan it again" : "Mark it done", () => toggleDone(row)),
    ...(row.position ? [mover(row)] : []),
  );
  element("#why").textContent = row.position ? "Working out how early it could end…" : isDone ? "It is marked as done." : "It is not in the plan.";
  dialog.showModal();
  request.abort();
  if (!row.position) return;
  const { signal } = (request = new AbortController());
  fetchWhy(work, row.row, signal).then((why) => showWhy(row, why), (error) => {
    if (!signal.aborted) element("#why").textContent = messageOf(error).message;
  });
}
