// @ts-check
// A figure of the book. Stored frames answer its controls until Python has drawn its first.

const STORED_PIXELS = 800;
const MOST_PIXELS = 2400;
const PATIENCE_MS = 1500;
const CONTROLS = {
  slider: SliderControl,
  steps: SliderControl,
  switch: SwitchControl,
  seed: SeedControl,
  clock: ClockControl,
  signs: SignsControl,
};

class BookFigure {
  /**
   * stored: untouched. starting: waiting for its first computed frame. live: showing one.
   * busy: waiting for the next. stopped: touched, but Python gave no frame.
   * unsupported: this Python can never draw it.
   * @type {"stored" | "starting" | "live" | "busy" | "stopped" | "unsupported"}
   */
  state = "stored";
  error = "";
  /** When the frame that is on its way was asked for. @type {number | undefined} */
  askedAt = undefined;
  /** The request that the canvas shows. */
  shown = "";
  /** The address of a stored frame that did not load. */
  missing = "";

  /**
   * @param {HTMLElement} element @param {Python} python
   * @param {() => any} origin Tells Python which figure of which code this is.
   */
  constructor(element, python, origin) {
    this.element = element;
    this.python = python;
    this.origin = origin;
    this.id = element.id;
    this.picture = one(element, ".picture");
    this.image = one(this.picture, "img");
    this.canvas = make("canvas", { hidden: true, ariaHidden: "true" });
    this.picture.append(this.canvas);

    const data = one(element, ".sliders")?.dataset ?? {};
    /** @type {string[]} */
    this.frames = data.frames ? JSON.parse(data.frames) : [this.image.getAttribute("src")];
    /** @type {AxesScales[][]} */
    const scales = JSON.parse(this.picture.dataset.scales ?? "[]");
    this.scales = JSON.parse(data.frameScales ?? "[0]").map((k = 0) => scales[k]);
    this.layout = JSON.parse(data.layout ?? "null");
    /** @type {[string, ControlSpec][]} */
    const specs = Object.entries(JSON.parse(data.controls ?? "{}"));
    /** @type {Control[]} */
    this.controls = specs.map(([name, spec]) => new CONTROLS[spec.kind](this, name, spec));
    this.clock = this.controls.find((each) => each instanceof ClockControl);
    this.readout = new Readout(this.picture);
    allowDragging(this);

    this.status = new Status("figure-status");
    this.opener = button("Full screen", () => fullScreen.open(this));
    const caption = button("Caption", () => element.classList.toggle("with-caption"));
    const close = button("Close", () => fullScreen.close());
    this.opener.className = "in-page";
    caption.className = close.className = "on-screen";
    const link = button("Link", () => links.copy(this));
    this.tools = make("div", { className: "figure-tools" }, this.status.element, caption);
    this.tools.append(link, this.opener, close);
    this.picture.after(this.tools);
    if (!one(element, ".figure-panel")) element.prepend(make("div", { className: "figure-panel" }));
    this.listen();
    this.show();
  }

  listen() {
    for (const input of all(this.element, ".figure-panel input")) {
      input.addEventListener("pointerdown", () => this.touch());
    }
    this.python.addEventListener("change", () => {
      if (this.state === "live" && !this.python.available) this.fallBack(undefined);
      this.show();
    });
    addEventListener("online", () => this.show());
    new ResizeObserver(() => this.compute()).observe(this.picture);
    new IntersectionObserver((seen) => seen.at(-1)?.isIntersecting || this.pause()).observe(
      this.element,
    );
  }

  /** Whether the picture comes from Python. */
  get live() {
    return this.state === "live" || this.state === "busy";
  }

  /** Whether it does, or is about to. */
  get expectsPython() {
    return this.live || this.state === "starting";
  }

  /** Whether touching a control would get nothing but stored frames. */
  get storedOnly() {
    return this.state === "unsupported" || !(this.python.available || this.python.state === "off");
  }

  link() {
    return links.to(this);
  }

  pause() {
    for (const control of this.controls) control.pause();
  }

  /** The reader has laid a hand on the figure: from now on, compute it. */
  touch() {
    if (this.state === "stored" || this.state === "stopped") {
      this.python.start();
      this.state = this.python.available ? "starting" : "stopped";
      this.error = "";
    }
    // The event that brought us here may yet move a control.
    setTimeout(() => this.compute());
    this.showStatus();
  }

  /** Put every control where a link has it, or else at its start. @param {Setting} texts */
  set(texts) {
    for (const control of this.controls) {
      control.value = control.read(String(texts[control.name] ?? "")) ?? control.spec.start;
    }
    this.clock?.readHistory(texts);
    this.show();
    this.compute();
  }

  /** Move controls as the reader does. @param {Setting} tokens */
  change(tokens) {
    if (!this.expectsPython) this.touch();
    const moved = this.controls.filter(({ name, value }) => (tokens[name] ?? value) !== value);
    for (const control of moved) {
      this.clock?.steer(control);
      control.value = tokens[control.name];
    }
    this.element.classList.add("moved");
    links.note(this);
    this.show();
    this.compute();
    if (!moved.length && this.state === "live") this.caughtUp(false);
  }

  /** Only the latest setting is ever waiting, so the picture follows a drag without a backlog. */
  async compute() {
    if (this.askedAt !== undefined) return;
    while (this.expectsPython && this.element.isConnected) {
      const request = this.request();
      if (JSON.stringify(request) === this.shown) break;
      this.askedAt = performance.now();
      if (this.live) this.state = "busy";
      this.showStatus();
      const timer = setTimeout(() => this.showStatus(), PATIENCE_MS + 50);
      const reply = await this.python.ask(request);
      clearTimeout(timer);
      if (reply?.pixels) {
        this.paint(reply);
        this.shown = JSON.stringify(request);
        this.element.dataset.milliseconds = (performance.now() - this.askedAt).toFixed(1);
        announce(this.element, "figure-drawn");
        // A run goes on during a drag. Its end counts only if nothing has changed meanwhile.
        this.caughtUp(Boolean(reply.finished) && JSON.stringify(this.request()) === this.shown);
      } else this.fallBack(reply);
    }
    this.askedAt = undefined;
    this.show();
  }

  request() {
    const setting = Object.fromEntries(this.controls.map(({ name, value }) => [name, value]));
    const wanted = Math.ceil((this.picture.clientWidth * devicePixelRatio) / 200) * 200;
    const large = fullScreen.current === this;
    const width = large ? Math.min(Math.max(wanted, STORED_PIXELS), MOST_PIXELS) : STORED_PIXELS;
    const history = this.clock?.history ?? [];
    return { kind: "frame", ...this.origin(), layout: this.layout, setting, history, width };
  }

  /** @param {Reply} reply */
  paint({ pixels = new ArrayBuffer(0), width = 0, height = 0, axes = [] }) {
    const { canvas } = this;
    if (canvas.width !== width || canvas.height !== height)
      Object.assign(canvas, { width, height });
    canvas
      .getContext("2d")
      ?.putImageData(new ImageData(new Uint8ClampedArray(pixels), width), 0, 0);
    canvas.hidden = false;
    this.readout.use(axes);
    const first = !this.live;
    this.state = "live";
    if (first) this.show();
  }

  /** @param {Reply | undefined} reply */
  fallBack(reply) {
    const lacksFlint = reply?.missing === "flint";
    this.state = lacksFlint ? "unsupported" : "stopped";
    this.shown = "";
    this.error = lacksFlint
      ? "This figure needs FLINT, which this Python lacks."
      : (reply?.error ?? "");
    if (this.error || this.python.available) this.pause();
  }

  /** @param {boolean} finished */
  caughtUp(finished) {
    for (const control of this.controls) control.drawn(finished);
  }

  show() {
    for (const control of this.controls) control.show();
    this.showStatus();
    if (!this.live) this.showStored();
  }

  /** @param {Setting} changes */
  storedIndex(changes = {}) {
    return this.controls.reduce((sum, { name, spec, nearestStored }) => {
      return sum * spec.stored.length + spec.stored.indexOf(changes[name] ?? nearestStored);
    }, 0);
  }

  /** The old frame stays until the new one is decoded, so that nothing flickers. */
  async showStored() {
    const index = this.storedIndex();
    const src = this.frames[index];
    if (!src) return;
    const inView = src === this.image.getAttribute("src");
    const [loading] = inView ? [] : await Promise.allSettled([make("img", { src }).decode()]);
    if (index !== this.storedIndex() || this.live) return;
    this.missing = loading?.status === "rejected" ? src : "";
    if (!this.missing) {
      if (!inView) this.image.src = src;
      this.canvas.hidden = true;
      this.readout.use(this.scales[index]);
    }
    this.showStatus();
    this.caughtUp(false);
  }

  /** @param {Control} control */
  prefetchAlong({ name, spec }) {
    if (this.live || !this.frames.length) return;
    for (const token of spec.stored) {
      make("img", { src: this.frames[this.storedIndex({ [name]: token })] });
    }
  }

  /** @param {string} text */
  tell(text) {
    this.status.show(text);
    setTimeout(() => this.showStatus(), 2500);
  }

  /** How the picture differs from what the controls say, if it does. */
  get discrepancy() {
    if (this.live) return "";
    if (this.missing) return "The frame for this setting did not load.";
    const apart = this.controls.filter((each) => !each.isStored);
    const at = apart.map((each) => each.storedReading).filter(Boolean);
    const where = at.length ? ` (${at.join(", ")})` : "";
    return apart.length ? `This is the nearest stored frame${where}.` : "";
  }

  showStatus() {
    const { python, status, state, discrepancy } = this;
    this.element.dataset.state = this.expectsPython ? state : "stored";
    this.element.classList.toggle("approximate", Boolean(discrepancy));
    const disabled = this.controls.some((each) => each.needsPython);
    const stored = [
      discrepancy || (this.controls.length && this.frames.length ? "These frames are stored." : ""),
      disabled ? "The grey controls need Python." : "",
    ].join(" ");
    const slow = performance.now() - (this.askedAt ?? Infinity) > PATIENCE_MS;
    if (this.error) status.show(`${this.error}\n${stored}`);
    else if (this.expectsPython) {
      if (slow && python.state === "ready")
        status.show(python.progress || "Computing…", ["Stop", () => python.stop()]);
      else if (python.progress && (!this.live || python.state === "starting"))
        status.show(`${python.progress} ${discrepancy}`);
      else status.show(this.live ? python.label : "Drawing…");
    } else if (this.storedOnly && (state === "stopped" || disabled)) {
      const [cause, offer] = python.excuse(() => this.touch());
      status.show(`${cause} ${stored}`, offer);
    } else status.show(discrepancy, discrepancy ? ["Compute it", () => this.touch()] : undefined);
  }
}
