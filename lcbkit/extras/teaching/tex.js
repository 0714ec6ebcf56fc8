// Has MathJax set each <lcb-tex>, whose label is its TeX. What MathJax cannot set is refused in place.

// The class outlives this module, of which each lecture has a copy.
class TexElement extends HTMLElement {
  static mathJax = new Promise((found) => (this.use = found)); // a function that sets a node's formulas

  connectedCallback() {
    this.done ??= this.typeset();
  }

  // Once MathJax has loaded, this ends before the browser paints, so that nothing flickers.
  async typeset() {
    const [tex, typeset] = [this.getAttribute("aria-label"), await TexElement.mathJax];
    this.textContent = this.matches(".lcb-block") ? `\\[${tex}\\]` : `\\(${tex}\\)`;
    await typeset?.(this);
    const fault = typeset ? this.fault() : "this page has no MathJax";
    if (fault) {
      this.textContent = this.dataset.slip = `Cannot set ${tex}: ${fault}.`;
      this.className = "lcb-refused";
      this.setAttribute("role", "alert");
      this.removeAttribute("aria-label");
    }
    this.classList.add("lcb-set");
  }

  // MathJax itself would show a faulty formula as it was typed, and an unknown command in red.
  fault() {
    const whole = this.childNodes.length === 1 && this.firstChild.localName === "mjx-container";
    if (!whole) return "it is not one formula";
    const error = this.querySelector("[data-mjx-error]")?.dataset.mjxError;
    const unknown = this.querySelector("mtext[mathcolor=red]")?.textContent;
    return error ?? (unknown && `${unknown} is an unknown command`);
  }
}
if (!customElements.get("lcb-tex")) customElements.define("lcb-tex", TexElement);

export const useMathJax = (typeset) => customElements.get("lcb-tex").use(typeset);
