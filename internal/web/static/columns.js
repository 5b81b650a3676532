// The grid's columns: the plan's beside the file's own.

import { make } from "./dom.js";
import { rankOfTime } from "./rows.js";
import { work } from "./work.js";

/** @import { Grid, Outline, Row } from "./api.js" */

/**
 * @typedef {object} Column
 * @property {string} key
 * @property {string} name
 * @property {(row: Row) => string} text
 * @property {number} [index] among the file's columns
 * @property {boolean} [editable]
 * @property {(row: Row) => (Node | string)[]} [draw] if not its text
 * @property {(row: Row) => number} [rank] what it sorts by, if not its text
 * @property {number} [width] in pixels, if not that of its texts
 * @property {number} [widest] the most pixels that its texts may take
 */

/**
 * @param {Row} row
 * @returns {string[]} what has been done with it
 */
export function marksOf(row) {
  if (work.done.includes(row.row)) return ["Done"];
  return [...(row.promised ? ["Promised"] : []), ...(row.pinned ? ["Pinned"] : [])];
}

/**
 * @param {Row} row
 * @param {number} index
 * @returns {string} its cell, with any edit that the server has not answered yet
 */
export const cellOf = (row, index) => work.cells[row.row]?.[index] ?? row.cells[index];

/**
 * @param {Row} row
 * @param {number} index
 * @returns {boolean} whether its steps, if it is an order, have at most one text in a column
 */
const agreesOn = (row, index) => row.steps?.every((step) => !step.cells[index] || step.cells[index] === row.cells[index]) ?? true;

/**
 * @param {Grid} grid of a whole shop
 * @returns {Column[]} where each step runs, or the way that each order takes
 */
function placeColumns(grid) {
  const machineOf = (/** @type {Row} */ row) => grid.machines[row.machine ?? -1]?.name ?? "";
  if (grid.rows[0].steps) return [{ key: "route", name: "Route", widest: 300, text: (row) => row.steps?.map(machineOf).join(" → ") ?? "" }];
  /** @type {Column[]} */
  const step = grid.rows.some((row) => row.turn) ? [{ key: "step", name: "Step", text: (row) => row.step ?? "" }] : [];
  return [...step, { key: "machine", name: "Runs on", text: machineOf }];
}

/**
 * @param {Grid} grid
 * @param {Outline} file
 * @returns {Column[]}
 */
export function columnsOf(grid, file) {
  /** @type {Column[]} */
  const rest = grid.columns.filter((c) => grid.rows.every((row) => agreesOn(row, c.index))).map((c) => ({ ...c, key: `own-${c.index}`, text: (row) => cellOf(row, c.index) }));
  /** @type {(index: number) => Column[]} */
  const take = (index) => rest.filter((c) => c.index === index).map((c) => rest.splice(rest.indexOf(c), 1)[0]);
  const [id = { key: "id", name: "Job", text: (/** @type {Row} */ row) => row.id }] = take(file.chosen["id-column"]);
  /** @type {Column} */
  const more = {
    key: "more", name: "Details", text: (row) => marksOf(row).join(" "),
    width: 66 + (grid.rows.some((row) => row.promised) ? 66 : 0) + (work.done.length > 0 || grid.rows.some((row) => row.pinned) ? 54 : 0),
    draw: (row) => [
      make("button", { type: "button", tabIndex: -1 }, row.late ? "Why?" : "Show"),
      ...marksOf(row).map((mark) => make("span", { className: `mark ${mark.toLowerCase()}` }, mark)),
    ],
  };
  if (grid.machines.length === 0) return [{ key: "number", name: "Row", text: (row) => String(row.row) }, id, more, ...rest];

  const machine = grid.shop ? placeColumns(grid) : take(file.columns.indexOf(work.settings.by?.[0] ?? ""));
  const [due, duration] = [take(file.chosen["due-column"]), take(file.chosen["duration-column"])];
  const named = [file.machine_column, ...["machine-column", "order-column", "step-column"].flatMap((name) => work.settings[name] ?? [])];
  const telling = rest.filter((c) => !Object.values(file.chosen).includes(c.index ?? -1) && !named.includes(c.name)).slice(0, grid.shop ? 1 : 2).flatMap((c) => take(c.index ?? -1));
  // The year is left out while all the plan is in one.
  const year = grid.rows[0].start?.match(/ \d{4}-/)?.[0];
  const isOneYear = year && grid.rows.every((row) => row.end?.includes(year) ?? true);
  /** @type {(key: "start" | "end", name: string) => Column} */
  const time = (key, name) => ({
    key, name, text: (row) => (isOneYear ? row[key]?.replace(year, " ") : row[key]) ?? "",
    rank: (row) => rankOfTime(row[key]),
  });
  /** @type {Column[]} */
  const waited = grid.shop && !grid.rows[0].steps ? [{ key: "waited", name: "Waited last for", widest: 300, text: (row) => row.waited ?? "" }] : [];
  return [
    { key: "position", name: "#", width: 34 + 8 * String(grid.rows.length).length, text: (row) => String(row.position ?? "–") },
    id,
    {
      key: "late", name: grid.lateness, text: (row) => (row.late || row.counts ? `${row.counts ? "▲ " : ""}${row.lateness}` : ""),
      rank: (row) => -Number(row.lateness?.replaceAll(",", "") || -Infinity),
    },
    more, ...machine, ...telling, ...due, time("end", "Ends"), ...duration, time("start", "Starts"), ...waited, ...rest,
  ];
}

const ruler = document.createElement("canvas").getContext("2d");

/**
 * @param {string} text
 * @param {string} style as in grid.css
 * @returns {number} in pixels
 */
function measure(text, style) {
  if (!ruler) return 8 * text.length;
  ruler.font = `${style} system-ui, "Segoe UI", Helvetica, Arial, sans-serif`;
  return ruler.measureText(text).width;
}

/**
 * @param {Column} column
 * @param {Row[]} rows
 * @param {boolean} isBold
 * @returns {number} in pixels
 */
export function widthOf(column, rows, isBold) {
  const padding = 22, sortMark = 8, least = 64, most = column.widest ?? 190;
  const texts = rows.map(column.text), length = texts.reduce((a, text) => Math.max(a, text.length), 0);
  // "Wed" is wider than "Fri". One text for each beginning tells that, without measuring them all.
  const longest = new Map(texts.filter((text) => text.length === length).map((text) => [text.slice(0, 2), text]));
  const needed = Math.max(measure(column.name, "600 12px") + sortMark, ...[...longest.values()].map((text) => measure(text, isBold ? "600 13px" : "13px")));
  return column.width ?? Math.max(least, Math.min(Math.ceil(needed) + padding, most));
}
