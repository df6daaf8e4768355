"""What `bitretrieval book` writes: the student's copy, and the files for Binder and Colab."""

import io
import re
import zipfile
from pathlib import Path

import nbformat
import pytest

import bitretrieval
from bitretrieval.cli import main

ROOT = Path(__file__).parents[2]
NOTEBOOKS = sorted(ROOT.glob("book/*.ipynb"))


def write(folder, *options):
    return main(["book", str(folder), "--no-build", *options])


def cells(path):
    return nbformat.read(path, 4).cells


def is_solution(cell):
    return "solution" in cell.metadata.get("tags", [])


def texts_in(folder):
    """Every file, notebooks as their cells and archives as their members."""
    for path in (path for path in folder.rglob("*") if path.is_file()):
        if path.suffix == ".ipynb" and path.name != "jupyter-lite.ipynb":
            yield from (cell.source for cell in cells(path))
        elif path.suffix in (".whl", ".zip"):
            archive = zipfile.ZipFile(io.BytesIO(path.read_bytes()))
            yield from (archive.read(name).decode(errors="ignore") for name in archive.namelist())
        else:
            yield path.read_text("utf-8", "ignore")


def test_a_students_copy_lacks_the_solutions_and_nothing_else(tmp_path):
    assert write(tmp_path, "--student") == 0
    everything, solutions = "\n".join(texts_in(tmp_path)), []
    for path in NOTEBOOKS:
        copy = tmp_path / "book" / path.name
        nbformat.validate(nbformat.read(copy, 4))
        kept = [cell.id for cell in cells(path) if not is_solution(cell)]
        if len(kept) < len(cells(path)):
            assert [cell.id for cell in cells(copy)] == kept
        assert not re.search("worked_solution|# Solution", copy.read_text("utf-8"))
        solutions += [cell.source for cell in cells(path) if is_solution(cell)]
    solutions = set(solutions) - {"#### Solution"}
    assert len(solutions) >= 10
    assert [text for text in solutions if text.removeprefix("@worked_solution") in everything] == []
    (wheel,) = tmp_path.glob("wheels/*.whl")
    assert not [
        name for name in zipfile.ZipFile(wheel).namelist() if re.search("chapters/.*homework", name)
    ]


def test_a_students_copy_stays_one(tmp_path, capsys):
    notebook = tmp_path / "book/workshop.ipynb"
    write(tmp_path, "--student")
    before = notebook.read_bytes()
    notebook.unlink()
    assert write(tmp_path) == 0
    assert notebook.read_bytes() == before

    for content, cause in (
        ((ROOT / "book/workshop.ipynb").read_bytes(), "has a solution"),
        (b"[", "not a notebook"),
    ):
        notebook.write_bytes(content)
        assert write(tmp_path, "--student") == 2
        assert re.search(f"workshop.ipynb .*{cause}", capsys.readouterr().err)
        assert notebook.read_bytes() == content


def test_a_full_copy_is_not_passed_off_as_a_students(tmp_path, capsys):
    write(tmp_path)
    assert write(tmp_path, "--student") == 2
    assert "choose a new folder" in capsys.readouterr().err
    assert (tmp_path / "book/rrr.ipynb").read_bytes() == (ROOT / "book/rrr.ipynb").read_bytes()


@pytest.mark.parametrize("own", ["requirements.txt", "runtime.txt"])
def test_a_lecturers_own_files_for_binder_are_kept(tmp_path, own):
    (tmp_path / own).write_text("mine")
    assert write(tmp_path) == 0
    assert (tmp_path / own).read_text() == "mine"


def test_the_requirements_of_a_copy_lead_to_the_library(tmp_path):
    write(tmp_path)
    assert (tmp_path / "runtime.txt").read_text() == (ROOT / "runtime.txt").read_text()
    (library,) = re.findall(r"^(\S+)\[book\]$", (tmp_path / "requirements.txt").read_text(), re.M)
    info = f"bitretrieval-{bitretrieval.__version__}.dist-info/METADATA"
    metadata = zipfile.ZipFile(tmp_path / library).read(info).decode()
    for line in "Requires-Dist: numpy", "Provides-Extra: book", "Requires-Dist: jupyter-book":
        assert line in metadata
