// Brings a page to life: its pictures as they come near, its lecture, and its exercises.

import { ask } from "./answers.js";
import { load, replay, talk } from "./replay.js";
import { useMathJax } from "../../lcbkit/extras/teaching/tex.js";

const near = new IntersectionObserver((entries) => {
  for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
    near.unobserve(target);
    load(target.dataset.recording).then((recording) => replay(target, recording));
  }
}, { rootMargin: "600px" });
document.querySelectorAll("[data-recording]").forEach((el) => near.observe(el));
document.querySelectorAll("[data-presses]").forEach(async (el) => {
  const [presses] = await Promise.all([load(el.dataset.presses), load("_static/mathjax/tex-chtml-full.js")]);
  await MathJax.startup.promise;
  useMathJax((node) => MathJax.typeset([node]));
  talk(el, presses);
});

document.querySelectorAll(".lcb-answer").forEach(ask);

// What scrolls sideways must be in reach of the keyboard.
const wide = new ResizeObserver((entries) => {
  for (const { target } of entries) if (target.scrollWidth > target.clientWidth) target.tabIndex = 0;
});
document.querySelectorAll("pre, .table-wrapper, .math-wrapper, .text_html, .text_html > div").forEach((el) => wide.observe(el));

// Sphinx gives the menu's headings no level.
document.querySelectorAll(".caption[role=heading]").forEach((el) => el.setAttribute("aria-level", 2));
