// The grid under the keyboard and the pointer: walking, editing and dragging.

import { editCell, move } from "./actions.js";
import { element, make } from "./dom.js";
import { columns, cursor, cursorCell, draw, focusCursor, focusRow, hold, isInPlanOrder, listed, rowHeight, rowKeyed, sortBy, view } from "./grid.js";
import { openJob } from "./job.js";
import { choose } from "./route.js";
import { keyOf } from "./rows.js";

/** @import { Row } from "./api.js" */

const cursorColumn = () => columns.find((column) => column.key === cursor.key) ?? columns[0];

/**
 * @param {EventTarget | null} target
 * @returns {boolean} whether it is in a cell, which the cursor is then on
 */
function moveCursorTo(target) {
  const cell = target instanceof Element && target.closest("td, th");
  if (!(cell instanceof HTMLTableCellElement)) return false;
  Object.assign(cursor, { row: cell.parentElement?.dataset.key ?? "", key: columns[cell.cellIndex].key });
  element("#cell-problem").textContent = cell.ariaInvalid ? cell.title : "";
  return true;
}

/** @param {string} [typed] what replaces the cell's text */
function edit(typed) {
  const row = rowKeyed(cursor.row), column = cursorColumn(), cell = cursorCell();
  if (!row || !cell || !column.editable || view.querySelector("input")) return;
  const before = column.text(row);
  const input = make("input", { value: typed ?? before, ariaLabel: `${column.name} of ${row.id}`, spellcheck: false });
  // An input drops line breaks, which alone is no edit.
  let untouched = typed === undefined ? input.value : before;
  input.onblur = () => {
    input.onblur = null;
    if (input.value !== untouched) editCell(row, column.index ?? -1, input.value);
    // A blur may come from the removal of the row, which must end first.
    queueMicrotask(() => {
      cell.replaceChildren(column.text(row));
      hold("editing", false);
    });
  };
  input.onkeydown = (event) => {
    event.stopPropagation();
    if (event.key === "Escape") untouched = input.value;
    if (!event.isComposing && (event.key === "Enter" || event.key === "Escape")) cell.focus();
  };
  hold("editing", true);
  cell.replaceChildren(input);
  input.focus();
  if (typed === undefined) input.select();
}

/** Does what the cursor's cell is for. */
function activate() {
  const row = rowKeyed(cursor.row), column = cursorColumn();
  if (!row) sortBy(column.key);
  else if (column.editable) edit();
  else openJob(row);
}

/**
 * @param {number} down
 * @param {number} right
 */
function walk(down, right) {
  const within = (/** @type {number} */ i, /** @type {number} */ least, /** @type {unknown[]} */ list) => Math.max(least, Math.min(i, list.length - 1));
  const next = listed[within(listed.findIndex((row) => keyOf(row) === cursor.row) + down, -1, listed)];
  cursor.row = next ? keyOf(next) : "";
  cursor.key = columns[within(columns.indexOf(cursorColumn()) + right, 0, columns)].key;
  focusCursor();
}

/** @type {Record<string, [number, number]>} */
const walks = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1], PageUp: [-10, 0], PageDown: [10, 0], Home: [0, -Infinity], End: [0, Infinity] };

/** @param {KeyboardEvent} event */
function onKey(event) {
  const row = rowKeyed(cursor.row), step = walks[event.key], isCommand = event.ctrlKey || event.metaKey;
  if (step?.[0] && event.altKey) {
    if (row?.position && !row.steps) move(row, row.position + step[0]);
    focusCursor();
  } else if (step && !event.altKey) {
    if (isCommand && !Number.isFinite(step[1])) walk(step[1], 0);
    else walk(...step);
  } else if (event.key === "Enter" || event.key === "F2") activate();
  else if (event.key.length === 1 && !isCommand && !event.altKey && row && cursorColumn().editable) edit(event.key);
  else return;
  event.preventDefault();
}

/**
 * @param {PointerEvent} start
 * @param {Row} row
 */
function drag(start, row) {
  const line = element("#drop-line"), ends = new AbortController(), { signal } = ends;
  const from = listed.indexOf(row), own = listed.map((other) => Boolean(other.position) && other.machine === row.machine);
  let [y, to] = [start.clientY, from];
  const follow = () => {
    const { top, bottom } = view.getBoundingClientRect();
    view.scrollTop += (Math.min(0, y - top - rowHeight) + Math.max(0, y - Math.min(bottom, innerHeight) + rowHeight / 2)) / 2;
    // A job stays on its machine.
    to = Math.max(own.indexOf(true), Math.min(Math.floor((y - top + view.scrollTop) / rowHeight) - 1, own.lastIndexOf(true)));
    line.hidden = to === from;
    line.style.top = `${(to + (to > from ? 2 : 1)) * rowHeight - 1}px`;
  };
  const scrolling = setInterval(() => y !== start.clientY && follow(), 30);
  /** @param {boolean} isDropped */
  const end = (isDropped) => {
    ends.abort();
    clearInterval(scrolling);
    line.hidden = true;
    if (isDropped) move(row, listed[to].position ?? 0);
  };
  addEventListener("pointermove", (event) => ((y = event.clientY), follow()), { signal });
  addEventListener("pointerup", () => end(true), { signal });
  addEventListener("pointercancel", () => end(false), { signal });
  addEventListener("keydown", ({ key }) => key === "Escape" && end(false), { signal });
}

export function watchGridInput() {
  let wasOnCursor = false;
  view.addEventListener("focusin", ({ target }) => {
    const row = moveCursorTo(target) && rowKeyed(cursor.row);
    if (row) choose(row.steps?.at(-1) ?? row);
  });
  view.addEventListener("keydown", onKey);
  view.addEventListener("pointerdown", (event) => {
    wasOnCursor = event.target === document.activeElement;
    if (event.button !== 0 || !moveCursorTo(event.target)) return;
    hold("pressing", true);
    const row = rowKeyed(cursor.row);
    if (row?.position && cursor.key === "position" && isInPlanOrder()) drag(event, row);
  });
  // The click comes after these, and must find its cell still there.
  for (const type of ["pointerup", "pointercancel"]) addEventListener(type, () => setTimeout(() => hold("pressing", false)));
  view.addEventListener("click", ({ target }) => {
    if (target instanceof HTMLInputElement || !moveCursorTo(target)) return;
    hold("pressing", false);
    if (!cursor.row || cursor.key === "more" || (cursorColumn().editable && (wasOnCursor || cursorCell()?.ariaInvalid))) activate();
  });
  view.addEventListener("paste", (event) => {
    if (event.target instanceof HTMLInputElement) return;
    event.preventDefault();
    edit(event.clipboardData?.getData("text/plain").trim());
  });
  view.addEventListener("mend", () => {
    const row = listed.find((other) => other.bad);
    if (!row) return;
    cursor.key = columns.find((column) => row.bad?.[column.index ?? -1])?.key ?? cursor.key;
    focusRow(keyOf(row));
    edit();
  });
  addEventListener("resize", () => view.querySelector("input") ?? draw());
}
