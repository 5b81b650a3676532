// The controls, as the flags of the command line. A column that the server
// guessed is shown but not sent, so that the command stays short.

import { button, element, find, watchChooser } from "./dom.js";
import { tell } from "./messages.js";
import { change, noRowWork, setting, settingsWith, work } from "./work.js";

/** @import { Outline } from "./api.js" */
/** @import { Work } from "./work.js" */

const form = find("#settings", HTMLFormElement);
const machine = find("#machine", HTMLSelectElement);
const sourceMenu = find("#changeover-source", HTMLSelectElement);
const controls = [...form.querySelectorAll("select"), ...form.querySelectorAll("input")].filter((control) => control.name);
const columnMenus = [...form.querySelectorAll("select")].filter((menu) => menu.dataset.unset);

/** The settings that give changeovers. They exclude each other, so one menu chooses. */
const sources = ["changeover", "changeover-column", "changeovers"];

/** @type {Outline | undefined} */
let outline;
/** The settings of a whole shop unfold once, when it becomes one. */
let wasShop = false;

/**
 * @param {string[]} names
 * @returns {Record<string, string>}
 */
const cleared = (names) => Object.fromEntries(names.map((name) => [name, ""]));

/**
 * Gives settings new values, and takes away those that went with the old ones.
 * @param {Record<string, string | string[]>} values
 * @returns {Pick<Work, "settings" | "seconds" | "machines">}
 */
export function withDependents(values) {
  const isCleared = (/** @type {string} */ name) => values[name]?.length === 0;
  const gone = [
    ...(isCleared("weight-column") ? ["weights"] : []),
    ...(isCleared("family-column") ? [...sources, "current-family"] : []),
    ...(isCleared("machine-column") ? ["machines"] : []),
    ...(values["machine-column"] ? ["by"] : []),
    ...(sources.some((name) => name in values) ? sources : []),
    ...(values["delivery-column"] ? ["due-column"] : []),
    ...(values["due-column"] ? ["delivery-column"] : []),
  ];
  const all = { ...cleared(gone), ...values };
  // Closed dates add to a calendar's. The other files are replaced.
  const seconds = Object.entries(work.seconds).filter(([name]) => name === "closed" || !(name in all));
  return {
    settings: settingsWith(all),
    seconds: seconds.length < Object.keys(work.seconds).length ? Object.fromEntries(seconds) : work.seconds,
    machines: "machines" in all ? [] : work.machines,
  };
}

/** @param {string} condition */
const picksMachine = (condition) => condition.startsWith(`${outline?.machine_column}=`);

/** @param {string} name */
function changeSheet(name) {
  const gone = cleared([...columnMenus.map((menu) => menu.name), "by", "where", "first", "promise", "unique", "header-row"]);
  change("changing the sheet", { ...noRowWork, ...withDependents({ ...gone, previous: "", sheet: name }) });
  tell("Columns, edits, pins and promises belong to one sheet, so this one starts afresh. Undo brings them back.");
}

export function watchSettings() {
  form.addEventListener("submit", (event) => event.preventDefault());
  for (const control of controls) {
    control.addEventListener("change", () => {
      if (control.name === "sheet") return changeSheet(control.value);
      const value = control.name === "start" ? control.value.replace("T", " ") : control.value;
      change(`changing ${control.name}`, withDependents({ [control.name]: value }));
    });
  }
  machine.addEventListener("change", () => {
    const picked = new URLSearchParams(machine.value), others = (work.settings.where ?? []).filter((condition) => !picksMachine(condition));
    change("changing the machine", withDependents({ by: picked.getAll("by"), where: [...others, ...picked.getAll("where")] }));
  });
  sourceMenu.addEventListener("change", () => change("changing the changeovers", withDependents(cleared(sources))));
  for (const name of ["changeovers", "join", "closed", "routing", "machines"]) {
    watchChooser(find(`#${name}-file`, HTMLInputElement), (file) => {
      const dates = (work.settings.closed ?? []).filter((value) => !/\.ic(s|al)$/i.test(value));
      const changes = withDependents({ [name]: name === "closed" ? dates : "" });
      change(`adding ${file.name}`, { ...changes, seconds: { ...changes.seconds, [name]: file } });
    });
  }
}

/**
 * @param {HTMLSelectElement} select
 * @param {string[][]} options each with its label and its value
 * @param {string} value
 */
function offer(select, options, value) {
  // A file of settings may spell a value otherwise, and it must show all the same.
  if (value && !options.some(([, key]) => key === value)) options = [...options, [value, value]];
  // Replacing the options would close the menu under the user's hand.
  if (JSON.stringify([...select.options].map((o) => [o.textContent, o.value])) !== JSON.stringify(options)) {
    select.replaceChildren(...options.map(([label, key]) => new Option(label, key)));
  }
  select.value = value;
}

/** @param {Outline} file how the file was read */
export function showOutline(file) {
  outline = file;
  showSettings();
}

/** @param {Outline} file */
function showMenus(file) {
  // A column that has no name of its own goes by its number.
  const keys = file.columns.map((name, i) => (name && file.columns.indexOf(name) === i ? name : String(i + 1)));
  const columns = keys.map((key, i) => [file.columns[i] || `Column ${i + 1}`, key]);
  for (const menu of columnMenus) {
    // An id that is left unset would be guessed again.
    const unset = menu.name === "id-column" ? "none" : "";
    offer(menu, [[menu.dataset.unset ?? "", unset], ...columns], setting(menu.name) || (keys[file.chosen[menu.name]] ?? unset));
  }
  offer(find("[name=sheet]", HTMLSelectElement), file.sheets.map((name) => [name, name]), file.sheet);
  element("#sheet-field").hidden = file.sheets.length < 2;
  const others = file.sheets.filter((name) => name !== file.sheet).map((name) => [name, name]);
  offer(find("[name=changeovers]", HTMLSelectElement), [["Choose…", ""], ...others], setting("changeovers"));
  for (const name of ["routing", "machines"]) offer(find(`#settings [name=${name}]`, HTMLSelectElement), [["None", ""], ...others], setting(name));
  element("#changeovers").hidden = !setting("family-column") && !("family-column" in file.chosen);

  /** @type {(name: string, value: string) => string} */
  const key = (name, value) => String(new URLSearchParams({ [name]: value }));
  const name = file.machine_column;
  const current = [...(work.settings.by ?? []).map((v) => key("by", v)), ...(work.settings.where ?? []).filter(picksMachine).map((v) => key("where", v))].join("&");
  const machines = [
    ["All jobs on one machine", ""],
    ["Each machine on its own", key("by", name)],
    ...file.machines.map((value) => [`Only ${value || "those with none"}`, key("where", `${name}=${value}`)]),
  ];
  if (!machines.some(([, value]) => value === current)) machines.push([[...new URLSearchParams(current)].map((pair) => pair.join(" ")).join(", "), current]);
  offer(machine, machines, current);
  element("#machine-field").hidden = (file.machines.length < 2 || Boolean(setting("machine-column"))) && !current;
  element("#calendar").hidden = !file.dated && !["start", "hours", "closed"].some((n) => setting(n));
}

/** Lists the files, and the settings that have no control, each with a way to take it away. */
function showOthers() {
  // A control shows one table or column, so several are listed here.
  const hasSeveral = (/** @type {string} */ name) => ["join", "family-column", "first-where"].includes(name) && work.settings[name].length > 1;
  const hasControl = (/** @type {string} */ name) => ["k", "by", "freeze"].includes(name) || (controls.some((control) => control.name === name) && !hasSeveral(name));
  /** @type {(label: string, changes: () => Partial<Work>) => HTMLElement} */
  const chip = (label, changes) => button(`${label} ✕`, () => change(`removing ${label}`, changes()), { ariaLabel: `Remove ${label}` });
  element("#others").replaceChildren(
    ...Object.entries(work.seconds).filter(([name]) => name !== "previous").map(([name, file]) =>
      chip(`${name}: ${file.name}`, () => ({ seconds: Object.fromEntries(Object.entries(work.seconds).filter(([other]) => other !== name)) }))),
    ...(work.machines.length > 0 ? [chip("your table of machines", () => ({ machines: [] }))] : []),
    ...Object.entries(work.settings).filter(([name]) => !hasControl(name)).flatMap(([name, values]) =>
      values.filter((value) => name !== "where" || !picksMachine(value)).map((value) =>
        chip(`${name}: ${value}`, () => ({ settings: settingsWith({ [name]: values.filter((other) => other !== value) }) })))),
  );
}

/** Makes the controls say what the work has. */
export function showSettings() {
  for (const control of controls) {
    let value = (work.settings[control.name] ?? []).join(control.name === "unique" ? "," : "; ");
    if (control.name === "start") value = (value || work.now).replace(/^[\d-]{10}$/, "$& 00:00").replace(" ", "T").slice(0, 16);
    // What is being typed stays, unless the setting itself has changed.
    if (control.dataset.shown === value) continue;
    control.dataset.shown = value;
    if (control instanceof HTMLSelectElement) offer(control, [...control.options].map((o) => [o.text, o.value]), value);
    else if (control.value !== value) control.value = value;
  }
  if (outline) showMenus(outline);
  const isShop = ["machine-column", "order-column", "routing", "machines"].some((name) => setting(name));
  if (isShop && !wasShop) find("#shop", HTMLDetailsElement).open = true;
  wasShop = isShop;
  sourceMenu.value = work.seconds.changeovers ? "file" : (sources.find((name) => setting(name)) ?? sourceMenu.value);
  for (const field of form.querySelectorAll("[data-source]")) {
    if (field instanceof HTMLElement) field.hidden = field.dataset.source !== sourceMenu.value;
  }
  showOthers();
}
