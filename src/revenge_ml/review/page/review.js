// What the keys and buttons do. The page moves on only once the server has saved the verdict.

import { byId, element, showList, showProgress, stepInList } from "./side.js";
import { marked, moveMark, showText, toggleMark, wordsIn } from "./text.js";

const VIEWS = ["read", "search", "past", "disagreements"];
// This tab's own verdicts, so that undo does not take back those of another tab.
const given = [];
let view = "read", current = null, cameFrom = null, busy = false;
let blind = sessionStorage.getItem("blind") === "true", sawScores = false, coder = "";

async function ask(path, query = {}, body = undefined) {
  const options = body && { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const answer = await fetch(`${path}?${new URLSearchParams(query)}`, options).catch(() => {
    throw new Error("The server does not answer. Start review again and open its new link.");
  });
  if (!answer.ok) throw new Error(await answer.text());
  return answer;
}

const get = async (...request) => (await ask(...request)).json();

// One thing at a time: a key that came while a text was loading was not meant for it.
async function act(action) {
  if (busy) return;
  busy = true;
  document.body.ariaBusy = "true";
  try {
    await action();
    byId("error").hidden = true;
  } catch (error) {
    Object.assign(byId("error"), { textContent: error.message, hidden: false });
  }
  busy = false;
  document.body.ariaBusy = "false";
}

function say(what) {
  byId("status").textContent = [coder, what].filter(Boolean).join(" · ");
}

function enter(name) {
  view = name;
  for (const one of VIEWS) byId(`tab-${one}`).ariaPressed = one === name;
  byId("read").hidden = name !== "read";
  byId("list").hidden = name === "read";
  byId("words").hidden = name !== "search";
}

function show(text, from = null, draft = text?.earlier) {
  sawScores = (sawScores && text?.key === current?.key) || Boolean(text?.reason);
  [current, cameFrom] = [text, from];
  enter("read");
  const copies = text?.copies ? ` · also decides ${text.copies} with the same text` : "";
  const length = text?.text ? `${text.words.toLocaleString("en")} words` : "only a quotation: the writer added no words of their own";
  byId("id").textContent = text?.id ?? "Every text has a verdict.";
  byId("about").textContent = text ? `${length}${copies}` : "";
  byId("reason").textContent = text?.others.length ? "Your answer settles this text for all coders." : text?.reason ?? "";
  byId("others").replaceChildren(...(text?.others ?? []).map(one => {
    const quoted = one.passage && `\u201c${wordsIn(text, one.passage)}\u201d`;
    return element("li", [`${one.coder}: ${one.verdict}`, one.note, quoted].filter(Boolean).join(" · "));
  }));
  byId("note").value = draft?.note ?? "";
  for (const button of document.querySelectorAll("[data-verdict]")) {
    button.ariaPressed = button.dataset.verdict === text?.earlier?.verdict;
    button.disabled = !text;
  }
  showText(text ?? { text: "" }, draft?.passage ?? null);
  byId("text").focus({ preventScroll: true });
}

async function refresh() {
  const progress = await get("progress");
  coder = progress.coder;
  byId("question").textContent = progress.question;
  blind ||= progress.blind;
  Object.assign(byId("blind"), { ariaPressed: blind, disabled: progress.blind });
  showProgress(progress);
}

const next = async () => show(await get("next", { blind }));

async function open(key, from, draft) {
  show(await get("text", { key, blind, settling: from === "disagreements" }), from, draft);
}

async function list(name) {
  const words = byId("words").value;
  const listed = name === "search" && !words ? { said: [], rows: [] } : await get(name, { words });
  enter(name);
  showList(listed, key => act(() => open(key, name)));
}

async function judge(verdict) {
  if (!current) return;
  const { key, id, others } = current;
  const answer = { key, verdict, note: byId("note").value, passage: marked, blind: blind && !sawScores, settles: others.length > 0 };
  await ask("verdict", {}, answer).catch(error => {
    throw new Error(`This verdict was NOT saved. ${error.message}`);
  });
  given.push(key);
  say(`saved ${verdict} for ${id.slice(0, 30)}`);
  await (cameFrom ? list(cameFrom) : next());
  await refresh();
}

async function undo() {
  const undone = await get("undo", {}, { key: given.pop() ?? null });
  say(`took back ${undone.verdict} for ${undone.id.slice(0, 30)}`);
  await open(undone.fingerprint, undone.settles ? "disagreements" : null, undone);
  await refresh();
}

async function toggleBlind() {
  if (byId("blind").disabled) return;
  sessionStorage.setItem("blind", blind = !blind);
  if (current && view === "read") await open(current.key, cameFrom, { note: byId("note").value, passage: marked });
  await refresh();
}

async function download() {
  const link = Object.assign(document.createElement("a"), { download: "verdicts.csv" });
  link.href = URL.createObjectURL(await (await ask("verdicts.csv")).blob());
  link.click();
  say("exported verdicts.csv");
}

const ANYWHERE = {
  r: next,
  Escape: () => (view === "read" && !cameFrom) || next(),
  "/": () => { enter("search"); showList({ said: [], rows: [] }); byId("words").select(); },
  v: () => list("past"),
  d: () => list("disagreements"),
  b: toggleBlind,
  e: download,
  z: undo,
};
const READING = {
  y: () => judge("yes"),
  n: () => judge("no"),
  u: () => judge("unsure"),
  t: () => byId("note").focus(),
  m: toggleMark,
  j: () => moveMark(1),
  J: () => moveMark(1, true),
  k: () => moveMark(-1),
};
const LISTING = { j: () => stepInList(1), k: () => stepInList(-1), ArrowDown: () => stepInList(1), ArrowUp: () => stepInList(-1) };

function actionOf(key) {
  const keys = { ...ANYWHERE, ...(view === "read" ? READING : LISTING) };
  return keys[key] ?? keys[key.toLowerCase()];
}

document.addEventListener("keydown", event => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
  if (event.target.id === "note") {
    if (["Enter", "Escape"].includes(event.key)) byId("text").focus({ preventScroll: true });
  } else if (event.target.id === "words" && event.key !== "Escape") {
    if (event.key === "Enter") { event.preventDefault(); act(() => list("search")); }
  } else if (actionOf(event.key)) {
    event.preventDefault();
    // A key that is held down must not judge texts that nobody has seen.
    if (!event.repeat || /^([jJk]|Arrow.*)$/.test(event.key)) act(actionOf(event.key));
  }
});
for (const button of document.querySelectorAll("[data-key]")) {
  button.onmousedown = event => event.preventDefault();  // keeps the selection, for Mark
  button.onclick = event => event.detail < 2 && act(actionOf(button.dataset.key));
}
act(async () => { await refresh(); await next(); say(""); });
