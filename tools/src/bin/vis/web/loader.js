// Takes in what is pasted or dropped on the page itself, and lets the parsers tell an input from an answer.
// An answer needs only its first row of walls, because whether it is legal depends on the input, which may come later.

import { element, onPasteOrDrop, setText } from "./dom.js";
import { fromFile, readFirstWallRow, readProblem } from "./formats.js";
import { attempt, fromText } from "./text.js";

/** The name of a text that came from no file, until it is known to be an input or an answer. */
const PASTED = "pasted text";
const ADVICE = "Nothing has changed. Use Open to give any text as the input or as the answer.";

/** Calls `open` whenever an input or an answer is pasted or dropped. @param {(given: import("./pairing.js").Pair) => void} open */
export function listenForSources(open) {
  // The texts are taken all or none, since half of a pair would be scored with a text that it does not belong to.
  const take = (/** @type {import("./text.js").Source[]} */ texts) => {
    const { given, refusals } = sortTexts(texts);
    showRefusals(refusals);
    if (refusals.length === 0) open(given);
  };
  onPasteOrDrop(document, (event, files, text) => {
    const isNumberForJump = event.target === element("jump", HTMLInputElement) && /^\s*\S*\s*$/.test(text);
    if (element("dialog", HTMLDialogElement).open || (files.length === 0 && (isNumberForJump || !text))) return;
    event.preventDefault();
    if (files.length > 0) Promise.all(files.map(fromFile)).then(take);
    else take([fromText(PASTED, text)]);
  });
  for (const id of ["dismiss", "open"]) element(id, HTMLButtonElement).addEventListener("click", () => showRefusals([]));
}

/** Returns the input and the answer among `texts`, and the reason for each text that is refused. @param {import("./text.js").Source[]} texts */
function sortTexts(texts) {
  const given = /** @type {import("./pairing.js").Pair} */ ({});
  const refusals = [];
  for (const source of texts) {
    const asInput = attempt({ ...source, name: "As an input" }, readProblem).fault;
    const asAnswer = attempt({ ...source, name: "As an answer" }, readFirstWallRow).fault;
    const kind = asInput ? "answer" : "input";
    if (asInput && asAnswer) refusals.push(source.readFault ?? `${source.name}\n${asInput}\n${asAnswer}`);
    else if (given[kind]) refusals.push(`${given[kind].name}, ${source.name}: give one ${kind} at a time`);
    else given[kind] = source.name === PASTED ? { ...source, name: `pasted ${kind}` } : source;
  }
  return { given, refusals };
}

/** Shows these refusals in place of the earlier ones. @param {string[]} refusals */
function showRefusals(refusals) {
  const lines = refusals.map((reason) => `Not opened: ${reason}`);
  element("banner", HTMLElement).hidden = lines.length === 0;
  setText("refusal", lines.length > 0 ? [...lines, ADVICE].join("\n") : "");
}
