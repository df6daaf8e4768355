"""Joins a page to a `Session` in a Jupyter kernel, as worker.js does in Pyodide."""

from typing import Any

import comm
import numpy as np
from IPython import get_ipython

from .. import output
from ..raster import Pixels
from .session import Session


def listen() -> None:
    """The page runs this first, and then opens a comm."""
    comm.get_comm_manager().register_target("bitretrieval", _serve)
    shell: Any = get_ipython()
    shell.display_pub.publish = lambda data, *_, **__: output.display(data)


def _serve(page: Any, opening: dict[str, Any]) -> None:
    session = Session(opening["content"]["data"]["cells"], lambda text: page.send({"output": text}))

    def answer(message: dict[str, Any]) -> None:
        page.send({"output": "null"})
        reply = session.answer(message["content"]["data"]["request"])
        pixels = [] if session.pixels is None else [_runs(session.pixels)]
        page.send({"reply": reply}, buffers=pixels)

    page.on_msg(answer)
    page.send({"ready": True})


def _runs(pixels: Pixels) -> bytes:
    """The end and the colour of each run of equal pixels. Whole, they cost more than drawing."""
    colours = np.ravel(pixels).view(np.uint32)
    last = np.flatnonzero(np.append(colours[:-1] != colours[1:], True))
    return np.column_stack([last.astype(np.uint32) + 1, colours[last]]).tobytes()
