// Where changeovers come from: one time, a column, a sheet or a second file.
// They exclude each other, so one menu chooses, and shows that source's control.

import { element, find } from "./dom.js";

/** The settings that give changeovers. */
export const sources = ["changeover", "changeover-column", "changeovers"];

const menu = find("#changeover-source", HTMLSelectElement);
const chooser = find("#changeover-file", HTMLInputElement);

/** @type {File | undefined} */
let attached;

/** @returns {Record<string, File>} the second files, by the setting that names each */
export function secondFiles() {
  return attached ? { changeovers: attached } : {};
}

/** Shows only the control of the chosen source. */
function showSource() {
  for (const field of document.querySelectorAll("[data-source]")) {
    if (field instanceof HTMLElement) field.hidden = field.dataset.source !== menu.value;
  }
}

/** Forgets the last file's source. */
export function resetSource() {
  attached = undefined;
  chooser.value = "";
  menu.value = "changeover";
  showSource();
}

/**
 * Changeovers matter only between families.
 * @param {boolean} hasFamilies
 */
export function showChangeovers(hasFamilies) {
  element("#changeovers").hidden = !hasFamilies;
}

/**
 * Calls back when the source changes, and when a file is chosen.
 * @param {() => void} changed
 */
export function watchSource(changed) {
  menu.addEventListener("change", () => {
    attached = undefined;
    chooser.value = "";
    showSource();
    changed();
  });
  chooser.addEventListener("change", async () => {
    const file = chooser.files?.[0];
    // A browser refuses to read a file again once it has been saved anew.
    attached = file && new File([await file.arrayBuffer()], file.name);
    changed();
  });
}
