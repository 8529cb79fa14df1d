// Taking in another input or answer: pasted or dropped anywhere, or through the dialog.

import { element } from "./dom.js";
import { fromBytes, fromText } from "./text.js";

/** @typedef {import("./text.js").Source} Source */
/** @typedef {{input?: Source, answer?: Source}} Sources */

/** One more than the most that the formats take. */
const MOST_BYTES = 64 * 2 ** 20 + 1;

/** The rows of walls that both formats hold. */
const WALLS = /(?:[01]{29}\s+){30}(?:[01]{30}\s+){28}[01]{30}/g;
/** An input starts with the board's size, and an answer with a row of walls. */
const INPUT = /^\s*30\s/;
const INPUT_AFTER_AN_ANSWER = /(?<=\n|[UDLR])[ \t\uFEFF]*30[ \t]+\d+[ \t]*\r?\n/;

/** Tells an input from an answer, and parts the two if the text holds both. @type {(source: Source) => Sources} */
function sorted(source) {
  const { name, text } = source;
  const [isInput, [first, second]] = [INPUT.test(text), text.matchAll(WALLS)];
  const cut = !second ? -1 : isInput ? first.index + first[0].length : text.search(INPUT_AFTER_AN_ANSWER);
  if (cut < 0) return isInput ? { input: source } : { answer: source };
  const [head, rest] = [{ ...source, text: text.slice(0, cut) }, { name, text: text.slice(cut).trimStart() }];
  return isInput ? { input: head, answer: { ...source, ...rest } } : { answer: head, input: rest };
}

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
