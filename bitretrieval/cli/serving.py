"""Serve the built book to this computer alone: through Jupyter Server, or else as plain files."""

import contextlib
import functools
import http.server
import importlib.util
import os
import shutil
from pathlib import Path
from typing import Any

from .console import tell

_LOOPBACK = "127.0.0.1"
# A browser insists on these, and Windows' own table may give others.
_TYPES = {".js": "text/javascript", ".mjs": "text/javascript", ".wasm": "application/wasm"}
_NOTEBOOKS = "my-notebooks"
_UNTOUCHED = 10**9  # The time stamp of a copy that the reader has not saved.


class _Handler(http.server.SimpleHTTPRequestHandler):
    extensions_map = _TYPES

    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-cache")  # Or a rebuilt book would look unchanged.
        super().end_headers()

    def handle(self) -> None:
        with contextlib.suppress(ConnectionError):  # The reader has closed the page.
            super().handle()

    def log_message(self, *_: Any) -> None:
        """Opening one chapter makes hundreds of requests."""


class _Server(http.server.ThreadingHTTPServer):
    request_queue_size = 128
    allow_reuse_address = os.name != "nt"  # There it would let two servers share a port.


def serve(site: Path, port: int) -> None:
    """Until Ctrl-C. Port 0 means any that is free."""
    if not (site / "index.html").is_file():
        raise ValueError(f"there is no built book in {site}; leave out --no-build")
    try:
        server = _Server((_LOOPBACK, port), functools.partial(_Handler, directory=str(site)))
    except OSError as error:
        # Moving to another port unasked would hide the reader's edits, which are kept by address.
        raise ValueError(
            f"cannot serve on port {port}: {error.strerror}; choose another, as in --serve 8123"
        ) from None
    address = f"http://{_LOOPBACK}:{server.server_port}/"

    def announce(query: str, python: str) -> None:
        print(f"Serving the book at {address}{query} until Ctrl-C\n{python}", flush=True)

    with server, contextlib.suppress(KeyboardInterrupt):
        if notebooks := _readers_notebooks(site.parents[1]):
            from ..page.live.server import run

            note = "Keep that address private: it lets the pages run Python on this computer."
            run(site, notebooks, server.socket, _TYPES, lambda t: announce(f"?token={t}", note))
        else:
            announce("", "The pages will run Python in the browser.")
            server.serve_forever()


def _readers_notebooks(folder: Path) -> Path | None:
    """Copies for JupyterLab, where a reader's experiment cannot break the next build."""
    if not all(map(importlib.util.find_spec, ("jupyterlab", "ipykernel"))):
        tell("note: install the extra `book`, and the pages will compute on this computer")
        return None
    copies = folder / _NOTEBOOKS
    try:
        copies.mkdir(exist_ok=True)
        (copies / ".gitignore").write_text("*\n")
        for source in filter(Path.is_file, folder.glob("book/**/*")):
            copy = copies / source.relative_to(folder)
            if not copy.exists() or copy.stat().st_mtime == _UNTOUCHED:
                copy.parent.mkdir(parents=True, exist_ok=True)
                os.utime(shutil.copyfile(source, copy), (_UNTOUCHED, _UNTOUCHED))
    except OSError as error:
        tell(f"note: Jupyter needs to write to {copies}: {error.strerror}")
        return None
    return copies
