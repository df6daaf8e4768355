// @ts-check
// Shows what a search found, and opens the notes for print.
(() => {
  /** @param {Element} within @param {string} wanted */
  function mark(within, wanted) {
    const walker = document.createTreeWalker(within, NodeFilter.SHOW_TEXT);
    const texts = [];
    while (walker.nextNode()) texts.push(/** @type {Text} */ (walker.currentNode));
    return texts.flatMap((text) => {
      const at = text.data.toLowerCase().indexOf(wanted);
      const hidden = "script, button, .math, details.hide, details.solution, .onlyprint";
      if (at < 0 || text.parentElement?.closest(hidden)) return [];
      const range = new Range();
      range.setStart(text, at);
      range.setEnd(text, at + wanted.length);
      const marked = document.createElement("mark");
      range.surroundContents(marked);
      return [marked];
    });
  }

  const address = new URL(location.href);
  const query = address.searchParams.get("find");
  const article = document.querySelector("article");
  if (query && article) {
    address.searchParams.delete("find");
    history.replaceState(null, "", address);
    try {
      localStorage.removeItem("sphinx_highlight_terms");
    } catch {}
    // The whole phrase, or else its words, or else their stems.
    const words = query.split(/[^\p{L}\p{N}_]+/u).filter((word) => word.length > 2);
    const stems = words.map((word) => word.replace(/(?<=...)(ing|ed|es|s)$/, ""));
    /** @type {HTMLElement[]} */
    let marks = [];
    for (const wanted of [[query], words, stems])
      if (!marks.length) marks = wanted.flatMap((each) => mark(article, each));
    const first = marks.find((each) => !each.closest("details")) ?? marks[0];
    if (first && !address.hash) {
      first.closest("details")?.setAttribute("open", "");
      // Typesetting moves the text.
      const reveal = () => first.scrollIntoView({ block: "center", behavior: "instant" });
      addEventListener("load", () => Promise.resolve(window.MathJax?.startup?.promise).then(reveal));
    }
  }

  addEventListener("beforeprint", () => {
    const closed = document.querySelectorAll("details.note:not([open])");
    for (const note of closed) note.setAttribute("open", "");
    const close = () => {
      for (const note of closed) note.removeAttribute("open");
    };
    addEventListener("afterprint", close, { once: true });
  });
})();
