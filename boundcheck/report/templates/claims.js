"use strict";
const form = document.getElementById("filter");
const text = document.getElementById("filter-text");
const verdict = document.getElementById("filter-verdict");
const claims = [...document.querySelectorAll(".claim")];
const openedByFilter = new Set(); // these fold again when the filter is cleared

function filter() {
  const words = text.value.toLowerCase().split(/\s+/).filter(Boolean);
  const filtering = words.length > 0 || verdict.value !== "";
  for (const claim of claims) {
    const content = claim.dataset.text.toLowerCase();
    const judged = !verdict.value || claim.dataset.verdict.split(" ").includes(verdict.value);
    claim.hidden = !(judged && words.every((word) => content.includes(word)));
    if (filtering && !claim.hidden && !claim.open) {
      claim.open = true;
      openedByFilter.add(claim);
    } else if (!filtering && openedByFilter.delete(claim)) {
      claim.open = false;
    }
  }
  for (const group of document.querySelectorAll("#claims .group")) {
    group.hidden = !group.querySelector(".claim:not([hidden])");
  }
  const shown = claims.filter((claim) => !claim.hidden).length;
  document.getElementById("filter-count").value = `${shown} of ${claims.length}`;
}

// A link may lead to a claim that is folded, or that the filter hides.
function reveal(hash) {
  const claim = document.getElementById(hash.slice(1))?.closest(".claim");
  if (!claim) return;
  if (claim.hidden) {
    form.reset();
    filter();
  }
  claim.open = true;
  openedByFilter.delete(claim);
  requestAnimationFrame(() => claim.scrollIntoView());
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
reveal(location.hash);
