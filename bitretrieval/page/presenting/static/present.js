// @ts-check
// The presenting view: a chapter's slides one at a time, in the page's full-screen view.
// A slide is a figure, a cell tagged `slide`, or a heading with the words that follow it.
"use strict";

/**
 * @typedef {object} Slide
 * @property {Element} heading
 * @property {HTMLElement[]} parts The figure, or the blocks of text.
 * @property {any} [figure]
 */

document.addEventListener("DOMContentLoaded", () => {
  const page = /** @type {any} */ (window).bitretrieval;
  if (!page) return; // A copy of the book from before the live page has no full-screen view.
  const { fullScreen } = page;
  const opener = /** @type {HTMLElement | null} */ (document.querySelector("button.present"));
  const article = opener?.closest("article");
  const OUTPUT = ".tag_slide > .cell_output:not(:has(.book-figure))";
  const CONTENT = `:is(.book-figure, .slide, ${OUTPUT}):not(details *)`;
  const CONTINUED = `.slide:not(.new-slide), .slide + ${OUTPUT}`;
  const SMALLEST_TEXT = 16;
  if (!opener || !article?.querySelector(CONTENT)) return;

  /** @param {ParentNode} parent @param {string} selector @returns {HTMLElement[]} */
  const select = (parent, selector) => Array.from(parent.querySelectorAll(selector));
  /** @param {string} tag @param {object} properties */
  const create = (tag, properties) => Object.assign(document.createElement(tag), properties);
  /** @param {string} textContent @param {() => void} onclick */
  const action = (textContent, onclick) => create("button", { type: "button", textContent, onclick });

  const heading = create("p", { className: "heading" });
  const question = create("p", { className: "question" });
  const header = create("div", { className: "present-header", ariaLive: "polite", hidden: true });
  const answer = create("p", { className: "answer", ariaLive: "polite" });
  const count = create("span", { className: "count" });
  const back = action("Previous", () => open(place - 1));
  const forward = action("", goForward);
  const close = action("Close", () => fullScreen.close());
  const bar = create("nav", { className: "present-bar", ariaLabel: "Presenting", hidden: true });
  const text = create("div", { className: "text-slide" });
  header.append(heading, question);
  bar.append(answer, count, back, forward, close);
  document.body.append(header, bar);
  article.append(text);
  fullScreen.companions.push(header, bar);

  /** @type {Slide[]} */
  let slides = [];
  let place = -1;

  /** Found afresh each time, since a cell that is run makes new figures. */
  function findSlides() {
    slides = [];
    const parts = select(document, `article :is(h1, h2, h3, ${CONTENT}):not(#exercises *)`);
    for (const [k, part] of parts.entries()) {
      const section = /** @type {HTMLElement} */ (part.closest("section"));
      const heading = section?.querySelector("h1, h2, h3, h4, h5, h6");
      if (!heading || part.closest("details")) continue;
      if (part.matches(".book-figure")) {
        const figure = page.figures.find((/** @type {any} */ each) => each.element === part);
        slides.push({ heading, parts: [part], figure });
      } else if (part.matches(CONTINUED)) slides.at(-1)?.parts.push(part);
      else if (part !== heading) slides.push({ heading, parts: [part] });
      else if (needsWords(heading, parts[k + 1])) {
        const words = section.id === "summary" ? ":scope > ul" : ":scope > p:not([class])";
        slides.push({ heading, parts: select(section, words).slice(0, 1) });
      }
    }
  }

  /**
   * An empty section would have no slide, and a chapter should not open on a figure.
   * @param {Element} heading @param {Element | undefined} next
   */
  function needsWords(heading, next) {
    if (next?.closest("section") !== heading.parentElement) return true;
    return heading.matches("h1") && !next?.matches(".slide");
  }

  /** A copy of some of the page, without its links and tools. @param {Element} original */
  function copy(original) {
    const copied = /** @type {Element} */ (original.cloneNode(true));
    for (const each of select(copied, ".headerlink, button, textarea, details, .cell-tools"))
      each.remove();
    for (const each of [copied, ...select(copied, "*")])
      for (const name of ["id", "href", "tabindex", "inert"]) each.removeAttribute(name);
    copied.classList.remove("slide"); // Or it would be found as a slide itself.
    return copied;
  }

  /** What the full-screen view needs of a figure, for a slide of text. @param {Slide} slide */
  function asFigure({ heading, parts }) {
    const source = /** @type {HTMLElement} */ (parts[0] ?? heading);
    text.replaceChildren(...parts.map(copy));
    source.tabIndex = -1;
    source.scrollIntoView({ behavior: "instant", block: "center" }); // Where closing leaves us.
    return { element: text, opener: source, touch() {}, pause() {} };
  }

  /** @param {number} index */
  function open(index) {
    const slide = slides[index];
    if (!slide) return;
    const mathJax = /** @type {any} */ (window).MathJax;
    mathJax?.typesetClear?.([header, bar, text]);
    fullScreen.open(slide.figure ?? asFigure(slide));
    place = index;
    const { dataset, classList } = fullScreen.current.element;
    const withFormulas = (words = "") => words.replace(/\$([^$]+)\$/g, "\\($1\\)");
    heading.replaceChildren(...copy(slide.heading).childNodes);
    question.textContent = withFormulas(dataset.question);
    answer.textContent = withFormulas(dataset.answer);
    header.classList.toggle("title", index === 0);
    classList.toggle("with-caption", !dataset.question);
    count.textContent = `${index + 1} / ${slides.length}`;
    back.toggleAttribute("disabled", index === 0);
    show(Boolean(dataset.question));
    mathJax?.typesetPromise?.([header, bar, text]).then(fit);
  }

  /** A heading can give the answer away, so it waits too. @param {boolean} asking */
  function show(asking) {
    const next = place + 1 < slides.length ? "Next" : "Finish";
    forward.textContent = asking ? "Answer" : next;
    header.hidden = bar.hidden = place < 0;
    document.body.classList.toggle("presenting", place >= 0);
    document.body.classList.toggle("asking", asking);
    fit();
  }

  function goForward() {
    if (document.body.classList.contains("asking")) {
      // A figure that was given no answer has only its caption to offer.
      if (!answer.textContent) fullScreen.current.element.classList.add("with-caption");
      show(false);
    } else if (place + 1 < slides.length) open(place + 1);
    else fullScreen.close();
  }

  /** Give the slide the room between the two bars, and shrink its text until it fits. */
  function fit() {
    if (place < 0) return;
    const { element } = fullScreen.current;
    element.style.setProperty("--above", `${header.offsetHeight}px`);
    element.style.setProperty("--below", `${bar.offsetHeight}px`);
    element.style.removeProperty("font-size");
    const overflows = () =>
      element.scrollHeight > element.clientHeight || element.scrollWidth > element.clientWidth;
    let size = Math.floor(parseFloat(getComputedStyle(element).fontSize));
    while (size >= SMALLEST_TEXT && overflows()) element.style.fontSize = `${size--}px`;
  }
  addEventListener("resize", fit);
  document.fonts.addEventListener("loadingdone", fit);

  // A presenter's clicker sends PageDown and PageUp. A slider keeps the arrow keys.
  document.addEventListener("keydown", (event) => {
    if (place < 0 || event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey) return;
    const onControl = event.target instanceof HTMLInputElement;
    if (event.key === "PageDown" || (event.key === "ArrowRight" && !onControl)) goForward();
    else if (event.key === "PageUp" || (event.key === "ArrowLeft" && !onControl)) open(place - 1);
    else return;
    event.preventDefault();
  });

  // A class can also begin at any figure, such as one that a link has set up.
  function placeOfOpenFigure() {
    findSlides();
    return slides.findIndex((each) => each.figure === fullScreen.current);
  }
  const fromHere = action("Present", () => open(placeOfOpenFigure()));
  fromHere.className = "present-from-here";
  document.addEventListener("figure-opened", () => {
    if (placeOfOpenFigure() >= 0)
      fullScreen.current.element.querySelector(".on-screen")?.before(fromHere);
  });
  document.addEventListener("figure-closed", ({ target }) => {
    /** @type {HTMLElement} */ (target).style.removeProperty("font-size");
    fromHere.remove();
    place = -1;
    show(false);
  });

  opener.onclick = () => {
    findSlides();
    open(0);
  };
  opener.hidden = false;
});
