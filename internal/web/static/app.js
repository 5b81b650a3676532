// Keeps the plan on the page in step with the work. The server draws the verdict
// and the charts, and escapes all of the user's text in them.

import { watchAdding } from "./add.js";
import { Refusal, asItIs, fetchPlan, makePlan, messageOf, stopPlan } from "./api.js";
import { showAssumptions } from "./assumptions.js";
import { expireChoices, showChoices, showK, watchK } from "./choices.js";
import { showCost, showHandwork } from "./cost.js";
import { element, find, saveAs } from "./dom.js";
import { drawPlan, watchDrawing } from "./drawing.js";
import { applyFix } from "./fixes.js";
import { showGrid, watchGrid } from "./grid.js";
import { watchGridInput } from "./gridinput.js";
import { openMachines, showMachines, watchMachines } from "./machines.js";
import { remember } from "./memory.js";
import { showNotes, showProblem, tell } from "./messages.js";
import { showOffer } from "./offer.js";
import { adoptMarks, dropMissingColumn, leaveLastShop, watchSources } from "./open.js";
import { showRoute } from "./route.js";
import { showOutline, showSettings, watchSettings } from "./settings.js";
import { watchTimeline } from "./timeline.js";
import { dropPrevious, isOnCarrying, showSince, takeOver, watchTomorrow } from "./tomorrow.js";
import { watchWhatIf } from "./whatif.js";
import { amend, change, movingK, nextSteps, redo, sameRequest, setting, undo, watch, work } from "./work.js";

/** @import { Result } from "./api.js" */

/** A search that takes longer than this, in milliseconds, shows progress and gives way to the next. */
const slow = 300;
/** After so long, the alternatives no longer wait for the search. */
const long = 1500;

const page = document.body.classList;
/** @type {{id?: string, request: AbortController, isSlow: boolean, isOutdated: boolean, isCosting?: boolean} | undefined} */
let search;
/** Settles when the page has caught up with the work. */
let planning = Promise.resolve();
/** @type {Result | undefined} */
let shown;

/**
 * Plans again. While k moves, a quick search may finish first, so that the page keeps redrawing.
 * @param {string} step
 */
function replan(step) {
  if (!search) {
    planning = plan();
    return;
  }
  search.isOutdated = true;
  if (search.isSlow || step !== movingK) search.request.abort();
}

async function plan() {
  /** @type {NonNullable<typeof search>} */
  const own = (search = { request: new AbortController(), isSlow: false, isOutdated: false });
  const timer = setTimeout(() => {
    own.isSlow = true;
    page.add("slow");
    element("#progress").hidden = false;
    if (own.isOutdated) own.request.abort();
  }, slow);
  const patience = setTimeout(() => own.isOutdated || page.contains("stale") || showChoices(), long);
  const { isPlanned } = work;
  page.add("busy", "stale");
  element("#status").textContent = "Searching…";
  try {
    const { signal } = own.request;
    const result = await makePlan(work, { page: "true", ...(isPlanned && asItIs) }, signal, (event) => {
      own.id ??= event.id;
      if (own.isOutdated) return;
      if (event.event === "started") {
        if (event.file.start && !work.settings.start) amend({ now: event.file.start });
        if (adoptMarks(event.file)) showHandwork();
        if (takeOver(event)) showHandwork();
        leaveLastShop();
        showOutline(event.file);
      }
      if (event.event === "draft") showPlan(event, isPlanned);
      if (event.event === "draft" && !own.isCosting) {
        own.isCosting = true;
        showCost(work, event.id).then(() => (own.isCosting = false));
      }
      if (event.status) element("#status").textContent = event.status;
    });
    if (!signal.aborted) showPlan((shown = result), isPlanned);
    if (!own.isOutdated) amend({ isPlanned: true });
  } catch (error) {
    if (!own.isOutdated && !dropMissingColumn(error) && !dropPrevious(error)) showFailure(error);
  }
  clearTimeout(timer);
  clearTimeout(patience);
  search = undefined;
  if (own.isOutdated) return plan();
  page.remove("busy", "slow");
  element("#progress").hidden = true;
  element("#announcement").textContent = shown ? element("#verdict").textContent : "";
  if (!shown) return;
  const asked = work;
  // One after the other, so that the server keeps a turn for the next plan.
  showCost(asked, shown.id).then(() => (sameRequest(asked, work) ? showChoices() : undefined));
}

/**
 * @param {Result} result
 * @param {boolean} isKnown whether it is a plan that the user had, and not the answer of a search
 */
function showPlan(result, isKnown) {
  const notices = (result.notices ?? []).filter((notice) => !isKnown || notice.setting !== "time-limit");
  page.add("has-plan");
  page.remove("stale");
  // While k moves, the plan of a search that is outdated is shown too. It must not replace one that was picked.
  if (!search?.isOutdated) amend({ from: result.placements ?? [], isProved: result.summary.proved });
  showK(result, isKnown);
  drawPlan(result.html);
  showSince(result);
  showNotes(notices.filter((notice) => !isOnCarrying(notice)));
  showAssumptions(notices, result.file);
  showGrid(result.grid, result.file);
  showRoute();
  showMachines(result.summary.machines, result.file.dated);
  element("#unproved").hidden = result.summary.proved;
  element("#unproved span").textContent = isKnown ? "This is the plan that you had or picked. A better one may exist." : "A better plan may exist.";
  element("#command").textContent = result.command;
}

/** @param {unknown} error */
function showFailure(error) {
  shown = undefined;
  page.remove("has-plan", "stale");
  find("#k-text", HTMLInputElement).value = setting("k");
  const refusal = error instanceof Refusal ? error : undefined;
  if (refusal?.file) showOutline(refusal.file);
  showProblem(messageOf(error), () => replan(""), applyFix, openMachines);
  showOffer([], refusal?.file, () => {});
  showMachines();
  showGrid(refusal?.grid, refusal?.file);
}

/** @returns {Promise<Result | undefined>} the plan on the page, once a long search has been stopped */
async function settled() {
  if (search?.isSlow && search.id) stopPlan(search.id);
  await planning;
  return shown;
}

/**
 * @param {string} format
 * @param {string} ending of the file's name
 */
async function download(format, ending) {
  const fetchShown = async () => {
    const result = await settled();
    return result && fetchPlan(result.id, format);
  };
  try {
    // The server keeps only its latest plans.
    const blob = await fetchShown().catch(() => (replan(""), fetchShown()));
    if (blob) saveAs(blob, `${work.file?.name.replace(/\.[^.]*$/, "")}-${ending}`);
  } catch (error) {
    tell(messageOf(error).message);
  }
}

function showHistory() {
  for (const [name, step] of Object.entries(nextSteps())) {
    const control = find(`#${name}`, HTMLButtonElement);
    Object.assign(control, { disabled: !step, title: step ? `${control.textContent} ${step}` : "" });
  }
}

watch((step) => {
  showSettings();
  if (!step || !work.file) return;
  page.remove("empty");
  element("#file-name").textContent = work.file.name;
  showHistory();
  showHandwork();
  expireChoices();
  replan(step);
});
for (const start of [watchSources, watchSettings, watchK, watchDrawing, watchTimeline, watchGrid, watchGridInput, watchAdding, watchMachines, watchTomorrow]) start();
watchWhatIf(settled);
element("#search-on").addEventListener("click", () => change("searching on", {}));
element("#undo").addEventListener("click", undo);
element("#redo").addEventListener("click", redo);
document.addEventListener("keydown", (event) => {
  const key = event.key?.toLowerCase();
  const isTyping = event.target instanceof Element && event.target.closest("dialog, textarea, input:not([type=range], [type=checkbox])");
  if (isTyping || !(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y")) return;
  event.preventDefault();
  (key === "y" || event.shiftKey ? redo : undo)();
});
element("#stop").addEventListener("click", () => search?.id && stopPlan(search.id));
element("#copy").addEventListener("click", () => {
  getSelection()?.selectAllChildren(element("#command"));
  navigator.clipboard?.writeText(shown?.command ?? "");
});
element("#downloads").addEventListener("click", ({ target }) => {
  if (target instanceof HTMLElement && target.dataset.format) download(target.dataset.format, target.dataset.ending ?? `plan.${target.dataset.format}`);
});
remember();
