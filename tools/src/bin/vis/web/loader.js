// Taking in another input or answer: pasted or dropped anywhere, or through the dialog.

import { element } from "./dom.js";
import { fromBytes, fromText } from "./text.js";

/** @typedef {import("./text.js").Source} Source */
/** @typedef {{input?: Source, answer?: Source}} Sources */

/** One more than the most that the formats take. */
const MOST_BYTES = 64 * 2 ** 20 + 1;

/** An input starts with the board's size, and an answer with a row of walls. @type {(source: Source) => Sources} */
const sorted = (source) => (/^\s*30\s/.test(source.text) ? { input: source } : { answer: source });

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
      Object.assign(sources, sorted(fromBytes(file.name, new Uint8Array(bytes))));
    }
    if (Object.keys(sources).length < files.length) return refuse("give one input and one answer at most");
    open(sources);
  };
  /** @param {Event} event @param {DataTransfer | null} data */
  const receive = (event, data) => {
    const isForField = event.target instanceof HTMLTextAreaElement || event.target instanceof HTMLInputElement;
    const [files, text] = [[...(data?.files ?? [])], data?.getData("text/plain")];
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
    /** @type {Sources} */
    const sources = {};
    for (const role of /** @type {const} */ (["input", "answer"])) {
      const field = element(`${role}-text`, HTMLTextAreaElement);
      if (field.value) sources[role] = fromText(`pasted ${role}`, field.value);
      field.value = "";
    }
    if (sources.input || sources.answer) open(sources);
  });
}
