// What explorers need of the page around them: to be in view, to keep their keys, and to say when
// their kernel has gone. Outside JupyterLab and Notebook 7, the first finds no cells, and does nothing.

const MARGIN = 6; // pixels
const MODIFIERS = ["Shift", "Control", "Meta", "Alt"];
const RUN_BUTTON = "[data-command='notebook:run-cell-and-select-next']";

const activeCell = (near) => near.closest(".jp-NotebookPanel")?.querySelector(".jp-Cell.jp-mod-active");
const box = (node) => node.getBoundingClientRect();

// Scrolls as little as shows the cell's output, and above it as much as there is room for.
function reveal(cell) {
  const [output, scroller] = [cell.querySelector(".lcb-explorer, .lcb-figure"), cell.closest(".jp-WindowedPanel-outer")];
  if (!output || !scroller) return;
  const [top, bottom] = [box(scroller).top + MARGIN, box(scroller).top + scroller.clientHeight - MARGIN];
  if (box(cell).top > bottom || box(cell.nextElementSibling ?? cell).bottom < top) return; // the reader is elsewhere
  const question = [...(cell.previousElementSibling?.querySelectorAll("blockquote") ?? [])].at(-1);
  const end = box(output).bottom;
  const first = [question, cell].find((node) => node && end - box(node).top <= bottom - top) ?? output;
  scroller.scrollTop += Math.min(box(first).top - top, Math.max(0, end - bottom));
}

// JupyterLab scrolls on to the next cell before the output has come. So follow the cell that the
// reader has run, as its output grows, until they do anything else.
function followRuns(model, listen) {
  const growth = new ResizeObserver(([{ target }]) => reveal(target));
  const follow = (cell) => cell && growth.observe(cell);
  let heard = false;
  function hear(event) {
    if (MODIFIERS.includes(event.key)) return;
    heard = true;
    growth.disconnect();
    const runs = event.key === "Enter" ? event.shiftKey || event.ctrlKey || event.metaKey : event.target.closest?.(RUN_BUTTON);
    if (runs) follow(activeCell(event.target));
  }
  for (const kind of ["keydown", "pointerdown", "wheel"]) listen(kind, hear);

  // The key that ran the kit's first cell came before this script. Run All leaves other cells waiting.
  model.on("msg:custom", () => {
    const cell = activeCell(document.activeElement)?.previousElementSibling;
    const running = [...(cell?.parentElement.children ?? [])].filter((each) => each.querySelector(".jp-InputPrompt")?.textContent === "[*]:");
    if (!heard && running.every((each) => each === cell)) follow(cell);
  });
}

function keepKeys(listen) {
  // To JupyterLab a letter or a digit is a command: 00 restarts the kernel, and dd deletes the cell.
  listen("keydown", (event) => {
    const typed = /^\S$/.test(event.key) && !event.ctrlKey && !event.metaKey;
    if (typed && event.target.closest?.(".lcb-explorer")) event.stopPropagation();
  });
  // A number box is a text box, which has no arrow keys of its own.
  listen("keydown", (event) => {
    const [input, step] = [event.target, { ArrowUp: 1, ArrowDown: -1 }[event.key]];
    if (!step || !input.matches?.(".lcb-number input")) return;
    event.preventDefault();
    const next = Number(input.value) + step;
    if (Number.isFinite(next)) input.value = Number(next.toPrecision(15));
    input.dispatchEvent(new Event("change", { bubbles: true }));
  });
  // The number beside a slider would take 0,5 for 0, so it is only for reading.
  listen("beforeinput", (event) => event.target.closest?.(".lcb-explorer .widget-readout") && event.preventDefault());
}

// Returns a function that stops watching.
function watchKernel({ kernel }, explorers) {
  let gone = false;
  function look() {
    gone ||= kernel.isDisposed || ["restarting", "autorestarting", "terminating", "dead"].includes(kernel.status);
    const dead = gone || kernel.connectionStatus !== "connected";
    for (const explorer of document.querySelectorAll(explorers)) {
      explorer.querySelector(":scope > .lcb-notice")?.remove();
      for (const part of explorer.children) part.inert = dead;
      if (!dead) continue;
      const why = gone ? "Python has stopped or restarted." : "The connection to Python is lost.";
      const remedy = explorer.closest(".jp-NotebookPanel") ? "Run the cell again." : "Load the page again.";
      const notice = { className: "lcb-notice", role: "alert", textContent: `${why} ${remedy}` };
      explorer.append(Object.assign(document.createElement("div"), notice));
    }
  }
  const signals = kernel ? [kernel.statusChanged, kernel.connectionStatusChanged] : [];
  signals.forEach((signal) => signal.connect(look));
  return () => signals.forEach((signal) => signal.disconnect(look));
}

function initialize({ model }) {
  const listening = new AbortController();
  const listen = (kind, hear) => addEventListener(kind, hear, { capture: true, signal: listening.signal });
  followRuns(model, listen);
  keepKeys(listen);
  const own = `.${model.get("kernel_class")}`;
  const unwatch = watchKernel(model.widget_manager, `${own}:not(${own} *)`);
  return () => (listening.abort(), unwatch());
}

export default { initialize };
