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

/** Matches all the rows of walls, which both formats hold. The next text's first row may follow without a break, but a few stray bits may not. */
const WALLS = /(?:[01]{29}\s+){30}(?:[01]{30}\s+){28}[01]{30}(?![01]{1,20}\b)/g;
const WALL_ROW = /(?<!\S)[01]{29,30}(?!\S)/;
/** An input starts with the board's size and a line for each robot. A broken input may have only one of these. */
const START_OF_AN_INPUT = /^\s*30\s|\n\d+ \d+ \d+ \d+\s/;
const INPUT_AFTER_AN_ANSWER = /(?<=\n|[UDLR])[ \t\uFEFF]*30[ \t]+\d+[ \t]*\r?\n/;
/** Recognises a web page. Such a page is refused, even if it quotes a whole input or answer. */
const CLOSING_TAG = /<\/\w+>/;

/** @type {(source: Source) => boolean} */
const isInput = ({ text }) => START_OF_AN_INPUT.test(text.split(WALL_ROW, 1)[0]);
/** @type {(source: Source) => keyof Sources} */
const kindOf = (source) => (isInput(source) ? "input" : "answer");

/**
 * Returns the input and the answer among the texts of one paste or drop, or else the reasons for refusing them.
 * @type {(texts: Source[]) => {sources: Sources, refusals: string[]}}
 */
export function sortTexts(texts) {
  const parts = texts.flatMap(partsOf);
  const faults = parts.flatMap((part) => faultOf(part) ?? []);
  const refusals = faults.length > 0 ? faults : ["input", "answer"].flatMap((kind) => surplusOf(parts, kind));
  const sources = Object.fromEntries(parts.map((part) => [kindOf(part), named(part)]));
  return { sources: refusals.length > 0 ? {} : sources, refusals };
}

/** Returns an error message if `parts` hold more than one input or answer, as `kind` says. @type {(parts: Source[], kind: string) => string[]} */
function surplusOf(parts, kind) {
  const names = parts.filter((part) => kindOf(part) === kind).map(({ name }) => name);
  return names.length > 1 ? [`${[...new Set(names)].join(", ")}: give one ${kind} at a time`] : [];
}

/** Cuts a text into the inputs and answers that it holds. @type {(source: Source) => Source[]} */
function partsOf(source) {
  const parts = [];
  for (let rest = CLOSING_TAG.test(source.text) ? "" : source.text; rest; ) {
    const text = rest.slice(0, endOfFirstPart({ ...source, text: rest }));
    parts.push({ ...source, text, linesFrom: `the start of the ${kindOf({ ...source, text })}` });
    rest = rest.slice(text.length).trimStart();
  }
  return parts.length > 1 ? parts : [source];
}

/** One text may hold several inputs and answers. Returns the index at which the first ends, if that can be told. @type {(source: Source) => number | undefined} */
function endOfFirstPart(source) {
  const [first, second] = source.text.matchAll(WALLS);
  if (!first) return undefined;
  const text = source.text.slice(0, first.index + first[0].length);
  if (isInput(source)) return attempt({ ...source, text }, readProblem).fault ? undefined : text.length;
  const input = source.text.slice(0, (second ?? first).index).search(INPUT_AFTER_AN_ANSWER);
  return input > 0 ? input : second?.index;
}

/** Returns the reason for refusing this text, if there is one. @type {(source: Source) => string | undefined} */
function faultOf(source) {
  const { name, text, readFault, linesFrom } = source;
  if (readFault) return readFault;
  if (CLOSING_TAG.test(text)) return `${name}: a web page is neither an input nor an answer`;
  if (isInput(source)) return attempt(named(source), readProblem).fault;
  if (WALL_ROW.test(text)) return undefined;
  // The text may be meant as an answer, so the refusal says how it fails to start like one.
  const subject = linesFrom ? "what follows the input is " : "";
  return attempt({ name: `${name}: ${subject}neither an input nor an answer`, text }, readStartOfAnswer).fault;
}

/** Renames a pasted text to "pasted input" or "pasted answer". @type {(source: Source) => Source} */
const named = (source) => (source.name === PASTED ? { ...source, name: `pasted ${kindOf(source)}` } : source);
