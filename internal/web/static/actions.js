// What can be done to a row. Each is one step to undo.

import { cellOf } from "./columns.js";
import { grid, outline, showGrid } from "./grid.js";
import { tell } from "./messages.js";
import { change, settingsWith, work } from "./work.js";

/** @import { Row } from "./api.js" */
/** @import { Work } from "./work.js" */

/** @param {Row} row */
export const nameOf = (row) => row.id || `row ${row.row}`;

/**
 * @param {Row} row
 * @returns {Row[]} the jobs of its machine, in running order
 */
export const queueOf = (row) => grid?.rows.filter((other) => other.position && other.machine === row.machine) ?? [];

/**
 * @param {number[]} rows
 * @param {Row} row
 */
const without = (rows, row) => rows.filter((number) => number !== row.row);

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
  if (text.trim() !== cellOf(row, index)) change(`editing ${nameOf(row)}`, withCells(row.row, { [index]: text.trim() }));
}

/**
 * Gives a machine its order, and keeps the first jobs of that in place.
 * @param {string} step
 * @param {Row[]} queue
 * @param {number} kept
 */
function arrange(step, queue, kept) {
  if (!grid) return;
  if (grid.unmovable) return tell("These rows do not each name one step on one machine, so they cannot be moved. Download the workbook and open that, whose rows do.");
  const arranged = queue.map((row, i) => ({ ...row, position: i + 1, pinned: i < kept }));
  let next = 0;
  const rows = grid.rows.map((row) => (row.position && row.machine === queue[0].machine ? arranged[next++] : row));
  const planned = new Set(rows.filter((row) => row.position).map((row) => row.row));
  // Those of a machine that is not shown stay, for when it is.
  const pins = [...rows.filter((row) => row.pinned).map((row) => row.row), ...work.pins.filter((number) => !planned.has(number))];
  change(step, { pins, settings: settingsWith({ first: "" }) });
  // The next move may come before the server's answer, and must start from this one.
  showGrid({ ...grid, rows }, outline);
}

/**
 * Moves a job, and keeps the order down to both its places, so that no other job takes the old one.
 * @param {Row} row
 * @param {number} position from 1
 */
export function move(row, position) {
  const queue = queueOf(row), from = queue.findIndex((other) => other.row === row.row);
  if (from < 0 || position < 1 || position > queue.length || position === from + 1) return;
  const kept = Math.max(from + 1, position, queue.filter((other) => other.pinned).length);
  queue.splice(position - 1, 0, ...queue.splice(from, 1));
  arrange(`moving ${nameOf(row)}`, queue, kept);
}

/**
 * Keeps the order down to a job, and plans the rest.
 * @param {Row} row
 */
export function keepDownTo(row) {
  const queue = queueOf(row);
  arrange(`keeping the order down to ${nameOf(row)}`, queue, queue.findIndex((other) => other.row === row.row) + 1);
}

/**
 * Puts a job in front of those that are kept, and plans the rest.
 * @param {Row} row
 */
export function runFirst(row) {
  const others = queueOf(row).filter((other) => other.row !== row.row);
  arrange(`running ${nameOf(row)} first`, [row, ...others], 1 + others.filter((other) => other.pinned).length);
}

/**
 * @param {Row} row
 * @param {Record<number, string>} [newDue] the text of its due date, by that column
 */
export function promise(row, newDue) {
  change(`promising ${nameOf(row)}`, { promises: [...without(work.promises, row), row.row], ...(newDue && withCells(row.row, newDue)) });
}

/** @param {Row} row */
export function dropPromise(row) {
  change(`dropping the promise of ${nameOf(row)}`, { promises: without(work.promises, row) });
}

/** @param {Row} row */
export function toggleDone(row) {
  if (work.done.includes(row.row)) change(`planning ${nameOf(row)} again`, { done: without(work.done, row) });
  else change(`marking ${nameOf(row)} done`, { done: [...work.done, row.row], pins: without(work.pins, row), promises: without(work.promises, row) });
}
