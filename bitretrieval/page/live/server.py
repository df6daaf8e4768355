"""Jupyter Server, set up to serve the built book beside its kernels and JupyterLab.

The pages are public, at the same paths as on any host. All that is Jupyter's lies under /jupyter/,
and needs its token, or the cookie for which the first request exchanges it.
"""

import asyncio
import contextlib
import json
import os
import secrets
import shutil
import signal
import socket
import sys
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, cast

from jupyter_core.paths import jupyter_config_dir
from jupyter_server.auth.decorator import allow_unauthenticated
from jupyter_server.base.handlers import JupyterHandler
from jupyter_server.serverapp import ServerApp
from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection
from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager
from tornado import httpserver, web
from traitlets.config import Config

MOST_KERNELS = 8
GRACE_SECONDS = 15  # That a kernel outlives its last tab, so that JupyterLab can reload.

_BASE = "/jupyter/"
_NO_NEWS = {"@jupyterlab/apputils-extension:notification": {"fetchNews": "false"}}
_STOP_SIGNALS = [each for each in signal.Signals if each.name in ("SIGINT", "SIGTERM", "SIGHUP")]


def run(
    site: Path,
    notebooks: Path,
    listener: socket.socket,
    types: Mapping[str, str],
    announce: Callable[[str], None],
) -> None:
    """Serve until Ctrl-C. JupyterLab shows `notebooks`, and `announce` is given the token."""
    # The user's own settings for Jupyter may switch its checks off.
    os.environ["JUPYTER_NO_CONFIG"] = "1"
    scratch = os.environ["JUPYTER_RUNTIME_DIR"] = jupyter_config_dir()
    Path(scratch, "labconfig").mkdir()
    Path(scratch, "labconfig/default_setting_overrides.json").write_text(json.dumps(_NO_NEWS))
    token = secrets.token_hex(24)

    async def serve() -> None:
        app = _App(config=_settings(notebooks, listener, token))
        app.initialize([], find_extensions=False, new_httpserver=False)
        files = {"path": str(site), "default_filename": "index.html"}
        app.web_app.settings["book_types"] = types
        app.web_app.add_handlers(
            ".*", [("/_static/live/host.js", _Host), (f"(?!{_BASE})/(.*)", _Pages, files)]
        )
        listener.setblocking(False)
        server = httpserver.HTTPServer(app.web_app, max_buffer_size=app.max_buffer_size)
        server.add_socket(listener)
        announce(token)
        await app.stopping.wait()
        server.stop()
        await cast(_Kernels, app.kernel_manager).close()

    try:
        asyncio.run(serve())
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _settings(notebooks: Path, listener: socket.socket, token: str) -> Config:
    host, port = listener.getsockname()
    server = {
        "ip": host,
        "port": port,
        "base_url": _BASE,
        "default_url": "/lab",
        "root_dir": str(notebooks),
        "allow_unauthenticated_access": False,
        "cookie_secret": secrets.token_bytes(32),  # So that no cookie of an earlier run holds.
        "jpserver_extensions": {"jupyterlab": True},
        "kernel_manager_class": _Kernels,
        "kernel_websocket_connection_class": _Connection,
        "quit_button": False,
        "log_level": "CRITICAL",
        "tornado_settings": {
            "page_config_data": {"buildCheck": False},
            "xsrf_cookie_kwargs": {"path": "/"},  # The pages read it.
        },
    }
    lab = {
        "log_level": "ERROR",
        "news_url": None,
        "check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
        "extension_manager": "readonly",
        "user_settings_dir": str(notebooks / ".settings"),
        "workspaces_dir": str(notebooks / ".workspaces"),
    }
    cookie = {"path": "/", "samesite": "Strict", "expires_days": None}
    # Then a kernel opens no port. The path of such a socket can have about 100 bytes.
    by_files = sys.platform == "linux" and len(os.fsencode(jupyter_config_dir())) <= 50
    return Config(
        ServerApp=server,
        LabApp=lab,
        IdentityProvider={"token": token, "cookie_options": cookie},
        KernelSpecManager={"kernel_dirs": []},  # Which leaves this Python, with the library.
        KernelManager={"transport": "ipc" if by_files else "tcp"},
        MappingKernelManager={"cull_idle_timeout": GRACE_SECONDS, "cull_interval": 1},
        ZMQChannelsWebsocketConnection={"iopub_msg_rate_limit": 0},  # `Session` has a limit.
    )


class _App(ServerApp):
    def init_signal(self) -> None:
        """The first Ctrl-C stops it, with no question."""
        self.stopping, loop = asyncio.Event(), asyncio.get_running_loop()
        for each in _STOP_SIGNALS:
            signal.signal(each, lambda *_: loop.is_closed() or loop.call_soon_threadsafe(self.stop))

    def stop(self, from_signal: bool = False) -> None:
        self.stopping.set()

    def migrate_config(self) -> None:
        """There is none to keep."""


class _Kernels(AsyncMappingKernelManager):
    """Few at a time, and none for long without a tab, however busy it is."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._turn, self._room = asyncio.Lock(), MOST_KERNELS
        self._last_seen: dict[str, float] = {}

    async def start_kernel(self, **options: Any) -> str:  # type: ignore[override]
        async with self._turn:
            if len(self) >= self._room:
                raise web.HTTPError(429, f"{MOST_KERNELS} kernels are running: close a tab")
            return await super().start_kernel(**options)

    async def cull_kernel_if_idle(self, kernel_id: str) -> None:
        if self.kernel_model(kernel_id)["connections"] or kernel_id not in self._last_seen:
            self._last_seen[kernel_id] = time.monotonic()
        elif time.monotonic() - self._last_seen[kernel_id] > GRACE_SECONDS:
            await self.shutdown_kernel(kernel_id, now=True)

    async def close(self) -> None:
        async with self._turn:
            self._room = 0
        for kernel_id in self.list_kernel_ids():
            with contextlib.suppress(Exception):  # Its tab may be ending it just now.
                await self.shutdown_kernel(kernel_id, now=True)


class _Connection(ZMQChannelsWebsocketConnection):
    def connect(self) -> Any:
        """Or else each frame waits 40 ms, until the message before it has been acknowledged."""
        self.websocket_handler.set_nodelay(True)
        return super().connect()


class _Host(JupyterHandler):
    """Tells a page whether it may use the kernels. The built site's own host.js says nothing."""

    @allow_unauthenticated
    def get(self) -> None:
        self.set_header("Content-Type", "text/javascript")
        self.set_header("Cache-Control", "no-store")
        self.xsrf_token  # noqa: B018  (Reading it sets the cookie that a POST must quote.)
        host = {"jupyter": _BASE} if self.current_user else {}
        self.finish(f"window.bookServer = {json.dumps(host)};")


class _Pages(JupyterHandler, web.StaticFileHandler):
    @allow_unauthenticated
    async def get(self, path: str, include_body: bool = True) -> None:
        if self.get_argument("token", None) is not None:  # If right, it is a cookie by now.
            self.redirect("/" + self.request.path.lstrip("/\\"))
        else:
            await super().get(path, include_body)

    @allow_unauthenticated
    async def head(self, path: str) -> None:
        await self.get(path, include_body=False)

    def get_content_type(self) -> str:
        suffix = Path(self.absolute_path or "").suffix
        return self.settings["book_types"].get(suffix) or super().get_content_type()

    def compute_etag(self) -> str:
        """Tornado would keep a file's first one, and a rebuilt book would look unchanged."""
        return f'"{Path(self.absolute_path or "").stat().st_mtime_ns}"'

    def set_extra_headers(self, path: str) -> None:
        self.set_header("Cache-Control", "no-cache")

    def write_error(self, status_code: int, **_: Any) -> None:
        web.RequestHandler.write_error(self, status_code)
