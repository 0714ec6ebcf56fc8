// Picking a range of cells: typed, by a drag, or with the arrow keys, Shift and Enter.

const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

function render({ model, el }) {
  const keyword = make("select", { ariaLabel: "What the cells hold" });
  keyword.append(...model.get("keywords").map((name) => new Option(name.replaceAll("_", " "), name)));
  const [hint, chosen] = [make("div", { className: "lcb-ranges" }), make("b", { role: "status" })];
  const boxes = Object.entries({ demand: "Demand cells", period: "Period cells" }).map(([name, label]) => {
    const box = make("input", { name, onchange: () => model.send({ keyword: name, cells: box.value }) });
    box.onkeyup = (event) => event.key === "Enter" && box.onchange(); // JupyterLab takes the key's press
    box.onblur = () => (box.value = model.get("reading").typed?.[name] ?? ""); // it may be refused
    hint.appendChild(make("label")).append(label, box);
    return box;
  });
  hint.append("Type a range, or drag over the ", keyword, " ", chosen);
  const title = "Lit cells were read. To choose cells, drag, or use the arrows, Shift and Enter.";
  const frame = make("div", { className: "lcb-cells", tabIndex: 0, role: "application", ariaLabel: "The file's cells", title });
  frame.dataset.lmSuppressShortcuts = "true"; // or JupyterLab takes the arrows and Enter
  el.append(hint, frame);

  // The corners of the selection. Their cells may have been scrolled out of the table since.
  let [from, to] = [null, null];
  const placeOf = (cell) => cell.dataset.place.split(",").map(Number);
  const range = () => `${from.dataset.cell}:${to.dataset.cell}`;
  const send = () => model.send({ keyword: keyword.value, cells: range() });

  function mark() {
    const [one, other] = [from, to].map(placeOf);
    const between = (k, axis) => (k - one[axis]) * (k - other[axis]) <= 0;
    for (const cell of frame.querySelectorAll("td")) cell.classList.toggle("picked", placeOf(cell).every(between));
    chosen.textContent = range();
  }
  function select(cell, extend) {
    [from, to] = [(extend && from) || cell, cell];
    mark();
    cell.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  let pointer, scrolling;
  function drag() {
    // Past an edge, the cells scroll on, even while the pointer is held still.
    const box = frame.getBoundingClientRect();
    const within = (x, low, high) => Math.min(Math.max(x, low + 1), high - 2);
    const x = within(pointer.clientX, box.left + frame.querySelector("th").offsetWidth, box.left + frame.clientWidth);
    const y = within(pointer.clientY, box.top + frame.querySelector("thead").offsetHeight, box.top + frame.clientHeight);
    frame.scrollBy(pointer.clientX - x, pointer.clientY - y);
    const cell = document.elementFromPoint(x, y)?.closest("td");
    if (cell && frame.contains(cell)) select(cell, true);
  }
  frame.onpointerdown = (event) => {
    const cell = event.target.closest("td");
    if (!cell || event.button) return;
    select(cell, event.shiftKey);
    frame.setPointerCapture(event.pointerId);
    [pointer, scrolling] = [event, setInterval(drag, 80)];
  };
  frame.onpointermove = (event) => frame.hasPointerCapture(event.pointerId) && drag((pointer = event));
  frame.onlostpointercapture = () => clearInterval(scrolling);
  frame.onpointerup = (event) => {
    // A mere click on a cell is no demand, but it may be a cost.
    const one = from?.dataset.cell === to?.dataset.cell && ["demand", "period"].includes(keyword.value);
    if (frame.hasPointerCapture(event.pointerId) && !one) send();
  };
  const near = ([down, right]) => {
    const [row, column] = placeOf(to ?? frame.querySelector("td"));
    return frame.querySelector(`[data-place="${row + down},${column + right}"]`);
  };
  frame.onkeydown = (event) => {
    const step = STEPS[event.key];
    if (!step && event.key !== "Enter") return;
    event.preventDefault();
    event.stopPropagation();
    if (!step) return to && send();
    if (near(step)) select(near(step), event.shiftKey);
  };
  frame.onfocus = () => frame.matches(":focus-visible") && select(near([0, 0]) ?? frame.querySelector("td"), true);

  // Python draws only the cells near the view, so it has to hear where that has gone.
  let asked;
  frame.onscroll = () => {
    const view = { top: frame.scrollTop, left: frame.scrollLeft };
    frame.classList.toggle("down", view.top > 0);
    frame.classList.toggle("right", view.left > 0);
    const isFar = (place) => place && Math.max(Math.abs(place.top - view.top), Math.abs(place.left - view.left)) > 200;
    if (isFar(asked ?? frame.firstChild?.dataset)) model.send((asked = view));
  };

  function draw() {
    if (!model.get("value")) {
      [keyword.value, from, to] = ["demand", null, null]; // a new file is on its way
      frame.scrollTo(0, 0);
    }
    hint.hidden = frame.hidden = !model.get("value");
    frame.innerHTML = model.get("value");
    if (chosen.textContent && to) mark();
  }
  function showReading() {
    const { typed, read, demand } = model.get("reading");
    for (const box of boxes) {
      box.placeholder = read?.[box.name] ?? "";
      if (!typed || box !== document.activeElement) box.value = typed?.[box.name] ?? "";
    }
    [chosen.textContent, asked] = ["", null];
    draw();
    const [top, bottom, left, right] = demand ?? [];
    if (bottom <= frame.scrollTop || top > frame.scrollTop + frame.clientHeight - 60) frame.scrollTop = top - 19;
    if (right <= frame.scrollLeft || left > frame.scrollLeft + frame.clientWidth - 230) frame.scrollLeft = left - 120;
    frame.onscroll();
  }
  model.on("change:value", draw);
  model.on("change:reading", showReading);
  showReading();
  return () => (model.off("change:value", draw), model.off("change:reading", showReading));
}

export default { render };
