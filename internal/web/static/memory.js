// Keeps the work over a reload, in this browser only.

import { element } from "./dom.js";
import { amend, noWork, watch, work } from "./work.js";

// The name changes with the form of the work, so that no later page misreads it.
const store = "work", key = "version 1";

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
 * @param {(kept: IDBObjectStore) => void} write
 * @returns {Promise<unknown>}
 */
function commit(database, write) {
  const transaction = database.transaction(store, "readwrite");
  write(transaction.objectStore(store));
  transaction.commit();
  return new Promise((resolve, reject) => Object.assign(transaction, { oncomplete: resolve, onabort: reject }));
}

function showNotKept() {
  element("#kept").textContent = "This browser does not keep your work, so a reload would lose it. Download the workbook to keep it.";
}

/** Restores the last work, and from then on keeps each change. */
export async function remember() {
  try {
    const opening = indexedDB.open("ksum");
    opening.onupgradeneeded = () => opening.result.createObjectStore(store);
    const database = await resultOf(opening);
    const kept = await resultOf(database.transaction(store).objectStore(store).get(key));
    if (kept && !work.file) amend({ ...noWork, ...kept }, "restoring");
    const keep = () => commit(database, (all) => all.put(work, key)).catch(showNotKept);
    watch(keep);
    if (work.file) keep();
    element("#forget").addEventListener("click", async () => {
      if (!confirm("Clear the jobs, your changes and the settings from this browser? This cannot be undone.")) return;
      await commit(database, (all) => all.clear());
      location.reload();
    });
  } catch {
    showNotKept();
    element("#forget").hidden = true;
  }
}
