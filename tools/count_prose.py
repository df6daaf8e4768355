"""Count what a built chapter asks its reader to read before the exercises.

    python tools/count_prose.py _build/html/book/rrr.html

Folded text, code, tables, captions and displayed formulas are left out. A formula in a sentence is
one word.
"""

import re
import sys
from pathlib import Path

from bs4 import BeautifulSoup

_NOT_PROSE = (
    "details, script, style, pre, table, figure, div.math, button, .headerlink, .run-in-browser, "
    ".reading-time"
)
_INTERVAL = re.compile(r"\[\s*[-−]?[\d.,]+%?,\s+[-−]?[\d.,]+%?\s*\]")


def count(page: Path) -> dict[str, int]:
    (article,) = BeautifulSoup(page.read_text("utf-8"), "html.parser").select("article")
    for heading in article.select("h2, h3"):
        if re.match(r"[\d.\s]*Exercise", heading.text):
            heading.string = "\0"
    for each in article.select(_NOT_PROSE):
        each.extract()
    for formula in article.select("span.math"):
        formula.string = "x"
    prose = article.text.partition("\0")[0]
    return {
        "words": len(re.findall(r"\S*\w\S*", prose)),
        "the paper": len(re.findall(r"\bthe\s+paper\b", prose, re.IGNORECASE)),
        "intervals": len(_INTERVAL.findall(prose)),
    }


if __name__ == "__main__":
    for name in sys.argv[1:]:
        print(name, count(Path(name)))
