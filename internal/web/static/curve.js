// The curve over k. It does not depend on k, so moving k only moves its marker.

import { fetchCurve } from "./api.js";
import { element } from "./dom.js";

/** @import { Files } from "./api.js" */

const box = element("#curve");
/** @type {{parts: Blob[], settings: string, request: AbortController} | undefined} */
let shown;
let markedK = 1;

/**
 * @param {Files} files
 * @param {URLSearchParams} settings
 * @param {number} k
 */
export async function showCurve(files, settings, k) {
  markedK = k;
  settings.delete("k");
  settings.sort();
  const parts = [files.jobs, ...Object.values(files.seconds)];
  if (shown?.settings !== String(settings) || shown.parts.length !== parts.length || shown.parts.some((part, i) => part !== parts[i])) {
    shown?.request.abort();
    const request = new AbortController();
    shown = { parts, settings: String(settings), request };
    box.style.opacity = "0.3";
    try {
      box.innerHTML = await fetchCurve(files, settings, request.signal);
    } catch {
      if (request.signal.aborted) return;
      // The plan stands without its curve, and the next change tries again.
      shown = undefined;
      box.replaceChildren();
    }
    box.style.opacity = "";
  }
  mark();
}

function mark() {
  const chart = box.querySelector("svg");
  if (!chart) return;
  const [n, from, to, top, bottom] = ["n", "from", "to", "top", "bottom"].map((name) => Number(chart.dataset[name]));
  const marker = chart.querySelector(".marker") ?? chart.appendChild(document.createElementNS("http://www.w3.org/2000/svg", "path"));
  marker.setAttribute("class", "marker");
  marker.setAttribute("d", `M${from + ((to - from) * (Math.min(markedK, n) - 0.5)) / n} ${top}V${bottom}`);
}
