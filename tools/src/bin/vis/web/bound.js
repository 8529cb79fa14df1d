// The lower bound, as the solver's bound.rs has it.

import { CELLS, STRIDES, isOpen } from "./grid.js";

/** @type {(problem: import("./formats.js").Problem) => number} */
export function lowerBound({ starts, goals, walls }) {
  const towards = STRIDES.map((_, direction) =>
    Math.max(...starts.map((start, robot) => fewestSteps(walls, start, goals[robot], direction))),
  );
  return towards.reduce((sum, commands) => sum + commands);
}

/** @type {(walls: Uint8Array, start: number, goal: number, counted: number) => number} */
function fewestSteps(walls, start, goal, counted) {
  const seen = new Uint8Array(CELLS);
  for (let steps = 0, frontier = [start]; ; steps++) {
    /** @type {number[]} */
    const oneStepOn = [];
    for (const cell of frontier) {
      if (cell === goal) return steps;
      if (seen[cell]) continue;
      seen[cell] = 1;
      STRIDES.forEach((stride, direction) => {
        if (isOpen(walls, cell, direction)) (direction === counted ? oneStepOn : frontier).push(cell + stride);
      });
    }
    frontier = oneStepOn;
  }
}
