// @ts-check
// Under a result, the reader's edits above that it depends on, each with its Reset.

class Effects {
  element = make("div", { className: "edit-effects", role: "status" });
  /** Those of each figure of the cell, and of its own run. @type {Map<unknown, Reply>} */
  replies = new Map();
  shown = "";

  /** @param {Edits} edits */
  constructor(edits) {
    this.edits = edits;
  }

  /** @param {number | undefined} figure @param {Reply} reply */
  note(figure, { listings, failures }) {
    if (figure === undefined) this.replies.clear();
    this.replies.set(figure, { listings, failures });
    this.show();
  }

  clear() {
    this.replies.clear();
    this.show();
  }

  show() {
    /** @type {Map<Editor, string>} */
    const lines = new Map();
    for (const { listings = [], failures = [] } of this.replies.values()) {
      for (const editor of this.edits.editors) {
        const names = editor.listing?.names;
        const failure = !names && failures.find(({ cell }) => cell === editor.cell);
        if (failure) lines.set(editor, `Your edit of ${failure.name} failed: ${failure.error}.`);
        else if (names && listings.includes(names[0]))
          lines.set(editor, `This uses your edit of ${names.join(" and ")}.`);
      }
    }
    // Frames come many times a second, and a button that is replaced cannot be pressed.
    const state = JSON.stringify([...lines].map(([editor, text]) => [editor.edited, text]));
    if (state === this.shown) return;
    this.shown = state;
    const line = (/** @type {[Editor, string]} */ [editor, text]) => {
      if (!editor.edited) return make("p", {}, "This came from an edit that has been reset since.");
      const go = button("Go to it", () => editor.reveal());
      const reset = button("Reset it", () => editor.reset());
      return make("p", {}, text, " ", go, reset);
    };
    this.element.replaceChildren(...[...lines].map(line));
  }
}
