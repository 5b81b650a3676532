// The small table in which a whole shop's machines are edited.

import { button, count, element, find, make, saveAs } from "./dom.js";
import { fields, headers, machinesFile } from "./machinefile.js";
import { withDependents } from "./settings.js";
import { change, setting, work } from "./work.js";

/** @import { Field } from "./machinefile.js" */
/** @import { MachineRow, Placement, Work } from "./work.js" */

const dialog = find("#machines", HTMLDialogElement);
const table = find("#machines table", HTMLTableElement);

/** @type {MachineRow[]} those of the last plan, as the server read them */
let read = [];
/** @type {MachineRow[]} */
let edited = [];
let isDated = true;

export const machineRows = () => (work.machines.length > 0 ? work.machines : read);

/**
 * @param {MachineRow} row
 * @returns {string[]} the names of its machines
 */
export function namesOf({ machine, count }) {
  return Number(count) > 1 ? Array.from({ length: Number(count) }, (_, i) => `${machine} ${i + 1}`) : [machine];
}

/**
 * @param {MachineRow[]} rows
 * @returns {Partial<Work>} the changes that make them the shop's
 */
export function withMachines(rows) {
  // A machine gains or loses its number when its count changes, and its steps stay with it.
  const names = new Set(rows.flatMap(namesOf));
  /** @param {Placement} place */
  const renamed = (place) => ({ ...place, machine: [place.machine, `${place.machine} 1`, place.machine?.replace(/ 1$/, "")].find((name) => names.has(name ?? "")) ?? place.machine });
  return { ...withDependents({ machines: "" }), machines: rows, from: work.from.map(renamed), placed: work.placed.map(renamed) };
}

/**
 * @param {MachineRow[]} rows of a new plan, if that is a whole shop's
 * @param {boolean} dated
 */
export function showMachines(rows = [], dated = isDated) {
  [read, isDated] = [rows, dated];
  const all = machineRows(), centres = new Set(all.map((row) => row.centre || row.machine));
  element("#machine-count").textContent = all.length > 0 ? `${count(all.flatMap(namesOf).length, "machine")} in ${count(centres.size, "work centre")}` : "";
  element("#edit-machines").hidden = all.length === 0;
}

/** @returns {Partial<Record<Field, string>>} the columns that every table shows, each with what a blank means */
function usualFields() {
  return {
    machine: "", centre: "Its own", count: "1", speed: "1", free: "The start",
    ...(isDated && { hours: work.settings.hours?.join("; ") ?? "Always", closed: "Never" }),
    ...(setting("family-column") && { current: "Any" }),
  };
}

function draw() {
  const blanks = usualFields(), shown = fields.filter((field) => field in blanks || edited.some((row) => row[field]));
  /** @type {(row: MachineRow, field: Field) => HTMLElement} */
  const cell = (row, field) => {
    const input = make("input", { name: field, value: row[field] ?? "", placeholder: blanks[field] ?? "", ariaLabel: `${headers[field]} of ${row.machine || "a new machine"}` });
    input.required = field === "machine";
    input.oninput = () => (row[field] = input.value.trim());
    return make("td", { className: field }, input);
  };
  /** @param {MachineRow} row */
  const remove = (row) => {
    edited = edited.filter((other) => other !== row);
    draw();
    element("#add-machine").focus();
  };
  const title = (/** @type {Field} */ field) => (field === "closed" ? "Down or closed" : headers[field]);
  table.tHead?.rows[0].replaceChildren(...shown.map((field) => make("th", {}, title(field))), make("th", {}, make("span", { className: "unseen" }, "Remove")));
  table.tBodies[0].replaceChildren(...edited.map((row) =>
    make("tr", {}, ...shown.map((field) => cell(row, field)), make("td", {}, button("✕", () => remove(row), { ariaLabel: `Remove ${row.machine}` })))));
}

export function openMachines() {
  edited = machineRows().map((row) => ({ ...row }));
  draw();
  dialog.showModal();
}

export function watchMachines() {
  for (const opener of ["#edit-machines", "#machines-too"]) element(opener).addEventListener("click", openMachines);
  element("#add-machine").addEventListener("click", () => {
    edited.push({ machine: "" });
    draw();
    element("#machines tbody tr:last-child input").focus();
  });
  element("#save-machines").addEventListener("click", () => saveAs(machinesFile(edited), "machines.csv"));
  element("#cancel-machines").addEventListener("click", () => dialog.close());
  element("#machines form").addEventListener("submit", (event) => {
    event.preventDefault();
    dialog.close();
    change("changing the machines", withMachines(edited));
  });
}
