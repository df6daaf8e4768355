"""What `bitretrieval book --no-build` wrote in each release still runs, and builds."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

RELEASES = sorted(Path(__file__).parent.glob("*.*.*.zip"))

# A statement that a later version still has is run there. An explorer draws only its first frame.
RUN_NOTEBOOKS = """
import json, pathlib, sys
from bitretrieval.page.live.dependencies import needed, statements
from bitretrieval.page.live.running import Silent, run

def read(path):
    cells = json.loads(path.read_text("utf-8"))["cells"]
    code = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    return [each for source in code for each in statements(source, str(path))]

today, *releases = map(pathlib.Path, sys.argv[1:])
seen = {(path.name, each.text) for path in today.glob("*.ipynb") for each in read(path)}
for path in (path for release in releases for path in sorted(release.glob("*.ipynb"))):
    program, page, wanted = read(path), Silent(), set()
    for k, each in enumerate(program):
        if (path.name, each.text) not in seen:
            wanted |= {each, *needed(program[:k], [each])}
    seen |= {(path.name, each.text) for each in program}
    run([each for each in program if each in wanted], page)
    assert all((f.draw(**f.start) if hasattr(f, "start") else f).axes for f in page.figures)
    print(len(wanted))
"""


def test_the_notebooks_of_every_copy_run(tmp_path):
    folders = [Path(__file__).parents[2] / "book"]
    for release in reversed(RELEASES):
        shutil.unpack_archive(release, tmp_path / release.stem)
        folders.append(tmp_path / release.stem / "book/book")
    command = [sys.executable, "-c", RUN_NOTEBOOKS, *folders]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    ran = list(map(int, done.stdout.split()))
    assert len(ran) > 20
    assert sum(ran) > 300


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_a_lecturers_copy_still_builds(release, tmp_path):
    """With its own settings, scripts and manual. Of the code, one explorer stays."""
    shutil.unpack_archive(release, old := tmp_path)
    for path in old.glob("book/book/*.ipynb"):
        notebook = json.loads(path.read_text("utf-8"))
        cells, kept = notebook["cells"], 0
        if path.stem == "rrr":
            kept = 1 + next(k for k, c in enumerate(cells) if "explore(" in "".join(c["source"]))
        else:
            notebook["metadata"]["mystnb"] = {"execution_mode": "off"}
        cells[kept:] = [cell for cell in cells[kept:] if cell["cell_type"] != "code"]
        path.write_text(json.dumps(notebook))
    before = {path: path.read_bytes() for path in (old / "book").rglob("*") if path.is_file()}
    command = [sys.executable, "-m", "bitretrieval", "book", old / "book"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert all(path.read_bytes() == data for path, data in before.items())
    assert "data-frames" in (old / "book/_build/html/book/rrr.html").read_text("utf-8")
