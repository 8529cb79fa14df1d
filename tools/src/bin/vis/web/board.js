// Draws a replay on the board.

import { counted, element, setText, stamp } from "./dom.js";
import { EDGES, SIDE, cellsBeside, columnOf, rowOf } from "./grid.js";

/** @typedef {import("./replay.js").Replay} Replay */

const HEAT_LEVELS = 6;
/** Returns a robot's or group's hue. Steps of the golden angle keep neighbouring numbers far apart in colour. */
const hueOf = (/** @type {number} */ number) => (215 + number * 137) % 360;
const pointOf = (/** @type {number} */ cell) => `${columnOf(cell)} ${rowOf(cell)}`;

/** @type {(edges: number[]) => string} */
export const alongEdges = (edges) =>
  edges.map((edge) => `M${pointOf(cellsBeside(edge)[1])}${edge % 2 ? "h" : "v"}1`).join("");
/** @type {(edges: number[]) => string} */
export const acrossEdges = (edges) => edges.map((edge) => `M${pointOf(edge >> 1)}${edge % 2 ? "v" : "h"}1`).join("");
/** @type {(id: string, data: string) => void} */
export const setPath = (id, data) => element(id, SVGPathElement).setAttribute("d", data);

/** @param {Replay} replay @param {{robot: number}[]} astray */
export function drawBoard(replay, astray) {
  const { problem, answer, robots } = replay;
  const edges = [...Array(EDGES).keys()];
  setPath("grid", [...Array(SIDE).keys()].map((line) => `M${line} 0v${SIDE}M0 ${line}h${SIDE}`).join(""));
  setPath("given-walls", alongEdges(edges.filter((edge) => problem.walls[edge])));
  setPath("added-walls", alongEdges(replay.newWalls));
  /** @type {(name: string, robot: number) => Element} */
  const piece = (name, robot) => {
    const group = answer.groups[robot];
    const style = `--robot-hue: ${hueOf(robot)}; --group-hue: ${hueOf(group)}`;
    const piece = stamp(name, { style, transform: `translate(${pointOf(problem.goals[robot])})` });
    piece.classList.add(`shape-${group % 3}`);
    if (astray.some((it) => it.robot === robot)) piece.classList.add("astray");
    piece.lastElementChild?.append(String(robot));
    return piece;
  };
  element("goals", SVGGElement).replaceChildren(...robots.map((robot) => piece("goal", robot)));
  element("robots", SVGGElement).replaceChildren(...robots.map((robot) => piece("robot", robot)));
  drawHeat(replay.crossings, edges);
}

/** Draws the heat map, in which a busier edge is wider and darker. @type {(crossings: Uint32Array, edges: number[]) => void} */
function drawHeat(crossings, edges) {
  const most = Math.max(...crossings);
  const levels = Array.from({ length: HEAT_LEVELS }, (_, below) => {
    const members = edges.filter((edge) => Math.ceil((HEAT_LEVELS * crossings[edge]) / most) === below + 1);
    return stamp("heat-level", { d: acrossEdges(members), style: `--heat: ${(below + 1) / HEAT_LEVELS}` });
  });
  element("heat", SVGGElement).replaceChildren(...levels);
  setText("heat-range", most > 1 ? `1 to ${most} crossings` : counted(most, "crossing"));
}

/** Draws the robots after `time` commands, which may be a fraction. @type {(replay: Replay, time: number) => void} */
export function placeRobots(replay, time) {
  const [before, after] = [Math.floor(time), Math.ceil(time)].map((whole) => replay.cellsAt(whole));
  const commanded = new Set(replay.commandedAt(Math.ceil(time)));
  const lines = [...element("robots", SVGGElement).children].map((marker, robot) => {
    const between = (/** @type {typeof rowOf} */ part) =>
      part(before[robot]) + (part(after[robot]) - part(before[robot])) * (time % 1);
    const point = `${between(columnOf)} ${between(rowOf)}`;
    marker.setAttribute("transform", `translate(${point})`);
    marker.classList.toggle("commanded", commanded.has(robot));
    return `M${point}L${pointOf(replay.problem.goals[robot])}`;
  });
  setPath("goal-lines", lines.join(""));
}

/** Fades all robots and goals but these, if there are any. @param {number[]} robots */
export function spotlight(robots) {
  for (const id of ["robots", "goals"]) {
    [...element(id, SVGGElement).children].forEach((piece, robot) =>
      piece.classList.toggle("faded", robots.length > 0 && !robots.includes(robot)),
    );
  }
}
