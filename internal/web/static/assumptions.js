// What the plan takes for granted and may be wrong, above it, each with its fix.

import { button, element, make } from "./dom.js";
import { applyFix } from "./fixes.js";
import { offersShop, showOffer } from "./offer.js";
import { amend, setting, work } from "./work.js";

/** @import { Message, Outline } from "./api.js" */

const hour = 3_600_000;

/**
 * The page holds "now" still, and keeps a start from day to day, so only it knows when that is in doubt.
 * @param {Outline} file
 * @returns {Message[]}
 */
function onStart({ start }) {
  const age = Date.now() - new Date(start.replace(" ", "T")).getTime();
  if (!start || (setting("start") && age < 18 * hour)) return [];
  const tomorrow = new Date(Date.now() + 24 * hour).toLocaleDateString("sv"); // as 2027-03-01
  const isPast = age > hour;
  return [{
    message: isPast ? `The plan starts at ${start}, which is past.` : `The plan starts now, ${start}.`,
    fixes: [
      isPast ? { label: "Start now", settings: { start: "now" } } : { label: "Start tomorrow", settings: { start: `${tomorrow} 00:00` } },
      { label: "Another time", settings: { start: "" } },
    ],
  }];
}

/**
 * @param {Message[]} notices
 * @param {Outline} file
 */
export function showAssumptions(notices, file) {
  const all = [...notices.filter((n) => n.fixes && n.setting !== "start"), ...onStart(file)];
  const unsettled = all.filter(({ message }) => !work.accepted.includes(message)), open = unsettled.filter((notice) => !offersShop(notice));
  showOffer(notices, file, () => showAssumptions(notices, file));
  const box = element("#assumptions"), hadFocus = box.contains(document.activeElement);
  /** @param {string[]} accepted */
  const accept = (accepted) => {
    amend({ accepted });
    showAssumptions(notices, file);
  };
  element("#assumed").replaceChildren(...open.map(({ message, fixes = [] }) =>
    make("li", {}, make("span", {}, message), make("span", { className: "buttons" },
      ...fixes.map((fix, i) => button(fix.label, () => applyFix(fix), { className: i === 0 ? "fix" : "" })),
      button("✓", () => accept([...work.accepted, message]), { className: "accept", title: "That is right", ariaLabel: `That is right: ${message}` })))));
  element("#assumptions h2").textContent = `Check ${open.length === 1 ? "this" : `these ${open.length}`} before you trust the plan`;
  box.hidden = open.length === 0;
  element("#verdict .verdict").classList.toggle("assuming", unsettled.length > 0);
  Object.assign(element("#review"), { hidden: unsettled.length === all.length, onclick: () => accept([]) });
  // A keyboard user would otherwise be left nowhere.
  if (hadFocus) (box.querySelector("button") ?? element("#verdict")).focus({ preventScroll: true });
}
