// The Open dialog, with one box for the input and one for the answer. The page changes only when Show is pressed.

import { element, onPasteOrDrop, setText } from "./dom.js";
import { fromFile, readProblem } from "./formats.js";
import { attempt, fromText } from "./text.js";

const KINDS = /** @type {const} */ (["input", "answer"]);
/** A browser takes seconds to lay out the longest answer, so a box shows only this many characters until it has the focus. */
const PREVIEW_LENGTH = 20_000;
const REST = "\n… Click here to see the rest.";
/** What the boxes hold. It is a new object each time that the dialog opens. @type {import("./pairing.js").Pair} */
let boxes = {};

/** Open fills the boxes from `held`, and Show hands their texts to `show`. @type {(held: () => typeof boxes, show: (pair: typeof boxes) => void) => void} */
export function connectDialog(held, show) {
  const dialog = element("dialog", HTMLDialogElement);
  KINDS.forEach(connectBox);
  element("open", HTMLButtonElement).addEventListener("click", () => {
    boxes = {};
    for (const kind of KINDS) fill(kind, held()[kind]);
    setText("dialog-refusal", "");
    dialog.showModal();
  });
  element("load", HTMLButtonElement).addEventListener("click", () => {
    const fault = boxes.input && attempt(boxes.input, readProblem).fault;
    if (fault) return setText("dialog-refusal", fault);
    dialog.close();
    show({ ...boxes });
  });
}

/** @param {"input" | "answer"} kind */
function connectBox(kind) {
  const field = element(`${kind}-text`, HTMLTextAreaElement);
  const picker = element(`${kind}-file`, HTMLInputElement);
  field.addEventListener("input", () => hold(kind, field.value ? fromText(`edited ${kind}`, field.value) : undefined));
  field.addEventListener("focus", () => field.value.endsWith(REST) && fill(kind, boxes[kind]));
  picker.addEventListener("change", () => takeFile(kind, [...(picker.files ?? [])]).then(() => (picker.value = "")));
  element(`${kind}-pick`, HTMLButtonElement).addEventListener("click", () => picker.click());
  onPasteOrDrop(element(`${kind}-box`, HTMLElement), (_, files) => takeFile(kind, files));
}

/** Fills a box from the one file among `files`, or says why it cannot. @type {(kind: "input" | "answer", files: File[]) => Promise<void>} */
async function takeFile(kind, files) {
  if (files.length !== 1) return setText("dialog-refusal", files.length > 1 ? `Give one ${kind} at a time.` : "");
  const before = boxes;
  const source = await fromFile(files[0]);
  if (boxes !== before) return;
  setText("dialog-refusal", source.readFault ?? "");
  if (!source.readFault) fill(kind, source);
}

/** @param {"input" | "answer"} kind @param {import("./text.js").Source} [source] */
function fill(kind, source) {
  const field = element(`${kind}-text`, HTMLTextAreaElement);
  const text = source?.text ?? "";
  field.value = text.length > PREVIEW_LENGTH && field !== document.activeElement ? text.slice(0, PREVIEW_LENGTH) + REST : text;
  hold(kind, source?.readFault ? undefined : source);
}

/** Notes what a box holds, and shows its name. @param {"input" | "answer"} kind @param {import("./text.js").Source} [source] */
function hold(kind, source) {
  boxes[kind] = source;
  setText(`${kind}-name`, source?.name ?? "");
}
