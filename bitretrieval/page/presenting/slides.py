"""Mark what came from Markdown cells with the tag `slide`, for `present.js` to show."""

import json
from pathlib import Path

from docutils import nodes

_LINES_A_CELL = 10_000  # MyST-NB drops a Markdown cell's tags, but numbers its lines like this.


def mark_slides(tree: nodes.Element, notebook: Path) -> None:
    cells = json.loads(notebook.read_text("utf-8"))["cells"]
    tagged = {
        number
        for number, cell in enumerate(cells, 1)
        if cell["cell_type"] == "markdown" and "slide" in cell["metadata"].get("tags", [])
    }
    for section in tree.findall(nodes.section):
        previous = None
        for node in section.children:
            cell = (node.line or 0) // _LINES_A_CELL
            if cell in tagged and isinstance(node, nodes.Body) and isinstance(node, nodes.Element):
                node["classes"] += ["slide"] if cell == previous else ["slide", "new-slide"]
                previous = cell
