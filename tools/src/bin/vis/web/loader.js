// Taking in another input or answer: pasted or dropped anywhere, or through the dialog.

import { element, setText } from "./dom.js";
import { MOST_ANSWER_MEBIBYTES } from "./formats.js";
import { PASTED, sortTexts } from "./sorting.js";
import { fromBytes, fromText } from "./text.js";

/** @typedef {import("./text.js").Source} Source */

/** @param {(sources: import("./sorting.js").Sources) => void} open Is called with at least one text. */
export function listenForSources(open) {
  const dialog = element("dialog", HTMLDialogElement);
  const picker = element("files", HTMLInputElement);
  const field = element("text", HTMLTextAreaElement);
  /**
   * Opens the good ones among these texts, and returns whether all were good.
   * While the dialog is open, the text in its box counts as one of them. It stays in the box unless all of it is taken.
   * @param {Source[]} arrived
   */
  const take = (arrived) => {
    const typed = dialog.open && field.value.trim() ? [fromText(PASTED, field.value)] : [];
    const { taken, refusals, whollyTaken } = sortTexts([...typed, ...arrived]);
    if (dialog.open && typed.every((text) => whollyTaken.includes(text))) field.value = "";
    if (taken.input || taken.answer) open(taken);
    if (refusals.length === 0) dialog.close();
    showRefusals(refusals);
    return refusals.length === 0;
  };
  const takeFiles = async (/** @type {File[]} */ files) => take(await Promise.all(files.map(fromFile)));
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
  element("dismiss", HTMLButtonElement).addEventListener("click", () => showRefusals([]));
  element("open", HTMLButtonElement).addEventListener("click", () => {
    showRefusals([]);
    dialog.showModal();
  });
  element("load", HTMLButtonElement).addEventListener("click", () => {
    if (!take([])) field.focus({ preventScroll: true });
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

/**
 * Replaces the earlier refusals. An open dialog covers the page, so it shows them itself.
 * @param {string[]} refusals
 */
function showRefusals(refusals) {
  const message = refusals.map((reason) => `Not opened: ${reason}`).join("\n");
  const isInDialog = element("dialog", HTMLDialogElement).open;
  element("banner", HTMLElement).hidden = isInDialog || !message;
  setText("refusal", isInDialog ? "" : message);
  setText("dialog-refusal", isInDialog ? message : "");
  if (isInDialog) element("dialog-refusal", HTMLElement).scrollIntoView({ block: "nearest" });
}
