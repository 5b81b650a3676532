// The controls, as the flags of the command line. A column that the server
// guessed is shown but not sent, so that the command stays short.

import { resetSource, showChangeovers, sources, watchSource } from "./changeovers.js";
import { element, find } from "./dom.js";

/** @import { Message, Outline } from "./api.js" */

const form = find("#settings", HTMLFormElement);
const slider = find("#k", HTMLInputElement);
const kNumber = find("#k-number", HTMLInputElement);
const machine = find("#machine", HTMLSelectElement);
const columnMenus = [...form.querySelectorAll("select")].filter((menu) => menu.dataset.unset);

/** @type {Map<string, string>} */
const chosen = new Map();
/** @type {string[]} */
let pins = [];

/**
 * Forgets all that belonged to the last file.
 * @param {Record<string, string>} presets
 */
export function reset(presets) {
  const objective = chosen.get("objective") ?? "tardiness";
  chosen.clear();
  pins = [];
  for (const control of controls()) control.value = "";
  for (const [name, value] of Object.entries({ objective, ...presets })) set(name, value);
  element("#calendar").hidden = true;
  resetSource();
}

/** @returns {(HTMLInputElement | HTMLSelectElement)[]} */
function controls() {
  return [...form.querySelectorAll("select"), ...form.querySelectorAll("input")].filter((control) => control.name);
}

/**
 * @param {string} name
 * @param {string} value
 */
function set(name, value) {
  if (value) chosen.set(name, name === "start" ? value.replace("T", " ") : value);
  else chosen.delete(name);
  const control = controls().find((c) => c.name === name);
  if (control && control.value !== value) control.value = value;
}

/** @returns {URLSearchParams} */
export function query() {
  return new URLSearchParams([...chosen, ...pins.map((id) => ["first", id])]);
}

/**
 * Calls back whenever the user changes a setting.
 * @param {() => void} changed
 */
export function watch(changed) {
  form.addEventListener("submit", (event) => event.preventDefault());
  for (const input of [slider, kNumber]) {
    input.addEventListener("input", () => {
      if (!(input.valueAsNumber >= 1)) return;
      (input === slider ? kNumber : slider).value = input.value;
      set("k", slider.value);
      changed();
    });
  }
  machine.addEventListener("change", () => {
    for (const name of ["by", "where"]) set(name, new URLSearchParams(machine.value).get(name) ?? "");
    pins = [];
    changed();
  });
  watchSource(() => {
    for (const name of sources) set(name, "");
    changed();
  });
  for (const control of controls()) {
    control.addEventListener("change", () => {
      if (control.name === "sheet") {
        for (const name of [...columnMenus.map((menu) => menu.name), "by", "where", "promise", "unique", "header-row"]) set(name, "");
      }
      // What goes with a column goes away with it.
      if (control.name === "sheet" || (control.name === "weight-column" && !control.value)) set("weights", "");
      if (control.name === "sheet" || (control.name === "family-column" && !control.value)) {
        for (const name of [...sources, "current-family"]) set(name, "");
        resetSource();
      }
      if (control.name === "delivery-column") set("due-column", "");
      if (control.name === "due-column") set("delivery-column", "");
      if (control.name === "sheet" || control.name === "id-column") pins = [];
      set(control.name, control.value);
      changed();
    });
  }
  document.addEventListener("click", ({ target }) => {
    if (!(target instanceof HTMLButtonElement) || target.dataset.id === undefined) return;
    const id = target.dataset.id;
    pins = target.ariaPressed === "true" ? pins.filter((pin) => pin !== id) : [...pins, id];
    showPins();
    changed();
  });
}

function showPins() {
  element("#pins").replaceChildren(...pins.map((id) => {
    const button = document.createElement("button");
    Object.assign(button, { type: "button", textContent: `First: ${id} ✕`, ariaPressed: "true", ariaLabel: `Unpin ${id}` });
    button.dataset.id = id;
    return button;
  }));
}

/**
 * @param {HTMLSelectElement} select
 * @param {string[][]} options each with its label and its value
 * @param {string} value
 */
function offer(select, options, value) {
  // Replacing the options would close the menu under the user's hand.
  if (JSON.stringify([...select.options].map((o) => [o.textContent, o.value])) !== JSON.stringify(options)) {
    select.replaceChildren(...options.map(([label, key]) => new Option(label, key)));
  }
  select.value = value;
}

/**
 * Shows how the file was read.
 * @param {Outline} file
 */
export function showOutline(file) {
  // A column that has no name of its own goes by its number.
  const keys = file.columns.map((name, i) => (name && file.columns.indexOf(name) === i ? name : String(i + 1)));
  const columns = keys.map((key, i) => [file.columns[i] || `Column ${i + 1}`, key]);
  for (const menu of columnMenus) {
    offer(menu, [[menu.dataset.unset ?? "", ""], ...columns], chosen.get(menu.name) ?? keys[file.chosen[menu.name]] ?? "");
  }
  offer(find("[name=sheet]", HTMLSelectElement), file.sheets.map((name) => [name, name]), file.sheet);
  element("#sheet-field").hidden = file.sheets.length < 2;
  const others = file.sheets.filter((name) => name !== file.sheet).map((name) => [name, name]);
  offer(find("[name=changeovers]", HTMLSelectElement), [["Choose…", ""], ...others], chosen.get("changeovers") ?? "");
  showChangeovers(chosen.has("family-column") || "family-column" in file.chosen);

  /** @type {(name: string, value: string) => string} */
  const key = (name, value) => String(new URLSearchParams({ [name]: value }));
  const name = file.machine_column;
  const current = ["by", "where"].filter((n) => chosen.has(n)).map((n) => key(n, chosen.get(n) ?? ""));
  offer(machine, [
    ["All jobs on one machine", ""],
    ["Each machine on its own", key("by", name)],
    ...file.machines.map((value) => [`Only ${value || "those with none"}`, key("where", `${name}=${value}`)]),
  ], current.join("&"));
  element("#machine-field").hidden = file.machines.length < 2 && current.length === 0;

  if (file.dated) element("#calendar").hidden = false;
  // "Now" is fixed at the first plan, so that the clock does not change the next.
  if (file.start && !chosen.has("start")) set("start", file.start.replace(" ", "T"));
  showPins();
}

/**
 * @param {number} k
 * @param {number} n
 */
export function showK(k, n) {
  slider.max = kNumber.max = String(n);
  if (!chosen.has("k") || Number(chosen.get("k")) > n) {
    slider.value = kNumber.value = String(k);
    if (chosen.has("k")) set("k", slider.value);
  } else {
    slider.value = chosen.get("k") ?? "";
    if (document.activeElement !== kNumber) kNumber.value = slider.value;
  }
}

/**
 * Puts each message beside the control that settles it, or else beside the file.
 * @param {Message[]} messages
 * @param {boolean} areErrors
 */
export function showMessages(messages, areErrors) {
  for (const old of form.querySelectorAll(".message")) old.remove();
  for (const control of form.querySelectorAll("[aria-invalid]")) control.removeAttribute("aria-invalid");
  for (const { message, setting = "" } of messages) {
    // The menus already show these choices.
    if (!areErrors && ["columns", "sheet", "setup-column"].includes(setting)) continue;
    let place = form.querySelector(`[data-setting~="${CSS.escape(setting)}"]`);
    if (place?.closest("#calendar")) element("#calendar").hidden = false;
    const details = place?.closest("details");
    if (details && areErrors) details.open = true;
    // An offer of a rule waits beside its menu, and the summary counts it.
    const isOffer = details?.id === "rules" && setting.endsWith("-column") && !chosen.has(setting) && !place?.closest("[hidden]");
    if (!place || !(isOffer || place.checkVisibility())) place = element('[data-setting=""]');
    const line = document.createElement("span");
    Object.assign(line, { className: areErrors ? "message error" : "message", textContent: message, role: areErrors ? "alert" : null });
    place.append(line);
    if (areErrors) {
      (place.querySelector(":not([hidden]) > input") ?? place.querySelector("select"))?.setAttribute("aria-invalid", "true");
      line.scrollIntoView({ block: "nearest" });
    }
  }
  const notes = form.querySelectorAll("#rules [data-setting$=-column] .message:not(.error)").length;
  element("#rule-notes").textContent = notes ? `${notes} ${notes === 1 ? "note" : "notes"} on unused columns` : "";
}
