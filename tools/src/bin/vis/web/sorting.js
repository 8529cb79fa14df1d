// Tells inputs from answers, and refuses a text that is neither.
//
// An input is refused if it has any fault. An answer needs only one row of walls to be taken, because whether it is
// legal depends on the input that the page holds, now or later.

import { readProblem, readStartOfAnswer } from "./formats.js";
import { attempt } from "./text.js";

/** @typedef {import("./text.js").Source} Source */
/** @typedef {{input?: Source, answer?: Source}} Sources */

/** The name of a text that came from no file, until it is known to be an input or an answer. */
export const PASTED = "pasted text";

/** All the rows of walls, which both formats hold. */
const WALLS = /(?:[01]{29}\s+){30}(?:[01]{30}\s+){28}[01]{30}/g;
const WALL_ROW = /(?<!\S)[01]{29,30}(?!\S)/;
/** An input starts with the board's size and a line for each robot. A broken input may have only one of these. */
const START_OF_AN_INPUT = /^\s*30\s|\n\d+ \d+ \d+ \d+\s/;
const INPUT_AFTER_AN_ANSWER = /(?<=\n|[UDLR])[ \t\uFEFF]*30[ \t]+\d+[ \t]*\r?\n/;
/** A web page may quote a whole answer, so its walls prove nothing. */
const CLOSING_TAG = /<\/\w+>/;

/** @type {(source: Source) => boolean} */
const isInput = ({ text }) => START_OF_AN_INPUT.test(text.split(WALL_ROW, 1)[0]);
/** @type {(source: Source) => keyof Sources} */
const kindOf = (source) => (isInput(source) ? "input" : "answer");

/**
 * Sorts the texts of one delivery into its input and its answer. If it has `refusals`, it yields neither.
 * @type {(texts: Source[]) => {sources: Sources, refusals: string[]}}
 */
export function sortTexts(texts) {
  const parts = texts.flatMap(partsOf);
  const faults = parts.flatMap((part) => faultOf(part) ?? []);
  if (faults.length > 0) return { sources: {}, refusals: faults };
  /** @type {Sources} */
  const sources = {};
  for (const part of parts) {
    const kind = kindOf(part);
    if (sources[kind]) {
      const names = new Set(parts.filter((rival) => kindOf(rival) === kind).map(({ name }) => name));
      return { sources: {}, refusals: [`${[...names].join(", ")}: give one ${kind} at a time`] };
    }
    sources[kind] = named(part, kind);
  }
  return { sources, refusals: [] };
}

/** Cuts a text in two if it holds both an input and an answer. @type {(source: Source) => Source[]} */
function partsOf(source) {
  const { text } = source;
  const [first, second] = text.matchAll(WALLS);
  if (!second || CLOSING_TAG.test(text)) return [source];
  const cut = isInput(source) ? first.index + first[0].length : text.search(INPUT_AFTER_AN_ANSWER);
  if (cut < 0) return [source];
  const parts = [text.slice(0, cut), text.slice(cut).trimStart()].map((part) => ({ ...source, text: part }));
  return parts.map((part) => ({ ...part, linesFrom: `the start of the ${kindOf(part)}` }));
}

/** Why the page cannot take this text, if it cannot. @type {(source: Source) => string | undefined} */
function faultOf(source) {
  const { name, text, readFault } = source;
  if (readFault) return readFault;
  if (CLOSING_TAG.test(text)) return `${name}: a web page is neither an input nor an answer`;
  if (isInput(source)) return attempt(named(source, "input"), readProblem).fault;
  if (WALL_ROW.test(text)) return undefined;
  // The text may be meant as an answer, so the refusal says how it fails to start like one.
  return attempt({ name: `${name}: neither an input nor an answer`, text }, readStartOfAnswer).fault;
}

/** @type {(source: Source, kind: keyof Sources) => Source} */
const named = (source, kind) => (source.name === PASTED ? { ...source, name: `pasted ${kind}` } : source);
