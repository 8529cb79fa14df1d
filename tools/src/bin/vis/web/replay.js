// An answer played out by the rules, with all that the page shows about it.

import { BORDER, CELLS, EDGES, STRIDES, distance, edgeOf } from "./grid.js";

export const DISTANCE_PENALTY = 100;
const NOBODY = -1;

export class Replay {
  #history;
  #occupants = new Int8Array(CELLS).fill(NOBODY);

  /** @param {import("./formats.js").Problem} problem @param {import("./formats.js").Answer} answer */
  constructor(problem, answer) {
    this.problem = problem;
    this.answer = answer;
    this.robots = [...problem.starts.keys()];
    /** The walls that the answer adds and that the input does not have already. */
    this.newWalls = [...Array(EDGES).keys()].filter((edge) => answer.addedWalls[edge] && !problem.walls[edge]);
    this.crossings = new Uint32Array(EDGES);
    /** For each edge and robot: 2 if a wall on that edge has stopped the robot, 1 if only the head of the robot's queue, else 0. */
    this.stops = new Uint8Array(EDGES * this.robots.length);
    this.individualSteps = this.robots.map(() => 0);
    this.members = this.robots.map((group) => this.robots.filter((robot) => answer.groups[robot] === group));
    this.#history = new Uint16Array((answer.commands.length + 1) * this.robots.length);
    this.#history.set(problem.starts);
    problem.starts.forEach((cell, robot) => (this.#occupants[cell] = robot));
    this.#playOut();
  }

  /** Returns each robot's cell after `time` commands. @param {number} time */
  cellsAt(time) {
    return this.#history.subarray(time * this.robots.length, (time + 1) * this.robots.length);
  }

  /** @param {number} time */
  distanceAt(time) {
    return this.cellsAt(time).reduce((sum, cell, robot) => sum + distance(cell, this.problem.goals[robot]), 0);
  }

  /** Returns the score that the answer would get if it ended after `time` commands. @param {number} time */
  scoreAt(time) {
    return time + DISTANCE_PENALTY * this.distanceAt(time);
  }

  /** The robots that end off their goals, the farthest first. */
  astray() {
    const cells = this.cellsAt(this.answer.commands.length);
    const all = this.robots.map((robot) => ({ robot, cells: distance(cells[robot], this.problem.goals[robot]) }));
    return all.filter(({ cells }) => cells > 0).sort((one, other) => other.cells - one.cells);
  }

  /** Returns the numbers, counted from 1, of the individual commands for a robot. @param {number} robot */
  stepTimes(robot) {
    return this.answer.commands.flatMap(({ isGroup, target }, index) => (!isGroup && target === robot ? index + 1 : []));
  }

  /** Tells whether command number `time`, counted from 1, is an individual one that is blocked. @param {number} time */
  isWasted(time) {
    const { isGroup, target } = this.answer.commands[time - 1];
    return !isGroup && this.cellsAt(time)[target] === this.cellsAt(time - 1)[target];
  }

  /** Returns the robots that command number `time`, counted from 1, tries to move. @param {number} time */
  commandedAt(time) {
    const command = this.answer.commands[time - 1];
    return !command ? [] : command.isGroup ? this.members[command.target] : [command.target];
  }

  /** @param {number} edge @param {boolean} inQueue */
  stoppedBy(edge, inQueue) {
    return this.robots.filter((robot) => this.stops[edge * this.robots.length + robot] === (inQueue ? 1 : 2));
  }

  /** The edges that a robot crosses, and those that it crosses by an individual step. @param {number} robot */
  pathOf(robot) {
    /** @type {Set<number>[]} */
    const [edges, stepped] = [new Set(), new Set()];
    this.answer.commands.forEach(({ isGroup, direction }, time) => {
      const [from, to] = [time, time + 1].map((when) => this.#history[when * this.robots.length + robot]);
      if (from !== to) (isGroup ? edges : stepped).add(edgeOf(from, direction));
    });
    return { edges: [...edges, ...stepped], stepped: [...stepped] };
  }

  #playOut() {
    const count = this.robots.length;
    const dueAt = new Int32Array(count);
    /** For each blocked robot, the wall that holds it or the row of robots in front of it. */
    const heldBy = new Int16Array(count);
    const walls = this.problem.walls.map((wall, edge) => wall | this.answer.addedWalls[edge]);
    this.answer.commands.forEach(({ isGroup, target, direction }, before) => {
      const time = before + 1;
      const cells = this.cellsAt(time);
      cells.set(this.cellsAt(before));
      /** Moves a robot, after any commanded robot in its way. That gives the order of the rules. @param {number} robot */
      const move = (robot) => {
        if (dueAt[robot] !== time) return;
        dueAt[robot] = -time;
        const [edge, next] = [edgeOf(cells[robot], direction), cells[robot] + STRIDES[direction]];
        if (walls[edge] !== 0) return this.#hold(robot, (heldBy[robot] = edge), 2);
        if (this.#occupants[next] !== NOBODY) move(this.#occupants[next]);
        const ahead = this.#occupants[next];
        if (ahead !== NOBODY)
          return this.#hold(robot, (heldBy[robot] = dueAt[ahead] === -time ? heldBy[ahead] : BORDER), 1);
        this.#occupants[cells[robot]] = NOBODY;
        this.#occupants[next] = robot;
        cells[robot] = next;
        this.crossings[edge] += 1;
      };
      for (const robot of this.commandedAt(time)) dueAt[robot] = time;
      for (const robot of this.commandedAt(time)) move(robot);
      if (!isGroup) this.individualSteps[target] += 1;
    });
  }

  /** @param {number} robot @param {number} edge @param {number} kind */
  #hold(robot, edge, kind) {
    const place = edge * this.robots.length + robot;
    if (edge !== BORDER && this.stops[place] < kind) this.stops[place] = kind;
  }
}
