// The changes to a shop that can be tried: each turns the form's answers into other work.

import { grid, outline } from "./grid.js";
import { machineRows, namesOf, withMachines } from "./machines.js";
import { settingsWith, work } from "./work.js";

/** @import { MachineRow, Work } from "./work.js" */

/**
 * @typedef {object} Scenario
 * @property {() => string} obstacle why it cannot be tried, or empty
 * @property {() => string[]} places the machines or work centres to choose from
 * @property {(answers: Record<string, string>) => {title: string, changes: Partial<Work>}} make
 */

export const everywhere = "Every machine";

/** @param {MachineRow} row */
const centreOf = (row) => row.centre || row.machine;
const ownRows = () => machineRows().filter((row) => !row.count || Number(row.count) > 0);
const centres = () => [...new Set(ownRows().map(centreOf))];

const needsShop = () => (!grid?.shop && grid?.machines.length !== 1 ? "This needs one plan for all the machines. Choose their column in the settings, under “The whole shop”." : "");
const needsDates = () => (outline?.dated ? "" : "This needs due dates that are dates.");

/** @type {Scenario} */
const machine = {
  obstacle: needsShop,
  places: centres,
  make({ place }) {
    if (!grid?.shop) return { title: "a second machine", changes: { settings: settingsWith({ machines: "2" }) } };
    const rows = machineRows(), like = rows.find((row) => centreOf(row) === place), taken = rows.flatMap(namesOf);
    let name = `Extra ${place}`;
    for (let n = 2; taken.includes(name); n++) name = `Extra ${place} ${n}`;
    return { title: `one more ${place}`, changes: withMachines([...rows, { ...like, machine: name, centre: place, count: "", closed: "", free: "", current: "" }]) };
  },
};

/** @type {Scenario} */
const shift = {
  obstacle: () => needsDates() || (work.settings.hours || ownRows().some((row) => row.hours) ? "" : "The machines already work day and night. Set their working hours first."),
  places: () => (grid?.shop ? [everywhere, ...centres()] : []),
  make({ place = everywhere, day, opens, closes }) {
    const extra = `${day} ${opens}-${closes}`, usual = work.settings.hours ?? [], isForAll = place === everywhere;
    /** @param {MachineRow} row */
    const lengthened = (row) => {
      const hours = row.hours || (isForAll ? "" : usual.join("; "));
      const takesIt = ownRows().includes(row) && (isForAll || centreOf(row) === place) && /\d:\d|\d-\d/.test(hours);
      return takesIt ? { ...row, hours: `${hours}; ${extra}` } : row;
    };
    const rows = machineRows().map(lengthened);
    const changes = rows.some((row, i) => row !== machineRows()[i]) ? withMachines(rows) : {};
    if (isForAll && usual.length > 0) changes.settings = { ...(changes.settings ?? work.settings), hours: [...usual, extra] };
    return { title: `a shift on ${extra}${isForAll ? "" : ` at ${place}`}`, changes };
  },
};

/** @type {Scenario} */
const breakdown = {
  obstacle: () => needsDates() || needsShop(),
  places: () => ownRows().flatMap(namesOf),
  make({ place, from, until }) {
    const down = `${from}..${until}`.replaceAll("T", " "), title = `${place ?? "the machine"} down from ${down.replace("..", " to ")}`;
    if (!grid?.shop) return { title, changes: { settings: settingsWith({ closed: [...(work.settings.closed ?? []), down] }) } };
    // One of several like machines needs a row of its own.
    const apart = (/** @type {MachineRow} */ row) => namesOf(row).map((name) => ({ ...row, machine: name, centre: centreOf(row), count: "" }));
    const rows = machineRows().flatMap((row) => (row.machine !== place && namesOf(row).includes(place) ? apart(row) : [row]));
    return { title, changes: withMachines(rows.map((row) => (row.machine === place ? { ...row, closed: [row.closed, down].filter(Boolean).join(",") } : row))) };
  },
};

/** @type {Record<string, Scenario>} */
export const scenarios = { machine, shift, breakdown };
