// Draws the table of jobs. Only the rows in sight are in the page, so its size does not matter.

import { columnsOf, widthOf } from "./columns.js";
import { count, element, find, make } from "./dom.js";
import { keyOf, ordersOf } from "./rows.js";
import { work } from "./work.js";

/** @import { Grid, Outline, Row } from "./api.js" */
/** @import { Column } from "./columns.js" */

/** In pixels, as in grid.css. */
export const rowHeight = 30;
/** How many rows are drawn beyond those in sight, on each side. */
const margin = 6;

export const view = element("#grid");
const table = find("#grid table", HTMLTableElement);
const search = find("#search", HTMLInputElement);
const onlyLate = find("#only-late", HTMLInputElement);
const collator = new Intl.Collator(undefined, { numeric: true });

/** @type {Grid | undefined} */
export let grid;
/** @type {Outline | undefined} */
export let outline;
/** @type {Column[]} */
export let columns = [];
/** @type {Row[]} the grid's own, or those of its orders */
let rows = [];
/** @type {Row[]} those that the search leaves, in the order shown */
export let listed = [];
/** The cell that the keyboard is on. It follows its row from plan to plan. The header's row is empty. */
export const cursor = { row: "", key: "position" };

/** @type {{key: string, direction: number} | undefined} */
let sorting;
let firstDrawn = -1;
/** @type {Set<string>} the reasons for which the rows must stay where they are */
const holds = new Set();
/** @type {(() => void) | undefined} */
let heldBack;
/** A row to go to, once there is a grid that has it. */
let awaitedRow = "";
let wantsOrders = true;

/**
 * @param {string} key of a row, or the number of one that has steps
 * @param {Row[]} among
 */
export function rowKeyed(key, among = rows) {
  return among.find((row) => keyOf(row) === key) ?? among.find((row) => String(row.row) === key);
}

const listsOrders = () => Boolean(rows[0]?.steps);
export const isInPlanOrder = () => !sorting && !listsOrders();

/** Chooses between a whole shop's two lists. Where no order has two steps, they would be the same. */
function chooseRows() {
  if (!grid) return;
  const hasSteps = grid.rows.some((row) => row.turn), showsOrders = hasSteps && wantsOrders;
  rows = showsOrders ? [...ordersOf(grid), ...grid.rows.filter((row) => row.bad && !row.order)] : grid.rows;
  element("#lists").hidden = !hasSteps;
  element("#jobs h2").classList.toggle("unseen", hasSteps);
  element("#list-orders").ariaPressed = String(showsOrders);
  element("#list-steps").ariaPressed = String(!showsOrders);
}

/**
 * Keeps a new plan from moving the rows under the user's hand.
 * @param {string} reason
 * @param {boolean} holding
 */
export function hold(reason, holding) {
  if (holding) holds.add(reason);
  else if (holds.delete(reason)) heldBack?.();
}

/**
 * @param {Grid | undefined} next
 * @param {Outline | undefined} file
 */
export function showGrid(next, file) {
  heldBack = holds.size > 0 ? () => showGrid(next, file) : undefined;
  if (heldBack) return;
  [grid, outline] = [next, file];
  element("#jobs").hidden = !grid || !outline;
  if (!grid || !outline) return;
  chooseRows();
  columns = columnsOf({ ...grid, rows }, outline);
  if (!columns.some((column) => column.key === sorting?.key)) sorting = undefined;
  const widths = columns.map((column, i) => widthOf(column, rows, i === 1 || column.key === "late"));
  view.style.scrollPaddingLeft = `${widths[1]}px`;
  table.style.width = `${widths.reduce((a, b) => a + b)}px`;
  table.tHead?.rows[0].replaceChildren(...columns.map((column, i) => {
    const cell = make("th", { scope: "col", className: column.key, tabIndex: -1, title: column.name }, column.name);
    if (sorting?.key === column.key) cell.ariaSort = sorting.direction > 0 ? "ascending" : "descending";
    cell.style.width = `${widths[i]}px`;
    return cell;
  }));
  list();
}

/**
 * Sorts by a column, then the other way, and then as the plan runs.
 * @param {string} key
 */
export function sortBy(key) {
  const direction = sorting?.key === key ? sorting.direction - 2 : 1;
  sorting = key === "position" || direction < -1 ? undefined : { key, direction };
  Object.assign(cursor, { row: "", key });
  showGrid(grid, outline);
  focusCursor();
}

function list() {
  if (!grid) return;
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean), hasPlan = grid.machines.length > 0;
  /** @param {Row} row */
  const matches = (row) => words.every((word) => [row.id, grid?.machines[row.machine ?? -1]?.name ?? "", ...row.cells].some((text) => text.toLowerCase().includes(word)));
  listed = rows.filter((row) => row.bad || (matches(row) && (row.late || !onlyLate.checked || !hasPlan)));
  const by = columns.find((column) => column.key === sorting?.key), direction = sorting?.direction ?? 1;
  if (by) listed.sort((a, b) => direction * (by.rank ? by.rank(a) - by.rank(b) || 0 : compareTexts(by.text(a), by.text(b))));
  else if (!hasPlan) listed.sort((a, b) => Number(!a.bad) - Number(!b.bad));
  const all = count(rows.length + grid.unlisted, listsOrders() ? "order" : rows.some((row) => row.turn) ? "step" : "row");
  element("#row-count").textContent = listed.length < rows.length + grid.unlisted ? `${listed.length.toLocaleString("en")} of ${all}` : all;
  element("#unlisted").hidden = grid.unlisted === 0;
  table.ariaRowCount = String(listed.length + 1);
  view.classList.toggle("sorted", !isInPlanOrder());
  draw();
  if (rowKeyed(awaitedRow)) focusRow(awaitedRow);
}

/**
 * @param {string} a
 * @param {string} b
 * @returns {number}
 */
function compareTexts(a, b) {
  const difference = Number(a.replace(",", ".")) - Number(b.replace(",", "."));
  return Number.isNaN(difference) ? collator.compare(a, b) : difference;
}

const firstInSight = () => Math.max(0, Math.min(Math.floor(view.scrollTop / rowHeight / margin - 1) * margin, listed.length - 3 * margin));

/** @param {boolean} onlyScrolled whether the rows that are drawn already may stay */
export function draw(onlyScrolled = false) {
  const hadFocus = view.contains(document.activeElement), body = table.tBodies[0];
  const first = firstInSight(), end = Math.min(listed.length, first + Math.ceil(innerHeight / rowHeight) + 2 * margin);
  const lines = [...body.rows], [stayFrom, stayTo] = [Math.max(first, firstDrawn), Math.min(end, firstDrawn + lines.length)];
  /** @type {(from: number, to: number) => HTMLElement[]} */
  const drawn = (from, to) => listed.slice(from, to).map((row, i) => drawRow(row, from + i));
  if (onlyScrolled && stayFrom < stayTo) {
    for (const line of [...lines.slice(0, stayFrom - firstDrawn), ...lines.slice(stayTo - firstDrawn)]) line.remove();
    body.prepend(...drawn(first, stayFrom));
    body.append(...drawn(stayTo, end));
  } else {
    body.replaceChildren(...drawn(first, end));
  }
  firstDrawn = first;
  element("#above").style.height = `${first * rowHeight}px`;
  element("#below").style.height = `${(listed.length - end) * rowHeight}px`;
  if (hadFocus) (cursorCell() ?? view).focus({ preventScroll: true });
}

/**
 * @param {Row} row
 * @param {number} i its place among those listed
 * @returns {HTMLTableRowElement}
 */
function drawRow(row, i) {
  const line = make("tr", { ariaRowIndex: String(i + 2) }, ...columns.map((column, at) => {
    const text = column.text(row), problem = row.bad?.[column.index ?? -1];
    const cell = make(at === 1 ? "th" : "td", { className: column.key, tabIndex: -1, title: problem ?? text }, ...(column.draw?.(row) ?? [text]));
    if (problem) cell.ariaInvalid = "true";
    if (!column.editable) cell.ariaReadOnly = "true";
    if (work.cells[row.row]?.[column.index ?? -1] !== undefined) cell.classList.add("edited");
    return cell;
  }));
  Object.assign(line.dataset, { row: row.row, key: keyOf(row) });
  const startsMachine = !sorting && i > 0 && listed[i - 1].machine !== row.machine;
  const kinds = { pinned: row.pinned, planned: row.position, done: work.done.includes(row.row), "next-machine": startsMachine };
  for (const [name, holding] of Object.entries(kinds)) if (holding) line.classList.add(`is-${name}`);
  return line;
}

/** @returns {HTMLTableCellElement | undefined} */
export function cursorCell() {
  const line = cursor.row ? table.querySelector(`[data-key="${CSS.escape(cursor.row)}"]`) : table.rows[0];
  return line instanceof HTMLTableRowElement ? line.cells[Math.max(0, columns.findIndex((column) => column.key === cursor.key))] : undefined;
}

export function focusCursor() {
  const i = listed.findIndex((row) => keyOf(row) === cursor.row);
  if (i >= 0) view.scrollTop = Math.max((i + 2) * rowHeight - view.clientHeight, Math.min(view.scrollTop, i * rowHeight));
  if (firstInSight() !== firstDrawn) draw(true);
  cursorCell()?.focus();
}

/**
 * Goes to a row, now or when it comes, and shows it whatever was searched for.
 * @param {string} key
 */
export function focusRow(key) {
  const row = rowKeyed(key);
  awaitedRow = row ? "" : key;
  if (!row) return;
  if (!listed.includes(row)) {
    [search.value, onlyLate.checked] = ["", false];
    list();
  }
  cursor.row = keyOf(row);
  focusCursor();
}

export function watchGrid() {
  element("#lists").addEventListener("click", ({ target }) => {
    if (!(target instanceof HTMLButtonElement)) return;
    [wantsOrders, view.scrollTop] = [target.id === "list-orders", 0];
    showGrid(grid, outline);
  });
  view.addEventListener("scroll", () => {
    view.classList.toggle("shifted", view.scrollLeft > 0);
    if (firstInSight() !== firstDrawn && !holds.has("editing")) draw(true);
  });
  for (const control of [search, onlyLate]) {
    control.addEventListener("input", () => {
      view.scrollTop = 0;
      list();
    });
  }
}
