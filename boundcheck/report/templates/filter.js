"use strict";
const form = document.getElementById("filter");
const text = document.getElementById("filter-text");
const verdict = document.getElementById("filter-verdict");
const claims = [...document.querySelectorAll(".claim")];
const entries = [...document.querySelectorAll("#index a")]; // in the order of the claims

function filter() {
  const words = text.value.toLowerCase().split(/\s+/);
  claims.forEach((claim, index) => {
    const content = claim.dataset.text.toLowerCase();
    const judged = !verdict.value || claim.dataset.verdict.split(" ").includes(verdict.value);
    claim.hidden = entries[index].hidden = !(judged && words.every((w) => content.includes(w)));
  });
  for (const group of document.querySelectorAll("#claims .group")) {
    group.hidden = !group.querySelector(":is(.claim, #index a):not([hidden])");
  }
  const shown = claims.filter((claim) => !claim.hidden).length;
  document.getElementById("filter-count").value = `${shown} of ${claims.length}`;
}

// A link may lead to a claim that the filter hides.
function reveal(hash) {
  const target = document.getElementById(hash.slice(1));
  if (target?.matches(".claim[hidden]")) {
    form.reset();
    filter();
    target.scrollIntoView();
  }
}

form.addEventListener("input", () => {
  filter();
  const section = document.getElementById("claims");
  if (section.getBoundingClientRect().top < 0) section.scrollIntoView();
});
form.addEventListener("submit", (event) => event.preventDefault());
document.addEventListener("click", (event) => reveal(event.target.closest("a")?.hash ?? ""));
window.addEventListener("hashchange", () => reveal(location.hash));
window.addEventListener("pageshow", filter); // by then the browser has restored the fields
form.hidden = false;
