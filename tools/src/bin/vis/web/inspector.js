// What is under the pointer or has been chosen: a cell, an edge, a robot or an added wall.

import { acrossEdges, alongEdges, setPath, spotlight } from "./board.js";
import { counted, element, scrollWithinPane, setText } from "./dom.js";
import { BORDER, DIRECTIONS, SIDE, STRIDES, cellName, cellsBeside, columnOf, edgeOf, rowOf } from "./grid.js";

/** @typedef {{robot?: number, wall?: number}} Subject */

/** A pointer within this many cells of an added wall points at that wall. */
const WALL_REACH = 0.2;
/**
 * A pointer within this many cells of a robot's centre points at that robot, even if a wall is in reach too.
 * A mouse must be on the robot as it is drawn. A finger is wider than a phone's cells, so it may miss a little.
 */
const ROBOT_REACH = { mouse: 0.42, finger: 0.9 };

/** @type {(edge: number) => string} */
export const edgeName = (edge) => cellsBeside(edge).map(cellName).join(" | ");

export class Inspector {
  /** @type {Subject} */
  #chosen = {};
  #shown = "";
  #cursor = 0;

  /**
   * @param {import("./replay.js").Replay} replay
   * @param {import("./player.js").Player} player
   * @param {boolean} hasAnswer Without a legal answer the replay is a stand-in, whose groups and counts mean nothing.
   */
  constructor(replay, player, hasAnswer) {
    this.hasAnswer = hasAnswer;
    this.replay = replay;
    this.player = player;
    this.choose({});
    this.leave();
  }

  /** Chooses a robot or a wall, or clears the choice if that is chosen already. @param {Subject} subject */
  toggle(subject) {
    this.choose(JSON.stringify(subject) === JSON.stringify(this.#chosen) ? {} : subject);
  }

  /** @param {Subject} subject */
  choose(subject) {
    this.#chosen = subject;
    this.player.mark(subject.robot === undefined ? [] : this.replay.stepTimes(subject.robot));
    element("walls", HTMLSelectElement).value = String(subject.wall ?? "");
    for (const row of element("ranking", HTMLElement).querySelectorAll("button")) {
      const isChosen = row.value === String(subject.robot);
      row.setAttribute("aria-pressed", String(isChosen));
      if (isChosen) scrollWithinPane(row);
    }
    this.#show(subject);
  }

  /**
   * Shows and returns what lies at a point of the board.
   * @param {number} x @param {number} y @param {"mouse" | "finger"} pointer
   */
  point(x, y, pointer) {
    const robotCells = [...this.replay.cellsAt(this.player.commandsDone)];
    const distances = robotCells.map((cell) => Math.hypot(columnOf(cell) + 0.5 - x, rowOf(cell) + 0.5 - y));
    const least = Math.min(...distances);
    if (least < ROBOT_REACH[pointer]) return this.#visit(robotCells[distances.indexOf(least)]);

    const [row, column] = [y, x].map((value) => Math.max(0, Math.min(SIDE - 1, Math.floor(value))));
    const gaps = [y - row, row + 1 - y, x - column, column + 1 - x];
    const nearest = gaps.indexOf(Math.min(...gaps));
    const edge = edgeOf(row * SIDE + column, nearest);
    const isOnWall = gaps[nearest] < WALL_REACH && this.replay.newWalls.includes(edge);
    return this.#visit(row * SIDE + column, isOnWall ? edge : undefined);
  }

  /** @param {number} direction */
  moveCursor(direction) {
    this.#visit(this.#cursor + (edgeOf(this.#cursor, direction) === BORDER ? 0 : STRIDES[direction]));
  }

  /** Jumps to the chosen robot's next (1) or previous (-1) step, and shows that robot. @param {1 | -1} heading */
  jumpToStep(heading) {
    this.player.jumpToMark(heading);
    this.leave();
  }

  leave() {
    setPath("cursor", "");
    setText("cell", "Point at a cell, a robot or an added wall.");
    this.#show(this.#chosen);
  }

  /** @param {number} cell @param {number} [wall] @returns {Subject} */
  #visit(cell, wall) {
    const { crossings, problem } = this.replay;
    this.#cursor = cell;
    setPath("cursor", `M${columnOf(cell)} ${rowOf(cell)}h1v1h-1z`);
    const counts = DIRECTIONS.map((letter, direction) => `${letter} ${crossings[edgeOf(cell, direction)] ?? 0}`);
    const traffic = this.hasAnswer ? ` · its edges are crossed: ${counts.join(", ")}` : "";
    setText("cell", `Cell ${cellName(cell)}${traffic}`);
    const robot = [this.replay.cellsAt(this.player.commandsDone).indexOf(cell), problem.goals.indexOf(cell)].find((it) => it >= 0);
    const subject = wall === undefined ? { robot } : { wall };
    this.#show((wall ?? robot) === undefined ? this.#chosen : subject);
    return subject;
  }

  /** @param {Subject} subject */
  #show({ robot, wall }) {
    // A long answer's path takes a moment to find, and the pointer moves often.
    if (this.#shown === `${robot} ${wall}`) return;
    this.#shown = `${robot} ${wall}`;
    const path = robot === undefined ? undefined : this.replay.pathOf(robot);
    setPath("path", acrossEdges(path?.edges ?? []));
    setPath("path-steps", acrossEdges(path?.stepped ?? []));
    setPath("chosen-wall", alongEdges(wall === undefined ? [] : [wall]));
    const [text, robots] =
      robot !== undefined ? this.#aboutRobot(robot) : wall !== undefined ? this.#aboutWall(wall) : ["", []];
    setText("chosen", text);
    spotlight(robots);
  }

  /** @param {number} robot @returns {[string, number[]]} */
  #aboutRobot(robot) {
    const { problem, answer, individualSteps } = this.replay;
    const way = `from ${cellName(problem.starts[robot])} to its goal ${cellName(problem.goals[robot])}`;
    if (!this.hasAnswer) return [`Robot ${robot}: ${way}`, [robot]];
    const wasted = this.replay.stepTimes(robot).filter((time) => this.replay.isWasted(time)).length;
    const steps = counted(individualSteps[robot], "individual step") + (wasted ? `, ${wasted} of them wasted` : "");
    return [`Robot ${robot}, group ${answer.groups[robot]}: ${way}, ${steps}`, [robot]];
  }

  /** @param {number} wall @returns {[string, number[]]} */
  #aboutWall(wall) {
    const [stopped, queued] = [false, true].map((inQueue) => this.replay.stoppedBy(wall, inQueue));
    const first = stopped.length ? `${stopped.length > 1 ? "robots" : "robot"} ${stopped.join(", ")}` : "no robot";
    const behind = queued.length ? `, and in a queue ${queued.join(", ")}` : "";
    return [`Wall ${edgeName(wall)} stops ${first}${behind}`, [...stopped, ...queued]];
  }
}
