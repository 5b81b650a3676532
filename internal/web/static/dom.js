/**
 * Finds an element that the page is known to have.
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @returns {T}
 */
export function find(selector, type) {
  const element = document.querySelector(selector);
  if (!(element instanceof type)) throw new Error(`The page has no ${selector}.`);
  return element;
}

/**
 * @param {string} selector
 * @returns {HTMLElement}
 */
export function element(selector) {
  return find(selector, HTMLElement);
}

/**
 * Makes an element. Children that are strings stay text.
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<HTMLElementTagNameMap[K]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function make(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/**
 * @param {string} label
 * @param {() => void} onclick
 * @param {Partial<HTMLButtonElement>} properties
 * @returns {HTMLButtonElement}
 */
export function button(label, onclick, properties = {}) {
  return make("button", { type: "button", onclick, ...properties }, label);
}

/**
 * @param {number} n
 * @param {string} noun
 * @returns {string} such as "1 job" or "2 jobs"
 */
export function count(n, noun) {
  return `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;
}

/**
 * @param {Blob} blob
 * @param {string} name
 */
export function saveAs(blob, name) {
  const link = make("a", { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/**
 * Calls back with each file that is picked.
 * @param {HTMLInputElement} chooser
 * @param {(file: File) => void} picked
 */
export function watchChooser(chooser, picked) {
  chooser.addEventListener("change", async () => {
    const file = chooser.files?.[0];
    if (file) picked(await copyOf(file));
    chooser.value = "";
  });
}

/**
 * A browser refuses to read a file again once it has been saved anew.
 * @param {File} file
 * @returns {Promise<File>}
 */
export async function copyOf(file) {
  return file.size < 2 ** 26 ? new File([await file.arrayBuffer()], file.name) : file;
}
