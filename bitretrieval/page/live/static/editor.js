// @ts-check
// A block of code that turns into a text area when it is clicked, with Run, Stop and Reset.

const INDENT = "    ";

class Editor {
  /** How many editors above it have the same original. */
  occurrence = 0;
  running = false;

  /**
   * @param {HTMLElement} block The highlighted code.
   * @param {{cell: number, original: string, listing?: {module: string, names: string[]}}} place
   * @param {Edits} edits @param {Python} python
   * @param {{run: () => Promise<string>, reset: () => void}} actions `run` gives its last word.
   */
  constructor(block, { cell, original, listing }, edits, python, actions) {
    this.block = block;
    this.cell = cell;
    this.original = original;
    this.listing = listing;
    this.edits = edits;
    this.python = python;
    this.actions = actions;
    this.area = make("textarea", {
      hidden: true,
      spellcheck: false,
      autocapitalize: "off",
    });
    this.area.setAttribute("autocorrect", "off");
    this.area.ariaLabel = "Python code. Shift+Enter runs it. Escape, then Tab, leaves it.";
    this.area.value = edits.enrol(this);
    this.status = new Status("cell-status");
    this.runButton = button("Run", () => (this.running ? python.stop() : this.run()));
    this.editButton = button("Edit", () => this.open().focus());
    this.resetButton = button("Reset", () => this.reset());
    const buttons = [this.editButton, this.resetButton, this.runButton];
    this.element = make("div", { className: "editor" });
    block.before(this.element);
    this.element.append(
      block,
      this.area,
      make("div", { className: "cell-tools" }, this.status.element, ...buttons),
    );
    this.listen();
    this.resetButton.hidden = true;
    if (this.edited) this.open();
  }

  get source() {
    return this.area.value;
  }

  get edited() {
    return this.source !== this.original;
  }

  /** The page does not show its imports, so here they are named. */
  get hint() {
    const first = this.python.notebook.cells.find(({ type }) => type === "code");
    const names = this.listing ? null : first?.source.match(/\w+ as \w+/g);
    return `Shift+Enter runs it.${names ? ` Imported: ${names.join(", ")}.` : ""}`;
  }

  /** @param {Edit} edit */
  owns({ original, occurrence }) {
    return original === this.original && occurrence === this.occurrence;
  }

  listen() {
    const code = one(this.block, "pre");
    let touched = false; // Before iOS 18.2, the click itself does not tell.
    code.onpointerdown = (/** @type {PointerEvent} */ event) => {
      touched = event.pointerType === "touch";
    };
    code.onclick = () => {
      // A finger may only be scrolling, and a selection is meant for copying.
      const selection = getSelection();
      if (touched || !selection?.isCollapsed) return;
      const before = new Range();
      before.setStart(code, 0);
      if (selection.anchorNode) before.setEnd(selection.anchorNode, selection.anchorOffset);
      const caret = before.toString().length;
      this.open().setSelectionRange(caret, caret);
      this.area.focus({ preventScroll: true });
    };
    let leaving = false;
    this.area.onfocus = () => {
      leaving = true; // So that Tab passes through, until the reader types or clicks.
      if (!this.status.text.textContent) this.status.show(this.hint);
    };
    this.area.onpointerup = () => {
      leaving = false;
      this.python.start();
    };
    this.area.oninput = () => {
      this.python.start();
      this.edits.keep(this);
      this.open();
      this.status.show(storage.refused ? "This browser refuses to keep your edits." : this.hint);
    };
    this.area.onkeydown = (event) => {
      const { key, shiftKey, ctrlKey, metaKey } = event;
      const passing = leaving;
      if (key !== "Shift") leaving = key === "Escape";
      if (key === "Enter" && (shiftKey || ctrlKey || metaKey)) this.run();
      else if (key === "Enter" && !event.isComposing) this.breakLine();
      else if (key === "Tab" && !passing) this.indent(shiftKey);
      else return;
      event.preventDefault();
    };
  }

  open() {
    this.block.hidden = this.editButton.hidden = true;
    this.area.hidden = this.resetButton.hidden = false;
    this.area.rows = this.source.split("\n").length;
    this.area.style.minHeight = "";
    this.area.style.minHeight = `${this.area.scrollHeight}px`; // Long lines take more rows.
    this.element.classList.toggle("edited", this.edited);
    return this.area;
  }

  /** Take the text that another tab has stored. @param {string} source */
  adopt(source) {
    if (source === this.source) return;
    this.area.value = source;
    this.open();
    this.status.show("Changed in another tab.");
  }

  reveal() {
    for (
      let at = this.element.closest("details");
      at;
      at = at.parentElement?.closest("details") ?? null
    )
      at.open = true;
    this.open().focus({ preventScroll: true });
    this.element.scrollIntoView({ block: "center" });
  }

  /** Put the book's code back. Ctrl+Z in the text area undoes that. */
  reset() {
    if (this.running) this.python.stop();
    if (this.edited) {
      const { scrollY } = window;
      this.area.focus({ preventScroll: true });
      this.area.select();
      this.type(this.original);
      scrollTo({ top: scrollY, behavior: "instant" }); // The reader may be far below.
    }
    this.status.show("");
    this.actions.reset();
  }

  /** @returns {Promise<void>} */
  async run() {
    if (this.running) return;
    const { python, status } = this;
    python.start();
    if (!python.available) return status.show(...python.excuse(() => this.run()));
    const report = () => status.show(python.progress || "Running…");
    this.setRunning(true);
    report();
    python.addEventListener("change", report);
    const lastWord = await this.actions.run();
    python.removeEventListener("change", report);
    this.setRunning(false);
    if (python.available) status.show(lastWord);
    else status.show(...python.excuse(() => this.run()));
  }

  /** @param {boolean} running */
  setRunning(running) {
    this.running = running;
    this.runButton.textContent = running ? "Stop" : "Run";
    this.resetButton.hidden = false;
    this.element.ariaBusy = String(running);
  }

  /** Only the old `execCommand` keeps the browser's own undo. @param {string} text */
  type(text) {
    const command = text ? "insertText" : "delete";
    if (document.activeElement === this.area && document.execCommand(command, false, text)) return;
    this.area.setRangeText(text, this.area.selectionStart, this.area.selectionEnd, "end");
    this.area.dispatchEvent(new Event("input"));
  }

  get lineStart() {
    return this.source.slice(0, this.area.selectionStart).lastIndexOf("\n") + 1;
  }

  breakLine() {
    const line = this.source.slice(this.lineStart, this.area.selectionStart);
    this.type(`\n${line.match(/^ */)?.[0]}${/:\s*$/.test(line) ? INDENT : ""}`);
  }

  /** @param {boolean} outwards */
  indent(outwards) {
    const { area, lineStart } = this;
    const { selectionStart: start, selectionEnd: end } = area;
    if (!outwards && start === end) return this.type(INDENT);
    // The caret may stand inside the indentation.
    const stop = end + (start === end ? this.source.slice(end).search(/[^ ]|$/) : 0);
    const lines = this.source.slice(lineStart, stop);
    const moved = outwards ? lines.replace(/^ {1,4}/gm, "") : lines.replace(/^(?=.)/gm, INDENT);
    if (moved === lines) return;
    area.setSelectionRange(lineStart, stop);
    this.type(moved);
    const caret = Math.max(lineStart, end + moved.length - lines.length);
    area.setSelectionRange(start < end ? lineStart : caret, caret);
  }
}
