// The calls to the server. docs/api.md describes what they send and receive.

/**
 * @typedef {object} Message
 * @property {string} message
 * @property {string} [setting]
 */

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
 */

/**
 * @typedef {object} Result
 * @property {string} id
 * @property {number} k
 * @property {number} n
 * @property {string} command
 * @property {Message[]} [notices]
 * @property {string} html
 * @property {Outline} file
 */

/**
 * @typedef {object} Files
 * @property {Blob} jobs
 * @property {Record<string, File>} seconds by the setting that names each
 */

/** The server's reason for giving no plan. */
export class Refusal extends Error {
  /** @param {{error: Message, file?: Outline}} body */
  constructor(body) {
    super(body.error.message);
    this.setting = body.error.setting;
    this.file = body.file;
  }
}

/**
 * @param {string} path
 * @param {RequestInit} [options]
 * @returns {Promise<Response>}
 */
async function call(path, options) {
  const response = await fetch(`api/v1/${path}`, options);
  if (!response.ok) throw new Refusal(await response.json());
  return response;
}

/**
 * @param {Files} files
 * @returns {BodyInit}
 */
function bodyOf({ jobs, seconds }) {
  if (Object.keys(seconds).length === 0) return jobs;
  const form = new FormData();
  for (const [name, file] of Object.entries({ file: jobs, ...seconds })) form.append(name, file);
  return form;
}

/**
 * Makes a plan, and reports on the way.
 * @param {Files} files
 * @param {URLSearchParams} settings
 * @param {AbortSignal} signal
 * @param {(event: {id?: string, status?: string, file?: Outline}) => void} report
 * @returns {Promise<Result>}
 */
export async function makePlan(files, settings, signal, report) {
  const response = await call(`plans?${settings}`, { method: "POST", body: bodyOf(files), signal });
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let partial = "";
  for (let chunk = await reader?.read(); chunk?.value !== undefined; chunk = await reader?.read()) {
    const lines = chunk.value.split("\n");
    lines[0] = partial + lines[0];
    partial = lines.pop() ?? "";
    for (const line of lines) {
      const event = JSON.parse(line);
      if (event.event === "result") return event;
      if (event.event === "error") throw new Refusal(event);
      report(event);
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
 * @param {Files} files
 * @param {URLSearchParams} settings
 * @param {AbortSignal} signal
 * @returns {Promise<string>} the markup of the curve over k
 */
export async function fetchCurve(files, settings, signal) {
  return (await call(`frontier?${settings}&format=fragment&time-limit=5s`, { method: "POST", body: bodyOf(files), signal })).text();
}
