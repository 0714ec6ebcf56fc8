// Brings a page to life: its pictures as they come near, its lecture, and its exercises.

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

// One number may be 2,217 or 0,5 or 2/3. In a list, commas part the numbers.
function numbers(text, list) {
  text = text.replaceAll("−", "-").replace(/\s*\/\s*/g, "/").trim();
  if (!list) text = /^-?[1-9]\d{0,2}(,\d{3})+$/.test(text) ? text.replaceAll(",", "") : text.replace(",", ".");
  const parts = text.split(/[\s,;()[\]{}]+/).filter(Boolean);
  return parts.map((part) => part.split("/").map(Number).reduce((a, b) => a / b));
}

for (const form of document.querySelectorAll(".lcb-answer")) {
  const { replies, hint, tolerance } = JSON.parse(form.dataset.key);
  const [input, , output] = form.elements;
  const list = Array.isArray(replies[0][0]);
  input.oninput = () => (output.value = "");
  form.onsubmit = (event) => {
    event.preventDefault();
    const given = numbers(input.value, list);
    const same = (known) => known.length === given.length && known.every((v, k) => Math.abs(v - given[k]) <= tolerance);
    const reply = replies.find(([known]) => same([known].flat()));
    const unread = !given.length || given.some(Number.isNaN);
    output.value = unread ? `Type ${list ? "numbers, with commas between them" : "a number"}.` : (reply?.[1] ?? hint);
    output.className = reply === replies[0] ? "lcb-right" : "";
  };
}

// What scrolls sideways must be in reach of the keyboard.
const wide = new ResizeObserver((entries) => {
  for (const { target } of entries) if (target.scrollWidth > target.clientWidth) target.tabIndex = 0;
});
document.querySelectorAll("pre, .table-wrapper, .math-wrapper, .text_html, .text_html > div").forEach((el) => wide.observe(el));

// Sphinx gives the menu's headings no level.
document.querySelectorAll(".caption[role=heading]").forEach((el) => el.setAttribute("aria-level", 2));
