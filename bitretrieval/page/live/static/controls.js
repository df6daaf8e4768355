// @ts-check
// The controls of one figure, as page/controls.py describes them. A value is always a token.

const STEP_MS = 900;
const STORED_TICK_MS = 600;
const LIVE_TICK_MS = 1000 / 30;

/** @param {string} token */
const numberOf = (token) => Number(token.replace("−", "-") || "none");

/** @param {HTMLInputElement} element @param {boolean} enabled */
function enable(element, enabled) {
  element.disabled = !enabled;
  element.title = enabled ? "" : "This needs Python, which cannot run it now.";
}

class Control {
  /** @param {BookFigure} figure @param {string} name @param {ControlSpec} spec */
  constructor(figure, name, spec) {
    this.figure = figure;
    this.name = name;
    this.spec = spec;
    this.value = spec.start;
    this.buttons = all(figure.element, `button[data-name="${name}"]`);
    for (const each of this.buttons) {
      each.onclick = () => {
        figure.touch();
        this.press(each.dataset.action);
      };
    }
  }

  /** The token that a link's text means, if any. @param {string} text @returns {string | undefined} */
  read(text) {
    const same = (each = "") =>
      each.replace("−", "-") === text || numberOf(each) === numberOf(text);
    return this.spec.live.find((each) => each === text || same(each));
  }

  /** @param {string} token */
  distance(token) {
    return Math.abs(this.spec.live.indexOf(token) - this.spec.live.indexOf(this.value));
  }

  get nearestStored() {
    return this.spec.stored.reduce((a, b) => (this.distance(b) < this.distance(a) ? b : a));
  }

  /** Whether a stored frame shows this control as it stands. */
  get isStored() {
    return this.spec.stored.includes(this.value);
  }

  /** What the stored frame shows instead, if that can be said in a word. */
  get storedReading() {
    return `${this.spec.label} ${this.nearestStored}`;
  }

  /** Whether it is disabled, wholly or in part, because only Python could answer it. */
  get needsPython() {
    return this.figure.storedOnly && this.spec.stored.length < 2 && this.isStored;
  }

  /** @param {string} token */
  move(token) {
    this.figure.change({ [this.name]: token });
  }

  /** @param {string} _action */
  press(_action) {}

  /** Make the elements show the value. */
  show() {
    for (const each of this.buttons) enable(each, !this.needsPython);
  }

  /** Called when the picture has caught up with the controls. @param {boolean} _finished */
  drawn(_finished) {}

  pause() {}
}

/** A control with a Play button. */
class Player extends Control {
  playing = false;
  timer = 0;

  /** @param {boolean} playing */
  setPlaying(playing) {
    clearTimeout(this.timer);
    this.playing = playing;
    const play = this.buttons.find((each) => each.dataset.action === "play");
    if (play) play.textContent = playing ? "Pause" : "Play";
  }

  pause() {
    this.setPlaying(false);
  }
}

/** Its scale is always that of the live stops, so it stays put when Python takes over. */
class SliderControl extends Player {
  row = one(this.figure.element, `label[data-name="${this.name}"]`);
  input = one(this.row, "input");

  /** @param {BookFigure} figure @param {string} name @param {ControlSpec} spec */
  constructor(figure, name, spec) {
    super(figure, name, spec);
    this.input.oninput = () => {
      const aim = this.input.valueAsNumber;
      const away = (token = "") => Math.abs(spec.live.indexOf(token) - aim);
      const nearest = this.stops.reduce((a, b) => (away(b) < away(a) ? b : a));
      // A key that moves the thumb by one fine stop must still get to the next coarse one.
      const onward = this.neighbour(Math.sign(aim - spec.live.indexOf(this.value)));
      const stuck = nearest === this.value && !this.input.matches(":active");
      this.pause();
      this.move(stuck ? (onward ?? nearest) : nearest);
    };
    this.input.onfocus = () => figure.prefetchAlong(this);
  }

  /** The values that the reader can choose now. One from a link stays among them. */
  get stops() {
    const { figure, spec } = this;
    const soon = figure.expectsPython && figure.python.state === "ready";
    if (figure.live || soon || (spec.stored.length < 2 && !figure.storedOnly)) return spec.live;
    return spec.live.filter((each) => spec.stored.includes(each) || each === this.value);
  }

  /** @param {number} direction @returns {string | undefined} */
  neighbour(direction) {
    return this.stops[this.stops.indexOf(this.value) + direction];
  }

  show() {
    super.show();
    enable(this.input, !this.needsPython);
    this.input.value = this.spec.live.indexOf(this.value);
    this.input.ariaValueText = this.value;
    one(this.row, "output").textContent = this.value;
  }

  /** @param {string} action */
  press(action) {
    this.setPlaying(action === "play" && !this.playing);
    this.figure.prefetchAlong(this);
    if (action !== "play") this.move(this.neighbour(action === "next" ? 1 : -1) ?? this.value);
    else if (this.playing) {
      if (!this.neighbour(1)) this.move(this.stops[0]);
      this.drawn();
    }
  }

  drawn() {
    if (!this.playing) return;
    const next = () => this.neighbour(1);
    this.setPlaying(next() !== undefined);
    // Finer stops come more quickly, so that the whole takes as long.
    const wait = (STEP_MS * this.spec.stored.length) / this.stops.length;
    if (this.playing) this.timer = setTimeout(() => this.move(next() ?? this.value), wait);
  }
}

class SwitchControl extends Control {
  inputs = all(this.figure.element, `.switch[data-name="${this.name}"] input`);

  /** @param {BookFigure} figure @param {string} name @param {ControlSpec} spec */
  constructor(figure, name, spec) {
    super(figure, name, spec);
    for (const input of this.inputs) {
      input.name = `${figure.id}-${name}`;
      input.oninput = () => this.move(input.value);
    }
  }

  get needsPython() {
    return this.figure.storedOnly && this.spec.stored.length < this.spec.live.length;
  }

  show() {
    for (const input of this.inputs) {
      input.checked = input.value === this.value;
      enable(input, !this.needsPython || this.spec.stored.includes(input.value));
    }
  }
}

class Counter extends Player {
  /** @param {string} text */
  read(text) {
    return /^\d+$/.test(text) && Number(text) <= this.spec.most ? String(Number(text)) : undefined;
  }

  /** @param {string} token */
  distance(token) {
    return Math.abs(Number(token) - Number(this.value));
  }

  get nextStored() {
    return this.spec.stored.find((each) => Number(each) > Number(this.value));
  }
}

class SeedControl extends Counter {
  get storedReading() {
    return "another draw";
  }

  press() {
    const fresh = this.read(String(Number(this.value) + 1)) ?? "0";
    this.move(this.figure.expectsPython ? fresh : (this.nextStored ?? this.spec.stored[0]));
  }
}

class ClockControl extends Counter {
  /**
   * unplayed: there is no run to steer yet, so a change applies to all of it.
   * finished: the run is over. ranOut: it ended while it was playing.
   * @type {"unplayed" | "begun" | "finished" | "ranOut"}
   */
  run = "unplayed";
  /** Each is [count, name, token]: until that count, the control had that value.
   * @type {[number, string, string][]} */
  history = [];
  lastTick = 0;

  get isStored() {
    return super.isStored && this.history.every(([count]) => count >= Number(this.value));
  }

  get storedReading() {
    return super.isStored ? "not steered" : super.storedReading;
  }

  get stride() {
    const { stride } = this.spec;
    return Number(this.figure.controls.find(({ name }) => name === stride)?.value ?? stride);
  }

  get over() {
    return this.run === "finished" || this.run === "ranOut";
  }

  /** While Python starts, Play shows the stored frames, but presses of Step add up. */
  get next() {
    const { live, expectsPython } = this.figure;
    if (!(this.playing ? live : expectsPython)) return this.nextStored;
    return this.over ? undefined : this.read(String(Number(this.value) + this.stride));
  }

  /** @param {string} action */
  press(action) {
    this.setPlaying(action === "play" ? !this.playing : action === "restart" && this.playing);
    if (this.run === "ranOut") this.run = "finished";
    if (action === "restart" || (this.playing && this.next === undefined)) this.move(this.rewind());
    else if (action === "next" || this.playing) this.tick();
  }

  /** Hear that a control is about to change. @param {Control} control */
  steer({ name, value }) {
    const count = Number(this.value);
    if (this.spec.restart?.includes(name)) {
      const beginning = this.rewind();
      // A run that nobody plays would leave the picture empty.
      this.value = this.playing || count === 0 ? beginning : this.spec.start;
    } else if (name !== this.name && name !== this.spec.stride) {
      const noted = this.history.some((each) => each[0] === count && each[1] === name);
      // Stored frames show only whole runs, so without Python that is what a change gives.
      const steering = this.run !== "unplayed" && this.figure.expectsPython;
      if (!steering) this.history = [];
      else if (!noted) this.history = [...this.history, [count, name, value]];
    }
  }

  /** A link has `beta.150=0.3` for a β that was 0.3 until step 150. @param {Setting} texts */
  readHistory(texts) {
    this.history = [];
    for (const [key, text] of Object.entries(texts)) {
      const [name, until = ""] = key.split(".");
      const steered = name !== this.name && !this.spec.restart?.includes(name);
      const token = this.figure.controls.find((each) => each.name === name)?.read(text);
      if (steered && token && this.read(until) && Number(until) <= Number(this.value))
        this.history.push([Number(until), name, token]);
    }
    this.run = this.history.length ? "begun" : "unplayed";
    this.pause();
  }

  /** Begin the run again, and return the count at which it begins. */
  rewind() {
    if (this.run === "ranOut") this.setPlaying(true);
    this.run = "unplayed";
    this.history = [];
    return this.figure.live ? "0" : this.spec.stored[0];
  }

  tick() {
    this.lastTick = performance.now();
    if (this.next === undefined) return;
    const next = this.next;
    this.run = "begun";
    this.move(next);
  }

  /** @param {boolean} finished */
  drawn(finished) {
    if (finished !== this.over) this.run = finished ? "finished" : "begun";
    if (!this.playing) return;
    // With its own frame still to come, a tick would run one ahead, and so past the end.
    const { live, shown, state } = this.figure;
    if (live && shown && JSON.parse(shown).setting[this.name] !== this.value) return;
    // At the last stored frame, it waits for Python to carry on.
    if (this.next === undefined && state === "starting") return;
    if (this.next === undefined) this.run = "ranOut";
    this.setPlaying(!this.over);
    const wait = this.lastTick + (live ? LIVE_TICK_MS : STORED_TICK_MS) - performance.now();
    if (this.playing) this.timer = setTimeout(() => this.tick(), wait);
  }
}
