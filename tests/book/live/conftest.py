"""The short chapter, built, and served under a sub-path with no special headers."""

import functools
import http.server
import threading

import pytest


@pytest.fixture(scope="session")
def book(short_book):
    """The built chapter's file."""
    return short_book / "_build" / "html" / "book" / "page.html"


@pytest.fixture(scope="session")
def host(book):
    """Its `asked` lists the requests. Python is held back while `open` is clear."""

    class Handler(http.server.SimpleHTTPRequestHandler):
        def do_GET(self):
            server.asked.append(self.path)
            if "pyodide" in self.path:
                server.open.wait()
            if server.broken and server.broken in self.path:
                return self.send_error(404)
            return super().do_GET()

        def log_message(self, *_):
            pass

    handler = functools.partial(Handler, directory=book.parents[3])
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        server.asked, server.open, server.broken = [], threading.Event(), ""
        server.open.set()
        server.page = f"http://127.0.0.1:{server.server_port}/_build/html/book/page.html"
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.open.set()
        server.shutdown()
