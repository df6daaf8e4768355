"""`bitretrieval book`."""

import argparse
import importlib.util
import os
import subprocess
import sys
from pathlib import Path

from . import student_copy
from .book_copy import write_copy
from .console import FAILURE, SUCCESS, tell

SUMMARY = "write a copy of the book to edit, and build it"
DESCRIPTION = """\
Write the book's notebooks and configuration to DIR, and build DIR/_build/html.

Run it again after editing: it keeps your edits, and rebuilds the pages that
changed. Building needs the extra `book`, and takes some minutes the first time.
With --serve, the address that it prints runs sliders and cells on this computer,
with no network. On any other web server they run in the reader's browser."""
EPILOG = """\
examples:
  bitretrieval book my-course
  bitretrieval book my-course --serve
  bitretrieval book for-students --student --chapters tour problem rrr
  jupyter lab my-course/book

exit codes: 0 built, 1 a page failed to build, 2 bad input"""

_PORT = 8000
_BUILD = "from jupyter_book.cli.main import main; main()"


def describe(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="where the copy lives")
    parser.add_argument("--no-build", action="store_true", help="only write the sources")
    parser.add_argument(
        "--student", action="store_true", help="keep the hints and checks, but not the solutions"
    )
    parser.add_argument(
        "--chapters", nargs="+", metavar="NAME", help="only these, named as their notebooks are"
    )
    parser.add_argument(
        "--full-book",
        metavar="URL",
        help="where links to the other chapters lead (default: they become plain text)",
    )
    parser.add_argument(
        "--serve",
        nargs="?",
        const=_PORT,
        type=int,
        metavar="PORT",
        help=f"then serve the book to this computer until Ctrl-C (default port: {_PORT})",
    )
    parser.add_argument(
        "--pyodide",
        metavar="FOLDER",
        help="copy Pyodide from here into the site, which then needs no network "
        "(default: $PYODIDE_DIR, or else readers fetch its official release)",
    )


def run(options: argparse.Namespace) -> int:
    folder = options.folder.resolve()
    site = folder / "_build" / "html"
    if options.serve is not None and not 0 <= options.serve < 2**16:
        raise ValueError(f"a port is a number from 0 to 65535, not {options.serve}")
    if options.no_build and options.pyodide:
        raise ValueError("--pyodide takes effect in the build, so leave out --no-build")
    environment = {} if options.no_build else _build_environment(options.pyodide)
    if options.student:
        student_copy.refuse_solutions_in(folder)
    written = write_copy(folder, options.student, options.chapters, options.full_book)
    tell(f"wrote {written} file(s) to {folder}" if written else f"kept every file in {folder}")
    if not options.no_build:
        # -P keeps a file such as numpy.py in the current folder from hiding a library.
        command = [sys.executable, "-P", "-c", _BUILD, "build", "--warningiserror", "--keep-going"]
        if subprocess.run([*command, str(folder)], env=environment, check=False).returncode:
            tell("error: the book did not build; the warnings above name the page")
            return FAILURE
        print(f"The book is at {(site / 'index.html').as_uri()}")
    if options.serve is not None:
        from .serving import serve

        serve(site, options.serve)
    return SUCCESS


def _build_environment(pyodide: str | None) -> dict[str, str]:
    """Refuses now what would otherwise fail after every notebook has run."""
    if not all(map(importlib.util.find_spec, ("jupyter_book", "IPython"))):
        raise ValueError(
            "building the book needs Jupyter Book: install bitretrieval with the extra `book` "
            "(in a checkout, pip install --prefer-binary '.[book]'), or add --no-build"
        )
    environment = dict(os.environ)
    if name := pyodide or environment.get("PYODIDE_DIR"):
        from ..page.lite import runtime

        environment["PYODIDE_DIR"] = str(runtime.checked_folder(name))
    return environment
