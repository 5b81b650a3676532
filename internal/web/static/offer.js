// The offer to plan the whole shop, above all else, with the columns that it would use.

import { fetchRouting } from "./api.js";
import { button, element, make } from "./dom.js";
import { applyFix } from "./fixes.js";
import { amend, setting, work } from "./work.js";

/** @import { Fix, Message, Outline } from "./api.js" */

/** @type {Record<string, string>} */
const labels = {
  sheet: "Orders are in", routing: "Steps are in", machines: "Machines", "order-column": "Order", "step-column": "Step", "machine-column": "Machine or centre",
  "duration-column": "Time", "quantity-column": "Multiplied by", "after-column": "Comes after", "after-key": "Named by", unique: "One step for each",
};

/** Any one of these makes a list a whole shop. */
const shopSettings = ["routing", "machine-column", "order-column"];

/** @param {Fix} fix */
const plansShop = ({ settings }) => shopSettings.some((name) => settings[name] && !setting(name));

/** @param {Message} notice */
export const offersShop = (notice) => notice.fixes?.some(plansShop) ?? false;

/** @type {{file?: File, notices: Message[]}} what the server said of the sheets of the last workbook */
let routing = { notices: [] };
/** Shows the latest offer again. */
let redraw = () => {};

/**
 * @param {string} name
 * @param {Record<string, string>} settings the fix's, which a menu changes
 * @param {string[]} columns
 * @returns {HTMLElement}
 */
function guessField(name, settings, columns) {
  const guess = settings[name], isColumn = name.endsWith("-column") && (!settings.routing || name === "quantity-column") && columns.includes(guess);
  if (!isColumn) return make("label", {}, labels[name], make("input", { value: guess, readOnly: true }));
  const menu = make("select", {}, new Option("None", ""), ...columns.filter(Boolean).map((column) => new Option(column, column, false, column === guess)));
  menu.onchange = () => (settings[name] = menu.value);
  return make("label", {}, labels[name], menu);
}

/** @param {Outline} file */
function askForRouting(file) {
  if (routing.file === work.file || file.sheets.length < 2) return;
  const asked = (routing = { file: work.file, notices: /** @type {Message[]} */ ([]) });
  // The plan stands without the offer.
  fetchRouting(work).then((notices) => ((asked.notices = notices), redraw()), () => {});
}

/**
 * @param {Message[]} notices
 * @param {Outline | undefined} file
 * @param {() => void} declined
 */
export function showOffer(notices, file, declined) {
  redraw = () => showOffer(notices, file, declined);
  if (file && !work.settings.routing) askForRouting(file);
  const bySheets = routing.file === work.file && !work.settings.routing && !work.carried.includes("routing") ? routing.notices : [];
  const offer = [...bySheets, ...notices.filter(offersShop)].find(({ message }) => !work.accepted.includes(message));
  const fix = offer?.fixes?.find(plansShop);
  element("#offer").hidden = !fix;
  if (!offer || !fix) return;
  const settings = { ...fix.settings };
  const decline = () => {
    amend({ accepted: [...work.accepted, offer.message] });
    declined();
    redraw();
  };
  const isInVerdict = element("#verdict").textContent?.includes(offer.message);
  element("#offer p").textContent = isInVerdict ? "The plan below treats it as one list. Check these columns, and plan it as a whole." : offer.message;
  element("#guesses").replaceChildren(...Object.keys(labels).filter((name) => settings[name]).map((name) => guessField(name, settings, file?.columns ?? [])));
  element("#offer .buttons").replaceChildren(
    button(fix.label, () => applyFix({ ...fix, settings }), { className: "primary" }),
    ...(offer.fixes ?? []).filter((other) => other !== fix).map((other) => button(other.label, () => applyFix(other))),
    button("No, leave it", decline),
  );
}
