// The moment that is shown, and playing from it.

import { placeRobots, setPath } from "./board.js";
import { counted, element, setText } from "./dom.js";
import { DIRECTIONS } from "./grid.js";

export class Player {
  /** The number of commands that are done. It has a fraction while the answer is playing. */
  time = 0;
  /** @type {number | undefined} */
  #animation;
  /** @type {number[]} */
  #marks = [];

  /** @param {import("./replay.js").Replay} replay */
  constructor(replay) {
    this.replay = replay;
    this.lastTime = replay.answer.commands.length;
    for (const id of ["slider", "jump"]) element(id, HTMLInputElement).max = String(this.lastTime);
    this.#drawTimeline();
    this.jump(0);
  }

  get commandsDone() {
    return Math.ceil(this.time);
  }

  /** Marks the commands with these numbers under the time line. @param {number[]} times */
  mark(times) {
    this.#marks = times;
    element("own-steps", SVGSVGElement).setAttribute("viewBox", `0 0 ${Math.max(1, this.lastTime)} 1`);
    setPath("step-marks", times.map((time) => `M${time - 0.5} 0v1`).join(""));
    for (const id of ["previous-step", "next-step"]) element(id, HTMLButtonElement).disabled = times.length === 0;
  }

  /** Jumps to the next (1) or previous (-1) marked command, wrapping round at the ends. @param {1 | -1} heading */
  jumpToMark(heading) {
    const marks = heading > 0 ? this.#marks : [...this.#marks].reverse();
    if (marks.length) this.jump(marks.find((time) => heading * (time - this.commandsDone) > 0) ?? marks[0]);
  }

  /** Jumps to the marked command nearest to `time`, since a mark is too thin to click exactly. @param {number} time */
  jumpToMarkNear(time) {
    const gap = (/** @type {number} */ mark) => Math.abs(mark - 0.5 - time);
    this.jump([...this.#marks].sort((one, other) => gap(one) - gap(other))[0] ?? Math.ceil(time));
  }

  /** @param {number} time */
  jump(time) {
    this.pause();
    this.#show(Math.round(time));
    // Playing leaves the field alone while somebody types in it, but a jump makes the typed number stale.
    element("jump", HTMLInputElement).valueAsNumber = this.commandsDone;
  }

  /** @param {number} commands */
  step(commands) {
    this.jump((commands < 0 ? Math.ceil(this.time) : Math.floor(this.time)) + commands);
  }

  pause() {
    if (this.#animation !== undefined) cancelAnimationFrame(this.#animation);
    this.#animation = undefined;
    setText("play", "Play");
  }

  togglePlay() {
    if (this.#animation !== undefined) return this.jump(Math.ceil(this.time));
    if (this.time === this.lastTime) this.#show(0);
    setText("play", "Pause");
    let before = performance.now();
    const advance = () => {
      const now = performance.now();
      this.#show(this.time + ((now - before) / 1000) * Number(element("speed", HTMLSelectElement).value));
      before = now;
      if (this.time === this.lastTime) this.pause();
      else this.#animation = requestAnimationFrame(advance);
    };
    this.#animation = requestAnimationFrame(advance);
  }

  /** @param {number} time */
  #show(time) {
    const { replay, lastTime } = this;
    this.time = Math.max(0, Math.min(lastTime, time));
    const done = this.commandsDone;
    placeRobots(replay, this.time);
    element("slider", HTMLInputElement).valueAsNumber = done;
    const field = element("jump", HTMLInputElement);
    if (field !== document.activeElement) field.valueAsNumber = done;
    const command = replay.answer.commands[done - 1];
    const kind = command?.isGroup ? "group" : "individual";
    const note = command && replay.isWasted(done) ? `${kind}, blocked: wasted` : kind;
    const words = command && `${kind[0]} ${command.target} ${DIRECTIONS[command.direction]} (${note})`;
    setText("command", command ? `Command ${done} of ${lastTime}: ${words}` : `Start: ${counted(lastTime, "command")} to come`);
    const home = replay.cellsAt(done).filter((cell, robot) => cell === replay.problem.goals[robot]).length;
    setText("status", `Score here ${replay.scoreAt(done)} · ${home} of ${replay.robots.length} robots home`);
  }

  /** Group commands fill the upper row and individual ones the lower, so colour is not the only cue. */
  #drawTimeline() {
    const timeline = element("timeline", HTMLCanvasElement);
    timeline.width = Math.max(1, Math.min(this.lastTime, 2000));
    const [scale, pen] = [timeline.width / this.lastTime, timeline.getContext("2d")];
    if (!pen) return;
    this.replay.answer.commands.forEach(({ isGroup }, index) => {
      pen.fillStyle = isGroup ? "#3b6fd4" : this.replay.isWasted(index + 1) ? "#000" : "#d43b5a";
      pen.fillRect(Math.floor(index * scale), isGroup ? 0 : 1, 1, 1);
    });
  }
}
