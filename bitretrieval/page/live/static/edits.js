// @ts-check
// The reader's edits. Each is kept with the text that it replaced, and applies only while the
// book still has that text, so it can never hide a newer version.

/** @typedef {{original: string, occurrence: number, source: string}} Edit */

const FROM_ANOTHER_TAB = -1; // As an occurrence, which no editor has.

class Edits {
  /** @type {Editor[]} */
  editors = [];
  /** What each editor last stored itself. @type {Map<Editor, string>} */
  written = new Map();
  element = make("div", { className: "edits-notice", hidden: true });

  /** @param {Notebook} notebook */
  constructor(notebook) {
    this.notebook = notebook;
    document.addEventListener("storage-changed", () => this.showNotice());
    addEventListener("storage", ({ key }) => key === storage.name("edits") && this.catchUp());
    addEventListener("pageshow", ({ persisted }) => persisted && this.catchUp());
  }

  /** @returns {Edit[]} */
  get kept() {
    const kept = storage.get("edits");
    const whole = (/** @type {any} */ each) => typeof each?.source === "string";
    return Array.isArray(kept) ? kept.filter(whole) : [];
  }

  get edited() {
    return this.editors.filter((each) => each.edited);
  }

  /** Edits of code that the book no longer has, and those that a second tab has replaced. */
  get setAside() {
    return this.kept.filter((edit) => !this.editors.some((editor) => editor.owns(edit)));
  }

  /** @param {Editor} editor */
  storedFor(editor) {
    return this.kept.find((edit) => editor.owns(edit))?.source ?? editor.original;
  }

  /** Enrol an editor, and return the text that it should start with. @param {Editor} editor */
  enrol(editor) {
    editor.occurrence = this.editors.filter((each) => each.original === editor.original).length;
    this.editors.push(editor);
    this.written.set(editor, this.storedFor(editor));
    return this.storedFor(editor);
  }

  /** Show what has been typed in another tab. */
  catchUp() {
    for (const editor of this.editors) editor.adopt(this.storedFor(editor));
    this.showNotice();
  }

  /** What another tab wrote for this cell is set aside, if this loses any. @param {Editor} editor */
  keep(editor) {
    const { original, occurrence, source } = editor;
    const kept = this.kept.filter((edit) => !editor.owns(edit));
    const before = this.storedFor(editor);
    if (![original, this.written.get(editor)].includes(before) && !onlyAdds(before, source))
      kept.push({ original, occurrence: FROM_ANOTHER_TAB, source: before });
    this.written.set(editor, source);
    storage.set("edits", editor.edited ? [...kept, { original, occurrence, source }] : kept);
  }

  /** What Python must know to run something in a cell. @param {number} cell */
  above(cell) {
    const edited = this.edited.filter((each) => each.cell < cell);
    const cells = edited.filter((each) => !each.listing).map((each) => [each.cell, each.source]);
    const listings = edited.filter((each) => each.listing);
    return {
      cell,
      edits: Object.fromEntries(cells),
      listings: listings.map(({ listing, source }) => ({ ...listing, source })),
    };
  }

  showNotice() {
    const { setAside } = this;
    const count = this.edited.length;
    const fromTabs = setAside.filter((each) => each.occurrence === FROM_ANOTHER_TAB).length;
    const words = [
      count ? `You have edited ${count} ${count > 1 ? "cells" : "cell"} of this page.` : "",
      storage.refused ? "This browser refuses to keep your work, so a reload will lose it." : "",
      fromTabs ? "You changed a cell in two tabs. Both versions are kept." : "",
      setAside.length > fromTabs
        ? "The book has changed since you edited it. You see its new version."
        : "",
    ].filter(Boolean);
    this.element.hidden = !words.length;
    const download = button("Download my edits", () => downloadNotebook(this));
    this.element.replaceChildren(make("p", {}, words.join(" "), " ", download));
    if (!setAside.length) return;
    const discard = button("Discard them", () => {
      const current = this.kept.filter((edit) => this.editors.some((each) => each.owns(edit)));
      storage.set("edits", current);
    });
    const texts = setAside.map(({ source }) => make("pre", {}, source));
    const summary = make("summary", {}, "Your earlier edits");
    this.element.append(make("details", {}, summary, ...texts, discard));
  }
}

/** Whether the new text is the old with something put in at one place. */
function onlyAdds(/** @type {string} */ before, /** @type {string} */ after) {
  let same = 0;
  while (same < before.length && before[same] === after[same]) same++;
  return after.length >= before.length && after.endsWith(before.slice(same));
}
