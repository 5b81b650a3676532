// Taking the settings that the server offers with a note or an error.

import { reveal } from "./messages.js";
import { withDependents } from "./settings.js";
import { change, settingsWith, work } from "./work.js";

/** @import { Fix } from "./api.js" */

/** A fix adds to these, and replaces any other. */
const growing = ["where", "unit-of"];

/** @param {Fix} fix */
export function applyFix({ label, settings }) {
  const entries = Object.entries(settings);
  if (entries.every(([, value]) => !value)) return reveal(entries[0][0])?.focus();
  if (settings.start === "now") return change("starting now", { now: "", settings: settingsWith({ start: "" }) });
  /** @type {(name: string, value: string) => string | string[]} */
  const newValue = (name, value) => {
    if (growing.includes(name)) return [...(work.settings[name] ?? []), value];
    return value === "false" ? "" : value; // a switch that is off has no value
  };
  change(`“${label}”`, withDependents(Object.fromEntries(entries.map(([name, value]) => [name, newValue(name, value)]))));
}
