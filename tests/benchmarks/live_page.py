"""How soon and how quickly the page's figures compute: on a served kernel, and in Pyodide.

Usage: python tests/benchmarks/live_page.py [--book DIR] [--chapters NAME ...]

DIR holds the book, built with PYODIDE_DIR set. Chromium gets it from this computer, for each
chapter at first with an empty cache. All times are by the clock.

The start is timed from the touch of a chapter's first explorer to its first computed frame. The
touch comes as soon as the page is typeset. In every fifth chapter the reader then comes back, and
reads for 20 s before the touch.

A frame is timed from the move of a control to the new picture: the mean of three stops of the
first slider that the explorer has not drawn, or of ten frames of a run.
"""

import argparse
import math
import os
import shutil
import statistics
import sys
from collections import ChainMap
from pathlib import Path
from typing import NamedTuple

from playwright.sync_api import sync_playwright

ROOT = Path(__file__).parents[2]
sys.path[:0] = str(ROOT / "tests"), str(ROOT / "tests/book")
from chromium_options import CHROMIUM_OPTIONS  # noqa: E402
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
    figure = page.evaluate_handle(f"{EXPLORERS}[0]")
    seconds = figure.evaluate(GO_LIVE) / 1000
    assert figure.evaluate("each => each.live"), f"no computed frame at {address}"
    return seconds


def frames(page, chapter):
    """Milliseconds for each explorer that goes live."""
    times = {}
    for figure in page.evaluate_handle(EXPLORERS).get_properties().values():
        figure.evaluate(GO_LIVE)
        name, time = f"{chapter}#{figure.evaluate('each => each.id')}", figure.evaluate(FRAME)
        if isinstance(time, str):
            print(f"{name} is not live: {time}")
        else:
            times[name] = time
    return times


class Visit(NamedTuple):
    start: float
    frames: dict[str, float]


def measure(browser, server, host, chapter, returns):
    """A visit with each Python, and the start for a reader who returns."""
    with browser.new_context(viewport={"width": 1280, "height": 1000}) as context:
        context.request.get(server.printed)
        page, path = context.new_page(), f"book/{chapter}.html"
        served = Visit(start(page, server.address + path), frames(page, chapter))
        pyodide = Visit(start(page, host + path), frames(page, chapter))
        again = start(page, host + path, READING_MS) if returns else None
    returning = f", returning {again:.2f} s" if returns else ""
    print(f"{chapter}: served {served.start:.2f} s, Pyodide {pyodide.start:.1f} s{returning}")
    for name in served.frames | pyodide.frames:
        both = (each.frames.get(name, math.nan) for each in (served, pyodide))
        print("  {}: served {:.0f} ms, Pyodide {:.0f} ms".format(name, *both), flush=True)
    return served, pyodide, again


def report(results):
    """Each ratio beside its target."""

    def line(what, time, baseline, unit, most):
        verdict = "met" if time <= most * baseline else "MISSED"
        ratio = f"{time:.3g} / {baseline:.3g} {unit} = {time / baseline:.2f}"
        print(f"{what}: {ratio}; at most {most}: {verdict}")

    served, pyodide, _ = zip(*results, strict=True)
    starts = (statistics.median(each.start for each in visits) for visits in (served, pyodide))
    line("median start, served / Pyodide", *starts, "s", 0.25)
    quick, slow = (ChainMap(*(each.frames for each in visits)) for visits in (served, pyodide))
    medians = [statistics.median(each[name] for name in slow) for each in (quick, slow)]
    line(f"median frame of {len(slow)} explorers, served / Pyodide", *medians, "ms", 0.5)
    pairs = [(again, cold.start) for _, cold, again in results if again]
    worst = max(pairs, key=lambda pair: pair[0] / pair[1])
    line("worst start in Pyodide, returning / cold", *worst, "s", 0.1)
    for name in sorted(slow, key=slow.get, reverse=True)[:5]:
        line(f"{name} / median frame, in Pyodide", slow[name], medians[1], "ms", 8)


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
        playwright.chromium.launch(executable_path=path, args=CHROMIUM_OPTIONS) as browser,
    ):
        results = [
            measure(browser, server, host, chapter, returns=k % 5 == 0)
            for k, chapter in enumerate(chapters)
        ]
    report(results)


if __name__ == "__main__":
    main()
