// @ts-check
// The page's one Python: a kernel if the book is served with one, and otherwise Pyodide.

const FIRST_DOWNLOAD_MB = 27;
const STALLED_MS = 30_000;
const INTERRUPT_MS = 2000;
const EXCUSES = {
  disk: "Python cannot start in a page opened from disk.",
  metered: `Python is a download of ${FIRST_DOWNLOAD_MB} MB.`,
  stalled: "Python has stopped loading.",
  crowded: "Too many tabs are running Python. Close one.",
  gone: "The book’s server has stopped. Your edits are kept.",
  failed: "Python could not run here.",
};

/**
 * @typedef {object} Job
 * @property {object} request
 * @property {(formats?: Formats) => void} onOutput
 * @property {(reply?: Reply) => void} done
 */

class Python extends EventTarget {
  /** @type {"off" | "starting" | "ready" | keyof typeof EXCUSES} */
  state = location.protocol === "file:" ? "disk" : "off";
  progress = "";
  /** The address of Jupyter, if this reader may use it. */
  jupyter = window.bookServer?.jupyter;
  /** @type {Transport | undefined} */
  transport;
  /** @type {Job[]} */
  waiting = [];
  /** @type {Job | undefined} */
  running;
  stallTimer = 0;
  interruptTimer = 0;

  /** @param {Notebook} notebook */
  constructor(notebook) {
    super();
    this.notebook = notebook;
    addEventListener("online", () => this.state === "failed" && this.enter("off"));
    // A kernel would outlive its page.
    addEventListener("pagehide", () => this.jupyter && this.end("off"));
  }

  get available() {
    return this.state === "starting" || this.state === "ready";
  }

  get place() {
    return this.jupyter ? "on this computer" : "in this browser";
  }

  get label() {
    return `Live ${this.place}`;
  }

  /** Whether a start needs no download. */
  get atHand() {
    return Boolean(this.jupyter) || Pyodide.cached(this.notebook);
  }

  /** Start, unless that is impossible, has failed, or may cost the reader money. */
  start(insist = false) {
    if (this.available || this.state === "disk" || (this.state !== "off" && !insist)) return;
    // Only some browsers tell.
    const { saveData, type } = navigator.connection ?? {};
    if (!insist && !this.atHand && (saveData || type === "cellular")) return this.enter("metered");
    if (this.connect()) this.ask({ kind: "prepare", cell: 0, listings: [] });
  }

  connect() {
    this.transport?.close();
    /** @param {any} message */
    const receive = (message) => this.transport === transport && this.receive(message);
    /** @type {Transport} */
    let transport;
    try {
      transport = this.jupyter
        ? new Kernel(this.jupyter, this.notebook, receive)
        : new Pyodide(this.notebook, receive);
    } catch {
      this.end("failed");
      return false;
    }
    this.transport = transport;
    this.watch(true);
    this.enter("starting", "Starting Python…");
    return true;
  }

  /** Drop all that waits, and interrupt what runs. If that does not end it, start afresh. */
  stop() {
    for (const { done } of this.waiting.splice(0)) done(undefined);
    const { running } = this;
    if (!running) return;
    running.onOutput = () => {};
    running.done(undefined);
    const restart = () => {
      this.running = undefined;
      this.connect();
    };
    if (!this.transport?.interrupt) return restart();
    this.transport.interrupt();
    this.interruptTimer ||= setTimeout(restart, INTERRUPT_MS);
  }

  /**
   * There is no reply if Python ends first. `onOutput` is called with nothing when a run begins.
   * @param {object} request @param {Job["onOutput"]} onOutput
   * @returns {Promise<Reply | undefined>}
   */
  ask(request, onOutput = () => {}) {
    return new Promise((done) => {
      if (!this.available) return done(undefined);
      this.waiting.push({ request, onOutput, done });
      this.next();
    });
  }

  next() {
    if (this.running || this.state !== "ready") return;
    clearTimeout(this.interruptTimer);
    this.interruptTimer = 0;
    this.running = this.waiting.shift();
    if (this.running) this.transport?.send(JSON.stringify(this.running.request));
  }

  /**
   * Why Python is not running, and what the reader can do about it.
   * @param {() => unknown} again @returns {[string, [string, () => unknown]?]}
   */
  excuse(again) {
    const insist = () => {
      this.start(true);
      again();
    };
    const { state } = this;
    if (state === "disk") return [EXCUSES.disk];
    if (state === "metered") return [EXCUSES.metered, ["Start Python", insist]];
    const offline = !this.jupyter && !navigator.onLine;
    const cause = /** @type {Record<string, string>} */ (EXCUSES)[state] ?? EXCUSES.failed;
    return [offline ? "Python cannot load offline." : cause, ["Try again", insist]];
  }

  /** @param {any} message */
  receive(message) {
    const { type, formats, reply } = message;
    const { running } = this;
    if (type === "failed") {
      if (message.reason) console.warn(message.reason);
      this.end(message.state ?? "failed");
    } else if (type === "refused") {
      this.jupyter = undefined;
      this.connect();
    } else if (type === "lost") {
      this.running = undefined;
      running?.done({ error: "Python ended while it ran this." });
      this.connect();
    } else if (type === "loading") {
      this.watch(message.waiting);
      this.enter(this.state, message.text ?? this.progress);
    } else if (type === "ready") {
      this.watch(false);
      this.enter("ready");
      this.next();
    } else if (formats?.progress !== undefined) this.enter(this.state, formats.progress);
    else if (type === "output") running?.onOutput(formats ?? undefined);
    else if (running) {
      this.running = undefined;
      this.progress = "";
      this.dispatchEvent(new CustomEvent("reply", { detail: { ...running, reply } }));
      running.done(reply);
      this.next();
    }
  }

  /** A download that hangs would never end by itself. @param {boolean} downloading */
  watch(downloading) {
    clearTimeout(this.stallTimer);
    if (downloading) this.stallTimer = setTimeout(() => this.end("stalled"), STALLED_MS);
  }

  /** @param {Python["state"]} state */
  end(state) {
    const jobs = [this.running, ...this.waiting.splice(0)];
    this.transport?.close();
    this.transport = this.running = undefined;
    this.watch(false);
    clearTimeout(this.interruptTimer);
    for (const job of jobs) job?.done(undefined);
    this.enter(state);
  }

  /** @param {Python["state"]} state */
  enter(state, progress = "") {
    this.state = state;
    this.progress = progress;
    this.dispatchEvent(new Event("change"));
  }
}
