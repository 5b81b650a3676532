// What a plan's rows stand for: jobs, or in a whole shop steps, and the orders that those make up.

/** @import { Grid, Row } from "./api.js" */
/** @import { Placement } from "./work.js" */

/**
 * @param {{row: number | string, step?: string, steps?: Row[]}} row
 * @returns {string} what it goes by from plan to plan. A routing gives one row of the file several steps.
 */
export function keyOf({ row, step, steps }) {
  return step === undefined || steps ? String(row) : `${row}/${step}`;
}

/**
 * @param {Grid} grid
 * @param {Row} row
 * @returns {Placement}
 */
export function placementOf(grid, row) {
  return grid.shop ? { row: row.row, step: row.step, machine: grid.machines[row.machine ?? 0].name } : { row: row.row };
}

/**
 * @param {Grid} grid
 * @param {Row} row
 * @returns {Row[]} the steps of its order, in turn. A job is its own only step.
 */
export function routeOf(grid, row) {
  return row.order ? grid.rows.filter((other) => other.order === row.order).sort(byTurn) : [row];
}

/** @type {(a: Row, b: Row) => number} */
const byTurn = (a, b) => (a.turn ?? 0) - (b.turn ?? 0);

/**
 * @param {string | undefined} time as the grid writes it
 * @returns {number} that sorts as it does
 */
export const rankOfTime = (time) => Number(time?.replace(/[^\d.]/g, "") ?? Infinity);

/**
 * @param {Grid} grid
 * @returns {Row[]} one for each order, as they end. It has the last cell that is filled in each column.
 */
export function ordersOf(grid) {
  /** @type {Map<number, Row[]>} */
  const routes = new Map();
  for (const row of grid.rows) if (row.order) routes.set(row.order, [...(routes.get(row.order) ?? []), row]);
  const orders = [...routes.values()].map((steps) => {
    const last = steps.sort(byTurn)[steps.length - 1];
    const cells = last.cells.map((_, at) => steps.reduce((text, step) => step.cells[at] || text, ""));
    return { ...last, cells, steps, start: steps[0].start, machine: undefined, pinned: steps.some((step) => step.pinned) };
  });
  return orders.sort((a, b) => rankOfTime(a.end) - rankOfTime(b.end)).map((order, i) => ({ ...order, position: i + 1 }));
}
