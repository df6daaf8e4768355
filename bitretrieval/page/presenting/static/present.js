// @ts-check
// The presenting view: a chapter's live figures one at a time, in the page's full-screen view.
// Each comes with a question for the class, and its caption is the answer.
"use strict";

document.addEventListener("DOMContentLoaded", () => {
  const page = /** @type {any} */ (window).bitretrieval;
  if (!page) return; // A copy of the book from before the live page has no full-screen view.
  const { fullScreen } = page;
  const opener = /** @type {HTMLElement | null} */ (document.querySelector("button.present"));
  const SLIDE = ":is(.explorer, [data-question]):not(.solution *)";
  const slides = () =>
    page.figures.filter((/** @type {any} */ each) => each.element.matches(SLIDE));
  if (!opener || !slides().length) return;

  /** @param {string} tag @param {object} properties */
  const create = (tag, properties) => Object.assign(document.createElement(tag), properties);
  /** @param {string} textContent @param {() => void} onclick */
  const action = (textContent, onclick) => create("button", { type: "button", textContent, onclick });

  const question = create("p", { className: "question", ariaLive: "polite" });
  const count = create("span", { className: "count" });
  const back = action("Previous", () => open(place() - 1));
  const forward = action("", goForward);
  const bar = create("nav", { className: "present-bar", ariaLabel: "Presenting", hidden: true });
  bar.append(question, count, back, forward);
  document.body.append(bar);
  fullScreen.companions.push(bar);

  const place = () => slides().indexOf(fullScreen.current);
  const answered = () => fullScreen.current.element.classList.contains("with-caption");

  /** @param {number} index */
  function open(index) {
    const slide = slides()[index];
    if (!slide) return;
    bar.hidden = false;
    fullScreen.open(slide);
    const text = slide.element.dataset.question ?? "What will change when the controls move?";
    const mathJax = /** @type {any} */ (window).MathJax;
    mathJax?.typesetClear?.([question]);
    question.textContent = text.replace(/\$([^$]+)\$/g, "\\($1\\)");
    mathJax?.typesetPromise?.([question]);
    count.textContent = `${index + 1} / ${slides().length}`;
    back.toggleAttribute("disabled", index === 0);
    captions.disconnect();
    captions.observe(slide.element, { attributeFilter: ["class"] });
    refresh();
  }

  function goForward() {
    if (!answered()) fullScreen.current.element.classList.add("with-caption");
    else if (place() + 1 < slides().length) open(place() + 1);
    else fullScreen.close();
  }

  // The figure's own buttons can also show its caption, or close it.
  function refresh() {
    if (place() < 0) bar.hidden = true;
    else if (!answered()) forward.textContent = "Answer";
    else forward.textContent = place() + 1 < slides().length ? "Next figure" : "Finish";
    document.body.classList.toggle("presenting", !bar.hidden);
  }
  const captions = new MutationObserver(refresh);

  new ResizeObserver(() => {
    document.documentElement.style.setProperty("--present-top", `${bar.offsetHeight}px`);
  }).observe(bar);

  // A presenter's clicker sends PageDown and PageUp. A slider keeps the arrow keys.
  document.addEventListener("keydown", (event) => {
    const onControl = event.target instanceof HTMLInputElement;
    if (bar.hidden || event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === "PageDown" || (event.key === "ArrowRight" && !onControl)) goForward();
    else if (event.key === "PageUp" || (event.key === "ArrowLeft" && !onControl)) open(place() - 1);
    else return;
    event.preventDefault();
  });

  // A class can also begin at any figure, such as one that a link has set up.
  const fromHere = action("Present", () => open(place()));
  fromHere.className = "present-from-here";
  document.addEventListener("figure-opened", () => {
    if (place() >= 0) fullScreen.current.element.querySelector(".on-screen")?.before(fromHere);
  });
  document.addEventListener("figure-closed", () => fromHere.remove());

  opener.onclick = () => open(0);
  opener.hidden = false;
});
