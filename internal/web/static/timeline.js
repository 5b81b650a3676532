// The timeline under the pointer and the keyboard: choosing a step, and moving it.

import { move, queueOf } from "./actions.js";
import { element } from "./dom.js";
import { focusRow, grid, rowKeyed } from "./grid.js";
import { openJob } from "./job.js";
import { barOf, choose, chosen } from "./route.js";
import { keyOf, rankOfTime } from "./rows.js";

/** @import { Row } from "./api.js" */

/** A press that goes no further than this, in pixels, is a click. */
const slip = 5;

const timeline = element("#timeline");

/** @returns {SVGElement[]} from the top */
const lanes = () => [...timeline.querySelectorAll("[data-machine]")].filter((lane) => lane instanceof SVGElement);
/** @param {SVGElement} lane */
const machineOf = (lane) => Number(lane.dataset.machine);
/** @param {SVGElement} lane */
const boxOf = (lane) => lane.children[0].getBoundingClientRect();
/** @type {(row: Row, machine: number) => boolean} */
const canRun = (row, machine) => machine === row.machine || Boolean(row.can?.includes(machine));

/**
 * @param {EventTarget | null} target
 * @returns {Row | undefined}
 */
function rowAt(target) {
  return target instanceof SVGElement && target.dataset.row ? rowKeyed(keyOf({ row: target.dataset.row, step: target.dataset.step }), grid?.rows) : undefined;
}

/**
 * Finds where a step would go if it were dropped.
 * @param {Row} row
 * @param {number} x
 * @param {number} y
 * @returns {{machine: number, position: number, left: number, top: number, height: number} | undefined}
 */
function dropAt(row, x, y) {
  const lane = lanes().find((one) => boxOf(one).top <= y && y < boxOf(one).bottom);
  if (!lane) return undefined;
  const others = [...lane.querySelectorAll(".bar")].filter((bar) => bar !== barOf(row));
  const last = others.filter((bar) => bar.getBoundingClientRect().left + bar.getBoundingClientRect().width / 2 < x).at(-1);
  const ahead = rowAt(last ?? null)?.position ?? 0, passesOwnPlace = machineOf(lane) === row.machine && ahead > (row.position ?? 0);
  const { left, top, height } = boxOf(lane);
  return { machine: machineOf(lane), position: passesOwnPlace ? ahead : ahead + 1, left: last?.getBoundingClientRect().right ?? left, top, height };
}

/**
 * @param {PointerEvent} start
 * @param {Row} row
 */
function drag(start, row) {
  const ends = new AbortController(), { signal } = ends, mark = element("#drop-mark"), ghost = element("#ghost");
  let { clientX: x, clientY: y } = start, hasMoved = false;
  const follow = () => {
    hasMoved ||= Math.hypot(x - start.clientX, y - start.clientY) > slip;
    if (!hasMoved) return;
    const view = element("#timeline .scroll"), { left, right } = view.getBoundingClientRect(), drop = dropAt(row, x, y);
    view.scrollLeft += (Math.min(0, x - left) + Math.max(0, x - right)) / 2;
    for (const lane of lanes()) lane.classList.toggle("barred", !canRun(row, machineOf(lane)));
    timeline.classList.add("moving");
    Object.assign(ghost, { hidden: false, textContent: row.id });
    ghost.style.translate = `${x}px ${y}px`;
    mark.hidden = !drop || !canRun(row, drop.machine);
    if (drop) Object.assign(mark.style, { translate: `${drop.left}px ${drop.top}px`, height: `${drop.height}px` });
  };
  const scrolling = setInterval(follow, 30);
  const end = () => {
    ends.abort();
    clearInterval(scrolling);
    mark.hidden = ghost.hidden = true;
    timeline.classList.remove("moving");
    for (const lane of lanes()) lane.classList.remove("barred");
  };
  const release = () => {
    end();
    // A better plan may have come meanwhile.
    const now = rowKeyed(keyOf(row), grid?.rows), drop = now && dropAt(now, x, y);
    if (now && !hasMoved) click(now);
    else if (now && drop) move(now, drop.position, drop.machine);
  };
  addEventListener("pointermove", (event) => (({ clientX: x, clientY: y } = event), follow()), { signal });
  addEventListener("pointerup", release, { signal });
  addEventListener("pointercancel", end, { signal });
  addEventListener("keydown", ({ key }) => key === "Escape" && end(), { signal });
}

/**
 * In a whole shop a click shows the order's route, which the dialog would cover.
 * @param {Row} row
 */
function click(row) {
  if (grid?.shop) return;
  focusRow(keyOf(row));
  openJob(row);
}

/**
 * @param {Row} row
 * @param {number} down 1 or −1
 * @param {(machine: number) => boolean} suits
 * @returns {{machine: number, position: number} | undefined} the place at the same time, in the next lane that suits
 */
function across(row, down, suits) {
  const all = lanes().map(machineOf);
  if (down < 0) all.reverse();
  const machine = all.slice(all.indexOf(row.machine ?? 0) + 1).find(suits);
  if (machine === undefined) return undefined;
  return { machine, position: 1 + queueOf(machine).filter((other) => rankOfTime(other.start) < rankOfTime(row.start)).length };
}

/** @type {Record<string, [number, number]>} down and right */
const arrows = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

/**
 * @param {Row} row
 * @param {[number, number]} arrow
 * @param {boolean} isMoving
 */
function go(row, [down, right], isMoving) {
  const suits = (/** @type {number} */ machine) => (isMoving ? canRun(row, machine) : queueOf(machine).length > 0);
  const to = down ? across(row, down, suits) : { machine: row.machine ?? 0, position: (row.position ?? 0) + right };
  if (!to) return;
  if (isMoving) return move(row, to.position, to.machine);
  const queue = queueOf(to.machine);
  choose(queue[Math.max(1, Math.min(to.position, queue.length)) - 1]);
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const row = chosen(), arrow = arrows[event.key];
  if (arrow && row) go(row, arrow, event.altKey);
  else if (arrow) choose(grid?.rows[0]);
  else if (event.key === "Enter" && row) openJob(row);
  else if (event.key === "Escape") choose();
  else return;
  event.preventDefault();
  const now = chosen();
  if (now) barOf(now)?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

export function watchTimeline() {
  timeline.addEventListener("keydown", onKey);
  timeline.addEventListener("pointerdown", (event) => {
    if (event.button !== 0 || !(event.target instanceof SVGElement)) return;
    const row = rowAt(event.target);
    choose(row);
    if (row) drag(event, row);
  });
  timeline.addEventListener("dblclick", ({ target }) => {
    const row = rowAt(target);
    if (row && grid?.shop) openJob(row);
  });
}
