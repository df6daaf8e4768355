"""Run statements as a notebook does, without IPython, and take what they show."""

import __future__

import ast
import builtins
import contextlib
import io
import json
import sys
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NoReturn

from matplotlib.figure import Figure

from .. import output
from ..explorer import Explorer
from ..stored import explorer_html
from . import rendering
from .dependencies import Statement

_MOST_OUTPUTS, _MOST_CHARACTERS = 2000, 50_000


class Silent(io.TextIOBase):
    """A page that shows nothing, and keeps the figures."""

    def __init__(self) -> None:
        self.figures: list[Explorer | Figure] = []

    def write(self, text: str) -> int:
        return len(text)

    def add_output(self, formats: dict[str, Any]) -> None:
        pass

    def add_figure(self, figure: Any, about: output.About) -> None:
        self.figures.append(figure)
        _take_from_pyplot(figure)

    def add_value(self, value: object) -> None:
        pass

    def report(self, progress: str) -> None:
        pass


class Shown(Silent):
    """Sends each output to the page, up to a limit, since a loop may print for ever."""

    def __init__(self, send: Callable[[str], object]) -> None:
        super().__init__()
        self._send, self._outputs, self._characters = send, 0, 0

    def write(self, text: str) -> int:
        if text:
            self.add_output({"stream": text})
        return len(text)

    def add_output(self, formats: dict[str, Any]) -> None:
        if self._is_full():
            return
        room = _MOST_CHARACTERS - self._characters
        for plain in {"stream", "text/plain"} & formats.keys():
            self._characters += len(formats[plain])
            formats = formats | {plain: formats[plain][:room]}
        self._outputs += 1
        self._send(json.dumps(rendering.with_html(formats)))
        if self._is_full():
            self._send(json.dumps({"stream": "\n… The rest of the output is left out.\n"}))

    def add_figure(self, figure: Any, about: output.About) -> None:
        super().add_figure(figure, about)
        if isinstance(figure, Explorer):
            output.show_in_book(explorer_html(figure, []), about, "explorer")
        else:
            output.show_in_book(output.still_picture(figure, about.alt), about)

    def add_value(self, value: object) -> None:
        if value is not None:
            self.add_output(rendering.formats_of(value))
            _take_from_pyplot(value)

    def report(self, progress: str) -> None:
        self._send(json.dumps({"progress": progress}))

    def _is_full(self) -> bool:
        return self._outputs >= _MOST_OUTPUTS or self._characters >= _MOST_CHARACTERS


class _Errors(io.TextIOBase):
    """Standard error. A progress bar goes to the cell's status, and not into its output."""

    def __init__(self, page: Silent) -> None:
        self._page = page

    def write(self, text: str) -> int:
        self._page.report(text.strip()) if text.startswith("\r") else self._page.write(text)
        return len(text)


class _Main:
    """Stands for the module of the cells."""


@contextlib.contextmanager
def showing(page: Any) -> Iterator[None]:
    outer = output.live_page.set(page)
    try:
        with contextlib.redirect_stdout(page), contextlib.redirect_stderr(_Errors(page)):
            yield
    finally:
        output.live_page.reset(outer)


def new_namespace() -> dict[str, Any]:
    """With the built-in functions of a notebook."""
    extra = {"display": _display, "input": _no_input}
    return {"__name__": "__main__", "__spec__": None, "__builtins__": vars(builtins) | extra}


def run(program: Sequence[Statement], page: Silent, names: dict[str, Any] | None = None) -> None:
    """Run the statements, and show the value of the last and then pyplot's figures."""
    names = names or new_namespace()
    modules: dict[str, Any] = sys.modules
    main, modules["__main__"] = modules["__main__"], _Main()  # Where pickle looks for a class.
    modules["__main__"].__dict__ = names
    with showing(page):
        try:
            for statement in program:
                _execute(statement, page if statement is program[-1] else None, names)
        finally:
            modules["__main__"] = main
            if pyplot := sys.modules.get("matplotlib.pyplot"):
                pyplot.show() if isinstance(page, Shown) else pyplot.close("all")


def _execute(statement: Statement, page: Silent | None, names: dict[str, Any]) -> None:
    if isinstance(node := statement.node, SyntaxError):
        raise node.with_traceback(None)
    future = __future__.annotations
    flags = future.compiler_flag if names.get("annotations") is future else 0
    if page and isinstance(node, ast.Expr) and not statement.silenced:
        page.add_value(eval(compile(ast.Expression(node.value), statement.file, "eval"), names))
    else:
        exec(compile(ast.Module([node], []), statement.file, "exec", flags), names)


def _take_from_pyplot(value: object) -> None:
    """Or it would be shown again at the end of the cell."""
    if isinstance(value, Figure) and (pyplot := sys.modules.get("matplotlib.pyplot")):
        pyplot.close(value)


def _display(*values: object) -> None:
    for value in values:
        output.display(rendering.formats_of(value))


def _no_input(*_: object) -> NoReturn:
    raise RuntimeError(
        "input() cannot ask in a page. Write the value into the cell, or use “Open as a notebook”"
    )
