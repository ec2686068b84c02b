// A link to a claim unfolds it.
const unfold = (hash) => document.getElementById(hash.slice(1))?.closest("details")?.setAttribute("open", "");
unfold(location.hash);
addEventListener("hashchange", () => unfold(location.hash));
addEventListener("click", (event) => unfold(event.target.closest("a")?.getAttribute("href") ?? ""));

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
