// @ts-check
// One figure with its controls, filling the screen. The caption waits until it is asked for.

const fullScreen = {
  /** @type {BookFigure | undefined} */
  current: undefined,
  /** Elements outside the figure that stay within reach, such as Present's bar. @type {Element[]} */
  companions: [],
  /** What was put out of reach. @type {HTMLElement[]} */
  behind: [],

  /** @param {BookFigure} figure */
  open(figure) {
    this.leave();
    this.current = figure;
    const { element } = figure;
    element.closest("details")?.setAttribute("open", "");
    // It leaves the flow of the page, which must not move meanwhile.
    element.parentElement?.style.setProperty("min-height", `${element.offsetHeight}px`);
    element.classList.add("full-screen");
    document.documentElement.classList.add("with-full-screen");
    this.hideTheRest([element, ...this.companions]);
    element.tabIndex = -1;
    element.focus({ preventScroll: true });
    // Where this is refused, as on an iPhone, the figure still fills the window.
    if (!document.fullscreenElement) document.documentElement.requestFullscreen?.().catch(() => {});
    announce(element, "figure-opened");
    figure.touch(); // The stored frames are too coarse for a projector.
  },

  close() {
    const figure = this.current;
    this.leave();
    if (document.fullscreenElement) document.exitFullscreen().catch(() => {});
    figure?.element.scrollIntoView({ behavior: "instant", block: "nearest" });
    figure?.opener.focus({ preventScroll: true });
  },

  leave() {
    const element = this.current?.element;
    this.current?.pause();
    this.current = undefined;
    for (const each of this.behind.splice(0)) each.inert = false;
    if (!element) return;
    element.classList.remove("full-screen", "with-caption");
    document.documentElement.classList.remove("with-full-screen");
    element.parentElement?.style.removeProperty("min-height");
    announce(element, "figure-closed");
  },

  /** Keep the keyboard and screen readers off the page behind. @param {Element[]} kept */
  hideTheRest(kept, parent = document.body) {
    for (const child of all(parent, ":scope > :not([inert])")) {
      if (kept.includes(child)) continue;
      if (kept.some((each) => child.contains(each))) this.hideTheRest(kept, child);
      else this.behind.push(Object.assign(child, { inert: true }));
    }
  },

  /** Tab goes round, since the browser's own controls are out of sight. @param {KeyboardEvent} event */
  wrapFocus(event) {
    const stops = [this.current?.element ?? document, ...this.companions]
      .flatMap((each) => all(each, ":is(a[href], button, input):not(:disabled)"))
      .filter((each) => each.tabIndex >= 0 && each.getClientRects().length)
      .filter((each) => each.type !== "radio" || each.checked);
    if (event.shiftKey) stops.reverse();
    const { activeElement } = document;
    if (
      activeElement === stops.at(-1) ||
      (event.shiftKey && activeElement === this.current?.element)
    ) {
      event.preventDefault();
      stops[0]?.focus();
    }
  },

  listen() {
    document.addEventListener("fullscreenchange", () => {
      if (!document.fullscreenElement && this.current) this.close();
    });
    document.addEventListener("keydown", (event) => {
      if (this.current && event.key === "Escape") this.close();
      else if (this.current && event.key === "Tab") this.wrapFocus(event);
    });
  },
};
