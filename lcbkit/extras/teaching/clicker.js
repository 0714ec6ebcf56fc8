// The lecture's keys, buttons and list of titles, and its place in the page's address.

const TURNS = { PageDown: "next", PageUp: "back", Home: "first", End: "last", r: "reset", R: "reset" };
const BUTTONS = [["reset", "Reset", "Reset (R)"], ["back", "◀", "Back (Page Up)"], ["next", "▶", "Next (Page Down)"]];
const TEXT_BOX = "textarea, input:not([type=checkbox], [type=radio], [type=range])";
const ADDRESS_PACE = 350; // milliseconds; Safari refuses more than 100 changes in 30 seconds

const append = (parent, tag, properties) => Object.assign(parent.appendChild(document.createElement(tag)), properties);

// `turn` receives one of the TURNS or a screen's number, and `open` an address that the user gives.
// With `alone`, the stage fills the window, hears every key, and has the address to itself.
export function clicker(el, turn, open, alone) {
  const root = append(el, "div", { className: "lcb-clicker" });
  const titles = append(el, "div", { className: "lcb-titles", popover: "auto" });
  const position = append(root, "button", { title: "Go to a screen (its number, then Enter)", popoverTargetElement: titles });
  const notices = append(el, "div", { className: "lcb-slips", role: "alert" });
  let [shown, typed, timer, written] = ["", "", 0, 0];

  function type(digits) {
    typed = digits;
    position.textContent = typed ? `Go to ${typed} ↵` : shown;
  }
  function send(way) {
    type("");
    notices.replaceChildren();
    titles.togglePopover(false);
    turn(way);
  }
  for (const [way, textContent, title] of BUTTONS) {
    append(root, "button", { title, textContent, className: `lcb-${way}`, onclick: () => send(way) }).setAttribute("aria-label", title);
  }

  // A control has keys of its own only if Tab has reached it, or until its text is entered.
  let [byTab, entered] = [false, null];
  function keys(event) {
    const { key, target } = event;
    if (key === "Tab") byTab = true;
    if (key === "Enter" && !typed && target.localName === "input") entered = target;
    if (event.ctrlKey || event.metaKey) entered = null; // such as Ctrl+A, to type over it
    const isOpen = byTab ? target.matches?.("input, textarea, select") : target.matches?.(TEXT_BOX) && target !== entered;
    const typing = isOpen && !key.startsWith("Page");
    const sliding = byTab && target.matches?.("[role=slider]") && ["Home", "End"].includes(key);
    const outside = !alone && !el.closest(".lcb-stage")?.contains(target);
    if (typing || sliding || outside || event.ctrlKey || event.metaKey || event.altKey) return;
    if (/^\d$/.test(key)) type((typed + key).slice(-3));
    else if (typed && key === "Enter") send(typed);
    else if (typed && ["Escape", "Backspace"].includes(key)) type("");
    else if (TURNS[key]) send(TURNS[key]);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  // The stage is 1024 pixels wide, and as high as the window allows, from 16:9 to 4:3.
  function fit() {
    const zoom = Math.min(innerWidth / 1024, innerHeight / 576);
    document.documentElement.style.setProperty("--lcb-zoom", zoom);
    document.documentElement.style.setProperty("--lcb-window", `${Math.min(768, innerHeight / zoom)}px`);
  }

  const listening = new AbortController();
  addEventListener("keydown", keys, { capture: true, signal: listening.signal });
  addEventListener("pointerdown", () => ([byTab, entered] = [false, null]), { capture: true, signal: listening.signal });
  for (const kind of ["input", "focusin"]) addEventListener(kind, () => (entered = null), { capture: true, signal: listening.signal });
  if (alone) {
    addEventListener("resize", fit, { signal: listening.signal });
    addEventListener("hashchange", () => (notices.replaceChildren(), open(location.hash)), { signal: listening.signal });
    fit();
  }
  return {
    show: (text) => ((shown = text), type(typed)),
    list(names) {
      titles.replaceChildren();
      names.forEach((name, k) => append(titles, "button", { textContent: `${k + 1}. ${name}`, onclick: () => send(`${k + 1}`) }));
    },
    remember(address) {
      clearTimeout(timer);
      const write = () => ((written = Date.now()), history.replaceState(history.state, "", address));
      timer = setTimeout(write, Math.max(0, written + ADDRESS_PACE - Date.now()));
    },
    notify: (textContent) => append(notices, "p", { textContent }),
    end: () => listening.abort(),
  };
}

// The widget's script has tex.js and fit.js before this one.
function renderClicker({ model, el }) {
  const mathJax = model.widget_manager.rendermime?.latexTypesetter; // JupyterLab's own, or Voilà's
  useMathJax(mathJax && ((node) => mathJax.typeset(node)));
  for (const font of document.fonts) if (font.family.includes("MJX")) font.load().catch(() => {});

  const [alone, open] = [model.get("alone"), (address) => model.send({ address })];
  const { show, list, remember, notify, end } = clicker(el, (way) => model.send(way), open, alone);
  function follow(name, use) {
    model.on(`change:${name}`, () => use(model.get(name)));
    use(model.get(name));
  }
  follow("position", show);
  follow("titles", list);
  follow("trials", async (trials) => (await findSlips(trials)).forEach(notify));

  // The page's address is read before it is written. The loading screen waits for `lcb-ready`.
  function ready() {
    if (alone && !el.matches(".lcb-ready")) model.on("change:address", () => remember(model.get("address")));
    el.classList.add("lcb-ready");
  }
  model.on("msg:custom", ({ refusal }) => {
    if (refusal) notify(refusal);
    remember(model.get("address"));
    ready();
  });
  if (alone && location.hash) open(location.hash);
  else ready();

  const attached = new ResizeObserver(() => {
    if (!el.isConnected) return;
    attached.disconnect();
    fitScene(el.closest(".lcb-stage").querySelector(".lcb-scene"));
  });
  attached.observe(el.firstElementChild);
  return end;
}

export default { render: renderClicker };
