// Marks a typed answer as `lcb.check` does, with functions of the same names.

function readings(text, patterns) {
  const plain = text.replaceAll("−", "-").trim().replace(/\s+/g, " ");
  const marks = /^-?\d+\.\d*[1-9]$/.test(plain) ? ["."] : [".", ","];
  const fitting = marks.filter((mark) => new RegExp(`^(?:${patterns[mark]})$`).test(plain));
  const values = fitting.map((mark) => Number(plain.replace(new RegExp(`[^\\deE+\\-${mark}]`, "g"), "").replace(",", ".")));
  return values.filter(Number.isFinite);
}

function fractions(text, patterns) {
  const [top, ...bottom] = text.split("/");
  const divisors = readings(bottom.length ? bottom.join("/") : "1", patterns).filter(Boolean);
  return readings(top, patterns).flatMap((a) => divisors.map((b) => a / b));
}

// For each number in the text, the values that it may have.
function meanings(text, isList, patterns) {
  const bare = text.replace(/\s*\/\s*/g, "/").replace(/^[()[\]{} ]+|[()[\]{} ]+$/g, "");
  const parts = isList ? bare.split(bare.includes(";") ? ";" : /[\s,]+/) : [text];
  return parts.map((part) => fractions(part, patterns));
}

export function ask(form) {
  const { replies, wrong, unread, anyOrder, tolerance, patterns } = JSON.parse(form.dataset.key);
  const [input, , output] = form.elements;
  input.oninput = () => (output.value = "");
  form.onsubmit = (event) => {
    event.preventDefault();
    const given = meanings(input.value, Array.isArray(replies[0][0]), patterns);
    if (anyOrder) given.sort((a, b) => a[0] - b[0]);
    const isGiven = (known) => known.length === given.length && known.every((value, k) => given[k].some((each) => Math.abs(each - value) <= tolerance));
    const reply = replies.find(([known]) => isGiven([known].flat()));
    output.value = reply?.[1] ?? (given.every((values) => values.length) ? wrong : unread);
    output.className = reply === replies[0] ? "lcb-right" : "";
  };
}
