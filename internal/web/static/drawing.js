// Puts the server's drawing of a plan on the page, and zooms its timeline.

import { element, find } from "./dom.js";
import { focusRow, rowNumbered } from "./grid.js";
import { openJob } from "./job.js";

const mostZoom = 64;
const timeline = element("#timeline");
const details = find("#details", HTMLDetailsElement);

let zoom = 1;
/**
 * The charts behind the closed details cost more to lay out than all the rest, so they wait.
 * @type {DocumentFragment | undefined}
 */
let waiting;

/** @param {string} html */
export function drawPlan(html) {
  const parts = Object.assign(document.createElement("template"), { innerHTML: html }).content;
  const left = zoom > 1 ? timeline.querySelector(".scroll")?.scrollLeft : 0;
  element("#verdict").replaceChildren(...(parts.querySelector("[data-part=verdict]")?.children ?? []));
  timeline.replaceChildren(...(parts.querySelector("[data-part=lanes]")?.children ?? []));
  if (left) element("#timeline .scroll").scrollLeft = left;
  waiting = parts.querySelector("template")?.content;
  drawDetails();
}

function drawDetails() {
  if (!details.open || !waiting) return;
  element("#figures").replaceChildren(waiting);
  waiting = undefined;
}

/** @param {number} factor */
function zoomBy(factor) {
  const view = element("#timeline .scroll"), half = view.clientWidth / 2;
  // From the start, the start stays in view. From elsewhere, the middle does.
  const left = view.scrollLeft && (view.scrollLeft + half) * factor - half;
  zoom *= factor;
  timeline.style.setProperty("--zoom", String(zoom));
  view.scrollLeft = left;
  find("#zoom-in", HTMLButtonElement).disabled = zoom >= mostZoom;
  find("#zoom-out", HTMLButtonElement).disabled = zoom <= 1;
}

export function watchDrawing() {
  details.addEventListener("toggle", drawDetails);
  element("#zoom-in").addEventListener("click", () => zoomBy(2));
  element("#zoom-out").addEventListener("click", () => zoomBy(1 / 2));
  timeline.addEventListener("click", ({ target }) => {
    const row = target instanceof SVGElement && rowNumbered(Number(target.dataset.row));
    if (!row) return;
    focusRow(row.row);
    openJob(row);
  });
}
