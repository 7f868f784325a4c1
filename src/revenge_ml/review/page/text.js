// The text with its highlights, and the reader's mark. Offsets count code points, as Python's do.

const box = document.getElementById("text");
let letters = [], shown = {};
export let marked = null;

export function showText(text, mark) {
  shown = text;
  letters = Array.from(text.text);
  marked = mark;
  draw();
  const opening = box.querySelector(".marked") ?? box.querySelector(".passage");
  box.scrollTop = opening ? opening.offsetTop - box.clientHeight / 4 : 0;
}

function draw() {
  const spans = (shown.marks ?? []).map(span => [...span, "word"]);
  if (shown.passage) spans.push([...shown.passage, "passage"]);
  if (marked) spans.push([...marked, "marked"]);
  const edges = spans.flatMap(([start, end]) => [start, end]);
  const cuts = [...new Set([0, letters.length, ...edges])].sort((a, b) => a - b);
  box.replaceChildren(...cuts.slice(1).map((end, at) => {
    const piece = document.createElement("span");
    piece.className = spans.filter(span => span[0] < end && end <= span[1]).map(span => span[2]).join(" ");
    piece.textContent = letters.slice(cuts[at], end).join("");
    return piece;
  }));
}

function selected() {
  const selection = getSelection();
  if (selection.isCollapsed || !box.contains(selection.anchorNode) || !box.contains(selection.focusNode)) return null;
  const range = selection.getRangeAt(0), before = new Range();
  before.setStart(box, 0);
  before.setEnd(range.startContainer, range.startOffset);
  const start = Array.from(before.toString()).length, length = Array.from(range.toString()).length;
  return length ? [start, start + length] : null;
}

function sentences() {
  let start = 0;
  const found = [];
  for (const { segment } of new Intl.Segmenter("en", { granularity: "sentence" }).segment(shown.text)) {
    if (segment.trim()) found.push([start, start + Array.from(segment.trimEnd()).length]);
    start += Array.from(segment).length;
  }
  return found;
}

function mark(span) {
  marked = span;
  draw();
  box.querySelector(".marked")?.scrollIntoView({ block: "nearest" });
}

export function toggleMark() {
  mark(selected() ?? (marked ? null : shown.passage ?? sentences()[0]));
}

export function moveMark(step, extend = false) {
  if (!marked) return toggleMark();
  const all = sentences();
  const to = step > 0 ? all.find(([, end]) => end > marked[1]) : all.findLast(([start]) => start < marked[0]);
  if (to) mark(extend ? [marked[0], to[1]] : to);
}
