// The form for a job that the file does not have, such as a rush order.

import { withCells } from "./actions.js";
import { element, find, make } from "./dom.js";
import { focusRow, grid, outline } from "./grid.js";
import { change, setting, work } from "./work.js";

const dialog = find("#adding", HTMLDialogElement);
const form = find("#adding form", HTMLFormElement);

/** A column with at most this many different values offers them. */
const mostOffered = 30;

/**
 * @param {{index: number, name: string}} column
 * @returns {HTMLElement}
 */
function fieldFor({ index, name }) {
  const values = [...new Set(grid?.rows.map((row) => row.cells[index]))].filter(Boolean);
  const isNeeded = ["duration-column", "quantity-column"].some((role) => outline?.chosen[role] === index) || name === setting("by");
  // Without the value that picks the rows, the job would be left out.
  const picked = work.settings.where?.find((condition) => condition.startsWith(`${name}=`))?.slice(name.length + 1);
  const input = make("input", { name: String(index), value: picked ?? "", required: isNeeded, placeholder: values.length > 0 ? `such as ${values[0]}` : "" });
  const offers = make("datalist", { id: `values-${index}` }, ...values.map((value) => new Option(value)));
  const label = make("label", {}, isNeeded ? `${name} (needed)` : name, input);
  if (values.length <= mostOffered && index !== outline?.chosen["id-column"]) {
    input.setAttribute("list", offers.id);
    label.append(offers);
  }
  return label;
}

export function watchAdding() {
  element("#add").addEventListener("click", () => {
    element("#new-cells").replaceChildren(...(grid?.columns.filter((column) => column.editable).map(fieldFor) ?? []));
    dialog.showModal();
  });
  element("#cancel-adding").addEventListener("click", () => dialog.close());
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    dialog.close();
    const texts = [...new FormData(form)].map(([index, text]) => [index, String(text).trim()]).filter(([, text]) => text);
    const row = Object.keys(work.cells).reduce((next, edited) => Math.max(next, Number(edited) + 1), grid?.next_row ?? 0);
    change("adding a job", withCells(row, Object.fromEntries(texts)));
    focusRow(String(row));
  });
}
