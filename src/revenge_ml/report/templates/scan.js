const list = document.getElementById("texts"), entries = [...list.children];

function scrollToPassage(entry, merit) {
  const text = entry.querySelector(".text");
  const best = [...text.querySelectorAll(".passage")].reduce((a, b) => merit(b) > merit(a) ? b : a);
  const inView = best.offsetTop >= text.scrollTop && best.offsetTop + best.offsetHeight <= text.scrollTop + text.clientHeight;
  if (!inView) text.scrollTop = best.offsetTop - 40;
}

const scrollToStrongest = entry => scrollToPassage(entry, passage => Number(passage.style.getPropertyValue(`--s${entry.dataset.theme}`)));

// The texts themselves move, so that the Tab key and a screen reader follow the new order.
function sortBy(theme) {
  const rank = entry => JSON.parse(entry.dataset.ranks)[theme];
  for (const entry of entries) entry.hidden = !rank(entry);
  const ranked = entries.filter(rank).sort((a, b) => rank(a) - rank(b));
  for (const entry of ranked) {
    entry.dataset.theme = theme;
    entry.open = rank(entry) <= 3;
    entry.querySelector(".rank").textContent = rank(entry);
    const [title, score] = entry.querySelector(`.row${theme}`).cells;
    entry.querySelector(".score").textContent = `${title.textContent} ${score.textContent}`;
  }
  list.append(...ranked);
  ranked.filter(entry => entry.open).forEach(scrollToStrongest);
  const above = list.getBoundingClientRect().top - document.querySelector("nav").offsetHeight - 90;
  if (list.getBoundingClientRect().top < 0) scrollBy(0, above);
}

document.addEventListener("change", event => sortBy(event.target.value));
for (const entry of entries) entry.addEventListener("toggle", () => entry.open && scrollToStrongest(entry));

// A row of a text's table shades that text alone, so that the reader keeps their place in the list.
list.addEventListener("click", event => {
  const row = event.target.closest("tr[data-row]"), strip = event.target.closest(".course");
  if (!row) return;
  const entry = row.closest("details");
  entry.dataset.theme = row.dataset.row;
  if (!strip) return scrollToStrongest(entry);
  const box = strip.getBoundingClientRect();
  const wanted = (event.clientX - box.left) / box.width * strip.dataset.passages - 0.5;
  scrollToPassage(entry, passage => -Math.abs(passage.dataset.number - wanted));
});
