"use strict";
const form = document.getElementById("filter");
const text = document.getElementById("filter-text");
const verdict = document.getElementById("filter-verdict");
const claims = [...document.querySelectorAll(".claim")];
const groups = [...document.querySelectorAll(".group")];
const links = [...document.querySelectorAll("a[href^='#']")];
const openedByFilter = new Set(); // these fold again when the filter changes
const FEW = 3; // unfolding more would lay out their plots at every key

const SPELLINGS = {
  "**": "^", "·": "*", "−": "-", "–": "-", "’": "'", "<=": "≤", ">=": "≥", sqrt: "√", ell: "ℓ",
  alpha: "α", beta: "β", gamma: "γ", delta: "δ", epsilon: "ε", eps: "ε", eta: "η", theta: "θ",
  lambda: "λ", lam: "λ", mu: "μ", rho: "ρ", sigma: "σ", tau: "τ", omega: "ω",
};

// One spelling of the mathematics, for the query and the page: n², n**2 and n^{2} are all n^2.
function plain(words) {
  return words
    .replace(/[⁻⁰¹²³⁴-⁹]+/g, "^$&")
    .replace(/[^ℓ]+/g, (part) => part.normalize("NFKC"))
    .toLowerCase()
    .replace(/[\\$"“”]|[,;:](?!\S)/g, "")
    .replace(/[a-z]+|\*\*|[<>]=|[·−–’]/g, (s) => (Object.hasOwn(SPELLINGS, s) ? SPELLINGS[s] : s))
    .replace(/([√^])[({](-?[\p{L}\d]+)[)}]/gu, "$1$2")
    .replace(/\s*([+=≤≥<>/-])\s*/g, "$1")
    .replace(/\s+/g, " ")
    .trim();
}

function cached(read) {
  const known = new Map();
  return (node) => known.get(node) ?? known.set(node, plain(read(node))).get(node);
}
const keywords = cached((element) => element.dataset.text);
const everyWord = cached((claim) =>
  [...claim.querySelectorAll("p, dt, dd, li, th, caption")].map((part) => part.textContent).join(" "),
);

// Each term must start a word. A number belongs to the word before it, and must be whole:
// "Theorem 1" finds neither Theorem 10 nor every other 1. "Thm. 1" finds thm1, "islands" finds
// island, and "color" finds colour. "n log n" is one term, and so is "not tight", which "tight"
// does not find.
function patterns(query) {
  const terms = query.match(/not \S+|\p{L}+\.? \d+(\.\d+)*(?!\S)|\S+( (log|ln)\b( \S+)?)?/gu) ?? [];
  return terms.map((term) => {
    const literal = term
      .replace(/^(\p{L}+)\.? ?(\d[\d.]*)$/u, "$1 $2")
      .replace(/(?<=\p{L}{4})s$/u, "")
      .replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&")
      .replace(/ (?=\d)/, "\\.? ?")
      .replace(/(?<=\p{L}{3})ou?r/gu, "ou?r");
    const start = /^[\p{L}\d]/u.test(term) ? "(?<![\\p{L}\\d]|\\bnot )" : "";
    return new RegExp(start + literal + (/\d$/.test(term) ? "(?!\\d)" : ""), "u");
  });
}

function filter() {
  const query = plain(text.value);
  const terms = patterns(query);
  const matches = (element) => !query || terms.every((term) => term.test(keywords(element)));
  // What no heading, statement or finding has may stand, word for word, in a claim's details.
  const isKeyword = [...groups, ...claims].some(matches);
  const found = isKeyword ? matches : (claim) => everyWord(claim).includes(query);
  for (const group of groups) {
    const named = matches(group);
    for (const claim of group.querySelectorAll(".claim")) {
      const judged = !verdict.value || claim.dataset.verdict.split(" ").includes(verdict.value);
      claim.hidden = !(judged && (named || found(claim)));
    }
    group.hidden = !group.querySelector(".claim:not([hidden])");
    group.classList.toggle("partial", !named || verdict.value !== "");
  }
  // Whole sections come first. They are moved, since the focus ignores an order given by CSS.
  const list = document.getElementById("groups");
  const order = [...groups].sort((a, b) => a.matches(".partial") - b.matches(".partial"));
  if (order.some((group, index) => group !== list.children[index])) list.append(...order);
  const shown = claims.filter((claim) => !claim.hidden);
  for (const claim of openedByFilter) claim.open = false;
  openedByFilter.clear();
  if (shown.length <= FEW && shown.length < claims.length) {
    for (const claim of shown.filter((claim) => !claim.open)) {
      claim.open = true;
      openedByFilter.add(claim);
    }
  }
  const count = `${shown.length} of ${claims.length}`;
  const asked = [query && `the search “${text.value}”`, verdict.value && `the verdict ${verdict.value}`];
  document.getElementById("filter-count").value = count;
  const printed = document.getElementById("filtered");
  printed.hidden = !query && !verdict.value;
  printed.textContent = `Filtered by ${asked.filter(Boolean).join(" and ")}: ${count} claims.`;
}

// A link may lead to something that is folded, or that the filter hides.
function reveal(hash) {
  const element = document.getElementById(hash.slice(1));
  const target = element?.closest(".claim, .group");
  if (element?.id === "claims") requestAnimationFrame(() => text.focus({ preventScroll: true }));
  if (!target) return;
  if (target.closest("[hidden]") || target.matches(".partial")) {
    form.reset();
    filter();
  }
  target.open = true;
  openedByFilter.delete(target);
  requestAnimationFrame(() => target.scrollIntoView());
}

// Back returns to the filter as it was, and to the link that was followed.
function remember(link) {
  const place = link ? { link: links.indexOf(link), top: link.getBoundingClientRect().top } : {};
  history.replaceState({ text: text.value, verdict: verdict.value, ...place }, "");
  history.scrollRestoration = link ? "manual" : "auto"; // else Firefox may scroll after we have
}

function restore() {
  const state = history.state;
  if (state) [text.value, verdict.value] = [state.text, state.verdict];
  filter();
  const link = links[state?.link];
  history.scrollRestoration = link ? "manual" : "auto"; // a new entry inherits the last one's
  if (link) {
    const claim = link.closest(".claim");
    if (claim) claim.open = true;
    requestAnimationFrame(() => {
      scrollBy(0, link.getBoundingClientRect().top - state.top);
      link.focus({ preventScroll: true, focusVisible: true });
    });
  } else if (!state) {
    reveal(location.hash);
  }
}

form.addEventListener("input", () => {
  filter();
  remember();
  const section = document.getElementById("claims");
  if (section.getBoundingClientRect().top < 0) section.scrollIntoView();
});
form.addEventListener("submit", (event) => event.preventDefault());
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='#']");
  if (!link) return;
  remember(link);
  reveal(link.hash);
});
// A browser takes what lies under the filter, or under a table's first column, to be in view.
document.addEventListener("focusin", ({ target }) => {
  if (target.matches(":is(#groups, .scroll) :focus-visible")) {
    target.scrollIntoView({ block: "nearest", inline: "nearest" });
  }
});
window.addEventListener("popstate", restore);
window.addEventListener("pageshow", restore); // by then the browser has restored the fields
form.hidden = false;
