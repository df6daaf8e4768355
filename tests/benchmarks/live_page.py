"""How soon and how quickly the page's figures compute: on a served kernel, and in Pyodide.

Usage: python tests/benchmarks/live_page.py [--book DIR] [--chapters NAME ...]

DIR holds the book, built with PYODIDE_DIR set. Chromium gets it from this computer, at first with
an empty cache. All times are by the clock, and a chapter takes about a minute.

The start is timed from the touch of a chapter's first explorer to its first computed frame. The
touch comes as soon as the page is typeset, or for a returning reader after 20 s.

A frame is timed from the move of a control to the new picture: the mean of three stops that the
explorer has not drawn, or of ten frames of a run.
"""

import argparse
import os
import shutil
import statistics
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

ROOT = Path(__file__).parents[2]
sys.path.insert(0, str(ROOT / "tests/book"))
from lite_reader import static_host  # noqa: E402
from served_book import serving  # noqa: E402

READING_MS = 20_000
EXPLORERS = (
    "bitretrieval.figures.filter((each) => each.controls.length && each.picture.clientWidth)"
)
GO_LIVE = """async (figure) => {
  figure.element.scrollIntoView({ behavior: "instant" });
  const began = performance.now();
  figure.touch();
  do await new Promise((done) => setTimeout(done, 5));
  while (figure.expectsPython && figure.state !== "live");
  return performance.now() - began;
}"""
FRAME = """async (figure) => {
  if (!figure.live) return figure.status.text.textContent;
  const timed = async (frames, move) => {
    const began = performance.now();
    let [drawn, last] = [0, began];
    await new Promise((done) => {
      const count = () => {
        last = performance.now();
        if (++drawn === frames) done();
      };
      figure.element.addEventListener("figure-drawn", count);
      move();
      const watch = () => setTimeout(figure.state === "busy" ? watch : done, 500);
      watch(); // A run may end early.
    });
    return (last - began) / drawn;
  };
  if (figure.clock) {
    const each = await timed(10, () => figure.clock.press("play"));
    figure.pause();
    return each;
  }
  const moved = figure.controls.find(({ spec }) => spec.kind === "slider") ?? figure.controls[0];
  const { live, start } = moved.spec;
  const away = (stop) => Math.abs(live.indexOf(stop) - live.indexOf(start));
  const near = live.filter((stop) => stop !== start).sort((a, b) => away(a) - away(b));
  const stops = near.slice(0, 3);
  let all = 0;
  for (const stop of stops) all += await timed(1, () => moved.move(stop));
  return all / stops.length;
}"""


def start(page, address, reading_ms=0):
    page.goto("about:blank")
    page.goto(address)
    page.evaluate("async () => { await window.MathJax?.startup?.promise }")
    page.wait_for_timeout(reading_ms)
    return page.evaluate_handle(f"{EXPLORERS}[0]").evaluate(GO_LIVE) / 1000


def frames(page):
    """Milliseconds, or why the figure is not live."""
    times = {}
    for figure in page.evaluate_handle(EXPLORERS).get_properties().values():
        figure.evaluate(GO_LIVE)
        times[figure.evaluate("each => each.id")] = figure.evaluate(FRAME)
    return times


def measure(browser, server, host, chapter):
    """Prints the starts, and returns the frames: served, and in Pyodide."""
    with browser.new_context(viewport={"width": 1280, "height": 1000}) as context:
        context.request.get(server.printed)
        page, path = context.new_page(), f"book/{chapter}.html"
        served, served_frames = start(page, server.address + path), frames(page)
        cold, pyodide_frames = start(page, host + path), frames(page)
        again = start(page, host + path, READING_MS)
    print(
        f"{chapter}: first frame in Pyodide after {cold:.1f} s; served {served:.2f} s "
        f"({served / cold:.2f} of that); returning {again:.2f} s ({again / cold:.3f})"
    )
    for name, first in served_frames.items():
        both = (t if isinstance(t, str) else f"{t:.0f} ms" for t in (first, pyodide_frames[name]))
        print("  {}: served {}, Pyodide {}".format(name, *both), flush=True)
    return served_frames, pyodide_frames


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--book", type=Path, default=ROOT)
    parser.add_argument("--chapters", nargs="+")
    options = parser.parse_args()
    site = options.book / "_build/html"
    pages = sorted(site.glob("book/*.html"))
    chapters = options.chapters or [p.stem for p in pages if "data-frames" in p.read_text("utf-8")]
    path = shutil.which(os.environ.get("CHROMIUM", "chromium"))
    with (
        serving(options.book) as server,
        static_host(site, []) as host,
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=path, args=["--disable-gpu"]) as browser,
    ):
        results = {chapter: measure(browser, server, host, chapter) for chapter in chapters}
    served, pyodide = (
        {
            f"{chapter}#{name}": time
            for chapter, both in results.items()
            for name, time in both[k].items()
            if not isinstance(time, str)
        }
        for k in (0, 1)
    )
    quick, slow = (statistics.median(each.values()) for each in (served, pyodide))
    print(f"median frame: served {quick:.0f} ms over {len(served)} explorers, ", end="")
    print(f"Pyodide {slow:.0f} ms over {len(pyodide)}: a ratio of {quick / slow:.2f}")
    for name in sorted(pyodide, key=pyodide.get, reverse=True)[:5]:
        print(f"  {name}: {pyodide[name] / slow:.1f} times Pyodide's median")


if __name__ == "__main__":
    main()
