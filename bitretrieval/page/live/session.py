"""The page's Python: it runs a cell, or draws one frame of a figure, when the page asks.

Each request brings the reader's edits. It runs in a new namespace, after every edited cell above
and those of the book's statements that are needed, so the result is what running the notebook from
the top would give.
"""

import ast
import contextlib
import itertools
import json
import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from ..frames import Explorer, draw_frame
from ..raster import Pixels
from . import listings, rendering
from .dependencies import Statement, needed, statements
from .running import Shown, Silent, new_namespace, run, showing

Request = dict[str, Any]


@dataclass
class _Effects:
    """What the reader's edits above did to a result. The page names them under it."""

    listings: set[str] = field(default_factory=set)
    failures: list[dict[str, Any]] = field(default_factory=list)
    missing: str | None = None


class Session:
    """One page's notebook.

    Args:
        cells: The notebook's cells, as JSON.
        send: Takes each output of a running cell at once, as JSON, since Stop may end Python.
    """

    def __init__(self, cells: str, send: Callable[[str], object]) -> None:
        self._cells, self._send = json.loads(cells), send
        self._replaced: list[Any] | None = []
        self._figures: dict[tuple[int, int], tuple[object, Explorer | Figure, _Effects]] = {}
        self._effects = _Effects()
        self.pixels: Pixels | None = None
        matplotlib.use(f"module://{__package__}.pyplot_backend")
        # That the engine is slow here, or is compiling, is no part of a cell's output.
        logging.getLogger("bitretrieval").setLevel(logging.ERROR)

    def answer(self, message: str) -> str:
        """The reply to a request. That to a frame leaves the picture in `pixels`."""
        request, self.pixels, self._effects = json.loads(message), None, _Effects()
        listings.called.clear()
        try:
            self._replace_listings(request)
            action = {"frame": self._frame, "cell": self._cell, "prepare": self._import_chapter}
            reply = action[request["kind"]](request)
        except KeyboardInterrupt:
            self.forget_figures()  # One may be half drawn.
            reply = {"error": "Stopped."}
        except BaseException as error:
            reply = {"error": rendering.short_error(error, _file(request["cell"]))}
            self._note_missing(error)
        self._effects.listings |= listings.called
        return json.dumps(vars(self._effects) | reply, default=sorted)

    def forget_figures(self) -> None:
        self._figures.clear()

    def _note_missing(self, error: BaseException) -> None:
        """The page fetches a missing package, if Pyodide has it, and then asks again."""
        if isinstance(error, ImportError):
            self._effects.missing = error.name

    def _import_chapter(self, _: Request) -> dict[str, Any]:
        """The imports of the book's first cell, which a first frame would otherwise wait for."""
        first = next((cell["source"] for cell in self._cells if cell["type"] == "code"), "")
        for each in statements(first, "<imports>"):
            if isinstance(each.node, ast.Import | ast.ImportFrom):
                with contextlib.suppress(Exception):  # The cell that needs it will say so.
                    run([each], Silent())
        return {}

    def _replace_listings(self, request: Request) -> None:
        if request["listings"] != self._replaced:
            self._replaced = None
            listings.restore()
            self._import_chapter(request)  # Or what it computes at once would outlast a Reset.
            for edit in request["listings"]:
                self._effects.listings = {edit["names"][0]}  # In case it fails.
                listings.replace(edit["module"], edit["names"], edit["source"])
            self._replaced, self._effects.listings = request["listings"], set()

    def _cell(self, request: Request) -> dict[str, Any]:
        own, page = self._statements(request["cell"], request["source"]), Shown(self._send)
        names = self._run_above(needed(self._earlier(request), own))
        try:
            run(own, page, names)
        finally:
            for place, figure in enumerate(page.figures):
                self._keep(request, place, figure)
        return {}

    def _frame(self, request: Request) -> dict[str, Any]:
        source = self._figure(request)
        with showing(Silent()):
            self.pixels, reply = draw_frame(source, request)
        return reply

    def _figure(self, request: Request) -> Explorer | Figure:
        """The figure is made again only after an edit."""
        key = request["cell"], request["figure"]
        if key not in self._figures or self._figures[key][0] != _inputs(request):
            own, place = self._statements(request["cell"], request["source"]), request["figure"]
            makers = [each for each in own if each.reads & {"explore", "show"}]
            earlier = self._earlier(request)
            # Then the rest of the book's cell need not run.
            if len(makers) == request["figures"] and not makers[place].edited:
                earlier += own[: own.index(makers[place])]
                own, place = [makers[place]], 0
            run(own, page := Silent(), self._run_above(needed(earlier, own)))
            if place >= len(page.figures):
                raise LookupError("the cell does not make this figure here")
            self._keep(request, request["figure"], page.figures[place])
        _, figure, self._effects = self._figures[key]
        return figure

    def _keep(self, request: Request, place: int, figure: Explorer | Figure) -> None:
        self._figures[request["cell"], place] = _inputs(request), figure, self._effects

    def _run_above(self, program: Sequence[Statement]) -> dict[str, Any]:
        """As in a notebook, an error in an edited cell ends that cell alone."""
        if self._replaced:  # A result from a cache would not show that it came from a listing.
            listings.forget_results()
        names = new_namespace()
        for file, group in itertools.groupby(program, lambda each: each.file):
            if not (cell := list(group))[0].edited:
                run(cell, Silent(), names)
                continue
            name = rendering.cell_name(file)
            self._send(json.dumps({"progress": f"Running your edit of {name}"}))
            try:
                run(cell, Silent(), names)
            except (Exception, SystemExit) as error:
                message = rendering.short_error(error, "").partition("\n")[0]
                number = int(file[:-1].split()[1])
                self._effects.failures.append({"cell": number, "name": name, "error": message})
                self._note_missing(error)
            self._send(json.dumps({"progress": ""}))
        return names

    def _earlier(self, request: Request) -> list[Statement]:
        """Solutions are seen only by solutions."""
        solving = "solution" in self._cells[request["cell"]]["tags"]
        return [
            statement
            for k, cell in enumerate(self._cells[: request["cell"]])
            if cell["type"] == "code" and (solving or "solution" not in cell["tags"])
            for statement in self._statements(k, request["edits"].get(str(k), cell["source"]))
        ]

    def _statements(self, cell: int, source: str) -> list[Statement]:
        listings.remember_source(_file(cell), source)
        return statements(source, _file(cell), source != self._cells[cell]["source"])


def _file(cell: int) -> str:
    return f"<cell {cell}>"


def _inputs(request: Request) -> object:
    return request["source"], request["edits"], request["listings"]
