// Lays a picture's spots over its image, and reports touches. It draws and computes nothing else.
// A frame is {src, alt, size, spots, seen}; figures/spots.py says what a spot is.

const SVG = "http://www.w3.org/2000/svg";
const REACH = 9; // how near an arc the pointer must be, in the picture's pixels
const TURNS = { PageDown: "next", PageUp: "back", Home: "first", End: "last", r: "reset", R: "reset" };

function set(node, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined) node.removeAttribute(name);
    else if (node.getAttribute(name) !== String(value)) node.setAttribute(name, value);
  }
  return node;
}

export function add(parent, tag, attributes = {}, space = "http://www.w3.org/1999/xhtml") {
  return set(parent.appendChild(document.createElementNS(space, tag)), attributes);
}

// Keeps one node for each spot from frame to frame, so that focus and a drag survive a redraw.
function keep(nodes, spots, make) {
  const ids = new Set(spots.map((spot) => spot.id));
  for (const [id, node] of nodes) if (!ids.has(id)) nodes.delete(id), node.remove();
  for (const spot of spots) {
    if (!nodes.has(spot.id)) nodes.set(spot.id, make());
    nodes.get(spot.id).spot = spot;
  }
  return spots.map((spot) => nodes.get(spot.id));
}

function outline({ shape, box: [x, y, w, h] }) {
  if (shape !== "arc") return `M${x} ${y}h${w}v${h}h${-w}z`;
  return `M${x} ${y + h}a${w / 2} ${h} 0 0 1 ${w} 0`;
}

function distance({ shape, box: [x, y, w, h] }, px, py) {
  if (shape !== "arc") return px >= x && px <= x + w && py >= y && py <= y + h ? 0 : Infinity;
  const [u, v] = [(px - x - w / 2) / (w / 2), (y + h - py) / h];
  const radius = Math.hypot(u, v);
  return v < 0 ? Infinity : 0.01 + (Math.abs(radius - 1) * radius) / Math.hypot(u / (w / 2), v / h);
}

// `send` receives {action, value, held, count}. Returns a function that shows a frame.
export function picture(el, send) {
  const root = add(el, "div", { class: "lcb-picture", "data-lm-suppress-shortcuts": "true" });
  const image = add(root, "img", { draggable: "false" });
  const svg = add(root, "svg", { role: "group", "aria-label": "Parts of the picture" }, SVG);
  const tip = add(root, "div", { class: "lcb-tip", hidden: "" });
  const [shapeNodes, barNodes] = [new Map(), new Map()];
  let [frame, shapes, pointed, drag, queue, sent] = [null, [], null, null, [], 0];

  // One touch is under way at a time, and a bar's later value replaces its earlier one.
  function touch(message) {
    const last = queue.at(-1);
    if (message && "value" in message && `${last?.action}` === `${message.action}`) queue.pop();
    if (message) queue.push(message);
    if (queue.length && frame.seen >= sent) send({ ...queue.shift(), count: (sent = frame.seen + 1) });
  }

  function say(text, x, y) {
    tip.hidden = !text;
    if (!text) return;
    tip.textContent = text;
    const [across, down] = [(100 * x) / frame.size[0], (100 * y) / frame.size[1]];
    const lift = y < 60 ? "22px" : "calc(-100% - 12px)";
    tip.style.cssText = `left:${across}%;top:${down}%;transform:translate(${-across}%,${lift})`;
  }

  function point(node, at) {
    const spot = (pointed = node)?.spot;
    for (const each of shapes) {
      each.classList.toggle("lcb-lit", each === node || (!!spot?.group && each.spot.group === spot.group));
    }
    svg.style.cursor = spot?.action ? "pointer" : "";
    const [x, y, w] = spot?.box ?? [];
    say(spot?.tip, ...(spot?.shape === "arc" && at ? at : [x + w / 2, y]));
  }

  function place(event) {
    const box = root.getBoundingClientRect();
    const zoom = frame.size[0] / box.width;
    return [(event.clientX - box.left) * zoom, (event.clientY - box.top) * zoom];
  }

  function pick(event) {
    const at = place(event);
    let [best, least] = [null, REACH * (event.pointerType === "touch" ? 2 : 1)];
    for (const node of shapes) {
      const gap = distance(node.spot, ...at);
      if (gap <= least) [best, least] = [node, gap];
    }
    point(best, at);
    return best;
  }

  const press = (node) => node?.spot?.action && touch({ action: node.spot.action });
  svg.onpointermove = svg.onpointerdown = pick;
  svg.onpointerleave = (event) => event.pointerType === "touch" || point(null);
  svg.onclick = (event) => press(event.detail ? pick(event) : event.target);
  svg.onmousedown = (event) => event.preventDefault(); // or the focus would pick another arc
  root.addEventListener("focusout", () => point(null));
  root.addEventListener("focusin", ({ target }) => shapes.includes(target) && point(target));
  root.addEventListener("keydown", (event) => {
    const { key, target } = event;
    if (key === "Escape") return point(null);
    const k = shapes.indexOf(target);
    const step = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[key];
    if (k < 0 || !(step || key === "Enter" || key === " ")) return;
    event.preventDefault(), event.stopPropagation();
    if (!step) return press(target);
    const ahead = step > 0 ? shapes.slice(k + 1) : shapes.slice(0, k).reverse();
    const sideways = key === "ArrowLeft" || key === "ArrowRight" || target.spot.row === undefined;
    const next = ahead.find((node) => sideways || node.spot.row !== target.spot.row);
    if (next) set(target, { tabindex: -1 }), set(next, { tabindex: 0 }).focus();
  });

  function bar() {
    const node = add(root, "div", { class: "lcb-bar", role: "slider", tabindex: 0 });
    const ghost = add(node, "div");

    // The ghost and the tip follow at once. The picture follows as fast as Python can.
    node.show = (value, level = value) => {
      const { box: [x, y, w, h], span: [low, high], tip: name } = node.spot;
      const share = (v) => Math.max(0, Math.min((y + h) / h, (v - low) / (high - low)));
      const [foot, head] = [share(0), share(level)].sort((a, b) => a - b);
      ghost.style.cssText = `bottom:${100 * foot}%;height:${100 * (head - foot)}%`;
      set(node, { "aria-valuenow": (node.value = value) });
      if (drag ? drag.node === node : node.matches(":hover, :focus-visible")) {
        say(`${name}: ${value.toLocaleString("en", { maximumFractionDigits: 6 })}`, x + w / 2, y + h - h * head);
      }
    };
    function change(level, held) {
      const { min, max, step, action } = node.spot;
      const bounded = (v) => Math.max(min, Math.min(max, v));
      const value = bounded(Number((Math.round(level / step) * step).toPrecision(12)));
      if (value !== node.value) touch({ action, value, held });
      node.show(value, held ? bounded(level) : value);
    }
    node.onpointerdown = (event) => {
      if (event.button) return;
      node.setPointerCapture(event.pointerId);
      drag = { node, y: place(event)[1], from: node.value, moved: false };
      node.classList.add("lcb-held"), node.show(node.value);
    };
    node.onpointermove = (event) => {
      if (drag?.node !== node) return drag || node.show(node.value);
      const { box, span } = node.spot;
      const rise = drag.y - place(event)[1];
      if ((drag.moved ||= Math.abs(rise) > 2)) change(drag.from + (rise * (span[1] - span[0])) / box[3], true);
    };
    node.onlostpointercapture = () => {
      if (drag?.moved) touch({ action: node.spot.action, value: node.value, held: false });
      drag = null;
      node.classList.remove("lcb-held"), node.show(node.value);
    };
    node.onpointerleave = () => drag || say();
    node.onfocus = () => node.show(node.value);
    node.onkeydown = (event) => {
      const { step, min, max } = node.spot;
      const by = { ArrowUp: step, ArrowRight: step, ArrowDown: -step, ArrowLeft: -step }[event.key];
      const to = by ? node.value + by : { Home: min, End: max }[event.key];
      if (to === undefined) return;
      event.preventDefault(), event.stopPropagation();
      change(to, false);
    };
    return node;
  }

  return function show(next) {
    const [width, height] = (frame = next).size;
    set(image, { src: frame.src, alt: frame.alt, width, height });
    set(svg, { viewBox: `0 0 ${width} ${height}` });
    const spots = frame.spots.map((spot, k) => ({ ...spot, id: `${spot.action ?? k}` }));
    const others = spots.filter((spot) => spot.shape !== "bar");
    shapes = keep(shapeNodes, others, () => add(svg, "path", { tabindex: -1 }, SVG));
    for (const node of shapes) {
      const { shape, tip: name, action, pressed } = node.spot;
      const role = action ? "button" : "img";
      set(node, { d: outline(node.spot), "data-shape": shape, role, "aria-label": name, "aria-pressed": action && pressed });
    }
    if (shapes.length && !svg.querySelector("[tabindex='0']")) set(shapes[0], { tabindex: 0 });
    if (pointed) point(pointed.isConnected ? pointed : null);
    const settled = frame.seen >= sent && !queue.length && !drag;
    for (const node of keep(barNodes, spots.filter((spot) => spot.shape === "bar"), bar)) {
      const { box: [x, y, w, h], tip: name, min, max, value } = node.spot;
      const sides = [x / width, y / height, w / width, h / height].map((share) => `${100 * share}%`);
      [node.style.left, node.style.top, node.style.width, node.style.height] = sides;
      set(node, { "aria-label": name, "aria-valuemin": min, "aria-valuemax": max, "aria-orientation": "vertical" });
      if (settled || node.value === undefined) node.show(value);
    }
    touch();
  };
}

// The lecture's keys and buttons. With `alone`, the stage fills the window, and hears every key.
export function clicker(el, send, alone) {
  const root = add(el, "div", { class: "lcb-clicker" });
  const position = add(root, "span");
  const buttons = [["reset", "Reset", "Reset (R)"], ["back", "◀", "Back (Page Up)"], ["next", "▶", "Next (Page Down)"]];
  for (const [turn, textContent, title] of buttons) {
    Object.assign(add(root, "button", { title, "aria-label": title }), { textContent, onclick: () => send(turn) });
  }
  function keys(event) {
    const { key, target } = event;
    const typing = target.matches?.("input, textarea, [role=slider]") && !key.startsWith("Page");
    const outside = !alone && !el.closest(".lcb-stage")?.contains(target);
    if (!TURNS[key] || typing || outside || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault(), event.stopPropagation();
    send(TURNS[key]);
  }
  function fit() {
    const zoom = Math.min(innerWidth / 1024, innerHeight / 576);
    if (alone) document.documentElement.style.setProperty("--lcb-zoom", zoom);
  }
  addEventListener("keydown", keys, true), addEventListener("resize", fit), fit();
  return {
    show: (text) => (position.textContent = text),
    end: () => (removeEventListener("keydown", keys, true), removeEventListener("resize", fit)),
  };
}

function render({ model, el }) {
  if (model.get("position") !== undefined) {
    const { show, end } = clicker(el, (turn) => model.send(turn), model.get("alone"));
    model.on("change:position", () => show(model.get("position")));
    show(model.get("position"));
    return end;
  }
  const show = picture(el, (message) => model.send(message));
  let [png, src] = [];
  function update() {
    if (png !== model.get("value")) {
      URL.revokeObjectURL(src);
      src = URL.createObjectURL(new Blob([(png = model.get("value"))], { type: "image/png" }));
    }
    show({ ...model.get("frame"), src });
  }
  model.on("change:frame", update);
  model.on("msg:custom", ({ copy }) => navigator.clipboard?.writeText(copy).catch(() => {}));
  update();
  return () => URL.revokeObjectURL(src);
}

export default { render };
