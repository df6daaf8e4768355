// @ts-check
// An address such as #fig-whole-run&beta=0.45&n=51 names a figure and its settings, and no more.

const links = {
  timer: 0,

  /** @param {BookFigure} figure */
  to(figure) {
    const pairs = [
      ...figure.controls.map(({ name, value }) => [name, value]),
      ...(figure.clock?.history ?? []).map(([count, name, value]) => [`${name}.${count}`, value]),
    ].map(([name, value]) => [name, value.replace("−", "-")]);
    const fragment = [figure.id, String(new URLSearchParams(pairs))].filter(Boolean).join("&");
    return new URL(`#${fragment}`, location.href).href;
  },

  /** Browsers limit how often the address may change. @param {BookFigure} figure */
  note(figure) {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => history.replaceState(null, "", this.to(figure)), 300);
  },

  /** @param {BookFigure} figure */
  async copy(figure) {
    history.replaceState(null, "", this.to(figure));
    try {
      await navigator.clipboard.writeText(this.to(figure));
      figure.tell("The link is copied.");
    } catch {
      figure.tell("The link is in the address bar.");
    }
  },

  /**
   * `note` may have changed the address again before the page hears of a new one.
   * @param {BookFigure[]} figures @param {string} address
   */
  follow(figures, address) {
    clearTimeout(this.timer);
    const [id, ...settings] = new URL(address).hash.slice(1).split("&");
    const figure = figures.find((each) => each.id === id);
    if (!figure) return;
    if (address !== location.href) history.replaceState(null, "", address);
    figure.set(Object.fromEntries(new URLSearchParams(settings.join("&"))));
    if (figure.controls.length) figure.touch();
    figure.element.closest("details")?.setAttribute("open", "");
    const reveal = () => figure.element.scrollIntoView({ behavior: "instant", block: "start" });
    reveal();
    // Typesetting the formulas above it moves the figure.
    window.MathJax?.startup?.promise?.then(reveal);
  },
};
