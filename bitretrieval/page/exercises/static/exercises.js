// @ts-check
// Shows which of the page's exercises are done, and keeps that in the browser.

(() => {
  const KEY = "exercises-done";
  const { storage } = window.bitretrieval;

  // An exercise goes by the name of its check, which stays the same if they are renumbered.
  const exercises = [...document.querySelectorAll("div.cell.tag_answer")].flatMap((cell) => {
    const name = cell.querySelector(".exercise-reply")?.getAttribute("data-exercise");
    const section = cell.closest("section");
    return name && section ? [{ cell, name, section }] : [];
  });
  if (!exercises.length) return;

  /** @returns {string[]} */
  function done() {
    const names = storage.get(KEY);
    return Array.isArray(names) ? names : [];
  }

  const tally = Object.assign(document.createElement("p"), { className: "exercise-tally", role: "status" });
  exercises[0].section.before(tally);

  function show() {
    const names = done();
    for (const { name, section } of exercises) {
      const id = CSS.escape(section.id);
      for (const title of document.querySelectorAll(`#${id} > :is(h2, h3, h4), .toc-entry > a[href="#${id}"]`)) {
        title.querySelector(".exercise-done")?.remove();
        const tick = Object.assign(document.createElement("span"), { className: "exercise-done" });
        tick.textContent = " ✓ done";
        if (names.includes(name)) title.insertBefore(tick, title.querySelector(".headerlink"));
      }
    }
    const count = exercises.filter(({ name }) => names.includes(name)).length;
    const fate = storage.refused ? " This browser will forget that when you leave." : "";
    tally.textContent = `${count} of ${exercises.length} exercises done.${count ? fate : ""}`;
  }

  /** @param {string} name @param {boolean} isDone */
  function keep(name, isDone) {
    const others = done().filter((each) => each !== name);
    storage.set(KEY, isDone ? [...others, name] : others);
    show();
  }

  for (const { cell, name } of exercises) {
    cell.querySelector(".cell_output")?.setAttribute("aria-live", "polite");
    // Trying a wrong answer afterwards, to see what happens, undoes nothing. Reset does.
    cell.addEventListener("cell-ran", () => {
      const right = `.exercise-reply[data-exercise="${CSS.escape(name)}"][data-verdict="right"]`;
      if (cell.querySelector(right)) keep(name, true);
    });
    cell.addEventListener("cell-reset", () => keep(name, false));
  }
  addEventListener("storage", show); // The same page may be open in another tab.
  show();
})();
