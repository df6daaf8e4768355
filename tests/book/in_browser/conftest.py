"""Sites with JupyterLite, and a browser that can reach nothing else."""

import re
import shutil
import zipfile
from pathlib import Path

import pytest
from lite_reader import PATIENCE, ROOT, STILL, lesson, static_host

from bitretrieval.page.lite import runtime
from bitretrieval.page.lite.site import build as build_site


@pytest.fixture
def pyodide():
    return runtime.given_folder() or pytest.skip(f"set PYODIDE_DIR: {runtime.HOW_TO_GET}")


@pytest.fixture
def reader(browser):
    """A browser with no way out of this computer."""
    outside = []
    with browser.new_context(viewport={"width": 1100, "height": 1000}) as context:
        context.set_default_timeout(PATIENCE)
        context.add_init_script(STILL)
        context.route(
            re.compile(r"^https?://(?!127\.0\.0\.1:)"),
            lambda route: (outside.append(route.request.url), route.abort()),
        )
        yield context
    assert outside == []


@pytest.fixture(scope="session")
def lessons(tmp_path_factory):
    """A site under a sub-path, with the chapters of version 0.2.0 and a notebook of our own."""
    host = tmp_path_factory.mktemp("host")
    with zipfile.ZipFile(ROOT / "tests/released/0.2.0.zip") as released:
        names = [name for name in released.namelist() if name.endswith(".ipynb")]
        sources = {f"book/{Path(name).name}": released.read(name) for name in names}
    build_site(host / "any/path/lite", sources | {"a lesson.ipynb": lesson("1")}, None)
    return host


@pytest.fixture
def lite(lessons, tmp_path):
    """A copy of that site to change, and the address that opens a file in it."""
    shutil.copytree(lessons, tmp_path, dirs_exist_ok=True)
    with static_host(tmp_path, []) as host:
        yield tmp_path / "any/path/lite", f"{host}any/path/lite/lab/index.html?path="


@pytest.fixture
def page(reader):
    """A tab in which Python never arrives, which spares the time that it takes to start."""
    reader.route(f"{runtime.ONLINE}*", lambda route: route.abort())
    return reader.new_page()
