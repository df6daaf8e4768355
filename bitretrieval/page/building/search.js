// Ranks Sphinx's results, and writes their excerpts as a reader would see the text.

function improveSearch({ chapters, order, symbols }) {
  const HIDDEN = `script, style, button, summary, .headerlink, details.hide, details.solution,
    div.math, .run-in-browser, .reading-time, .controls, .onlyprint`;
  const query = (new URLSearchParams(location.search).get("q") ?? "").trim().toLowerCase();
  const stems = (text) => splitQuery(text).map((word) => new Stemmer().stemWord(word));

  const plain = (tex) =>
    tex
      .replace(/\\[tdc]?frac\{([^{}]*)\}\{([^{}]*)\}/g, "$1/$2")
      .replace(/\\(log|ln|exp|sin|cos|min|max|gcd)(?![a-z])/g, "$1")
      .replace(/\\[lr]vert/g, "|")
      .replace(/\\pmod\s*(\{[^{}]*\}|\w)/g, "(mod $1)")
      .replace(/\\bmod/g, "mod")
      .replace(/\\([a-zA-Z]+|.)/g, (_, name) => (name.length > 1 && symbols[name]) || "")
      .replace(/\^\{([^{}]{2,})\}/g, "^($1)")
      .replace(/[{}]/g, "");

  function excerpt(html, words, anchor) {
    const page = new DOMParser().parseFromString(html, "text/html");
    const target = page.getElementById(anchor.slice(1));
    const part =
      (target?.matches("dt") ? target.nextElementSibling : target) ?? page.querySelector("article");
    for (const each of part.querySelectorAll(HIDDEN)) each.remove();
    for (const each of part.querySelectorAll(".math")) each.textContent = plain(each.textContent);
    const texts = (kinds) =>
      [...part.querySelectorAll(kinds)].map((each) => each.textContent.replace(/\s+/g, " "));
    const blocks = [...texts("p, figcaption, dt"), ...texts("pre")];
    for (const word of [query, ...words]) {
      const text = blocks.find((each) => each.toLowerCase().includes(word));
      if (text) return around(text, text.toLowerCase().indexOf(word));
    }
    return around(blocks[0] ?? "", 0);
  }

  function around(text, at) {
    const start = at > 100 ? text.indexOf(" ", at - 100) + 1 : 0;
    const end = text.indexOf(" ", start + 240);
    return `${start ? "… " : ""}${end < 0 ? text.slice(start) : `${text.slice(start, end)} …`}`;
  }

  function improve() {
    // The shortest term that holds the query: "Hadamard" stands for "Hadamard sequence".
    const term = Object.keys(chapters)
      .sort((a, b) => a.length - b.length)
      .find((each) => stems(query).every((word) => stems(each).includes(word)));
    Scorer.score = ([page, , anchor, , score]) =>
      (page === chapters[term] && !anchor ? 200 : Math.min(score, 100)) - order.indexOf(page) / 100;
    Search.makeSearchSummary = (html, words, anchor) =>
      Object.assign(document.createElement("p"), {
        className: "context",
        textContent: excerpt(html, words, anchor),
      });
    const results = document.getElementById("search-results");
    new MutationObserver(() => {
      for (const link of results.querySelectorAll("li > a"))
        link.search = new URLSearchParams({ find: query });
    }).observe(results, { childList: true, subtree: true });
  }

  // Once Sphinx's scripts have loaded, and before they begin to search.
  addEventListener("DOMContentLoaded", improve, { capture: true });
}
