package web

import (
	"encoding/json"
	"fmt"

	"github.com/chromedp/chromedp"
)

// The scripts know nothing of the page's names or forms, so that what they keep is what a browser would.
const (
	storageHelpers = `
		const resultOf = (request) => new Promise((resolve, reject) => {
			request.onsuccess = () => resolve(request.result);
			request.onerror = () => reject(request.error);
		});
		const mapValues = async (object, change) =>
			Object.fromEntries(await Promise.all(Object.entries(object).map(async ([key, value]) => [key, await change(value)])));`

	readStorage = `
		const encode = async (value) => {
			if (value instanceof File) {
				const base64 = btoa(String.fromCharCode(...new Uint8Array(await value.arrayBuffer())));
				return { $file: value.name, type: value.type, base64 };
			}
			if (Array.isArray(value)) return Promise.all(value.map(encode));
			if (value?.constructor === Object) return mapValues(value, encode);
			if (Object(value) === value) throw new Error("cannot record " + value);
			return value;
		};
		const databases = [];
		for (const { name, version } of await indexedDB.databases()) {
			const database = await resultOf(indexedDB.open(name));
			const stores = {};
			for (const storeName of database.objectStoreNames) {
				const store = database.transaction(storeName).objectStore(storeName);
				const [keys, values] = await Promise.all([resultOf(store.getAllKeys()), resultOf(store.getAll())]);
				stores[storeName] = await encode(keys.map((key, i) => ({ key, value: values[i] })));
			}
			database.close();
			databases.push({ name, version, stores });
		}
		return JSON.stringify({ databases, local: { ...localStorage } });`

	writeStorage = `
		const decode = async (value) => {
			if (value?.$file) return new File([Uint8Array.from(atob(value.base64), (c) => c.charCodeAt(0))], value.$file, { type: value.type });
			if (Array.isArray(value)) return Promise.all(value.map(decode));
			return value?.constructor === Object ? mapValues(value, decode) : value;
		};
		for (const { name } of await indexedDB.databases()) await resultOf(indexedDB.deleteDatabase(name));
		for (const { name, version, stores } of await decode(storage.databases)) {
			const opening = indexedDB.open(name, version);
			opening.onupgradeneeded = () => {
				for (const [storeName, records] of Object.entries(stores)) {
					const store = opening.result.createObjectStore(storeName);
					for (const { key, value } of records) store.put(value, key);
				}
			};
			(await resultOf(opening)).close();
		}
		localStorage.clear();
		Object.assign(localStorage, storage.local);
		return true;`
)

var noStorage = json.RawMessage(`{"databases": [], "local": {}}`)

// storage is all that the page has in IndexedDB and local storage.
func (p tab) storage() json.RawMessage {
	return json.RawMessage(evaluateIn[string](p, fmt.Sprintf(`(async () => { %s %s })()`, storageHelpers, readStorage)))
}

// openWith opens the page at an address, in a browser that has this storage and no other.
func (p tab) openWith(url string, storage json.RawMessage) {
	p.checkFaults()
	// Any file of that address reaches its storage, and this one runs no script that would hold it open.
	p.do(chromedp.Navigate(url + "/report.css"))
	evaluateIn[bool](p, fmt.Sprintf(`(async (storage) => { %s %s })(%s)`, storageHelpers, writeStorage, storage))
	p.do(chromedp.Navigate(url))
	p.watchFaults()
}
