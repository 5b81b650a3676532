// One job, on a click: why it ends when it does, and what can be done about it.

import { dropPromise, isHeld, move, nameOf, orderRows, pinDownTo, promise, queueOf, runFirst, toggleDone, unpin } from "./actions.js";
import { fetchWhy, messageOf } from "./api.js";
import { button, element, find, make } from "./dom.js";
import { columns, focusCursor, grid } from "./grid.js";
import { work } from "./work.js";

/** @import { Row, Why } from "./api.js" */

const dialog = find("#job", HTMLDialogElement);
let request = new AbortController();
let isFromList = false;

dialog.addEventListener("close", () => {
  if (dialog.open) return; // for another job already
  request.abort();
  if (isFromList) focusCursor();
});

/**
 * @param {string} label
 * @param {() => void} act
 * @returns {HTMLButtonElement}
 */
const action = (label, act) => button(label, () => (dialog.close(), act()));

/**
 * Writes an end as a date to promise. It is rounded up, so that it can be kept.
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
function showWhy(row, { sentences, plan, quote }) {
  element("#why").replaceChildren(...sentences.map((sentence) => make("p", {}, sentence)));
  if (grid?.rows.some((other) => other.pinned && (grid?.shop || other.machine === row.machine))) element("#why").append(make("p", { className: "hint" }, "These figures leave the pinned jobs where they are."));
  // The date to quote suits a new order. One that came with the file has its place already.
  const isAdded = row.row >= (grid?.next_row ?? Infinity), text = dueText((isAdded && quote.end) || plan.end);
  element("#promises").firstChild?.replaceWith(Object.assign(action(`Promise it for ${text}`, () => promise(row, text)), { id: "promise-end", className: "primary" }));
}

/**
 * @param {Row} row
 * @returns {HTMLElement}
 */
function mover(row) {
  const place = make("input", { type: "number", min: "1", value: String(row.position), required: true });
  const machine = make("select", {}, ...(row.can ?? [row.machine ?? 0]).map((m) => new Option(grid?.machines[m].name, String(m), false, m === row.machine)));
  const limitPlace = () => (place.max = String(queueOf(Number(machine.value)).length + Number(Number(machine.value) !== row.machine)));
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    dialog.close();
    move(row, place.valueAsNumber, Number(machine.value));
  };
  limitPlace();
  const onMachine = make("label", { className: "inline", hidden: machine.length < 2, onchange: limitPlace }, "Machine", machine);
  return make("form", { className: "buttons", onsubmit }, onMachine, make("label", { className: "inline" }, "Position", place), make("button", {}, "Move"));
}

/**
 * @param {Row} row
 * @returns {string} what marking it done would take out
 */
function doneLabel(row) {
  if (work.done.includes(row.row)) return "Plan it again";
  const sharesRow = grid?.rows.some((other) => other.row === row.row && other.step !== row.step);
  if (row.steps || sharesRow) return "Mark the order done";
  return orderRows(row).length > 1 ? "Mark the step done" : "Mark it done";
}

/** @param {Row} row */
export function openJob(row) {
  const isDone = work.done.includes(row.row), isMovable = row.position && !row.steps;
  const isStep = isMovable && grid?.rows.some((other) => other.turn);
  isFromList = Boolean(document.activeElement?.closest("#grid"));
  element("#job-name").textContent = isStep ? `${nameOf(row)}, step ${row.step}` : nameOf(row);
  element("#job-cells").textContent = columns.filter((c) => c.index !== undefined && c.text(row) && c.text(row) !== row.id).slice(0, 12).map((c) => `${c.name}: ${c.text(row)}`).join(" · ");
  const promised = orderRows(row).find((number) => work.promises.includes(number)), date = work.promisedFor[promised ?? 0];
  element("#promises").replaceChildren(
    ...(row.position ? [button("Promise it for…", () => {}, { disabled: true })] : []),
    ...(row.lateness && (!row.promised || date) ? [action("Promise its due date", () => promise(row, ""))] : []),
    ...(promised ? [action(date ? `Drop the promise for ${date}` : "Drop the promise", () => dropPromise(row))] : []),
  );
  element("#job-actions").replaceChildren(
    ...(isMovable ? [action("Run it first", () => runFirst(row))] : []),
    ...(isMovable && !row.pinned ? [action("Pin down to here", () => pinDownTo(row))] : []),
    ...(isMovable && row.pinned && !isHeld(row) ? [action("Unpin from here", () => unpin(row))] : []),
    action(doneLabel(row), () => toggleDone(row)),
    ...(isMovable ? [mover(row)] : []),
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
