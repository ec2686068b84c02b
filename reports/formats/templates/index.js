const byHash = (hash) => document.getElementById(hash.slice(1));
const links = [...document.querySelectorAll("a[href^='#']")];
let shownGroup = "all";

function filter(group) {
  shownGroup = group;
  for (const claim of document.querySelectorAll("[data-groups]")) {
    claim.classList.toggle("filtered-out", !claim.dataset.groups.split(" ").includes(group));
  }
  for (const choice of document.querySelectorAll(".filters a")) {
    choice.ariaCurrent = choice.id === `only_${group}` ? "true" : null;
  }
}

function reveal(element) {
  if (element.closest(".filtered-out")) filter("all");
  element.closest("details")?.setAttribute("open", "");
}

function arrive(target) {
  if (target?.matches(".filters a")) filter(target.id.replace("only_", ""));
  if (target) reveal(target);
}

// A browser may go back to a number of pixels, which is elsewhere once a claim has unfolded above it.
// So each entry of the history keeps the link by which it was left, and its filter.
addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='#']");
  if (!link) return;
  const fromClaimToGraph = link.closest(".graph") && byHash(location.hash)?.matches(".claim");
  const place = { link: links.indexOf(link), top: link.getBoundingClientRect().top };
  const hash = link.getAttribute("href");
  const left = fromClaimToGraph || hash === location.hash ? {} : place;
  history.replaceState({ ...left, group: shownGroup }, "");
  if (hash !== location.hash) history.scrollRestoration = "manual";
  if (link.closest(".back")) link.closest(".claim").open = false;
  arrive(byHash(hash));
});
addEventListener("hashchange", () => {
  const [target, link] = [byHash(location.hash), links[history.state?.link]];
  if (history.state?.group) filter(history.state.group);
  arrive(target);
  if (link) {
    reveal(link);
    scrollBy(0, link.getBoundingClientRect().top - history.state.top);
  } else target?.scrollIntoView();
  (link ?? target?.querySelector(":scope > summary"))?.focus({ preventScroll: true });
  history.scrollRestoration = "auto";
});
arrive(byHash(location.hash));

// On paper, every claim is unfolded.
let folded = [];
addEventListener("beforeprint", () => {
  folded = document.querySelectorAll(".claim:not([open])");
  folded.forEach((claim) => (claim.open = true));
});
addEventListener("afterprint", () => folded.forEach((claim) => (claim.open = false)));

// Pointing at a box of the graph picks out its arrows.
for (const box of document.querySelectorAll(".graph a")) {
  const arrows = box.parentNode.querySelectorAll(`[data-ends~="${box.getAttribute("href").slice(1)}"]`);
  for (const [event, on] of Object.entries({ mouseenter: true, focus: true, mouseleave: false, blur: false })) {
    box.addEventListener(event, () => arrows.forEach((arrow) => arrow.classList.toggle("picked", on)));
  }
}
