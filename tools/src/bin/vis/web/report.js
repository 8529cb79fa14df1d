// Where the commands go: the parts of the score, the robots' steps and the added walls.

import { lowerBound } from "./bound.js";
import { counted, element, setText, stamp } from "./dom.js";
import { edgeName } from "./inspector.js";
import { DISTANCE_PENALTY } from "./replay.js";

/** Robots that end with this share of their first distance from their goals, or more, have not really come nearer. */
const NO_NEARER = 0.75;

/** @param {import("./replay.js").Replay} replay */
export function fillReport(replay) {
  const { robots, individualSteps, answer } = replay;
  const [commands, bound] = [answer.commands.length, lowerBound(replay.problem)];
  const steps = individualSteps.reduce((sum, steps) => sum + steps);
  const beside = Object.assign(document.createElement("span"), { textContent: ` · lower bound ${bound}` });
  element("score", HTMLElement).replaceChildren(`Score ${replay.scoreAt(commands)}`, beside);
  setText("part-bound", bound);
  const extra = commands - steps - bound;
  setText("part-group", extra < 0 ? `− ${-extra}` : extra);
  element("part-group", HTMLElement).classList.toggle("negative", extra < 0);
  setText("part-steps", steps);
  setText("part-distance", DISTANCE_PENALTY * replay.distanceAt(commands));
  reportAstray(replay);

  const ranked = [...robots].sort((one, other) => individualSteps[other] - individualSteps[one]);
  const rows = ranked.map((robot) => {
    const [own, group] = [individualSteps[robot], answer.groups[robot]];
    const row = stamp("rank", {
      value: robot,
      style: `--share: ${(100 * own) / Math.max(1, individualSteps[ranked[0]])}%`,
      "aria-label": `Robot ${robot}, group ${group}, ${counted(own, "step")}`,
      tabindex: robot === ranked[0] ? 0 : -1,
    });
    [robot, group, own].forEach((value, column) => row.children[column].append(String(value)));
    return row;
  });
  element("ranking", HTMLElement).replaceChildren(...rows);

  const option = (/** @type {number} */ wall) =>
    new Option(`${edgeName(wall)}: stops ${replay.stoppedBy(wall, false).length}`, String(wall));
  const none = new Option(counted(replay.newWalls.length, "added wall"), "");
  element("walls", HTMLSelectElement).replaceChildren(none, ...replay.newWalls.map(option));
}

/** Counts the robots that end off their goals beside the score, and lists them under the controls.
 * @param {import("./replay.js").Replay} replay */
function reportAstray(replay) {
  const astray = replay.astray().map(({ robot, cells }) => `robot ${robot} by ${cells}`);
  const count = `${astray.length} of ${counted(replay.robots.length, "robot")}`;
  const ending = astray.length === 1 ? "ends off its goal" : "end off their goals";
  const isNoNearer = replay.distanceAt(replay.answer.commands.length) >= NO_NEARER * replay.distanceAt(0);
  const hint = isNoNearer ? " The answer may belong to another input." : "";
  document.body.classList.toggle("incomplete", astray.length > 0);
  setText("incomplete", astray.length ? `${count} ${ending}.${hint}` : "");
  setText("astray", astray.length ? `Off their goals in the end, ${count}: ${astray.join(", ")}` : "");
}
