// Fits titles, words, boards and panels into the room that the stage has for them.

const LEAST = 16; // pixels of the stage: the smallest words that the back row can read
const LARGEST = 1.3; // how far a board or a lecturer's widget may be magnified

const overflows = (box) => box.scrollHeight > box.clientHeight + 1 || box.scrollWidth > box.clientWidth + 1;
const room = (box, part) => Math.min(box.clientWidth / part.offsetWidth, box.clientHeight / part.offsetHeight);

// Calls `fit` whenever the element or its content changes size. `fit` returns whether it can be read.
class Fitted extends HTMLElement {
  sizes = new ResizeObserver(() => this.fit());
  connectedCallback() {
    for (const part of [this, ...this.children]) this.sizes.observe(part);
  }
  disconnectedCallback() {
    this.sizes.disconnect();
  }
}

// A board scales as a whole: an instance's numbers are of any length.
class BoardElement extends Fitted {
  fit() {
    const scale = Math.min(LARGEST, room(this, this.firstElementChild));
    this.style.setProperty("--lcb-fit", scale);
    return scale * parseFloat(getComputedStyle(this.firstElementChild.lastElementChild).fontSize) >= LEAST;
  }
}

// Words take smaller type. Those that are still too long scroll.
class WordsElement extends Fitted {
  fit() {
    Object.assign(this.style, { fontSize: "", overflow: "hidden" });
    let size = parseFloat(getComputedStyle(this).fontSize);
    while (overflows(this) && size > LEAST) this.style.fontSize = `${--size}px`;
    if (overflows(this)) this.style.overflow = "auto";
    return !overflows(this);
  }
}
if (!customElements.get("lcb-board")) customElements.define("lcb-board", BoardElement);
if (!customElements.get("lcb-fit")) customElements.define("lcb-fit", WordsElement);

// Scales a panel or a widget to the room that the words have left it.
export function fitScene(scene) {
  const sizes = new ResizeObserver(() => {
    const part = scene.querySelector(":scope > :only-child:not(.lcb-written)");
    if (part) part.style.scale = Math.min(part.matches(".lcb-own") ? LARGEST : 1, room(scene, part));
  });
  function watch() {
    sizes.disconnect();
    for (const part of [scene, ...scene.children]) sizes.observe(part);
  }
  new MutationObserver(watch).observe(scene, { childList: true });
  watch();
}

// Tries screens out of sight, each as [name, HTML]. Returns a sentence for each slip that it finds.
export async function findSlips(screens) {
  const trial = document.body.appendChild(document.createElement("div"));
  trial.style.cssText = "position:fixed;top:0;visibility:hidden";
  trial.innerHTML = screens.map(([, html]) => `<div class="lcb-trial">${html}</div>`).join("");
  await Promise.all([...trial.querySelectorAll("lcb-tex")].map((formula) => formula.done));
  await document.fonts.ready;
  const slips = screens.flatMap(([name], k) => {
    const all = (selector) => [...trial.children[k].querySelectorAll(selector)];
    const long = all("lcb-fit, lcb-board").filter((box) => !box.fit());
    const texts = long.map((box) => `${box.closest(".lcb-title") ? "The title is" : "The words are"} too long for the screen.`);
    return [...all("[data-slip]").map((part) => part.dataset.slip), ...texts].map((text) => `${name}: ${text}`);
  });
  trial.remove();
  return [...new Set(slips)];
}
