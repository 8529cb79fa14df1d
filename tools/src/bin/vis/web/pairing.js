// Which answer goes with which input. The page states the rule, in #rule.

import { readAnswer, readProblem } from "./formats.js";
import { Replay } from "./replay.js";
import { attempt } from "./text.js";

/** @typedef {import("./loader.js").Sources} Sources */

const WALL_ROW = /[01]{29}/;

/** Why something that comes by itself must not end the case, if so. @type {(sources: Sources) => string | undefined} */
export function refusalOf({ input, answer }) {
  if (input && !answer) return attempt(input, readProblem).fault;
  if (answer && !input && !WALL_ROW.test(answer.text)) return `${answer.name}: neither an input nor an answer`;
}

export class Pairing {
  /** @type {Sources} */
  shown = {};
  #answerCameAlone = false;

  /** Whether the answer will go with any input that comes next. */
  get answerWaits() {
    return this.#answerCameAlone && !replayOf(this.shown);
  }

  /** @param {Sources} sources */
  take({ input, answer }) {
    const last = !answer && this.#answerCameAlone ? this.shown.answer : undefined;
    const goesOn = last && (this.answerWaits || replayOf({ input, answer: last })?.astray().length === 0);
    this.shown = { input: input ?? this.shown.input, answer: goesOn ? last : answer };
    this.#answerCameAlone = !input;
  }
}

/** Only of a legal answer. @param {Sources} sources */
function replayOf({ input, answer }) {
  const problem = input && attempt(input, readProblem).value;
  const legal = problem && answer && attempt(answer, (text) => readAnswer(problem, text)).value;
  return legal && new Replay(problem, legal);
}
