// @ts-check
// When Python starts, and what the page says about it.

/** Pyodide is a large download, so the first time it waits for a sign of interest. */
function startWhenWanted(/** @type {Python} */ python) {
  for (const type of ["pointermove", "pointerdown"]) {
    document.addEventListener(type, ({ target }) => {
      if (target instanceof Element && target.closest(".book-figure, .editor")) python.start();
    });
  }
  // A kernel for each of a dozen tabs, opened to be read later, would leave none for this one.
  const start = () => python.atHand && !document.hidden && python.start();
  document.addEventListener("visibilitychange", start);
  addEventListener("pageshow", start);
  start();
}

/**
 * A first frame pays for imports, fonts and axes. So while Python idles, it draws one of each
 * explorer that is near the screen, or the chapter's first, and the page drops it.
 * @param {Python} python @param {BookFigure[]} explorers
 */
function prepareFigures(python, explorers) {
  const near = new Set(explorers.slice(0, 1));
  const done = new Set();
  const prepare = () => {
    if (python.state !== "ready" || python.running) return;
    const figure = [...near].find((each) => !done.has(each));
    if (!figure) return;
    done.add(figure);
    const request = figure.request();
    // The reader's own code runs only when it is asked to.
    const edited = request.listings.length || Object.keys(request.edits).length;
    if (edited || figure.element.dataset.state !== "stored") prepare();
    else python.ask(request);
  };
  let timer = 0;
  const soon = () => {
    clearTimeout(timer);
    timer = setTimeout(prepare, 500);
  };
  python.addEventListener("reply", soon);
  for (const figure of explorers) {
    const note = (/** @type {IntersectionObserverEntry[]} */ seen) => {
      if (seen.at(-1)?.isIntersecting) near.add(figure);
      else if (figure !== explorers[0]) near.delete(figure);
      soon();
    };
    new IntersectionObserver(note, { rootMargin: "50% 0px" }).observe(figure.element);
  }
}

/** A line that says which Python the page has, or why it has none. @param {Python} python */
function pythonNotice(python) {
  const status = new Status("python-notice");
  const show = () => {
    const uninvited = window.bookServer && !python.jupyter;
    const hint = uninvited ? " For this computer’s, open the address that the server printed." : "";
    const [text, offer] =
      python.available || python.state === "off"
        ? [`Figures and cells run in Python ${python.place}.`]
        : python.excuse(() => {});
    status.show(text + hint, offer);
    status.element.dataset.state = python.state;
  };
  python.addEventListener("change", show);
  show();
  return status.element;
}
