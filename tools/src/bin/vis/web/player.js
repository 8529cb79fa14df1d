// Plays the scene that page.html holds. scene.rs describes its fields.

/** @typedef {{group: number, hue: number, goal: number[], track: number[][]}} Robot */
/** @typedef {{robots: Robot[], commands: {text: string, is_group: boolean}[]}} Scene */

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
function element(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page lacks #${id}`);
  return found;
}

/** @type {Scene} */
const scene = JSON.parse(element("scene", HTMLScriptElement).text);
const lastTime = scene.commands.length;
const slider = element("slider", HTMLInputElement);
const playButton = element("play", HTMLButtonElement);
const timeline = element("timeline", HTMLCanvasElement);
const markers = [...element("robots", SVGGElement).children];
const goals = [...element("goals", SVGGElement).children];

/** Commands done; between two of them while playing. */
let time = 0;
/** @type {number | undefined} */
let animation;
/** @type {number | undefined} */
let pinnedRobot;

/**
 * @param {Robot} robot
 * @param {number} moment
 * @returns {number[]} x and y
 */
function positionAt({ track }, moment) {
  const next = track.findIndex((point) => point[0] > moment);
  if (next < 0) return track[track.length - 1].slice(1);
  const [from, to] = [track[next - 1], track[next]];
  return [1, 2].map((axis) => from[axis] + ((to[axis] - from[axis]) * (moment - from[0])) / (to[0] - from[0]));
}

/** @param {number} moment */
function show(moment) {
  time = Math.max(0, Math.min(lastTime, moment));
  const done = Math.ceil(time);
  let home = 0;
  scene.robots.forEach((robot, number) => {
    const position = positionAt(robot, time);
    markers[number].setAttribute("transform", `translate(${position.join(" ")})`);
    if (position.join() === robot.goal.join()) home += 1;
  });
  slider.valueAsNumber = done;
  const command = scene.commands[done - 1];
  element("command", HTMLElement).textContent = command
    ? `Command ${done} of ${lastTime}: ${command.text} (${command.is_group ? "group" : "individual"})`
    : `Start: ${lastTime} commands to come`;
  element("status", HTMLElement).textContent = `${home} of ${scene.robots.length} robots home`;
}

function pause() {
  if (animation !== undefined) cancelAnimationFrame(animation);
  animation = undefined;
  playButton.textContent = "Play";
}

/** @param {number} moment */
function jump(moment) {
  pause();
  show(Math.round(moment));
}

function togglePlay() {
  if (animation !== undefined) return jump(Math.ceil(time));
  if (time === lastTime) show(0);
  playButton.textContent = "Pause";
  let before = performance.now();
  const advance = () => {
    const now = performance.now();
    show(time + ((now - before) / 1000) * Number(element("speed", HTMLSelectElement).value));
    before = now;
    if (time === lastTime) pause();
    else animation = requestAnimationFrame(advance);
  };
  animation = requestAnimationFrame(advance);
}

/** @param {number | undefined} number */
function showPath(number) {
  const robot = number === undefined ? undefined : scene.robots[number];
  const path = element("path", SVGPolylineElement);
  path.setAttribute("points", robot?.track.map((point) => point.slice(1).join()).join(" ") ?? "");
  path.setAttribute("stroke", `hsl(${robot?.hue ?? 0},65%,40%)`);
  element("chosen", HTMLElement).textContent = robot
    ? `Robot ${number}, group ${robot.group}: from (${robot.track[0][2]}, ${robot.track[0][1]}) ` +
      `to its goal (${robot.goal[1]}, ${robot.goal[0]})`
    : "";
}

/** Group commands fill the upper row and individual ones the lower, so colour is not the only cue. */
function drawTimeline() {
  timeline.width = Math.max(1, Math.min(lastTime, 2000));
  const scale = timeline.width / lastTime;
  const pen = timeline.getContext("2d");
  if (!pen) return;
  scene.commands.forEach((command, index) => {
    pen.fillStyle = command.is_group ? "#3b6fd4" : "#d43b5a";
    pen.fillRect(Math.floor(index * scale), command.is_group ? 0 : 1, 1, 1);
  });
}

/** @type {Record<string, () => void>} */
const keys = {
  ArrowLeft: () => jump(Math.ceil(time) - 1),
  ArrowRight: () => jump(Math.floor(time) + 1),
  Home: () => jump(0),
  End: () => jump(lastTime),
  " ": togglePlay,
};

document.addEventListener("keydown", (event) => {
  const isForBrowser = event.altKey || event.ctrlKey || event.metaKey || event.target instanceof HTMLSelectElement;
  if (isForBrowser || !(event.key in keys)) return;
  event.preventDefault();
  keys[event.key]();
});
playButton.addEventListener("click", togglePlay);
element("back", HTMLButtonElement).addEventListener("click", keys.ArrowLeft);
element("forward", HTMLButtonElement).addEventListener("click", keys.ArrowRight);
slider.addEventListener("input", () => jump(slider.valueAsNumber));
timeline.addEventListener("click", (event) => {
  const padding = parseFloat(getComputedStyle(timeline).paddingLeft);
  jump(Math.ceil(((event.offsetX - padding) / (timeline.clientWidth - 2 * padding)) * lastTime));
});
scene.robots.forEach((_, number) => {
  for (const shape of [markers[number], goals[number]]) {
    shape.addEventListener("mouseenter", () => showPath(number));
    shape.addEventListener("mouseleave", () => showPath(pinnedRobot));
    shape.addEventListener("click", () => {
      pinnedRobot = pinnedRobot === number ? undefined : number;
      showPath(pinnedRobot);
    });
  }
});

drawTimeline();
show(0);
