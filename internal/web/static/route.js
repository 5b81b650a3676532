// The chosen order on the timeline: its steps light up, and so does what each waited for.

import { nameOf } from "./actions.js";
import { button, element, make } from "./dom.js";
import { cursor, grid, rowKeyed } from "./grid.js";
import { openJob } from "./job.js";
import { keyOf, routeOf } from "./rows.js";
import { watch, work } from "./work.js";

/** @import { Row } from "./api.js" */

const timeline = element("#timeline");

/** The key of the chosen step. It lasts from plan to plan. */
let chosenKey = "";

let { file } = work;
// In another file, the same row is another order.
watch(() => {
  if (file === work.file) return;
  ({ file } = work);
  cursor.row = "";
  choose();
});

export const chosen = () => rowKeyed(chosenKey, grid?.rows);

/**
 * @param {{row: number, step?: string}} step
 * @returns {SVGRectElement | undefined} none where a bar stands for several steps
 */
export function barOf({ row, step }) {
  const bar = timeline.querySelector(`.bar[data-row="${row}"]${step === undefined ? "" : `[data-step="${CSS.escape(step)}"]`}`);
  return bar instanceof SVGRectElement ? bar : undefined;
}

/** @param {Row} [row] */
export function choose(row) {
  const key = row?.position ? keyOf(row) : "";
  if (key === chosenKey) return;
  chosenKey = key;
  showRoute();
}

/**
 * Joins the end of one bar to the start of the next. Places are in percent, so the line follows a zoom.
 * @param {SVGRectElement} from
 * @param {SVGRectElement} to
 * @returns {SVGElement}
 */
function link(from, to) {
  /** @type {(bar: Element, name: string) => number} */
  const read = (bar, name) => parseFloat(bar.getAttribute(name) ?? "");
  const middle = (/** @type {Element} */ bar) => read(bar, "y") + read(bar, "height") / 2;
  const line = document.createElementNS("http://www.w3.org/2000/svg", "line");
  const ends = { class: "link", x1: `${read(from, "x") + read(from, "width")}%`, y1: middle(from), x2: `${read(to, "x")}%`, y2: middle(to) };
  for (const [name, value] of Object.entries(ends)) line.setAttribute(name, String(value));
  return line;
}

/**
 * Draws copies of the bars over a veil. Dimming each other bar would restyle thousands.
 * @param {Row} row
 * @param {Row[]} route
 */
function light(row, route) {
  const layer = document.createElementNS("http://www.w3.org/2000/svg", "g");
  layer.setAttribute("class", "lit");
  if (grid?.shop) layer.innerHTML = `<rect class="veil" y="22" width="100%" height="100%"/>`;
  /** @type {(step: {row: number, step?: string}, kind: string) => void} */
  const copy = (step, kind) => {
    const bar = barOf(step), name = bar?.nextElementSibling;
    if (!bar) return;
    layer.append(bar.cloneNode());
    layer.lastElementChild?.classList.add(kind);
    if (name?.matches(".name")) layer.append(name.cloneNode(true));
  };
  const own = new Set(route.map(keyOf)), bars = route.flatMap((step) => barOf(step) ?? []);
  for (const { behind } of route) if (behind && !own.has(keyOf(behind))) copy(behind, "awaited");
  layer.append(...bars.slice(1).map((bar, i) => link(bars[i], bar)));
  for (const step of route) copy(step, step === row ? "chosen" : "on-route");
  timeline.querySelector("svg")?.append(layer);
}

/**
 * @param {Row} step
 * @returns {string} where and when it runs, and what it waited for
 */
function describe(step) {
  const brief = (/** @type {string | undefined} */ time) => time?.replace(/ \d{4}-/, " ");
  const machine = grid?.machines[step.machine ?? 0].name;
  const day = step.start?.match(/^\w+ [\d-]+ /)?.[0] ?? "";
  return `${machine ? `${machine}, ` : ""}${brief(step.start)} to ${brief(step.end?.replace(day, ""))}${step.pinned ? ", pinned" : ""}${step.waited ? `. Waited for ${step.waited}` : ""}.`;
}

export function showRoute() {
  const row = chosen(), box = element("#route");
  timeline.querySelector(".lit")?.remove();
  box.hidden = !row || !grid?.shop;
  if (!row || !grid) return;
  const route = routeOf(grid, row), unit = grid.lateness.match(/\((.*)\)/)?.[1] ?? "";
  const state = row.late ? `Late by ${row.lateness?.replace("+", "")} ${unit}` : "On time";
  light(row, route);
  element("#chosen-step").textContent = `${nameOf(row)}: ${describe(row)}`;
  box.replaceChildren(
    make("div", { className: "row" }, make("strong", {}, nameOf(row)), make("span", { className: row.late ? "overdue" : "" }, row.lateness ? state : ""),
      make("span", { className: "hint", hidden: !timeline.querySelector(".awaited") }, "Dashed: what it waited for"), button(row.late ? "Why?" : "Show", () => openJob(row)), button("✕", () => choose(), { ariaLabel: "Choose no order" })),
    make("ol", {}, ...route.map((step) => make("li", { ariaCurrent: String(step === row) }, route.length > 1 ? `Step ${step.step}: ` : "", describe(step)))),
  );
}
