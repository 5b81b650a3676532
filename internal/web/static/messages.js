// Notes and errors, each beside the control that settles it.

import { button, element, make } from "./dom.js";
import { change, nextSteps, settingsWith, undo, watch, work } from "./work.js";

/** @import { Fix, Message } from "./api.js" */

const form = element("#settings");

/**
 * Says something about the user's last step, until the next.
 * @param {string} text
 */
export function tell(text) {
  element("#told").append(make("p", {}, text));
}

watch((step) => step && step !== "dropping a setting" && element("#told").replaceChildren());

/**
 * @param {string} setting
 * @returns {Element | null}
 */
function fieldOf(setting) {
  return form.querySelector(`[data-setting~="${CSS.escape(setting)}"]`);
}

/**
 * Brings a setting's control into view.
 * @param {string} setting
 * @returns {HTMLElement | undefined}
 */
export function reveal(setting) {
  const field = fieldOf(setting), details = field?.closest("details");
  if (field?.closest("#calendar")) element("#calendar").hidden = false;
  if (details) details.open = true;
  return [...(field?.querySelectorAll("input, select") ?? [])].filter((c) => c instanceof HTMLElement).filter((c) => c.checkVisibility()).at(0);
}

function clear() {
  for (const old of form.querySelectorAll(".message")) old.remove();
  for (const control of form.querySelectorAll("[aria-invalid]")) control.removeAttribute("aria-invalid");
  element("#blocked").hidden = true;
}

/** @param {Message[]} notices */
export function showNotes(notices) {
  clear();
  for (const { message, setting = "", fixes } of notices) {
    // The menus already show these choices, and assumptions stand above the plan.
    if (fixes || ["columns", "sheet"].includes(setting)) continue;
    const field = setting ? fieldOf(setting) : null;
    const place = field && !field.closest("[hidden], details:not([open])") ? field : element("#notes");
    place.append(make("span", { className: "message" }, message));
  }
}

/**
 * Says why there is no plan, and offers the ways out.
 * @param {Message} problem
 * @param {() => void} retry
 * @param {(fix: Fix) => void} applyFix
 * @param {() => void} editMachines
 */
export function showProblem({ message, setting = "", cells, fixes = [] }, retry, applyFix, editMachines) {
  clear();
  const isInTable = setting === "machines" && work.machines.length > 0, control = isInTable ? undefined : reveal(setting);
  if (control) {
    control.ariaInvalid = "true";
    fieldOf(setting)?.append(make("span", { className: "message error" }, message.split("\n")[0]));
  }
  /** @type {(step: string, values: Record<string, string>) => () => void} */
  const set = (step, values) => () => change(step, { settings: settingsWith(values) });
  const last = nextSteps().undo;
  const ownRows = !work.carried.includes(setting) && { "first-row": !work.pins.length && "pins", "promise-row": !work.promises.length && "promises" }[setting];
  const remedies = [
    ...fixes.map((fix, i) => button(fix.label, () => applyFix(fix), { className: i === 0 ? "primary" : "" })),
    cells && button("Mend the first", () => element("#grid").dispatchEvent(new Event("mend")), { className: fixes.length > 0 ? "" : "primary" }),
    cells && !work.settings["skip-bad-rows"] && button("Plan without these rows", set("leaving out bad rows", { "skip-bad-rows": "true" })),
    work.machines.length > 0 && /machine/i.test(setting + message) && button("Edit the machines", editMachines),
    control && button("Go to the setting", () => control.focus()),
    work.settings[setting] && button(`Clear the setting ${setting}`, set(`clearing ${setting}`, { [setting]: "" })),
    ownRows && button(`Plan without the file's ${ownRows}`, () => change(`dropping the file's ${ownRows}`, { carried: [...work.carried, setting] })),
    last && button(`Undo ${last}`, undo),
  ].filter((remedy) => remedy instanceof HTMLElement);
  element("#remedies").replaceChildren(...remedies, ...(cells || control ? [] : [button("Try again", retry)]));
  element("#reason").textContent = message;
  element("#blocked").hidden = false;
}
