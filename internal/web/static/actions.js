// What can be done to a row. Each is one step to undo.

import { cellOf } from "./columns.js";
import { grid, outline, showGrid } from "./grid.js";
import { tell } from "./messages.js";
import { keyOf, placementOf, routeOf } from "./rows.js";
import { change, settingsWith, work } from "./work.js";

/** @import { Row } from "./api.js" */
/** @import { Work } from "./work.js" */

/** @param {Row} row */
export const nameOf = (row) => row.id || `row ${row.row}`;

/**
 * @param {number | undefined} machine
 * @returns {Row[]} its jobs or steps, in running order
 */
export const queueOf = (machine) => grid?.rows.filter((row) => row.position && row.machine === machine) ?? [];

/**
 * @param {Row} row
 * @returns {number[]} the rows of the file that its order has
 */
export const orderRows = (row) => [...new Set((grid ? routeOf(grid, row) : [row]).map((step) => step.row))];

/**
 * @param {number[]} rows
 * @param {number[]} gone
 */
const without = (rows, gone) => rows.filter((number) => !gone.includes(number));

/** @type {(queue: Row[], row: Row) => Row[]} */
const apartFrom = (queue, row) => queue.filter((other) => keyOf(other) !== keyOf(row));

/**
 * @param {Row} row
 * @returns {boolean} whether it is running or frozen, and so pinned by a setting
 */
export function isHeld(row) {
  const held = [...(outline?.running ?? []), ...(outline?.previous?.frozen ?? [])];
  return held.includes(row.row) && !work.placed.some((pin) => keyOf(pin) === keyOf(row));
}

/** @param {Row[]} queue */
const pinnedIn = (queue) => queue.filter((row) => row.pinned).length;

/**
 * @param {number} row
 * @param {Record<number, string>} texts by column
 * @returns {Pick<Work, "cells">}
 */
export function withCells(row, texts) {
  return { cells: { ...work.cells, [row]: { ...work.cells[row], ...texts } } };
}

/**
 * @param {Row} row
 * @param {number} index
 * @param {string} text
 */
export function editCell(row, index, text) {
  if (text.trim() === cellOf(row, index)) return;
  // An order's cell is on each of its rows that has one.
  const rows = [row, ...(row.steps?.filter((step) => step.cells[index]) ?? [])].map((own) => [own.row, { ...work.cells[own.row], [index]: text.trim() }]);
  change(`editing ${nameOf(row)}`, { cells: { ...work.cells, ...Object.fromEntries(rows) } });
}

/**
 * Gives a machine its running order, and pins the first of that.
 * @param {string} step
 * @param {number} machine
 * @param {Row[]} queue which may take a step from another machine
 * @param {number} pinned
 */
function arrange(step, machine, queue, pinned) {
  if (!grid) return;
  if (grid.machines[machine].unlimited) return tell(`Nothing queues for ${grid.machines[machine].name}, so there is no place to pin a step to.`);
  const own = new Set(queue.map(keyOf)), present = grid;
  const planned = grid.machines.flatMap((_, m) => {
    const rows = m === machine ? queue.map((row, i) => ({ ...row, machine, pinned: i < pinned })) : queueOf(m).filter((row) => !own.has(keyOf(row)));
    return rows.map((row, i) => ({ ...row, position: i + 1 }));
  });
  const placements = (/** @type {Row[]} */ rows) => rows.map((row) => placementOf(present, row));
  const isOwnPin = (/** @type {Row} */ row) => row.machine === machine || !isHeld(row);
  const pins = placements(planned.filter((row) => row.pinned && isOwnPin(row))), shown = new Set(planned.map((row) => row.row));
  // Those of a machine that is not shown stay, for when it is.
  const hidden = work.pins.filter((number) => !shown.has(number));
  const handwork = grid.shop ? { pins: hidden, placed: pins } : { pins: [...pins.map((pin) => pin.row), ...hidden] };
  change(step, { ...handwork, from: placements(planned), settings: settingsWith({ first: "" }) });
  // The next move may come before the server's answer, and must start from this one.
  showGrid({ ...grid, rows: [...planned, ...grid.rows.filter((row) => !row.position)] }, outline);
}

/**
 * Moves a job or step, and pins its machine's order down to both its places, so that no other takes the old one.
 * @param {Row} row
 * @param {number} position from 1
 * @param {number} machine
 */
export function move(row, position, machine = row.machine ?? 0) {
  const others = apartFrom(queueOf(machine), row), from = machine === row.machine ? (row.position ?? 0) : 0;
  if (position < 1 || position > others.length + 1 || position === from) return;
  if (machine !== row.machine && !row.can?.includes(machine)) return tell(`${grid?.machines[machine].name} cannot do this ${row.step ? "step" : "job"} of ${nameOf(row)}.`);
  if ([row, others[position - 1]].some((step) => step?.pinned && outline?.running?.includes(step.row))) return tell("What is running stays first on its machine.");
  const pinned = Math.max(from, position, pinnedIn(others) + 1);
  others.splice(position - 1, 0, row);
  arrange(`moving ${nameOf(row)}`, machine, others, pinned);
}

/**
 * Pins a machine's order down to a job, and plans the rest.
 * @param {Row} row
 */
export function pinDownTo(row) {
  arrange(`pinning down to ${nameOf(row)}`, row.machine ?? 0, queueOf(row.machine), row.position ?? 0);
}

/**
 * Lets go of a job's pin, and of those behind it.
 * @param {Row} row
 */
export function unpin(row) {
  arrange(`unpinning ${nameOf(row)}`, row.machine ?? 0, queueOf(row.machine), (row.position ?? 1) - 1);
}

/**
 * Puts a job in front of those that are pinned, and plans the rest.
 * @param {Row} row
 */
export function runFirst(row) {
  const others = apartFrom(queueOf(row.machine), row);
  arrange(`running ${nameOf(row)} first`, row.machine ?? 0, [row, ...others], 1 + pinnedIn(others));
}

/**
 * @param {Row} row
 * @param {string} date or empty for its due date, which stays as it is either way
 */
export function promise(row, date) {
  change(`promising ${nameOf(row)}`, { promises: [...without(work.promises, orderRows(row)), row.row], promisedFor: { ...work.promisedFor, [row.row]: date } });
}

/** @param {Row} row */
export function dropPromise(row) {
  change(`dropping the promise of ${nameOf(row)}`, { promises: without(work.promises, orderRows(row)) });
}

/** @param {Row} row */
export function toggleDone(row) {
  if (work.done.includes(row.row)) return change(`planning ${nameOf(row)} again`, { done: without(work.done, [row.row]) });
  const gone = row.steps ? orderRows(row) : [row.row], [heir] = without(orderRows(row), gone);
  // A promise is the order's, so it passes to a step that is left.
  const lost = work.promises.find((number) => gone.includes(number));
  const passed = lost && heir ? { promises: [...without(work.promises, gone), heir], promisedFor: { ...work.promisedFor, [heir]: work.promisedFor[lost] ?? "" } } : {};
  const placed = work.placed.filter((pin) => !gone.includes(pin.row));
  change(`marking ${nameOf(row)} done`, { done: [...work.done, ...gone], pins: without(work.pins, gone), placed, promises: without(work.promises, gone), ...passed });
}
