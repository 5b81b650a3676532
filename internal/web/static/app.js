// Keeps the plan on the page in step with the file and the settings. The server
// draws the plan, and escapes all of the user's text in it.

import { Refusal, fetchPlan, makePlan, stopPlan } from "./api.js";
import { secondFiles } from "./changeovers.js";
import { showCurve } from "./curve.js";
import { element } from "./dom.js";
import { drawPlan } from "./plan.js";
import * as settings from "./settings.js";
import { watchSources } from "./source.js";

/** @import { Files, Result } from "./api.js" */

/** A search that takes longer than this, in milliseconds, shows progress and gives way to the next. */
const slow = 300;

const page = document.body.classList;
/** @type {File | undefined} */
let file;
/** @type {{id?: string, request: AbortController, isSlow: boolean, isOutdated: boolean} | undefined} */
let search;
/** @type {Result | undefined} */
let shown;

/** Plans again. A quick search may finish first, so that dragging k keeps redrawing. */
async function replan() {
  if (!file) return;
  if (search) {
    search.isOutdated = true;
    if (search.isSlow) search.request.abort();
    return;
  }
  const files = { jobs: file, seconds: secondFiles() };
  /** @type {NonNullable<typeof search>} */
  const own = (search = { request: new AbortController(), isSlow: false, isOutdated: false });
  const timer = setTimeout(() => {
    own.isSlow = true;
    showBusy(true);
    if (own.isOutdated) own.request.abort();
  }, slow);
  const query = settings.query();
  query.set("name", file.name);
  element("#status").textContent = "Searching…";
  try {
    const result = await makePlan(files, query, own.request.signal, ({ id, status, file: outline }) => {
      own.id ??= id;
      if (outline && !own.isOutdated) settings.showOutline(outline);
      if (status) element("#status").textContent = status;
    });
    if (files.jobs === file) showPlan(files, result, query);
  } catch (error) {
    if (!own.isOutdated) showFailure(error);
  }
  clearTimeout(timer);
  search = undefined;
  if (own.isOutdated) await replan();
  else showBusy(false);
}

/** @param {boolean} busy */
function showBusy(busy) {
  element("#progress").hidden = !busy;
  page.toggle("stale", busy || !shown);
  element("#downloads").hidden = busy || !shown;
}

/**
 * @param {Files} files
 * @param {Result} result
 * @param {URLSearchParams} asked
 */
function showPlan(files, result, asked) {
  shown = result;
  page.add("has-plan");
  element("#blocked").hidden = true;
  settings.showK(result.k, result.n);
  settings.showMessages(result.notices ?? [], false);
  drawPlan(result.html);
  element("#command").textContent = result.command;
  element("#announcement").textContent = element("#plan .verdict").textContent;
  if (result.file.start) asked.set("start", result.file.start);
  showCurve(files, asked, result.k);
}

/** @param {unknown} error */
function showFailure(error) {
  shown = undefined;
  const refusal = error instanceof Refusal ? error : undefined;
  const problem = refusal ?? { message: "ksum does not answer. Check that ksum serve is still running, and try again." };
  if (refusal?.file) settings.showOutline(refusal.file);
  settings.showMessages([problem], true);
  element("#blocked").hidden = false;
  element("#reason").textContent = problem.message;
}

/** @param {string} format */
async function download(format) {
  try {
    const id = () => shown?.id ?? "";
    // The server keeps only its latest plans.
    const blob = await fetchPlan(id(), format).catch(() => replan().then(() => fetchPlan(id(), format)));
    const link = document.createElement("a");
    link.href = URL.createObjectURL(blob);
    link.download = `${file?.name.replace(/\.[^.]*$/, "")}-plan.${format}`;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  } catch (error) {
    showFailure(error);
  }
}

watchSources((opened, presets) => {
  file = opened;
  shown = undefined;
  page.remove("empty", "has-plan");
  element("#downloads").hidden = true;
  element("#file-name").textContent = opened.name;
  settings.reset(presets);
  replan();
});
settings.watch(replan);
element("#stop").addEventListener("click", () => search?.id && stopPlan(search.id));
element("#copy").addEventListener("click", () => {
  getSelection()?.selectAllChildren(element("#command"));
  navigator.clipboard?.writeText(shown?.command ?? "");
});
element("#downloads").addEventListener("click", ({ target }) => {
  if (target instanceof HTMLElement && target.dataset.format) download(target.dataset.format);
});
