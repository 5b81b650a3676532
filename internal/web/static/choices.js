// k, and the alternatives beside it. Those do not depend on k, so moving it only moves their marks.

import { fetchChoices } from "./api.js";
import { element, find } from "./dom.js";
import { change, movingK, sameRequest, setting, settingsWith, work } from "./work.js";

/** @import { Result } from "./api.js" */
/** @import { Work } from "./work.js" */

/** In milliseconds. */
const pause = 250;

const box = element("#choices");
const slider = find("#k", HTMLInputElement);
const kText = find("#k-text", HTMLInputElement);

/** @type {{work: Work, request: AbortController} | undefined} */
let shown;
/** The k of the plan shown, or 0 if its machines have different ones. */
let markedK = 0;

/** @param {string} k */
const setK = (k) => change(movingK, { settings: settingsWith({ k }) });

export function watchK() {
  slider.addEventListener("input", () => setK((kText.value = slider.value)));
  kText.addEventListener("change", () => setK(kText.value.trim()));
  box.addEventListener("click", ({ target }) => {
    const k = target instanceof Element && target.closest("button")?.dataset.k;
    if (k) change("picking a plan", { settings: settingsWith({ k }) });
  });
}

/** @param {Result} result */
export function showK({ k, n, grid: { machines } }) {
  const asked = setting("k"), isCount = /^\d+$/.test(asked), differ = machines.some((m) => m.k !== k);
  slider.max = String(n);
  slider.value = isCount ? asked : String(k);
  if (document.activeElement !== kText) kText.value = asked || (differ ? "10%" : String(k));
  const mostNamed = 4, each = machines.slice(0, mostNamed).map((m) => `${m.name} ${m.k}`).join(", ");
  element("#k-each").textContent = machines.length < 2 ? "" : differ ? `On each machine: ${each}${machines.length > mostNamed ? ", and so on" : ""}.` : `${k} on each machine.`;
  markedK = differ && !isCount && k < n ? 0 : k;
  mark();
}

/** @returns {Work} */
const atAnyK = () => ({ ...work, settings: { ...work.settings, k: ["1"] } });

/** Puts the alternatives away once they are for other work, and ends the search for them. */
export function expireChoices() {
  if (shown && sameRequest(shown.work, atAnyK())) return;
  shown?.request.abort();
  shown = undefined;
  box.inert = true;
}

export async function showChoices() {
  if (shown) return;
  const request = new AbortController(), asked = atAnyK();
  shown = { work: asked, request };
  try {
    // The search takes every core, so it waits until the plan is drawn and the user has paused.
    await new Promise((resolve) => setTimeout(resolve, pause));
    const isOpen = box.querySelector("details")?.open;
    box.innerHTML = await fetchChoices(asked, request.signal);
    box.querySelector("details")?.toggleAttribute("open", Boolean(isOpen));
  } catch {
    if (request.signal.aborted) return;
    // The plan stands without them, and the next change tries again.
    shown = undefined;
    box.replaceChildren();
  }
  box.inert = false;
  mark();
}

function mark() {
  for (const choice of box.querySelectorAll("button")) {
    choice.ariaPressed = String(Number(choice.dataset.k) <= markedK && markedK <= Number(choice.dataset.lastK));
  }
  const chart = box.querySelector("svg");
  if (!chart) return;
  const [n, from, to, top, bottom] = ["n", "from", "to", "top", "bottom"].map((name) => Number(chart.dataset[name]));
  const marker = chart.querySelector(".marker") ?? chart.appendChild(document.createElementNS("http://www.w3.org/2000/svg", "path"));
  marker.setAttribute("class", "marker");
  marker.setAttribute("d", `M${from + ((to - from) * (Math.min(slider.valueAsNumber, n) - 0.5)) / n} ${top}V${bottom}`);
}
