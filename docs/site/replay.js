// Replays an explorer's recorded states, through the module that shows live pictures.

import { add, picture } from "../../lcbkit/explorers/picture.js";
import { clicker } from "../../lcbkit/extras/teaching/clicker.js";
import { fitScene } from "../../lcbkit/extras/teaching/fit.js";

const PACE = 1800; // milliseconds for a step, in play
const loaded = new Map();

export function load(src) {
  if (!loaded.has(src)) {
    const script = add(document.head, "script", { src });
    loaded.set(src, new Promise((done, fail) => {
      script.onload = () => done(script.content);
      script.onerror = () => (loaded.delete(src), fail(new Error(`Could not load ${src}`)));
    }));
  }
  return loaded.get(src);
}

const button = (parent, textContent, onclick, look = "") =>
  Object.assign(add(parent, "button", { class: look }), { textContent, onclick });

// Fills `el`, and returns a function that sets the first slider. `moved` hears that slider's value.
export async function replay(el, recording, moved = () => {}) {
  const box = document.createElement("div");
  const controls = add(box, "div", { class: "lcb-controls" });
  const pictures = add(box, "div", { class: "lcb-pictures" });
  const sentence = add(box, "p", { class: "lcb-sentence", role: "status" });
  const note = add(box, "p", { class: "lcb-lacks", role: "status" });
  const [shows, seen] = [[], []];
  let [at, state, timer] = [0];

  function lacks(what) {
    note.innerHTML = what && `${what} needs <a href="kit.html">the live kit</a>.`;
  }

  async function go(to) {
    const now = recording.values[(at = to)];
    sliders.forEach((show, place) => show(now[place]));
    let next;
    try {
      next = await load(recording.states[to]);
      await Promise.all(next.frames.map(({ src }) => Object.assign(new Image(), { src }).decode()));
    } catch {
      note.textContent = "The next picture could not be loaded, so this one is out of date.";
      return;
    }
    if (at !== to) return;
    state = next;
    sentence.textContent = state.text;
    lacks(recording.lacks);
    const width = state.frames.reduce((sum, { size }) => sum + size[0], 0);
    el.style.cssText = `--width:${width}px;--shape:${width / state.frames[0].size[1]}`;
    state.frames.forEach((frame, k) => {
      shows[k] ??= canvas(k, frame);
      shows[k]({ ...frame, seen: seen[k] ?? 0 });
    });
    moved(now[0]);
  }

  function canvas(k, { size }) {
    return picture(add(pictures, "div", { style: `--part:${size[0]}` }), ({ action, count }) => {
      shows[k]({ ...state.frames[k], seen: (seen[k] = count) });
      const to = state.moves[action];
      if (to === undefined) lacks("That click, at these values,");
      else go(to);
    });
  }

  // A slider keeps what has been clicked, where that was recorded.
  function slide(place, value) {
    const wanted = recording.values[at].with(place, value);
    const find = (n) => recording.values.findIndex((v) => `${v.slice(0, n)}` === `${wanted.slice(0, n)}`);
    go(find(wanted.length) < 0 ? find(sliders.length) : find(wanted.length));
  }

  if (recording.steps) {
    const last = recording.states.length - 1;
    const step = (by) => slide(0, Math.max(0, Math.min(last, recording.values[at][0] + by)));
    const stop = () => ((timer = clearInterval(timer)), (play.textContent = "Play"));
    button(controls, "◀ Back", () => (stop(), step(-1)));
    button(controls, "Forward ▶", () => (stop(), step(1)), "lcb-main");
    const play = button(controls, "Play", () => {
      if (timer) return stop();
      step(recording.values[at][0] === last ? -last : 1);
      play.textContent = "Pause";
      timer = setInterval(() => (recording.values[at][0] < last && el.isConnected ? step(1) : stop()), PACE);
    });
  }
  const sliders = recording.sliders.map(([name, values], place) => {
    const label = add(controls, "label");
    label.append(name);
    const input = add(label, "input", { type: "range", max: values.length - 1, "aria-label": name });
    const readout = add(label, "b");
    input.oninput = () => slide(place, values[input.value]);
    return (value) => {
      input.value = values.indexOf(value);
      input.ariaValueText = readout.textContent = value;
    };
  });
  const enlarge = button(box, "Enlarge", () => {
    enlarge.textContent = pictures.classList.toggle("lcb-large") ? "Fit to the screen" : "Enlarge";
  }, "lcb-enlarge");

  await go(0);
  if (state) el.replaceChildren(box);
  return (value) => slide(0, value);
}

// The lecture. `presses` has what is on show after each press of Page Down.
export function talk(el, presses) {
  const stage = add(el, "div");
  const [title, scene, words] = ["title", "scene", "words"].map((part) => add(stage, "div", { class: `lcb-${part}` }));
  const board = Object.assign(document.createElement("div"), { className: "lcb-written", tabIndex: 0 });
  const starts = presses.filter((press, k) => press.screen !== presses[k - 1]?.screen); // of each screen
  words.ariaLive = "polite";
  let [at, recording, going] = [0];

  function turn(to) {
    const press = presses[(at = Math.max(0, Math.min(presses.length - 1, to)))];
    title.innerHTML = press.title.replaceAll("h1>", "h2>");
    words.innerHTML = press.words;
    position.show(`${press.screen} of ${starts.length}`);
    position.remember(press.address);
    if (press.recording !== recording) {
      scene.replaceChildren();
      const [own, place] = [(recording = press.recording), press.recording && add(scene, "div", { class: "lcb-replay" })];
      // The stepper's own controls move the lecture too.
      const moved = (step) => {
        const stepped = presses.findIndex((each) => each.recording === own && each.step === step);
        if (place.go && place.isConnected && stepped >= 0 && presses[at].step !== step) turn(stepped);
      };
      going = own && load(own).then(async (loaded) => (place.go = await replay(place, loaded, moved)));
    }
    board.innerHTML = press.board;
    if (press.board) scene.append(board);
    else board.remove();
    if (press.step !== null) going.then((go) => press === presses[at] && go(press.step));
  }

  const start = (screen) => presses.indexOf(starts[Math.max(1, Math.min(starts.length, screen)) - 1]);

  // As in the live lecture, the title counts before the number. A heading's own anchor is no place.
  function open(address) {
    if (!address || document.getElementById(address.slice(1))) return turn(at);
    const parts = new URLSearchParams(address.slice(1));
    const first = starts.find(({ name }) => name === parts.get("title")) ?? starts[parts.get("screen") - 1];
    if (!first) position.notify("The lecture is at its start, because the address names none of its screens.");
    const exact = presses.findIndex((press) => press.address === address);
    turn(exact < 0 ? start(first?.screen ?? 1) : exact);
  }

  const position = clicker(stage, (way) => {
    if (way === "reset") recording = undefined;
    turn({ next: at + 1, back: at - 1, first: 0, last: start(starts.length), reset: at }[way] ?? start(Number(way)));
  }, open, true);
  position.list(starts.map(({ name }) => name));
  if (document.fullscreenEnabled) {
    button(stage.querySelector(".lcb-clicker"), "Full screen", () => (document.fullscreenElement ? document.exitFullscreen() : el.requestFullscreen()));
  }
  fitScene(scene);
  open(location.hash);
}
