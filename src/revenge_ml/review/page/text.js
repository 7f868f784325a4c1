// The text with its highlights, and the reader's mark. Offsets count code points, as Python's do.
// They count Markdown's signs, which are in the page but hidden, and do not count quotations.

import { element } from "./side.js";

const box = document.getElementById("text");
let letters = [], shown = {};
export let marked = null;

const firstShown = kind => box.querySelector(`${kind}:not(.sign)`);

export function showText(text, mark) {
  shown = text;
  letters = Array.from(text.text);
  marked = mark;
  draw();
  const opening = firstShown(".marked") ?? firstShown(".passage");
  box.scrollTop = opening ? opening.offsetTop - box.clientHeight / 4 : 0;
}

export function wordsIn({ text, markup }, span) {
  const all = Array.from(text);
  for (const [start, end, style] of markup) if (style === "sign" && all[start] !== "~") all.fill("", start, end);
  return all.slice(...span).join("");
}

function draw() {
  const spans = [...shown.markup ?? [], ...(shown.marks ?? []).map(span => [...span, "word"])];
  if (shown.passage) spans.push([...shown.passage, "passage"]);
  if (marked) spans.push([...marked, "marked"]);
  const quotations = new Map(shown.quotations);
  const edges = spans.flatMap(([start, end]) => [start, end]);
  const cuts = [...new Set([0, letters.length, ...edges, ...quotations.keys()])].sort((a, b) => a - b);
  const pieces = new DocumentFragment();
  let open = [];
  spans.sort((a, b) => b[0] - a[0]);
  for (const [at, start] of cuts.entries()) {
    if (quotations.has(start)) pieces.append(element("span", quotations.get(start), "quotation"));
    if (start === letters.length) break;
    while (spans.at(-1)?.[0] === start) open.push(spans.pop());
    open = open.filter(([, end]) => end > start);
    pieces.append(element("span", letters.slice(start, cuts[at + 1]).join(""), open.map(span => span[2]).join(" ")));
  }
  box.replaceChildren(pieces);
}

function offsetOf(node, offset) {
  const before = new Range();
  before.setStart(box, 0);
  before.setEnd(node, offset);
  const copy = before.cloneContents();
  for (const quotation of copy.querySelectorAll(".quotation")) quotation.remove();
  return Array.from(copy.textContent).length;
}

function selected() {
  const selection = getSelection();
  if (selection.isCollapsed || !box.contains(selection.anchorNode) || !box.contains(selection.focusNode)) return null;
  const range = selection.getRangeAt(0);
  let start = offsetOf(range.startContainer, range.startOffset), end = offsetOf(range.endContainer, range.endOffset);
  while (start < end && !letters[start].trim()) start++;
  while (start < end && !letters[end - 1].trim()) end--;
  if (start === end) throw new Error("Only the writer's own words can be marked. Select some outside the grey quotations.");
  return [start, end];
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
  firstShown(".marked")?.scrollIntoView({ block: "nearest" });
}

export function toggleMark() {
  mark(selected() ?? (marked ? null : shown.passage ?? sentences()[0] ?? null));
}

export function moveMark(step, extend = false) {
  if (!marked) return toggleMark();
  const all = sentences();
  const to = step > 0 ? all.find(([, end]) => end > marked[1]) : all.findLast(([start]) => start < marked[0]);
  if (to) mark(extend ? [marked[0], to[1]] : to);
}
