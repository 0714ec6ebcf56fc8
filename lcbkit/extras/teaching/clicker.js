// The lecture's keys and buttons, and fitting it to the window.

const TURNS = { PageDown: "next", PageUp: "back", Home: "first", End: "last", r: "reset", R: "reset" };
const BUTTONS = [["reset", "Reset", "Reset (R)"], ["back", "◀", "Back (Page Up)"], ["next", "▶", "Next (Page Down)"]];

const LARGEST = 1.3; // how far a board's formulas may be magnified

// A board scales its content to the room that it is given: an instance's numbers are of any length.
class BoardElement extends HTMLElement {
  sizes = new ResizeObserver(() => {
    const { offsetWidth, offsetHeight } = this.firstElementChild;
    this.style.setProperty("--lcb-fit", Math.min(LARGEST, this.clientWidth / offsetWidth, this.clientHeight / offsetHeight));
  });
  connectedCallback() {
    this.sizes.observe(this);
    this.sizes.observe(this.firstElementChild);
  }
  disconnectedCallback() {
    this.sizes.disconnect();
  }
}
if (!customElements.get("lcb-board")) customElements.define("lcb-board", BoardElement);

// With `alone`, the stage fills the window, and hears every key.
export function clicker(el, send, alone) {
  const append = (parent, tag, properties) => Object.assign(parent.appendChild(document.createElement(tag)), properties);
  const root = append(el, "div", { className: "lcb-clicker" });
  const position = append(root, "span");
  for (const [turn, textContent, title] of BUTTONS) {
    append(root, "button", { title, textContent, onclick: () => send(turn) }).setAttribute("aria-label", title);
  }

  function keys(event) {
    const { key, target } = event;
    const typing = target.matches?.("input, textarea") && !key.startsWith("Page");
    const sliding = target.matches?.("[role=slider]") && ["Home", "End"].includes(key);
    const outside = !alone && !el.closest(".lcb-stage")?.contains(target);
    if (!TURNS[key] || typing || sliding || outside || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    event.stopPropagation();
    send(TURNS[key]);
  }

  function fit() {
    const zoom = Math.min(innerWidth / 1024, innerHeight / 576);
    if (alone) document.documentElement.style.setProperty("--lcb-zoom", zoom);
  }

  const listening = new AbortController();
  addEventListener("keydown", keys, { capture: true, signal: listening.signal });
  addEventListener("resize", fit, { signal: listening.signal });
  fit();
  return { show: (text) => (position.textContent = text), end: () => listening.abort() };
}

// The widget's script has tex.js before this one.
function renderClicker({ model, el }) {
  const mathJax = model.widget_manager.rendermime?.latexTypesetter; // JupyterLab's own, or Voilà's
  useMathJax(mathJax && ((node) => mathJax.typeset(node)));
  for (const font of document.fonts) if (font.family.includes("MJX")) font.load().catch(() => {});

  const slips = Object.assign(el.appendChild(document.createElement("div")), { className: "lcb-slips" });
  const { show, end } = clicker(el, (turn) => (slips.replaceChildren(), model.send(turn)), model.get("alone"));
  showSlips(slips, model.get("formulas"));
  model.on("change:formulas", () => showSlips(slips, model.get("formulas")));
  model.on("change:position", () => show(model.get("position")));
  show(model.get("position"));
  return end;
}

export default { render: renderClicker };
