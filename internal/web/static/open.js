// The ways in for a file: the chooser, a drop, pasted cells, and the example. New
// jobs keep the settings, unless they come in a workbook that has its own.

import { Refusal, messageOf, readSettings, writeSettings } from "./api.js";
import { copyOf, element, find, saveAs, watchChooser } from "./dom.js";
import { machineRows } from "./machines.js";
import { tell } from "./messages.js";
import { withDependents } from "./settings.js";
import { handOver, tableSettings, tellNotCarried } from "./tomorrow.js";
import { amend, change, noRowWork, noWork, setting, settingsWith, work } from "./work.js";

/** @import { Outline } from "./api.js" */
/** @import { Settings, Work } from "./work.js" */

/** The example's order book is for these hours. */
const exampleSettings = { ...noWork.settings, start: ["2027-03-01 06:00"], hours: ["Mon-Fri 06:00-17:00"], "setup-column": ["Setup (h)"], where: ["Machine=Lathe"], k: ["3"] };

/**
 * The settings that came with the file now open from the one before.
 * @type {Settings | undefined}
 */
let inherited;
/** Whether the file now open lacks the column of machines that the one before had. */
let lacksMachineColumn = false;

/**
 * @param {string[]} lists such as 7,2-4 or 7=2027-01-01
 * @returns {[number, string | undefined][]} each row, with its date
 */
function itemsIn(lists = []) {
  const mostRows = 200_000;
  return lists.flatMap((list) => list.split(",")).filter(Boolean).flatMap((item) => {
    const [rows, date] = item.split("="), [from, to = from] = rows.split("-").map(Number);
    return Array.from({ length: Math.min(to - from + 1, mostRows) }, (_, i) => /** @type {[number, string | undefined]} */ ([from + i, date]));
  });
}

/** @param {string[] | undefined} lists */
const pinsIn = (lists) => ({ pins: itemsIn(lists).map(([row]) => row) });

/** @param {string[] | undefined} lists */
function promisesIn(lists) {
  const items = itemsIn(lists);
  return { promises: items.map(([row]) => row), promisedFor: Object.fromEntries(items.flatMap(([row, date]) => (date ? [[row, date]] : []))) };
}

/**
 * @param {File} file
 * @returns {Promise<Partial<Work> | undefined>} what a written workbook carries
 */
async function carriedBy(file) {
  if (!/^(PK|<\?xml)/.test(await file.slice(0, 16).text())) return undefined;
  // What is wrong with the file is said when it is planned.
  const { settings: all, plan } = await readSettings(file).catch(() => ({ settings: /** @type {Settings} */ ({}), plan: false }));
  const { "first-row": pins, "promise-row": promises, ...settings } = all;
  if (Object.keys(all).length === 0) return undefined;
  return {
    settings: { objective: ["lateness"], ...settings }, seconds: {}, machines: [],
    ...pinsIn(pins), ...promisesIn(promises), carried: Object.keys(all), isPlanned: Boolean(plan),
  };
}

/**
 * Takes over the pins and promises that are marked in a file without settings, such as a plan in CSV.
 * @param {Outline} file
 * @returns {boolean} whether there were any
 */
export function adoptMarks({ settings = {} }) {
  const marks = /** @type {const} */ ([["first-row", "pins", pinsIn], ["promise-row", "promises", promisesIn]]).filter(([name]) => settings[name] && !work.carried.includes(name));
  for (const [name, field, read] of marks) {
    amend({ ...(work[field].length === 0 && read(settings[name])), carried: [...work.carried, name] });
  }
  return marks.length > 0;
}

/** @param {File} file */
async function open(file) {
  if (/\.toml$/i.test(file.name)) return loadSettings(file);
  if (/\.ics$/i.test(file.name)) return change("adding the calendar", { seconds: { ...work.seconds, closed: file } });
  const carried = await carriedBy(file);
  const isNextDay = !carried && !work.isExample, handed = isNextDay ? await handOver() : {};
  const kept = work.isExample ? noWork : { settings: settingsWith({ first: "", promise: "", freeze: "", forget: "" }) };
  change(`opening ${file.name}`, { ...kept, ...noRowWork, file, isExample: false, now: "", accepted: [], carried: [], ...handed, ...carried });
  inherited = carried ? undefined : work.settings;
  lacksMachineColumn = false;
  if (carried) tell(`${file.name} ${carried.isPlanned ? "is a written plan, and " : ""}was opened with its own settings.`);
  else if (isNextDay && !handed.isCarrying) tellNotCarried();
}

/**
 * @param {string} name of a setting for a table
 * @returns {Partial<Work> | undefined} the changes that keep the last plan's table
 */
function keptTable(name) {
  if (name === "machines" && machineRows().length > 0) return { machines: machineRows() };
  // The previous plan gives whatever the page does not name.
  return work.isCarrying ? { carried: work.carried.filter((other) => other !== name) } : undefined;
}

/**
 * Lets go of a setting that was kept from the last file, if this one lacks its column or sheet.
 * @param {unknown} error
 * @returns {boolean} whether it did
 */
export function dropMissingColumn(error) {
  if (!(error instanceof Refusal) || !error.file || work.settings !== inherited) return false;
  const name = error.setting ?? "", values = work.settings[name] ?? [];
  const namesSheet = name === "sheet" || tableSettings.includes(name);
  if (!namesSheet && !/^(.*-column|by|where)$/.test(name)) return false;
  const present = (namesSheet ? error.file.sheets : error.file.columns).map((text) => text.toLowerCase());
  const missing = values.filter((value) => !present.includes((name === "where" ? value.split(/[!<>=]/)[0] : value).trim().toLowerCase()));
  if (missing.length === 0) return false;
  const changes = withDependents({ [name]: values.filter((value) => !missing.includes(value)) });
  inherited = changes.settings;
  // A written plan has its tables on sheets, which the next export lacks. They still hold.
  const kept = tableSettings.includes(name) && keptTable(name);
  if (kept) {
    amend({ ...changes, ...kept }, "dropping a setting");
    return true;
  }
  const losesTable = changes.machines.length < work.machines.length;
  lacksMachineColumn ||= name === "machine-column";
  amend(changes, "dropping a setting");
  tell(`This file has nothing for “${missing.join("”, “")}”, so the setting ${name} was dropped${losesTable ? ", and your table of machines with it" : ""}.`);
  return true;
}

/**
 * Lets go of the last shop's other columns, once this file proves to have neither its machines nor its orders.
 * They would make it a shop of one machine, and stand in the way of the offer to plan its own.
 */
export function leaveLastShop() {
  const isOtherShop = lacksMachineColumn && !setting("machine-column") && !work.seconds.previous;
  const left = ["order-column", "step-column", "wait-column"].filter(setting);
  lacksMachineColumn = false;
  if (isOtherShop && left.length > 0) amend({ settings: settingsWith(Object.fromEntries(left.map((name) => [name, ""]))) }, "dropping a setting");
}

/** @param {File} file */
async function loadSettings(file) {
  try {
    const { start = [] } = work.settings; // it belongs to the day, and is in no such file
    const settings = { objective: ["lateness"], ...(await readSettings(file)).settings };
    change(`loading ${file.name}`, { settings: start.length > 0 ? { start, ...settings } : settings, isExample: false });
    tell(`The settings are now those of ${file.name}.`);
  } catch (error) {
    tell(messageOf(error).message);
  }
}

/** @param {string | undefined} text */
function openCells(text) {
  if (text?.trim()) open(new File([text], "pasted.txt"));
}

/** @param {File | undefined} file */
async function openCopy(file) {
  if (file) open(await copyOf(file));
}

export function watchSources() {
  for (const [control, input, picked] of /** @type {const} */ ([["#choose", "#file", open], ["#load-settings", "#settings-file", loadSettings]])) {
    element(control).addEventListener("click", () => element(input).click());
    watchChooser(find(input, HTMLInputElement), picked);
  }
  element("#save-settings").addEventListener("click", () => {
    writeSettings(work).then((blob) => saveAs(blob, "shop.toml"), (error) => tell(messageOf(error).message));
  });
  element("#example").addEventListener("click", async () => {
    const file = new File([await (await fetch("orders.csv")).blob()], "orders.csv");
    change("opening the example", { ...noWork, file, isExample: true, settings: exampleSettings });
  });

  const cells = find("#cells", HTMLTextAreaElement);
  element("#paste").addEventListener("click", () => {
    const box = element("#paste-box");
    box.hidden = !box.hidden;
    cells.focus();
  });
  let typing = 0;
  cells.addEventListener("input", () => {
    clearTimeout(typing);
    typing = setTimeout(() => openCells(cells.value), 400);
  });
  document.addEventListener("paste", (event) => {
    // In the grid, a paste is for one cell.
    if (event.target instanceof Element && event.target.closest("input, textarea, dialog, #grid")) return;
    // A spreadsheet puts a picture of the cells on the clipboard too, so text comes first.
    const text = event.clipboardData?.getData("text/plain");
    if (text) openCells(text);
    else openCopy(event.clipboardData?.files[0]);
  });

  for (const type of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(type, (event) => {
      event.preventDefault();
      document.body.classList.toggle("dragging", type === "dragover");
    });
  }
  document.addEventListener("drop", (event) => openCopy(event.dataTransfer?.files[0]));
}
