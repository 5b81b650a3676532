// Draws the table of jobs. Only the rows in sight are in the page, so its size does not matter.

import { columnsOf, widthOf } from "./columns.js";
import { count, element, find, make } from "./dom.js";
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
/** @type {Row[]} those that the search leaves, in the order shown */
export let listed = [];
/** The cell that the keyboard is on. It follows its row from plan to plan. */
export const cursor = { row: 0, key: "position" };

/** @type {{key: string, direction: number} | undefined} */
let sorting;
let firstDrawn = -1;
/** @type {Set<string>} the reasons for which the rows must stay where they are */
const holds = new Set();
/** @type {(() => void) | undefined} */
let heldBack;
/** A row to go to, once there is a grid that has it. */
let awaitedRow = 0;

/** @param {number} number */
export const rowNumbered = (number) => grid?.rows.find((row) => row.row === number);

export const isInPlanOrder = () => !sorting;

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
  const { rows } = grid;
  columns = columnsOf(grid, outline);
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
  Object.assign(cursor, { row: 0, key });
  showGrid(grid, outline);
  focusCursor();
}

function list() {
  if (!grid) return;
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean), hasPlan = grid.machines.length > 0;
  /** @param {Row} row */
  const matches = (row) => words.every((word) => [row.id, ...row.cells].some((text) => text.toLowerCase().includes(word)));
  listed = grid.rows.filter((row) => row.bad || (matches(row) && (row.late || !onlyLate.checked || !hasPlan)));
  const by = columns.find((column) => column.key === sorting?.key), direction = sorting?.direction ?? 1;
  if (by) listed.sort((a, b) => direction * (by.rank ? by.rank(a) - by.rank(b) || 0 : compareTexts(by.text(a), by.text(b))));
  else if (!hasPlan) listed.sort((a, b) => Number(!a.bad) - Number(!b.bad));
  const all = count(grid.rows.length + grid.unlisted, "row");
  element("#row-count").textContent = listed.length < grid.rows.length + grid.unlisted ? `${listed.length.toLocaleString("en")} of ${all}` : all;
  element("#unlisted").hidden = grid.unlisted === 0;
  table.ariaRowCount = String(listed.length + 1);
  view.classList.toggle("sorted", Boolean(sorting));
  draw();
  if (rowNumbered(awaitedRow)) focusRow(awaitedRow);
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

export function draw() {
  const hadFocus = view.contains(document.activeElement);
  firstDrawn = firstInSight();
  const rows = listed.slice(firstDrawn, firstDrawn + Math.ceil(innerHeight / rowHeight) + 2 * margin);
  element("#above").style.height = `${firstDrawn * rowHeight}px`;
  element("#below").style.height = `${(listed.length - firstDrawn - rows.length) * rowHeight}px`;
  table.tBodies[0].replaceChildren(...rows.map((row, i) => drawRow(row, firstDrawn + i)));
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
  line.dataset.row = String(row.row);
  const startsMachine = !sorting && i > 0 && listed[i - 1].machine !== row.machine;
  const kinds = { pinned: row.pinned, planned: row.position, done: work.done.includes(row.row), "next-machine": startsMachine };
  for (const [name, holding] of Object.entries(kinds)) if (holding) line.classList.add(`is-${name}`);
  return line;
}

/** @returns {HTMLTableCellElement | undefined} */
export function cursorCell() {
  const line = cursor.row ? table.querySelector(`[data-row="${cursor.row}"]`) : table.rows[0];
  return line instanceof HTMLTableRowElement ? line.cells[Math.max(0, columns.findIndex((column) => column.key === cursor.key))] : undefined;
}

export function focusCursor() {
  const i = listed.findIndex((row) => row.row === cursor.row);
  if (i >= 0) view.scrollTop = Math.max((i + 2) * rowHeight - view.clientHeight, Math.min(view.scrollTop, i * rowHeight));
  if (firstInSight() !== firstDrawn) draw();
  cursorCell()?.focus();
}

/**
 * Goes to a row, now or when it comes, and shows it whatever was searched for.
 * @param {number} number
 */
export function focusRow(number) {
  awaitedRow = rowNumbered(number) ? 0 : number;
  if (awaitedRow) return;
  if (!listed.some((row) => row.row === number)) {
    [search.value, onlyLate.checked] = ["", false];
    list();
  }
  cursor.row = number;
  focusCursor();
}

export function watchGrid() {
  view.addEventListener("scroll", () => {
    view.classList.toggle("shifted", view.scrollLeft > 0);
    if (firstInSight() !== firstDrawn && !holds.has("editing")) draw();
  });
  for (const control of [search, onlyLate]) {
    control.addEventListener("input", () => {
      view.scrollTop = 0;
      list();
    });
  }
}
