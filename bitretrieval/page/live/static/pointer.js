// @ts-check
// Clicking and dragging in a picture. Python has said where things lie, as fractions of it.

/** @param {number} fraction */
const percent = (fraction) => `${100 * fraction}%`;

/** One button over each sign. They are one stop for Tab, and the arrow keys move among them. */
class SignsControl extends Control {
  /** A mouse that is held down paints the signs that it crosses.
   * @type {{from: number, digit: string} | undefined} */
  stroke = undefined;

  /** @param {BookFigure} figure @param {string} name @param {ControlSpec} spec */
  constructor(figure, name, spec) {
    super(figure, name, spec);
    const aspect = figure.image.getAttribute("height") / figure.image.getAttribute("width");
    const gaps = spec.at.flatMap(([x, y], k) =>
      spec.at.slice(0, k).map(([u, v]) => Math.hypot(x - u, (y - v) * aspect)),
    );
    const inRow = spec.at.every(([, y]) => y === spec.at[0][1]);
    this.signs = spec.at.map(([x, y], k) => {
      const sign = button("", () => this.put(this.after(k), [k]));
      const width = percent(Math.min(0.1, ...gaps));
      Object.assign(sign.style, { left: percent(x), top: percent(y), width });
      sign.className = inRow ? "sign in-row" : "sign";
      sign.tabIndex = k ? -1 : 0;
      sign.onpointerdown = ({ pointerType }) => {
        if (pointerType === "mouse") this.stroke = { from: k, digit: this.after(k) };
      };
      sign.onpointerenter = ({ buttons }) => {
        const { stroke } = this;
        if (buttons && stroke && stroke.from !== k) this.put(stroke.digit, [stroke.from, k]);
      };
      sign.onkeydown = (event) => {
        const step = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key];
        if (!step) return;
        event.preventDefault();
        event.stopPropagation();
        this.signs.at((k + step) % this.signs.length)?.focus();
      };
      return sign;
    });
    figure.picture.append(...this.signs);
    addEventListener("pointerup", () => {
      this.stroke = undefined;
    });
  }

  /** @param {string} text */
  read(text) {
    const pattern = `^[0-${this.spec.states.length - 1}]{${this.spec.at.length}}$`;
    return new RegExp(pattern).test(text) ? text : undefined;
  }

  /** @param {string} token */
  distance(token) {
    return [...token].filter((digit, k) => digit !== this.value[k]).length;
  }

  /** The digit that a click gives to a sign. @param {number} k */
  after(k) {
    return String((Number(this.value[k]) + 1) % this.spec.states.length);
  }

  /** @param {string} digit @param {number[]} places */
  put(digit, places) {
    this.move([...this.value].map((each, k) => (places.includes(k) ? digit : each)).join(""));
  }

  get storedReading() {
    return "";
  }

  get needsPython() {
    return false; // A click shows on its button, if nowhere else.
  }

  press() {
    this.move(this.spec.start);
  }

  show() {
    super.show();
    const { label, states } = this.spec;
    const drawn = this.figure.live ? this.value : this.nearestStored;
    this.signs.forEach((sign, k) => {
      const state = states[Number(this.value[k])];
      sign.ariaLabel = `${label} ${k}: ${state}`;
      // Where the stored frame has another sign, the button shows the reader's.
      sign.dataset.undrawn = drawn[k] === this.value[k] ? "" : state;
    });
  }
}

/** Let the pointer move those of a figure's sliders that have a place in it. @param {BookFigure} figure */
function allowDragging(figure) {
  const dragged = /** @type {SliderControl[]} */ (figure.controls.filter(({ spec }) => spec.drag));
  const area = dragged[0]?.spec.drag?.area;
  if (!area) return;
  const [[left, right], [top, bottom]] = area;
  const surface = make("div", { className: "drag-area" });
  const inset = [top, 1 - right, 1 - bottom, left];
  surface.style.inset = inset.map(percent).join(" ");
  figure.picture.append(surface);

  /** @param {PointerEvent} event */
  const follow = (event) => {
    const box = figure.picture.getBoundingClientRect();
    const pointer = { x: (event.x - box.x) / box.width, y: (event.y - box.y) / box.height };
    /** @type {Setting} */
    const nearest = {};
    for (const { name, spec, stops } of dragged) {
      const { at, direction } = /** @type {NonNullable<ControlSpec["drag"]>} */ (spec.drag);
      const away = (token = "") => Math.abs(at[spec.live.indexOf(token)] - pointer[direction]);
      nearest[name] = stops.reduce((a, b) => (away(b) < away(a) ? b : a));
    }
    figure.change(nearest);
  };
  surface.onpointerdown = (event) => {
    if (event.button) return;
    surface.setPointerCapture(event.pointerId);
    figure.touch();
    follow(event);
  };
  surface.onpointermove = (event) => surface.hasPointerCapture(event.pointerId) && follow(event);
}
