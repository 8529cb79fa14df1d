// Tells inputs from answers.

/** @typedef {import("./text.js").Source} Source */
/** @typedef {{input?: Source, answer?: Source}} Sources */

/** The rows of walls that both formats hold. */
const WALLS = /(?:[01]{29}\s+){30}(?:[01]{30}\s+){28}[01]{30}/g;
/** An input starts with the board's size, and an answer with a row of walls. */
const INPUT = /^\s*30\s/;
const INPUT_AFTER_AN_ANSWER = /(?<=\n|[UDLR])[ \t\uFEFF]*30[ \t]+\d+[ \t]*\r?\n/;

/** Tells an input from an answer, and parts the two if the text holds both. @type {(source: Source) => Sources} */
export function sorted(source) {
  const { name, text } = source;
  const [isInput, [first, second]] = [INPUT.test(text), text.matchAll(WALLS)];
  const cut = !second ? -1 : isInput ? first.index + first[0].length : text.search(INPUT_AFTER_AN_ANSWER);
  if (cut < 0) return isInput ? { input: source } : { answer: source };
  const [head, rest] = [{ ...source, text: text.slice(0, cut) }, { name, text: text.slice(cut).trimStart() }];
  return isInput ? { input: head, answer: { ...source, ...rest } } : { answer: head, input: rest };
}
