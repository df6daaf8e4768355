"""`bitretrieval book --serve`, with no browser: whom it lets in, and what it leaves behind."""

import http.client
import json
import os
import signal
import socket
import time
import uuid
from http.cookies import SimpleCookie
from urllib.parse import urlsplit

import psutil
import pytest
import websocket
from served_book import PATIENCE, serving

from bitretrieval.cli import main

KERNELS = "/jupyter/api/kernels"
SMALL_LIMITS = "import bitretrieval.page.live.server as s; s.MOST_KERNELS = s.GRACE_SECONDS = 2"
LAX_SETTINGS = """c.ServerApp.allow_origin = "*"
c.ServerApp.allow_remote_access = c.ServerApp.disable_check_xsrf = True
c.ServerApp.token = c.IdentityProvider.token = ''"""


def write_site(folder):
    for name in ("index.html", "python.wasm", "book/a b.html", "_static/live/host.js"):
        (path := folder / "_build/html" / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_text(name)
    (folder / "book").mkdir()
    return folder


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    """For a user whose own settings switch Jupyter's checks off."""
    folder = write_site(tmp_path_factory.mktemp("served"))
    for name in ("server", "lab"):
        (folder / f"jupyter_{name}_config.py").write_text(LAX_SETTINGS)
    environment = os.environ | {"JUPYTER_CONFIG_DIR": str(folder), "JUPYTER_TOKEN": ""}
    with serving(folder, first=SMALL_LIMITS, env=environment) as server:
        yield server


def ask(server, path, method="GET", **headers):
    connection = http.client.HTTPConnection(urlsplit(server.address).netloc)
    connection.request(method, path, headers=headers)
    response = connection.getresponse()
    response.text = response.read().decode()
    connection.close()
    return response


def log_in(server):
    """The headers that a page sends, once its reader has opened the printed address."""
    cookies = SimpleCookie()
    for path in "/?" + urlsplit(server.printed).query, "/_static/live/host.js":
        for header in ask(server, path).headers.get_all("Set-Cookie"):
            cookies.load(header)
    cookie = "; ".join(f"{name}={each.coded_value}" for name, each in cookies.items())
    return {"Cookie": cookie, "X-XSRFToken": cookies["_xsrf"].value}


def start_kernel(server, headers):
    return json.loads(ask(server, KERNELS, "POST", **headers).text)["id"]


def connect(server, kernel, cookie="", origin=None):
    address = f"{server.address.replace('http', 'ws')}{KERNELS[1:]}/{kernel}/channels"
    options = {"cookie": cookie, "origin": origin, "http_no_proxy": ["127.0.0.1"]}
    return websocket.create_connection(address, PATIENCE / 1000, **options)


def keep_busy(channel):
    """In a loop that prints and ignores interrupts, beside a child process."""
    code = """import signal, subprocess, sys, time
subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
signal.signal(signal.SIGINT, signal.SIG_IGN)
while True: print("busy", flush=True); time.sleep(0.1)"""
    header = {"msg_id": uuid.uuid4().hex, "msg_type": "execute_request", "version": "5.3"}
    rest = {"channel": "shell", "parent_header": {}, "metadata": {}}
    channel.send(json.dumps({"header": header, "content": {"code": code, "silent": False}} | rest))
    while json.loads(channel.recv())["msg_type"] != "stream":
        pass


def children(server):
    return psutil.Process(server.process.pid).children(recursive=True)


def wait_until_gone(processes):
    def alive(process):
        try:
            return process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    wait_until(lambda: not any(map(alive, processes)))


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE / 1000
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.1)


def check_the_pages(server):
    assert ask(server, "/").text == "index.html"
    assert ask(server, "/book/a%20b.html?highlight=x").text == "book/a b.html"
    assert ask(server, "/python.wasm").headers["Content-Type"] == "application/wasm"
    assert ask(server, "/").headers["Cache-Control"] == "no-cache"
    assert ask(server, "/book/missing.html").status == 404
    assert ask(server, "/../../jupyter_lab_config.py").status in (403, 404)


def test_the_pages_are_public_and_the_token_becomes_a_cookie(server):
    check_the_pages(server)
    welcome = ask(server, "/book/a%20b.html?" + urlsplit(server.printed).query)
    assert welcome.headers["Location"] == "/book/a%20b.html"
    assert "HttpOnly" in welcome.headers["Set-Cookie"]
    assert "SameSite=Strict" in welcome.headers["Set-Cookie"]
    assert "Set-Cookie" not in ask(server, "/?token=wrong").headers
    assert "jupyter" not in ask(server, "/_static/live/host.js").text
    assert '"/jupyter/"' in ask(server, "/_static/live/host.js", **log_in(server)).text


def test_only_the_reader_runs_code(server):
    reader, elsewhere = log_in(server), "http://elsewhere.test"
    for stranger in (
        {},
        {"Authorization": "token wrong"},
        {"Cookie": "_xsrf=1", "X-XSRFToken": "1"},
        {"Cookie": reader["Cookie"]},
        reader | {"Origin": elsewhere},
        reader | {"Host": "elsewhere.test"},
    ):
        assert ask(server, KERNELS, "POST", **stranger).status in (403, 404), stranger
    assert ask(server, "/jupyter/api/contents").status == 403
    assert "login" in ask(server, "/jupyter/lab").headers["Location"]
    assert children(server) == []

    kernel = start_kernel(server, reader)
    channel = connect(server, kernel, reader["Cookie"])
    for stranger in {}, {"cookie": reader["Cookie"], "origin": elsewhere}:
        with pytest.raises(websocket.WebSocketBadStatusException, match="403"):
            connect(server, kernel, **stranger)
    processes = [psutil.Process(server.process.pid), *children(server)]
    assert {each.laddr.ip for one in processes for each in one.net_connections()} == {"127.0.0.1"}
    channel.close()
    wait_until_gone(processes[1:])


def test_kernels_are_few_and_end_after_their_tabs_however_busy(server):
    reader = log_in(server)
    busy = connect(server, start_kernel(server, reader), reader["Cookie"])
    keep_busy(busy)
    first = children(server)
    idle = connect(server, kernel := start_kernel(server, reader), reader["Cookie"])
    assert ask(server, KERNELS, "POST", **reader).status == 429
    busy.close()
    assert len(first) == 2
    wait_until_gone(first)
    assert ask(server, f"{KERNELS}/{kernel}", **reader).status == 200
    wait_until(lambda: ask(server, KERNELS, "POST", **reader).status == 201)
    idle.close()


def test_ctrl_c_leaves_nothing_and_the_next_run_keeps_only_saved_notebooks(tmp_path):
    sources, copies = write_site(tmp_path) / "book", tmp_path / "my-notebooks/book"
    (scratch := tmp_path / "tmp").mkdir()
    for name in "ab":
        (sources / name).write_text("old")
    with serving(tmp_path, env=os.environ | {"TMPDIR": str(scratch)}) as server:
        reader = log_in(server)
        keep_busy(connect(server, start_kernel(server, reader), reader["Cookie"]))
        processes = children(server)
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait() == 0
    assert len(processes) == 2
    wait_until_gone(processes)
    assert list(scratch.iterdir()) == []

    (copies / "a").write_text("mine")
    for name in "ab":
        (sources / name).write_text("new")
    with serving(tmp_path, urlsplit(server.address).port) as server:
        assert ask(server, KERNELS, "POST", **reader).status == 403
    assert [(copies / name).read_text() for name in "ab"] == ["mine", "new"]


def test_without_jupyter_the_pages_are_the_same(tmp_path):
    hide = "import sys; sys.modules['jupyterlab'] = None"
    with serving(write_site(tmp_path), first=hide) as server:
        assert server.printed == server.address
        check_the_pages(server)
        assert ask(server, KERNELS).status == 404


def test_what_cannot_be_served_is_named(tmp_path, capsys):
    arguments = ["book", str(tmp_path), "--no-build", "--serve"]
    assert main([*arguments, "0"]) == 2
    assert "no built book" in capsys.readouterr().err
    assert main([*arguments, "70000"]) == 2
    assert "from 0 to 65535" in capsys.readouterr().err
    (tmp_path / "_build/html").mkdir(parents=True)
    (tmp_path / "_build/html/index.html").touch()
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main([*arguments, str(taken.getsockname()[1])]) == 2
    assert "choose another" in capsys.readouterr().err
