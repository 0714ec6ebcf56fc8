// What explorers need of the page around them: to be in view, to keep their keys and what was done
// to them, and to say when their kernel has gone. Each kernel runs this script for its own explorers.
// Outside JupyterLab and Notebook 7 there are no cells, and what concerns them does nothing.

const MARGIN = 6; // pixels
const MODIFIERS = ["Shift", "Control", "Meta", "Alt"];
const RUN_BUTTON = "[data-command='notebook:run-cell-and-select-next'], [data-command='runmenu:run']";

// That of the notebook around `near`, or else of the one on show. Other tabs have an active cell too.
function activeCell(near) {
  const cells = (near.closest?.(".jp-NotebookPanel") ?? document).querySelectorAll(".jp-Cell.jp-mod-active");
  return [...cells].find((cell) => cell.checkVisibility?.() ?? cell.offsetHeight);
}
const prompt = (cell) => cell.querySelector(".jp-InputPrompt")?.textContent;
const box = (node) => node.getBoundingClientRect();
const press = (node, key, keyCode) => node.dispatchEvent(new KeyboardEvent("keydown", { key, keyCode, bubbles: true, cancelable: true }));
const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

// Scrolls as little as shows `last` to its end. The first of `starts` that fits in with it shows too.
function reveal(last, ...starts) {
  const [cell, scroller] = [last?.closest(".jp-Cell"), last?.closest(".jp-WindowedPanel-outer")];
  if (!scroller) return;
  const [top, bottom] = [box(scroller).top + MARGIN, box(scroller).top + scroller.clientHeight - MARGIN];
  if (box(cell).top > bottom || box(cell.nextElementSibling ?? cell).bottom < top) return; // the reader is elsewhere
  const end = box(last).bottom;
  const first = starts.find((node) => node && end - box(node).top <= bottom - top) ?? last;
  scroller.scrollTop += Math.min(box(first).top - top, Math.max(0, end - bottom));
}

// A text cell shows whole. An explorer or a figure shows with the question above it, if there is room.
function revealCell(cell) {
  if (cell.matches(".jp-MarkdownCell")) return reveal(cell);
  const question = [...(cell.previousElementSibling?.querySelectorAll("blockquote") ?? [])].at(-1);
  reveal([...cell.querySelectorAll(".lcb-explorer, .lcb-figure")].find((node) => node.offsetHeight), question, cell);
}

// JupyterLab scrolls on to the next cell at once: past the top of a text, and before an output has
// come. So follow the cell that the reader has run, as it grows, until they do anything else.
function followRuns(model, listen) {
  let show;
  const growth = new ResizeObserver(() => requestAnimationFrame(() => show?.()));
  function follow(node, how = () => revealCell(node)) {
    if (!node) return;
    show = how;
    growth.observe(node);
    setTimeout(() => show?.(), 300); // on a busy computer, JupyterLab's own scroll can come late
  }
  let heard = false;
  function hear(event) {
    if (MODIFIERS.includes(event.key)) return;
    [heard, show] = [true, null];
    growth.disconnect();
    const runs = event.key === "Enter" ? event.shiftKey || event.ctrlKey || event.metaKey : event.target.closest?.(RUN_BUTTON);
    if (runs && !event.defaultPrevented) follow(activeCell(event.target));
  }
  for (const kind of ["keydown", "pointerdown", "wheel"]) listen(kind, hear);

  // What More or a folded answer opens may lie below the window's edge.
  listen("click", ({ target }) => {
    const opened = target.closest?.(".lcb-opens")?.closest(".lcb-explorer").lastElementChild ?? target.closest?.(".jp-Cell summary")?.parentElement;
    if (opened) follow(opened.closest(".jp-Cell"), () => opened.offsetHeight && reveal(opened));
  });

  // The key that ran the kit's first cell came before this script. Run All leaves other cells waiting.
  model.on("msg:custom", () => {
    // The dialog that asks whether to restart leaves the focus nowhere, and Shift+Enter dead.
    const active = activeCell(document.activeElement);
    if (document.activeElement === document.body) active?.focus({ preventScroll: true });
    if (heard || !active) return;
    const [before, running] = [active.previousElementSibling, [...active.parentElement.children].filter((each) => prompt(each) === "[*]:")];
    if (running.at(-1) === active) follow(active); // the cells are being run up to this one
    else if (running.every((each) => each === before)) follow(before);
  });
}

// A number box reports only a number that has changed, and only once it is left. This reports any.
function takeTyped(input) {
  if (input.dataset?.typed) input.dispatchEvent(new Event("change", { bubbles: true }));
}

// To run a cell again would replace its explorer. So once that is touched, Run only goes on.
// A cell's prompt names one run of it, and the kernel keeps the list through a reload of the page.
function keepTouched(model, listen, own) {
  for (const kind of ["pointerdown", "keydown", "drop"]) {
    listen(kind, ({ target }) => {
      const cell = target.closest?.(own)?.closest(".jp-Cell");
      if (!cell || model.get("touched").includes(prompt(cell))) return;
      model.set("touched", [...model.get("touched"), prompt(cell)]);
      model.save_changes();
    });
  }
  function keep(event, goOn) {
    const cell = activeCell(event.target);
    const explorer = cell?.querySelector(own);
    const isEdited = event.target.closest(".jp-InputArea-editor") || cell?.matches(".jp-mod-dirty, .jp-mod-multiSelected");
    if (!explorer || isEdited || !model.get("touched").includes(prompt(cell))) return;
    event.preventDefault();
    event.stopPropagation();
    if (!goOn) return;
    takeTyped(document.activeElement);
    explorer.parentElement.dataset.lcbKept = "Kept as you left it, while Python runs. Ctrl+Enter in this cell starts it afresh.";
    if (event.target.closest(".lm-Menu")) press(event.target, "Escape", 27);
    cell.focus({ preventScroll: true });
    press(cell, "ArrowDown", 40);
  }
  listen("keydown", (event) => {
    const isAlone = !event.ctrlKey && !event.metaKey && !event.altKey;
    if (event.key === "Enter" && event.shiftKey && isAlone && event.target.closest(".jp-NotebookPanel")) keep(event, true);
  });
  // The toolbar, the menu and an older JupyterLab's menu each act on another part of a click.
  for (const kind of ["mousedown", "pointerup", "mouseup", "click"]) {
    listen(kind, (event) => event.target.closest?.(RUN_BUTTON) && keep(event, kind === "click"));
  }
}

function keepKeys(listen, own) {
  const inBox = ({ target }) => target.matches?.(`${own} .lcb-number input`);
  // To JupyterLab a letter or a digit is a command: 00 restarts the kernel, and dd deletes the cell.
  listen("keydown", (event) => {
    const typed = /^\S$/.test(event.key) && !event.ctrlKey && !event.metaKey;
    if (typed && event.target.closest?.(own)) event.stopPropagation();
  });
  // A number box is a text box, which has no arrow keys of its own.
  listen("keydown", (event) => {
    const [input, step] = [event.target, { ArrowUp: 1, ArrowDown: -1 }[event.key]];
    if (!step || !inBox(event) || !input.value) return;
    event.preventDefault();
    const next = Number(input.value) + step;
    if (Number.isFinite(next)) input.value = Number(next.toPrecision(15));
    input.dispatchEvent(new Event("change", { bubbles: true }));
  });
  listen("input", (event) => inBox(event) && (event.target.dataset.typed = true));
  listen("change", (event) => inBox(event) && delete event.target.dataset.typed);
  listen("keyup", (event) => event.key === "Enter" && takeTyped(event.target));
  listen("focusout", (event) => takeTyped(event.target));
  // The number beside a slider would take 0,5 for 0, so it is only for reading.
  listen("beforeinput", (event) => event.target.closest?.(`${own} .widget-readout`) && event.preventDefault());
}

function notice(explorer, gone, remedy) {
  const why = gone ? "Python has stopped or restarted." : "The connection to Python is lost. If the kit was stopped, start it again.";
  const made = element("div", { className: "lcb-notice", role: "alert", textContent: `${why} ` });
  if (!explorer.closest(".jp-NotebookPanel")) made.append(element("button", { textContent: "Load the page again", onclick: () => location.reload() }));
  else if (gone) made.append(remedy);
  return made;
}

// Calls `ended` once the kernel has gone for good. Returns a function that stops watching.
function watchKernel(model, own, ended) {
  const { kernel } = model.widget_manager;
  const remedy = model.get("remedy");
  let gone = false;
  function look() {
    gone ||= kernel.isDisposed || ["restarting", "autorestarting", "terminating", "dead"].includes(kernel.status);
    const dead = gone || kernel.connectionStatus !== "connected";
    for (const explorer of document.querySelectorAll(`${own}:not(${own} *)`)) {
      explorer.querySelector(":scope > .lcb-notice")?.remove();
      for (const part of explorer.children) part.inert = dead;
      if (dead) explorer.append(notice(explorer, gone, remedy));
    }
    if (gone) ended();
  }
  const signals = kernel ? [kernel.statusChanged, kernel.connectionStatusChanged] : [];
  signals.forEach((signal) => signal.connect(look));
  return () => signals.forEach((signal) => signal.disconnect(look));
}

function initialize({ model }) {
  const listening = new AbortController();
  const listen = (kind, hear) => addEventListener(kind, hear, { capture: true, signal: listening.signal });
  const own = `.${model.get("kernel_class")}`;
  keepTouched(model, listen, own);
  followRuns(model, listen);
  keepKeys(listen, own);
  const unwatch = watchKernel(model, own, () => listening.abort());
  return () => (listening.abort(), unwatch());
}

export default { initialize };
