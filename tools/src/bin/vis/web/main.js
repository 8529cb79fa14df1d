// Opens the texts that page.rs has put in the page, and connects the controls.

import { drawBoard } from "./board.js";
import { element, setText } from "./dom.js";
import { readAnswer, readProblem } from "./formats.js";
import { EDGES } from "./grid.js";
import { Inspector } from "./inspector.js";
import { listenForSources } from "./loader.js";
import { Player } from "./player.js";
import { Replay } from "./replay.js";
import { fillReport } from "./report.js";
import { TextError } from "./text.js";

const board = element("board", SVGSVGElement);
/** @type {import("./loader.js").Sources} */
const current = {};
/** @type {Player | undefined} */
let player;
/** @type {Inspector | undefined} */
let inspector;

/** @param {import("./loader.js").Sources} sources */
function openSources(sources) {
  const { input, answer } = Object.assign(current, sources);
  document.title = `${answer?.name ?? "no answer"} on ${input?.name ?? "no input"}`;
  setText("title", document.title);
  player?.pause();
  player = inspector = undefined;
  document.body.dataset.state = "empty";
  setText("score", "No score");
  setText("reason", input ? "" : "there is no input yet");
  const problem = input && attempt(input, readProblem);
  if (!problem) return;
  const legal = answer && attempt(answer, (text) => readAnswer(problem, text));
  const idle = { addedWalls: new Uint8Array(EDGES), groups: problem.starts.map(() => 0), commands: [] };
  const replay = new Replay(problem, legal ?? idle);
  drawBoard(replay);
  fillReport(replay);
  player = new Player(replay);
  inspector = new Inspector(replay, () => Math.ceil(player?.time ?? 0));
  document.body.dataset.state = legal ? "legal" : "illegal";
  if (!legal) setText("score", "Score 0");
  else if (answer.encodingFault)
    setText("reason", `${answer.name} would be illegal as it is saved: ${answer.encodingFault}`);
}

/** @type {<T>(source: import("./text.js").Source, read: (text: string) => T) => T | undefined} */
function attempt({ name, text }, read) {
  try {
    return read(text);
  } catch (error) {
    if (!(error instanceof TextError)) throw error;
    setText("reason", `${name}: ${error.message}`);
  }
}

/** @param {MouseEvent} event */
function pointAt({ clientX, clientY }) {
  const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(board.getScreenCTM()?.inverse());
  return inspector?.point(x, y) ?? {};
}

/** @param {number} offset */
function walkRanking(offset) {
  const rows = [...element("ranking", HTMLElement).querySelectorAll("button")];
  const row = rows[Math.max(0, rows.findIndex((row) => row.ariaPressed === "true") + offset)];
  if (!row) return;
  if (rows.some((other) => other === document.activeElement)) row.focus();
  row.scrollIntoView({ block: "nearest" });
  inspector?.choose({ robot: Number(row.value) });
}

const press = (/** @type {string} */ id) => () => element(id, HTMLElement).click();

/** @type {Record<string, () => void>} */
const KEYS = {
  ArrowLeft: () => player?.step(-1),
  ArrowRight: () => player?.step(1),
  ArrowUp: () => walkRanking(-1),
  ArrowDown: () => walkRanking(1),
  Home: () => player?.jump(0),
  End: () => player?.jump(Infinity),
  " ": () => player?.togglePlay(),
  Escape: () => inspector?.choose({}),
  l: press("show-lines"),
  h: press("show-heat"),
  g: press("by-group"),
  o: press("open"),
  j: () => element("jump", HTMLInputElement).select(),
  w: () => element("walls", HTMLSelectElement).focus(),
};

/** @param {KeyboardEvent} event */
function onKey(event) {
  const isOn = (/** @type {string} */ selector) => event.target instanceof Element && event.target.closest(selector);
  const isForControl =
    isOn("dialog") ||
    (event.key === " " ? isOn("button, select, [type=checkbox]") : event.key !== "Escape" && isOn("select, #jump"));
  if (event.altKey || event.ctrlKey || event.metaKey || isForControl || !Object.hasOwn(KEYS, event.key)) return;
  event.preventDefault();
  const direction = ["ArrowUp", "ArrowDown", "ArrowLeft", "ArrowRight"].indexOf(event.key);
  if (event.shiftKey && direction >= 0) return inspector?.moveCursor(direction);
  if (event.key === "Escape" && event.target instanceof HTMLElement) event.target.blur();
  KEYS[event.key]();
}

function connectControls() {
  document.addEventListener("keydown", onKey);
  for (const [id, key] of Object.entries({ play: " ", back: "ArrowLeft", forward: "ArrowRight" })) {
    element(id, HTMLButtonElement).addEventListener("click", KEYS[key]);
  }
  for (const [id, event] of Object.entries({ slider: "input", jump: "change" })) {
    const field = element(id, HTMLInputElement);
    field.addEventListener(event, () => player?.jump(field.value ? field.valueAsNumber : player.time));
  }
  const timeline = element("timeline", HTMLCanvasElement);
  timeline.addEventListener("click", (event) =>
    player?.jump(Math.ceil((event.offsetX / timeline.clientWidth) * player.lastTime)),
  );
  board.addEventListener("mousemove", pointAt);
  board.addEventListener("mouseleave", () => inspector?.leave());
  board.addEventListener("click", (event) => inspector?.toggle(pointAt(event)));
  const walls = element("walls", HTMLSelectElement);
  walls.addEventListener("change", () => inspector?.choose(walls.value ? { wall: Number(walls.value) } : {}));
  element("ranking", HTMLElement).addEventListener("click", ({ target }) => {
    const row = target instanceof Element && target.closest("button");
    if (row) inspector?.toggle({ robot: Number(row.value) });
  });
}

connectControls();
listenForSources(openSources, (reason) => setText("reason", reason));
const page = JSON.parse(element("page", HTMLScriptElement).text);
openSources({
  input: page.input ? { name: page.input_name, text: page.input } : undefined,
  answer: { name: page.answer_name, text: page.answer ?? "", encodingFault: page.encoding_fault },
});
if (page.reason) setText("reason", page.reason);
