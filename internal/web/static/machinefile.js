// The table of machines, as the file that the server and the command line read.

/** @import { MachineRow } from "./work.js" */

export const headers = /** @type {const} */ ({
  machine: "Machine", centre: "Work centre", count: "Count", speed: "Speed", rate: "Rate", hours: "Hours", closed: "Closed", free: "Free from", current: "Current family",
});
/** @typedef {keyof typeof headers} Field */
export const fields = /** @type {Field[]} */ (Object.keys(headers));

/**
 * @param {MachineRow[]} rows
 * @returns {File}
 */
export function machinesFile(rows) {
  const used = fields.filter((field) => rows.some((row) => row[field]));
  const header = used.map((field) => (field === "rate" && rows.find((row) => row.rate_header)?.rate_header) || headers[field]);
  const line = (/** @type {string[]} */ cells) => `${cells.map((text) => `"${text.replaceAll('"', '""')}"`).join(",")}\r\n`;
  return new File([line(header), ...rows.map((row) => line(used.map((field) => row[field] ?? "")))], "machines.csv");
}
