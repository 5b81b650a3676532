// Puts the server's drawing of a plan on the page, and zooms its timeline.

import { element, find } from "./dom.js";

const mostZoom = 64;
const timeline = element("#timeline");
const details = find("#details", HTMLDetailsElement);

let zoom = 1;
let wantsLoad = false;
/** The charts behind the closed details cost more to lay out than all the rest, so their markup waits. */
let waiting = "";

/**
 * @param {string} html
 * @returns {DocumentFragment}
 */
export const partsOf = (html) => Object.assign(document.createElement("template"), { innerHTML: html }).content;

/** @param {string} html */
export function drawPlan(html) {
  const split = html.indexOf("<template>"), parts = partsOf(html.slice(0, split));
  const part = (/** @type {string} */ name) => parts.querySelector(`[data-part=${name}]`)?.children ?? [];
  const before = timeline.querySelector(".scroll"), left = zoom > 1 ? before?.scrollLeft : 0, hadFocus = before === document.activeElement;
  element("#changes").replaceChildren(...parts.querySelectorAll(".changes li"));
  element("#starts").replaceChildren(...parts.querySelectorAll(".keys strong"));
  element("#verdict").replaceChildren(...parts.querySelectorAll("[data-part=verdict] > .verdict"));
  element("#load").replaceChildren(...part("load"));
  timeline.replaceChildren(...part("lanes"));
  showView();
  const view = element("#timeline .scroll");
  view.setAttribute("aria-describedby", "timeline-help");
  if (left) view.scrollLeft = left;
  if (hadFocus) view.focus({ preventScroll: true });
  waiting = html.slice(split);
  drawDetails();
}

function showView() {
  const hasLoad = element("#load").hasChildNodes(), showsLoad = hasLoad && wantsLoad;
  element("#chart").classList.toggle("shows-load", showsLoad);
  element("#views").hidden = element("#machines-too").hidden = !hasLoad;
  element("#chart h2").classList.toggle("unseen", hasLoad);
  element("#view-timeline").ariaPressed = String(!showsLoad);
  element("#view-load").ariaPressed = String(showsLoad);
}

function drawDetails() {
  if (!details.open || !waiting) return;
  element("#figures").replaceChildren(partsOf(waiting).querySelector("template")?.content ?? "");
  waiting = "";
}

/**
 * @param {number} factor
 * @param {number} [still] the place that stays where it is, in pixels from the left of the window
 */
function zoomBy(factor, still) {
  const view = element("#timeline .scroll"), next = Math.max(1, Math.min(zoom * factor, mostZoom));
  // From the start, the start stays in view. From elsewhere, the middle does.
  const anchor = still ? still - view.getBoundingClientRect().left : view.scrollLeft && view.clientWidth / 2;
  const left = ((view.scrollLeft + anchor) * next) / zoom - anchor;
  zoom = next;
  timeline.style.setProperty("--zoom", String(zoom));
  view.scrollLeft = left;
  find("#zoom-in", HTMLButtonElement).disabled = zoom >= mostZoom;
  find("#zoom-out", HTMLButtonElement).disabled = zoom <= 1;
}

export function watchDrawing() {
  const wheelStep = 1.25;
  details.addEventListener("toggle", drawDetails);
  element("#zoom-in").addEventListener("click", () => zoomBy(2));
  element("#zoom-out").addEventListener("click", () => zoomBy(1 / 2));
  timeline.addEventListener("wheel", (event) => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    zoomBy(wheelStep ** -Math.sign(event.deltaY), event.clientX);
  });
  element("#views").addEventListener("click", ({ target }) => {
    if (!(target instanceof HTMLButtonElement)) return;
    wantsLoad = target.id === "view-load";
    showView();
  });
}
