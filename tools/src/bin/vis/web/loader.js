// Taking in another input or answer: pasted or dropped anywhere, or through the dialog.
//
// A delivery is all that one paste, one drop or one use of the dialog brings. It is taken whole or not at all, since
// half of a pair would be scored with a text that it does not belong to.

import { element, setText } from "./dom.js";
import { MOST_ANSWER_MEBIBYTES } from "./formats.js";
import { PASTED, sortTexts } from "./sorting.js";
import { fromBytes, fromText } from "./text.js";

/** @typedef {import("./text.js").Source} Source */

const ADVICE = "Nothing has changed. Correct or leave out what is at fault, and try again.";

/** Calls `open` whenever a valid input or answer is pasted, dropped or picked. @param {(sources: import("./sorting.js").Sources) => void} open */
export function listenForSources(open) {
  const dialog = element("dialog", HTMLDialogElement);
  const picker = element("files", HTMLInputElement);
  const field = element("text", HTMLTextAreaElement);
  /** An input that the dialog keeps until its answer comes. The two often lie in different folders.
   * @type {Source | undefined} */
  let waiting;
  const setWaiting = (/** @type {Source | undefined} */ input) => {
    waiting = input;
    const choice = "Pick or paste one, or press Show to take the input alone.";
    setText("waiting", input ? `Waiting for an answer to ${input.name}. ${choice}` : "");
  };
  /**
   * Opens these texts unless one is refused. While the dialog is open, what it holds is taken with them.
   * @param {Source[]} arrived Is empty if Show was pressed.
   */
  const take = (arrived) => {
    const typed = dialog.open && field.value.trim() ? [fromText(PASTED, field.value)] : [];
    const { sources, refusals } = sortTexts([...typed, ...arrived]);
    const lost = dialog.open && refusals.length > 0 ? arrived.filter((text) => !sortTexts([text]).refusals.length) : [];
    showRefusals(refusals, lost.map(({ name }) => `${name} was not kept, and must be given again.`));
    if (refusals.length > 0) return;
    if (dialog.open && waiting) sources.input ??= waiting;
    if (dialog.open && arrived.length > 0 && !sources.answer) return setWaiting(sources.input);
    dialog.close();
    if (sources.input || sources.answer) open(sources);
  };
  let cancellations = 0;
  const takeFiles = async (/** @type {File[]} */ files) => {
    const before = cancellations;
    const texts = await Promise.all(files.map(fromFile));
    if (cancellations === before) take(texts);
  };
  // Escape sends `cancel`, and the Cancel button submits the form. Closing only the file picker abandons nothing.
  for (const type of ["cancel", "submit"]) dialog.addEventListener(type, ({ target }) => target !== picker && cancellations++);
  /** @param {Event} event @param {DataTransfer | null} data */
  const receive = (event, data) => {
    const files = [...(data?.files ?? [])];
    const text = data?.getData("text/plain") ?? "";
    const isNumberForJump = event.target === element("jump", HTMLInputElement) && /^\s*\S*\s*$/.test(text);
    if (files.length === 0 && (event.target === field || isNumberForJump || !text)) return;
    event.preventDefault();
    if (files.length > 0) takeFiles(files);
    else take([fromText(PASTED, text)]);
  };
  document.addEventListener("paste", (event) => receive(event, event.clipboardData));
  document.addEventListener("drop", (event) => receive(event, event.dataTransfer));
  document.addEventListener("dragover", (event) => event.preventDefault());
  picker.addEventListener("change", () => takeFiles([...(picker.files ?? [])]).then(() => (picker.value = "")));
  element("pick", HTMLButtonElement).addEventListener("click", () => picker.click());
  element("dismiss", HTMLButtonElement).addEventListener("click", () => showRefusals([]));
  element("open", HTMLButtonElement).addEventListener("click", () => {
    field.value = "";
    setWaiting(undefined);
    showRefusals([]);
    dialog.showModal();
  });
  element("load", HTMLButtonElement).addEventListener("click", () => {
    take([]);
    if (dialog.open) field.focus({ preventScroll: true });
  });
}

/** @type {(file: File) => Promise<Source>} */
async function fromFile(file) {
  const { name } = file;
  if (file.size > MOST_ANSWER_MEBIBYTES * 2 ** 20) {
    return { name, text: "", readFault: `${name}: the text is longer than ${MOST_ANSWER_MEBIBYTES} MiB` };
  }
  const bytes = await file.arrayBuffer().catch(() => undefined);
  return bytes ? fromBytes(name, new Uint8Array(bytes)) : { name, text: "", readFault: `cannot read ${name}` };
}

/** Shows these refusals in place of the earlier ones, in the dialog if that is open. The `reminders` follow them.
 * @param {string[]} refusals @param {string[]} reminders */
function showRefusals(refusals, reminders = []) {
  const lines = refusals.map((reason) => `Not opened: ${reason}`);
  const message = lines.length > 0 ? [...lines, ADVICE, ...reminders].join("\n") : "";
  const isInDialog = element("dialog", HTMLDialogElement).open;
  element("banner", HTMLElement).hidden = isInDialog || !message;
  setText("refusal", isInDialog ? "" : message);
  setText("dialog-refusal", isInDialog ? message : "");
  if (isInDialog) element("dialog-refusal", HTMLElement).scrollIntoView({ block: "nearest" });
}
