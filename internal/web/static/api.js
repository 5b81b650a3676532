// The calls to the server. docs/api.md describes what they send and receive.

import { machinesFile } from "./machinefile.js";
import { settingsOf } from "./work.js";

/** @import { MachineRow, Placement, Settings, Work } from "./work.js" */

/** @typedef {{label: string, settings: Record<string, string>}} Fix */
/** @typedef {{message: string, setting?: string, fixes?: Fix[], cells?: object[]}} Message */

/**
 * @typedef {object} Outline
 * @property {string[]} sheets
 * @property {string} sheet
 * @property {string[]} columns
 * @property {Record<string, number>} chosen
 * @property {string} machine_column
 * @property {string[]} machines
 * @property {boolean} dated
 * @property {string} start
 * @property {Settings} [settings] those that the file has of its own
 * @property {number[]} [running]
 * @property {{settings: Settings | null, edits: Pick<Work, "cells" | "done">, pins: number[], frozen: number[], promises: {row: number, date?: string}[]}} [previous]
 */

/**
 * A row of the file. Only one that is planned has a position, and what follows.
 * @typedef {object} Row
 * @property {number} row
 * @property {string} id
 * @property {string[]} cells
 * @property {Record<number, string>} [bad]
 * @property {number} [position]
 * @property {number} [machine]
 * @property {string} [start]
 * @property {string} [end]
 * @property {string} [lateness]
 * @property {boolean} [late]
 * @property {boolean} [counts]
 * @property {boolean} [pinned]
 * @property {boolean} [promised]
 * @property {string} [step] in a whole shop, as are the rest
 * @property {number} [order]
 * @property {number} [turn]
 * @property {number[]} [can] the machines that can do it
 * @property {string} [waited]
 * @property {Placement} [behind]
 * @property {Row[]} [steps] if it stands for a whole order; the page makes such rows
 */

/**
 * @typedef {object} Grid
 * @property {{index: number, name: string, editable: boolean}[]} columns
 * @property {{name: string, k: number, unlimited?: boolean}[]} machines
 * @property {Row[]} rows
 * @property {number} unlisted
 * @property {number} next_row
 * @property {string} lateness
 * @property {boolean} [shop]
 */

/**
 * @typedef {object} Result
 * @property {string} id
 * @property {number} k
 * @property {number} n
 * @property {string} command
 * @property {Message[]} [notices]
 * @property {string} html
 * @property {Placement[]} [placements]
 * @property {Outline} file
 * @property {Grid} grid
 * @property {{proved: boolean, value: number, figures: {name: string, text: string, amount: number}[], machines?: MachineRow[]}} summary
 */

/** @typedef {Result & {event: string, status?: string, handover?: {shared: number, pins?: Placement[]}}} Report an event before the result, with some of its fields */
/** @typedef {{sentences: string[], plan: {end: string | number}, quote: {end: string | number | null}, keep: {cost: number | null} | null}} Why */

/** The server's reason for giving no plan. */
export class Refusal extends Error {
  /** @param {{error: Message, file?: Outline, grid?: Grid}} body */
  constructor(body) {
    super(body.error.message);
    this.setting = body.error.setting;
    this.cells = body.error.cells;
    this.fixes = body.error.fixes;
    this.file = body.file;
    this.grid = body.grid;
  }
}

/**
 * @param {unknown} error
 * @returns {Message}
 */
export function messageOf(error) {
  return error instanceof Refusal ? error : { message: "ksum does not answer. Check that ksum serve is still running, and try again." };
}

/**
 * @param {string} path
 * @param {RequestInit} [options]
 * @returns {Promise<Response>}
 */
async function call(path, options) {
  // The page's own short searches may hold the server's turns for a few seconds.
  for (let tries = 4; ; tries--) {
    const response = await fetch(`api/v1/${path}`, options);
    if (response.ok) return response;
    if (response.status !== 503 || tries === 1) throw new Refusal(await response.json());
  }
}

/**
 * @param {Settings} settings
 * @returns {FormData} with those in a part, since a query has no room for long ones
 */
function formOf(settings) {
  const form = new FormData();
  form.append("settings", JSON.stringify(settings));
  return form;
}

/**
 * @param {Work} work
 * @returns {Record<string, File>} by the setting that names each
 */
function secondsOf({ seconds, machines }) {
  return machines.length > 0 ? { ...seconds, machines: machinesFile(machines) } : seconds;
}

/**
 * @param {string} route
 * @param {Work} work
 * @param {Record<string, string>} further settings
 * @param {AbortSignal} signal
 * @returns {Promise<Response>}
 */
function send(route, work, further, signal) {
  const body = formOf(settingsOf(work)), query = new URLSearchParams({ name: work.file?.name ?? "", ...further });
  for (const [name, file] of Object.entries({ file: work.file, ...secondsOf(work) })) if (file) body.append(name, file);
  body.append("edits", JSON.stringify({ cells: work.cells, done: work.done }));
  if (work.from.length > 0) body.append("from", JSON.stringify(work.from));
  if (work.placed.length > 0) body.append("pins", JSON.stringify(work.placed));
  return call(`${route}?${query}`, { method: "POST", body, signal });
}

/**
 * Makes a plan, and reports on the way.
 * @param {Work} work
 * @param {Record<string, string>} further settings
 * @param {AbortSignal} signal
 * @param {(event: Report) => void} [report]
 * @returns {Promise<Result>}
 */
export async function makePlan(work, further, signal, report) {
  const reader = (await send("plans", work, further, signal)).body?.pipeThrough(new TextDecoderStream()).getReader();
  let partial = "";
  for (let chunk = await reader?.read(); chunk?.value !== undefined; chunk = await reader?.read()) {
    const lines = chunk.value.split("\n");
    lines[0] = partial + lines[0];
    partial = lines.pop() ?? "";
    for (const line of lines) {
      const event = JSON.parse(line);
      if (event.event === "result") return event;
      if (event.event === "error") throw new Refusal(event);
      report?.(event);
    }
  }
  throw new Error("The answer broke off.");
}

/**
 * Ends a search, which then gives its best plan so far.
 * @param {string} id
 */
export async function stopPlan(id) {
  // If the search has just ended by itself, the refusal does not matter.
  await call(`plans/${id}/stop`, { method: "POST" }).catch(() => {});
}

/**
 * @param {string} id
 * @param {string} format
 * @returns {Promise<Blob>}
 */
export async function fetchPlan(id, format) {
  return (await call(`plans/${id}?format=${format}`)).blob();
}

/**
 * @param {string} id
 * @param {string} best the id of the plan to compare with
 * @returns {Promise<string[]>}
 */
export async function fetchCost(id, best) {
  return (await (await call(`plans/${id}/against/${best}`)).json()).sentences;
}

/** The limit on the searches that only add to the plan shown. */
export const briefly = { within: "5s" };

/** The settings that show a known plan again. The search is only for its bound. */
export const asItIs = { keep: "true", within: "2s" };

/**
 * @param {Work} work
 * @param {string} limit on the search's time
 * @param {AbortSignal} signal
 * @returns {Promise<string>} the markup of the alternatives
 */
export async function fetchChoices(work, limit, signal) {
  return (await send("frontier", work, { format: "fragment", within: limit }, signal)).text();
}

/**
 * @param {Work} work
 * @returns {Promise<Blob>} the workbook of its last plan, which the server may have forgotten
 */
export async function writePlan(work) {
  return (await send("solve", work, { format: "xlsx", keep: "true", within: "50ms" }, new AbortController().signal)).blob();
}

/**
 * @param {Work} work
 * @returns {Promise<Message[]>} the offer to plan by a routing sheet, if the workbook has one
 */
export async function fetchRouting(work) {
  return (await (await send("routing", work, {}, new AbortController().signal)).json()).notices;
}

/**
 * @param {Work} work
 * @param {number} row
 * @param {AbortSignal} signal
 * @returns {Promise<Why>}
 */
export async function fetchWhy(work, row, signal) {
  return (await send("why", work, { row: String(row), keep: "true", ...briefly }, signal)).json();
}

/**
 * @param {File} file a file of settings, or a written workbook
 * @returns {Promise<{settings: Settings, plan?: boolean}>} with whether its rows are a plan
 */
export async function readSettings(file) {
  return (await call("settings", { method: "POST", body: file })).json();
}

/**
 * @param {Work} work
 * @returns {Promise<Blob>} its file of settings
 */
export async function writeSettings(work) {
  const settings = settingsOf({ ...work, carried: [], seconds: {} });
  for (const [name, file] of Object.entries(secondsOf(work)).filter(([name]) => name !== "previous")) settings[name] = [...new Set([...(settings[name] ?? []), file.name])];
  return (await call("settings/file", { method: "POST", body: formOf(settings) })).blob();
}
