// Taking in another input or answer: pasted or dropped anywhere, or through the dialog.

import { element } from "./dom.js";
import { sorted } from "./sorting.js";
import { fromBytes, fromText } from "./text.js";

/** @typedef {import("./sorting.js").Sources} Sources */

/** One more than the most that the formats take. */
const MOST_BYTES = 64 * 2 ** 20 + 1;

/** @param {(sources: Sources) => void} open @param {(reason: string) => void} refuse */
export function listenForSources(open, refuse) {
  const dialog = element("dialog", HTMLDialogElement);
  const picker = element("files", HTMLInputElement);
  /** @param {File[]} files */
  const openFiles = async (files) => {
    dialog.close();
    /** @type {Sources} */
    const sources = {};
    for (const file of files) {
      const bytes = await file
        .slice(0, MOST_BYTES)
        .arrayBuffer()
        .catch(() => undefined);
      if (!bytes) return refuse(`cannot read ${file.name}`);
      const more = sorted(fromBytes(file.name, new Uint8Array(bytes)));
      if (Object.keys(more).some((role) => role in sources)) return refuse("give one input and one answer at most");
      Object.assign(sources, more);
    }
    open(sources);
  };
  /** @param {Event} event @param {DataTransfer | null} data */
  const receive = (event, data) => {
    const [files, text] = [[...(data?.files ?? [])], data?.getData("text/plain")];
    const isNumberForJump = event.target === element("jump", HTMLInputElement) && /^\s*\S*\s*$/.test(text ?? "");
    const isForField = event.target instanceof HTMLTextAreaElement || isNumberForJump;
    if (files.length === 0 && (isForField || !text)) return;
    event.preventDefault();
    if (files.length > 0) return void openFiles(files);
    dialog.close();
    open(sorted(fromText("pasted text", text ?? "")));
  };
  document.addEventListener("paste", (event) => receive(event, event.clipboardData));
  document.addEventListener("drop", (event) => receive(event, event.dataTransfer));
  document.addEventListener("dragover", (event) => event.preventDefault());
  picker.addEventListener("change", () => openFiles([...(picker.files ?? [])]).then(() => (picker.value = "")));
  element("open", HTMLButtonElement).addEventListener("click", () => dialog.showModal());
  element("load", HTMLButtonElement).addEventListener("click", () => {
    const field = element("text", HTMLTextAreaElement);
    if (field.value) open(sorted(fromText("pasted text", field.value)));
    field.value = "";
  });
}
