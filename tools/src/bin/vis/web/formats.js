// The input and the answer, read as problem.rs and judge.rs read them.

import { CELLS, DIRECTIONS, EDGES, SIDE, cellName, flood } from "./grid.js";
import { Words, fromBytes, quote } from "./text.js";

/** @typedef {{starts: number[], goals: number[], walls: Uint8Array}} Problem */
/** @typedef {{isGroup: boolean, target: number, direction: number}} Command */
/** @typedef {{addedWalls: Uint8Array, groups: number[], commands: Command[]}} Answer */

/** The size limit for an answer, in MiB. `vis` has the same limit in main.rs. */
const MOST_ANSWER_MEBIBYTES = 8;

/** Reads a file, unless it is too large even for an answer. @type {(file: File) => Promise<import("./text.js").Source>} */
export async function fromFile(file) {
  const { name } = file;
  if (file.size > MOST_ANSWER_MEBIBYTES * 2 ** 20) {
    return { name, text: "", readFault: `${name}: the text is longer than ${MOST_ANSWER_MEBIBYTES} MiB` };
  }
  const bytes = await file.arrayBuffer().catch(() => undefined);
  return bytes ? fromBytes(name, new Uint8Array(bytes)) : { name, text: "", readFault: `cannot read ${name}` };
}

/** @type {(text: string) => Problem} */
export function readProblem(text) {
  const words = new Words(text, 1);
  words.number("the board size N", SIDE, SIDE);
  const count = words.number("the robot count K", 1, 100);
  /** @type {number[][]} */
  const [starts, goals] = [[], []];
  while (goals.length < count) {
    starts.push(readUnsharedCell(words, "start", starts));
    goals.push(readUnsharedCell(words, "goal", goals));
  }
  const walls = readWalls(words);
  const reached = flood(walls, 0);
  const cutOff = [...Array(CELLS).keys()].find((cell) => !reached.has(cell));
  if (cutOff) throw words.error(`the board is disconnected: no way from (0, 0) to ${cellName(cutOff)}`);
  if (words.peek()) throw words.error(`text left over after the walls: ${quote(words.word("nothing"))}`);
  return { starts, goals, walls };
}

/** @type {(problem: Problem, text: string) => Answer} */
export function readAnswer({ starts }, text) {
  const words = new Words(text, MOST_ANSWER_MEBIBYTES);
  const addedWalls = readWalls(words);
  const [last, limit] = [starts.length - 1, starts.length * CELLS];
  const groups = starts.map((_, robot) => readIndex(words, `the group of robot ${robot}`, last));
  const commands = [];
  while (words.peek()) {
    commands.push(readCommand(words, last));
    if (commands.length > limit) throw words.error(`more than ${limit} commands`);
  }
  return { addedWalls, groups, commands };
}

/** Reads the first word of `text` as an answer's first row of walls, whatever follows it. @param {string} text */
export const readFirstWallRow = (text) => readWallRow(new Words(text.match(/^\s*\S*/)?.[0] ?? "", 1), SIDE - 1);

/** @type {(words: Words, role: string, earlier: number[]) => number} */
function readUnsharedCell(words, role, earlier) {
  const robot = earlier.length;
  const [row, column] = ["row", "column"].map((name) =>
    words.number(`the ${role} ${name} of robot ${robot}`, 0, SIDE - 1),
  );
  const cell = row * SIDE + column;
  const other = earlier.indexOf(cell);
  if (other >= 0) throw words.error(`robots ${other} and ${robot} share the ${role} ${cellName(cell)}`);
  return cell;
}

/** @type {(words: Words) => Uint8Array} */
function readWalls(words) {
  const walls = new Uint8Array(EDGES);
  for (let line = 0; line < 2 * SIDE - 1; line++) {
    const below = Number(line >= SIDE);
    const bits = readWallRow(words, SIDE - 1 + below);
    [...bits].forEach((bit, column) => (walls[2 * ((line % SIDE) * SIDE + column) + below] = Number(bit)));
  }
  return walls;
}

/** @type {(words: Words, wanted: number) => string} */
function readWallRow(words, wanted) {
  const bits = words.word("a wall row");
  if (/[^01]/.test(bits)) throw words.error(`a wall row must hold only 0 and 1: found ${quote(bits)}`);
  if (bits.length !== wanted) throw words.error(`this wall row needs ${wanted} bits: found ${bits.length}`);
  return bits;
}

/** @type {(words: Words, what: string, last: number) => number} */
function readIndex(words, what, last) {
  const word = words.peek();
  const number = words.number(what, 0, last);
  if (word?.startsWith("-")) throw words.error(`${what} must have no minus: found ${quote(word)}`);
  return number;
}

/** @type {(words: Words, last: number) => Command} */
function readCommand(words, last) {
  const kind = words.word("a command");
  if (kind !== "g" && kind !== "i") throw words.error(`a command starts with g or i: found ${quote(kind)}`);
  const target = readIndex(words, kind === "g" ? "the group number" : "the robot number", last);
  const letter = words.word("a direction");
  const direction = DIRECTIONS.indexOf(letter);
  if (direction < 0) throw words.error(`a direction is U, D, L or R: found ${quote(letter)}`);
  return { isGroup: kind === "g", target, direction };
}
