// Keeps the work and its steps to undo over a reload, in this browser only. Each tab
// writes a record of its own, so that none can overwrite another's.

import { button, element, make } from "./dom.js";
import { tell } from "./messages.js";
import { change, historyOf, noWork, restore, restoring, watch, work } from "./work.js";

/** @import { History, Work } from "./work.js" */
/** @typedef {History & {key: string, savedAt: number}} Stored */

const store = "work";
/** The one record of the pages before tabs had their own. It is the work alone. */
const firstKey = "version 1";
const mostRecords = 12, mostSteps = 30;
/** In milliseconds. */
const drawingTime = 100;

/** In session storage: the record that this tab shows, and the one that it writes. */
const shownKey = "shown", ownKey = "own";
/** In local storage, before a record's key: the browser refused a later version of it. */
const outdated = "outdated ";

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
function resultOf(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/**
 * @param {IDBDatabase} database
 * @param {(records: IDBObjectStore) => void} write
 * @returns {Promise<unknown>}
 */
async function commit(database, write) {
  const transaction = database.transaction(store, "readwrite");
  write(transaction.objectStore(store));
  transaction.commit();
  return new Promise((resolve, reject) => Object.assign(transaction, { oncomplete: resolve, onabort: reject }));
}

/**
 * @param {IDBDatabase} database
 * @returns {Promise<Stored[]>} the latest first
 */
async function readAll(database) {
  const records = database.transaction(store).objectStore(store);
  const [keys, values] = await Promise.all([resultOf(records.getAllKeys()), resultOf(records.getAll())]);
  /** @type {Stored[]} */
  const all = values.map((value, i) => (keys[i] === firstKey ? { key: firstKey, savedAt: 0, work: value, past: [], future: [] } : value));
  return all.filter((record) => record.work.file).sort((a, b) => b.savedAt - a.savedAt);
}

/** @param {Stored} record */
const whenSaved = ({ savedAt }) => (savedAt ? new Date(savedAt).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" }) : "an earlier day");

/** @param {boolean} isSaved */
function showSaved(isSaved) {
  element("#unsaved").hidden = isSaved;
  element("#saved").hidden = !isSaved;
  onbeforeunload = isSaved ? null : (event) => work.file && event.preventDefault();
}

/** @param {Stored[]} records */
function showOtherWork(records) {
  element("#other-work").hidden = records.length === 0;
  element("#other-work ul").replaceChildren(...records.map((record) =>
    make("li", {}, button(`${record.work.file?.name}, ${whenSaved(record)}`, () => change("opening other work", { ...noWork, ...record.work })))));
}

/** @param {IDBDatabase} database */
async function save(database) {
  const before = sessionStorage.getItem(shownKey), key = sessionStorage.getItem(ownKey) ?? `tab ${Date.now()} ${Math.random()}`;
  sessionStorage.setItem(ownKey, key);
  /** @param {History} history */
  const write = (history) => commit(database, (records) => records.put({ ...history, key, savedAt: Date.now() }, key));
  try {
    // Where room is short, the work matters more than the steps to undo.
    await write(historyOf(mostSteps)).catch(() => write({ work, past: [], future: [] }));
    localStorage.removeItem(outdated + key);
    showSaved(true);
  } catch {
    showSaved(false);
    for (const stale of [key, before]) localStorage.setItem(outdated + stale, "true");
  }
}

/** Restores this tab's work, or else the latest, and from then on saves each change. */
export async function remember() {
  try {
    const opening = indexedDB.open("ksum");
    opening.onupgradeneeded = () => opening.result.createObjectStore(store);
    const database = await resultOf(opening), all = await readAll(database);
    const recordOf = (/** @type {string} */ name) => all.find(({ key }) => key === sessionStorage.getItem(name));
    const found = recordOf(ownKey) ?? recordOf(shownKey) ?? all.at(0);
    // A duplicated tab has the first one's session storage, and must not write its record.
    if (!performance.getEntriesByType("navigation").some((entry) => "type" in entry && entry.type === "reload")) sessionStorage.removeItem(ownKey);
    if (found && !work.file) {
      sessionStorage.setItem(shownKey, found.key);
      restore(found);
      if (localStorage.getItem(outdated + found.key)) tell(`This is your work as of ${whenSaved(found)}. The browser had no room for the changes after that.`);
    }
    showOtherWork(all.filter((record) => record !== found));
    if (all.length > mostRecords) commit(database, (records) => all.slice(mostRecords).filter((old) => old !== found).forEach(({ key }) => records.delete(key)));
    watchForSaving(database, found?.work);
    element("#forget").addEventListener("click", () => forget(database));
  } catch {
    showSaved(false);
    element("#forget").hidden = true;
  }
}

/**
 * A tab that only looks at another's work makes no record.
 * @param {IDBDatabase} database
 * @param {Work | undefined} restored
 */
function watchForSaving(database, restored) {
  const isChanged = (/** @type {string} */ step) => (step && step !== restoring) || work.accepted !== restored?.accepted;
  let timer = 0;
  const saveNow = () => {
    clearTimeout(timer);
    timer = 0;
    save(database);
  };
  watch((step) => {
    if (!sessionStorage.getItem(ownKey) && !isChanged(step)) return;
    // A step is saved while the server plans. A new plan is drawn first.
    if (step) saveNow();
    else timer ||= setTimeout(saveNow, drawingTime);
  });
  for (const type of ["beforeunload", "visibilitychange"]) addEventListener(type, () => timer && saveNow());
  if (work.file && work.file !== restored?.file) save(database);
}

/** @param {IDBDatabase} database */
async function forget(database) {
  if (!confirm("Clear the jobs, your changes and the settings of all tabs from this browser? This cannot be undone.")) return;
  await commit(database, (records) => records.clear());
  database.close(); // so that a search that ends now saves nothing
  localStorage.clear();
  onbeforeunload = null;
  location.reload();
}
