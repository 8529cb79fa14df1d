// Opens the texts that page.rs has put in the page, and connects the controls.

import { drawBoard } from "./board.js";
import { connectDialog } from "./dialog.js";
import { element, setText } from "./dom.js";
import { readAnswer, readProblem } from "./formats.js";
import { EDGES } from "./grid.js";
import { Inspector } from "./inspector.js";
import { listenForSources } from "./loader.js";
import { withNewTexts, withoutOlder } from "./pairing.js";
import { Player } from "./player.js";
import { Replay } from "./replay.js";
import { fillReport } from "./report.js";
import { attempt } from "./text.js";

const board = element("board", SVGSVGElement);
/** @type {import("./pairing.js").Pair} */
let held = {};
/** @type {Player | undefined} */
let player;
/** @type {Inspector | undefined} */
let inspector;
/** What was last used on the board. Not every browser tells this in the click itself. @type {"mouse" | "finger"} */
let pointer = "mouse";
/** Whether a click or a tap has placed the focus, and not Tab. `:focus-visible` cannot tell, as any key may turn it on. */
let isFocusFromPointer = false;

const LONGEST_NAME = 32;

/** Cuts a long name to its end, which is what tells files apart. @type {(name: string) => string} */
const shortened = (name) => (name.length > LONGEST_NAME ? `…${name.slice(1 - LONGEST_NAME)}` : name);

/** Makes this input and answer the page's own, scores them and shows them. @param {import("./pairing.js").Pair} pair */
function show(pair) {
  held = pair;
  const { input, answer } = pair;
  showNames(pair);
  player?.pause();
  player = inspector = undefined;
  document.body.dataset.state = "empty";
  document.body.dataset.older = pair.older ?? "neither";
  setText("score", "No score");
  setText("reason", "");
  const problem = input && readOrExplain(input, readProblem);
  if (!problem) return;
  const legal = answer && readOrExplain(answer, (text) => readAnswer(problem, text));
  const idle = { addedWalls: new Uint8Array(EDGES), groups: problem.starts.map(() => 0), commands: [] };
  const replay = new Replay(problem, legal ?? idle);
  drawBoard(replay, legal ? replay.astray() : []);
  fillReport(replay);
  player = new Player(replay);
  inspector = new Inspector(replay, player, Boolean(legal));
  document.body.dataset.state = legal ? "legal" : answer ? "illegal" : "unanswered";
  // An answer that brings every robot home belongs with the input, whichever came first.
  if (legal && replay.astray().length === 0) document.body.dataset.older = "neither";
  // Only what is shown can be scrolled.
  for (const pane of document.querySelectorAll("html, main, #ranking")) pane.scrollTo(0, 0);
  if (!legal) setText("score", answer ? "Score 0" : "No score");
  else if (answer.encodingFault)
    setText("reason", `${answer.name} would be illegal as it is saved: ${answer.encodingFault}`);
}

/** @param {import("./pairing.js").Pair} pair */
function showNames({ input, answer }) {
  const names = [answer?.name ?? "no answer", input?.name ?? "no input"];
  const [answerName, inputName] = names.map(shortened);
  // A dropped file comes without its folder, so in/0000.txt and out/0000.txt have the same name.
  const areAlike = answerName === inputName;
  document.title = areAlike ? `answer ${answerName} on input ${inputName}` : `${answerName} on ${inputName}`;
  setText("title", document.title);
  element("title", HTMLElement).title = names.join(" on ");
}

/** @type {<T>(source: import("./text.js").Source, read: (text: string) => T) => T | undefined} */
function readOrExplain(source, read) {
  const { value, fault } = attempt(source, read);
  if (fault) setText("reason", fault);
  return value;
}

/** @param {MouseEvent} event */
function pointAt({ clientX, clientY }) {
  const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(board.getScreenCTM()?.inverse());
  return inspector?.point(x, y, pointer) ?? {};
}

/** @param {number} offset */
function walkRanking(offset) {
  const rows = [...element("ranking", HTMLElement).querySelectorAll("button")];
  const row = rows[Math.max(0, rows.findIndex((row) => row.ariaPressed === "true") + offset)];
  if (!row) return;
  if (rows.some((other) => other === document.activeElement)) row.focus();
  inspector?.choose({ robot: Number(row.value) });
}

function chooseNextWall() {
  const { options, selectedIndex } = element("walls", HTMLSelectElement);
  chooseWall(options[(selectedIndex + 1) % options.length]?.value);
}

/** Dismisses a refusal if one is shown, and otherwise lets go of what is chosen. */
function letGo() {
  if (element("refusal", HTMLElement).textContent) element("dismiss", HTMLElement).click();
  else inspector?.choose({});
}

const chooseWall = (/** @type {string} */ wall) => inspector?.choose(wall ? { wall: Number(wall) } : {});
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
  Escape: letGo,
  l: press("show-lines"),
  h: press("show-heat"),
  g: press("by-group"),
  o: press("open"),
  j: () => element("jump", HTMLInputElement).select(),
  n: () => inspector?.jumpToStep(1),
  p: () => inspector?.jumpToStep(-1),
  w: chooseNextWall,
};

/**
 * Whether the focused control needs this key for itself, so that it is not one of the page's keys.
 * @param {KeyboardEvent} event
 */
function isForControl({ target, key, shiftKey }) {
  if (!(target instanceof Element)) return false;
  if (target.closest("dialog")) return true;
  if (target.matches("#jump")) return key !== "Escape";
  if (target.matches("select")) return !shiftKey && (key === "ArrowUp" || key === "ArrowDown");
  return target.matches("button, [type=checkbox]") && key === " " && !isFocusFromPointer;
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  // The dialog gives the focus back when it closes, so a Tab within it does not count.
  if (key === "Tab" && !element("dialog", HTMLDialogElement).open) isFocusFromPointer = false;
  if (event.altKey || event.ctrlKey || event.metaKey || isForControl(event) || !Object.hasOwn(KEYS, key)) return;
  event.preventDefault();
  const direction = ["ArrowUp", "ArrowDown", "ArrowLeft", "ArrowRight"].indexOf(key);
  if (event.shiftKey && direction >= 0) return inspector?.moveCursor(direction);
  if (key === "Escape" && event.target instanceof HTMLElement) event.target.blur();
  KEYS[key]();
}

function connectControls() {
  document.addEventListener("keydown", onKey);
  document.addEventListener("pointerdown", () => (isFocusFromPointer = true));
  const buttons = { play: " ", back: "ArrowLeft", forward: "ArrowRight", "previous-step": "p", "next-step": "n" };
  for (const [id, key] of Object.entries(buttons)) element(id, HTMLButtonElement).addEventListener("click", KEYS[key]);
  for (const [id, event] of Object.entries({ slider: "input", jump: "change" })) {
    const field = element(id, HTMLInputElement);
    field.addEventListener(event, () => player?.jump(field.value ? field.valueAsNumber : player.time));
  }
  const jump = element("jump", HTMLInputElement);
  jump.addEventListener("click", () => jump.select());
  jump.addEventListener("keydown", ({ key }) => key === "Enter" && jump.blur());
  jump.addEventListener("blur", () => (jump.valueAsNumber = player?.commandsDone ?? 0));
  const timeline = element("timeline", HTMLCanvasElement);
  const timeAt = (/** @type {MouseEvent} */ { clientX }) => {
    const { left, width } = timeline.getBoundingClientRect();
    return ((clientX - left) / width) * (player?.lastTime ?? 0);
  };
  timeline.addEventListener("click", (event) => player?.jump(Math.ceil(timeAt(event))));
  element("own-steps", SVGSVGElement).addEventListener("click", (event) => player?.jumpToMarkNear(timeAt(event)));
  const walls = element("walls", HTMLSelectElement);
  walls.addEventListener("change", () => chooseWall(walls.value));
  element("ranking", HTMLElement).addEventListener("click", ({ target }) => {
    const row = target instanceof Element && target.closest("button");
    if (row) inspector?.toggle({ robot: Number(row.value) });
  });
}

function connectBoard() {
  const notePointer = (/** @type {PointerEvent} */ { pointerType }) => {
    pointer = pointerType === "touch" ? "finger" : "mouse";
  };
  board.addEventListener("pointerdown", notePointer);
  board.addEventListener("pointermove", notePointer);
  board.addEventListener("mousemove", pointAt);
  board.addEventListener("mouseleave", () => inspector?.leave());
  board.addEventListener("click", (event) => inspector?.toggle(pointAt(event)));
}

/** The texts that `vis` was run on. One that it could not read stands in the page with the reason. */
function textsInPage() {
  const page = JSON.parse(element("page", HTMLScriptElement).text);
  // If both texts are missing, the page's reason is about the input.
  const answerFault = page.input ? page.reason : `${page.answer_name} could not be read`;
  /** @type {(name: string, text: string | null, readFault: string) => import("./text.js").Source} */
  const source = (name, text, readFault) => (text === null ? { name, text: "", readFault } : { name, text });
  return {
    input: source(page.input_name, page.input, page.reason),
    answer: { ...source(page.answer_name, page.answer, answerFault), encodingFault: page.encoding_fault },
  };
}

connectControls();
connectBoard();
connectDialog(() => held, show);
listenForSources((given) => show(withNewTexts(held, given)));
element("clear", HTMLButtonElement).addEventListener("click", () => show(withoutOlder(held)));
show(textsInPage());
