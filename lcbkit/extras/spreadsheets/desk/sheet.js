// Picking a range of cells, by a drag or with the arrow keys, Shift and Enter.

const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

function render({ model, el }) {
  const keyword = make("select", { ariaLabel: "What the cells hold" });
  keyword.append(...model.get("keywords").map((name) => new Option(name.replaceAll("_", " "), name)));
  const [hint, chosen] = [make("div"), make("b", { role: "status" })];
  hint.append("Cells that were read are lit. To choose cells, drag over the ", keyword, " or use the arrows, Shift and Enter. ", chosen);
  const frame = make("div", { className: "lcb-cells", tabIndex: 0, role: "application", ariaLabel: "The file's cells" });
  frame.dataset.lmSuppressShortcuts = "true"; // or JupyterLab takes the arrows and Enter
  el.append(hint, frame);

  let grid = [];
  let [from, to] = [[0, 0], [0, 0]];
  const at = ([row, column]) => grid[row][column];
  const between = (k, axis) => (k - from[axis]) * (k - to[axis]) <= 0;
  const range = () => `${at(from).dataset.cell}:${at(to).dataset.cell}`;
  const send = () => model.send({ keyword: keyword.value, cells: range() });
  const placeOf = (cell) => [cell.parentElement.sectionRowIndex, cell.cellIndex - 2];

  function select(place, extend) {
    [from, to] = [extend ? from : place, place];
    grid.forEach((cells, row) => cells.forEach((cell, column) => cell.classList.toggle("picked", between(row, 0) && between(column, 1))));
    chosen.textContent = range();
    at(to).scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  frame.onpointerdown = (event) => {
    const cell = event.target.closest("td");
    if (!cell || event.button) return;
    select(placeOf(cell), event.shiftKey);
    frame.setPointerCapture(event.pointerId);
  };
  frame.onpointermove = (event) => {
    if (!frame.hasPointerCapture(event.pointerId)) return;
    // Past an edge, the cells scroll on.
    const box = frame.getBoundingClientRect();
    const within = (x, low, high) => Math.min(Math.max(x, low + 1), high - 2);
    const x = within(event.clientX, box.left, box.left + frame.clientWidth);
    const y = within(event.clientY, box.top, box.top + frame.clientHeight);
    frame.scrollBy(event.clientX - x, event.clientY - y);
    const cell = document.elementFromPoint(x, y)?.closest("td");
    if (cell && frame.contains(cell)) select(placeOf(cell), true);
  };
  frame.onpointerup = (event) => {
    // A mere click on a cell is no demand, but it may be a cost.
    const one = at(from) === at(to) && ["demand", "period"].includes(keyword.value);
    if (frame.hasPointerCapture(event.pointerId) && !one) send();
  };
  frame.onkeydown = (event) => {
    const step = STEPS[event.key];
    if (!step && event.key !== "Enter") return;
    event.preventDefault();
    event.stopPropagation();
    if (!step) return send();
    const [row, column] = [to[0] + step[0], to[1] + step[1]];
    if (grid[row]?.[column]) select([row, column], event.shiftKey);
  };
  frame.onfocus = () => frame.matches(":focus-visible") && select(to, true);

  function show() {
    hint.hidden = frame.hidden = !model.get("value");
    if (!model.get("value")) keyword.value = "demand"; // a new file is on its way
    frame.innerHTML = model.get("value");
    grid = [...frame.querySelectorAll("tbody tr")].map((row) => [...row.querySelectorAll("td")]);
    if (!grid[to[0]]?.[to[1]] || !grid[from[0]]?.[from[1]]) [from, to] = [[0, 0], [0, 0]];
    chosen.textContent = "";
    const first = frame.querySelector(".demand");
    if (!first) return;
    const hidden = (start, scrolled, size) => start < scrolled || start > scrolled + size - 20;
    if (hidden(first.offsetTop, frame.scrollTop, frame.clientHeight)) frame.scrollTop = first.offsetTop - 60;
    if (hidden(first.offsetLeft, frame.scrollLeft, frame.clientWidth)) frame.scrollLeft = first.offsetLeft - 120;
  }
  model.on("change:value", show);
  show();
  return () => model.off("change:value", show);
}

export default { render };
