// @ts-check
// Brings a page to life.

/** @type {Notebook} */
const notebook = JSON.parse(one(document, "#notebook-data")?.textContent ?? '{"cells": []}');
const python = new Python(notebook);
const edits = new Edits(notebook);
const cells = all(document, 'div.cell[class*=" cell-"]').map(
  (each) => new Cell(each, edits, python),
);
const figures = () => cells.flatMap((cell) => cell.figures);
const explorers = () => figures().filter((figure) => figure.controls.length);

if (cells.length) {
  one(document, "article h1")?.after(edits.element);
  edits.showNotice();
  edits.element.before(pythonNotice(python));
  startWhenWanted(python);
  prepareFigures(python, explorers());
}
const notebookLink = one(document, ".run-in-browser > a");
if (notebookLink && python.state !== "disk") openWithEdits(notebookLink, edits, python);

python.addEventListener("reply", (event) => {
  const { request, reply } = /** @type {CustomEvent} */ (event).detail;
  if (request.kind === "prepare") return;
  cells.find(({ index }) => index === request.cell)?.effects.note(request.figure, reply);
});
document.addEventListener("storage-changed", () => {
  for (const cell of cells) cell.effects.show();
});
// After a listing has been edited, the explorers below it go live as they come into view.
const inView = new IntersectionObserver((seen) => {
  for (const { target } of seen.filter((each) => each.isIntersecting)) {
    inView.unobserve(target);
    const figure = explorers().find(({ element }) => element === target);
    if (figure?.request().listings.length) figure.touch();
  }
});
document.addEventListener("listing-changed", () => {
  for (const { element } of explorers()) inView.observe(element);
});
// Figures that are live show what an edit above them has changed.
for (const type of ["listing-changed", "cell-ran", "cell-reset"]) {
  document.addEventListener(type, () => {
    for (const figure of figures()) figure.compute();
  });
}
fullScreen.listen();
addEventListener("hashchange", ({ newURL }) => links.follow(figures(), newURL));
links.follow(figures(), location.href);

// For the exercises and the presenting view.
window.bitretrieval = {
  storage,
  fullScreen,
  get figures() {
    return figures();
  },
};
