// @ts-check
// A code cell of the page: its editor, its listings, its figures and its output.

class Cell {
  /** @type {BookFigure[]} */
  figures = [];

  /** @param {HTMLElement} element @param {Edits} edits @param {Python} python */
  constructor(element, edits, python) {
    this.element = element;
    this.edits = edits;
    this.python = python;
    this.index = Number(element.className.match(/\bcell-(\d+)/)?.[1]);
    element.dataset.cell = String(this.index);
    this.output =
      one(element, ".cell_output") ??
      element.appendChild(make("div", { className: "cell_output" }));
    const original = python.notebook.cells[this.index].source;
    this.effects = new Effects(edits);
    this.output.after(this.effects.element);
    const code = one(element, ".cell_input > div");
    if (code) {
      const actions = { run: () => this.run(), reset: () => this.reset() };
      this.editor = new Editor(code, { cell: this.index, original }, edits, python, actions);
      if (element.classList.contains("tag_answer")) this.editor.open();
    }
    for (const marker of all(this.output, ".listing-of")) this.allowEditing(marker);
    // Folded code belongs under its figure, among the tools, and not in the way of the prose.
    this.folded = one(this.output, ".book-figure") && one(element, "details.hide");
    if (this.folded) {
      this.folded.classList.add("under-figure");
      this.folded.open = Boolean(this.editor?.edited);
      element.append(this.folded);
    }
    this.findFigures(original);
    this.stored = { nodes: [...this.output.childNodes], figures: this.figures };
    if (this.editor?.edited)
      this.editor.status.show("Your edit. The output is the book's, until you run it.");
  }

  /** @param {HTMLElement} marker */
  allowEditing(marker) {
    const block = /** @type {HTMLElement} */ (marker.nextElementSibling);
    const listing = {
      module: marker.dataset.module ?? "",
      names: (marker.dataset.names ?? "").split(" "),
    };
    const original = one(block, "pre").textContent.trimEnd();
    const run = async () => {
      const reply = await this.python.ask({ kind: "prepare", ...this.edits.above(this.index + 1) });
      if (!reply || reply.error) return reply?.error ?? "Stopped.";
      announce(this.element, "listing-changed");
      const names = listing.names.join(" and ");
      if (!editor.edited) return `This is the library’s own ${names}. Change it, and run it.`;
      return `Your ${names} is in place. A cell or figure below says so when it uses it.`;
    };
    const reset = () => announce(this.element, "listing-changed");
    const place = { cell: this.index, original, listing };
    const editor = new Editor(block, place, this.edits, this.python, { run, reset });
  }

  /** @param {string} source The code that made them. */
  findFigures(source) {
    const elements = all(this.output, ".book-figure");
    this.figures = elements.map((element, figure) => {
      const place = { source, figure, figures: elements.length };
      const made = new BookFigure(element, this.python, () => ({
        ...this.edits.above(this.index),
        ...place,
      }));
      if (this.folded) made.opener.before(this.codeButton());
      return made;
    });
  }

  /** Only the build knows a figure's number, and which of two namesakes it is. */
  restoreNumbers() {
    const made = all(this.output, ".book-figure");
    for (const { id, element } of this.stored.figures) {
      const k = made.findIndex((each) => [id, id.replace(/-\d+$/, "")].includes(each.id));
      if (k < 0) continue;
      const [figure] = made.splice(k, 1);
      const number = one(element, ".figure-number");
      figure.id = id;
      if (number) one(figure, "figcaption").prepend(number.cloneNode(true), " ");
    }
  }

  codeButton() {
    const toggle = button("Code", () => {
      this.folded.open = !this.folded.open;
      if (this.folded.open) this.folded.scrollIntoView({ block: "nearest" });
    });
    toggle.className = "in-page";
    return toggle;
  }

  async run() {
    const source = this.editor?.source ?? "";
    /** @type {Formats[]} */
    let outputs = [];
    const reply = await this.python.ask(
      { kind: "cell", ...this.edits.above(this.index), source },
      (formats) => {
        if (formats) {
          outputs.push(formats);
          this.append(formats);
        } else {
          outputs = [];
          this.figures = [];
          this.output.replaceChildren();
          this.effects.clear();
        }
      },
    );
    if (!reply) return "Stopped.";
    if (reply.error)
      this.output.append(make("pre", { className: "cell-error", role: "alert" }, reply.error));
    this.restoreNumbers();
    this.findFigures(source);
    for (const figure of this.figures) if (figure.controls.length) figure.touch();
    if (one(this.output, ".math")) window.MathJax?.typesetPromise?.([this.output]);
    announce(this.element, "cell-ran", { source, ok: !reply.error, outputs });
    return this.output.hasChildNodes() ? "" : "Done, with no output.";
  }

  /** @param {Formats} formats */
  append(formats) {
    const last = this.output.lastElementChild;
    if (formats["text/html"]) this.output.insertAdjacentHTML("beforeend", formats["text/html"]);
    else if (formats.stream && last?.matches("pre.cell-text")) last.append(formats.stream);
    else {
      const text = formats.stream ?? `${formats["text/plain"] ?? ""}\n`;
      this.output.append(make("pre", { className: "cell-text" }, text));
    }
  }

  reset() {
    this.output.replaceChildren(...this.stored.nodes);
    this.figures = this.stored.figures;
    this.effects.clear();
    announce(this.element, "cell-reset");
  }
}
