// The page holds one input and one answer, and always judges that pair.

/** @typedef {import("./text.js").Source} Source */
/** @typedef {{input?: Source, answer?: Source, older?: "input" | "answer"}} Pair Unless the two came together, `older` says which was first. */

/** A new input replaces only the page's input, and a new answer only its answer. @type {(held: Pair, given: Pair) => Pair} */
export function withNewTexts(held, given) {
  if (!given.answer && held.answer) return { ...held, ...given, older: "answer" };
  if (!given.input && held.input) return { ...held, ...given, older: "input" };
  return given;
}

/** @type {(held: Pair) => Pair} */
export const withoutOlder = ({ input, answer, older }) => (older === "input" ? { answer } : { input });
