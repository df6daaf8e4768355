// @ts-check
// A hover or a tap in a picture reads the point off its axes, as page/scales.py describes them.

/** The value at a fraction of the way along an axis, to the precision of a pixel or two.
 * @param {Scale} scale @param {number} fraction */
function readingAt({ values, log, unit }, fraction) {
  const place = fraction * (values.length - 1);
  const k = Math.min(Math.floor(place), values.length - 2);
  const [low, high] = [values[k], values[k + 1]];
  const value = log ? low * (high / low) ** (place - k) : low + (high - low) * (place - k);
  const pixel = log ? value / 100 : (Math.abs(high - low) * (values.length - 1)) / 300;
  const power = Math.ceil(Math.log10(pixel));
  const rounded = Math.round(value / 10 ** power) * 10 ** power || 0;
  const digits = Math.max(-power, 0);
  const text =
    power < -6 || power > 5
      ? value.toExponential(log ? 1 : 2).replace("e+", "e")
      : rounded.toLocaleString("en", {
          minimumFractionDigits: digits,
          maximumFractionDigits: digits,
        });
  return text.replaceAll("-", "−") + unit;
}

class Readout {
  /** @type {AxesScales[]} */
  axes = [];
  /** As fractions of the picture. @type {number[] | undefined} */
  point = undefined;
  element = make("div", { className: "readout", ariaHidden: "true" });

  /** @param {HTMLElement} picture */
  constructor(picture) {
    picture.append(this.element);
    /** @param {PointerEvent} event */
    const follow = (event) => {
      const box = picture.getBoundingClientRect();
      const onButton = event.target instanceof HTMLButtonElement;
      const point = [(event.x - box.x) / box.width, (event.y - box.y) / box.height];
      this.moveTo(onButton ? undefined : point);
    };
    picture.onpointermove = picture.onpointerup = follow;
    picture.onpointercancel = () => this.moveTo(undefined);
    // A finger's reading stays when it lifts, until the next touch.
    picture.onpointerleave = (event) => {
      if (event.pointerType === "mouse") this.moveTo(undefined);
      else addEventListener("pointerdown", () => this.moveTo(undefined), { once: true });
    };
  }

  /** @param {AxesScales[]} axes */
  use(axes = []) {
    this.axes = axes;
    this.moveTo(this.point);
  }

  /** @param {number[] | undefined} point */
  moveTo(point) {
    this.point = point;
    const [x, y] = point ?? [-1, -1];
    const under = this.axes.filter(({ box: [l, t, r, b] }) => l <= x && x <= r && t <= y && y <= b);
    // An inset hides the axes behind it. Twins share a box, and the second has the far sides.
    const twins = under.filter(({ box }) => String(box) === String(under.at(-1)?.box));
    const lines = twins.flatMap(({ box: [left, top, right, bottom], ...scales }, twin) => {
      const both = [
        { name: "x", scale: scales.x, at: (x - left) / (right - left), inset: [top, x, bottom, x] },
        {
          name: "y",
          scale: scales.y,
          at: (bottom - y) / (bottom - top),
          inset: [y, right, y, left],
        },
      ];
      return both.flatMap(({ name, scale, at, inset: [t, r, b, l] }) => {
        if (!scale) return [];
        const line = make("div", { className: name }, make("span", {}, readingAt(scale, at)));
        line.classList.toggle("twin", twin > 0);
        line.style.inset = [t, 1 - r, 1 - b, l].map(percent).join(" ");
        return [line];
      });
    });
    this.element.replaceChildren(...lines);
  }
}
