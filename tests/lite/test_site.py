"""The JupyterLite site and its wheels, with no browser."""

import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import bitretrieval
from bitretrieval.cli import main
from bitretrieval.page.lite import runtime, site
from bitretrieval.page.lite.wheels import write_wheels


@pytest.fixture
def release(tmp_path):
    """The outline of a Pyodide folder."""
    folder = tmp_path / "release"
    folder.mkdir()
    names = [*runtime.PACKAGES, "pure-eval", "python-flint"]
    packages = {name: {"file_name": f"{name}.whl", "depends": []} for name in names}
    packages["ipython"]["depends"] = ["Pure_Eval"]
    lock = {"info": {"version": runtime.VERSION}, "packages": packages}
    (folder / "pyodide-lock.json").write_text(json.dumps(lock))
    for file in [*runtime._CORE, *(f"{name}.whl" for name in names)]:
        (folder / file).touch()
    return folder


def kernel_settings(folder):
    config = json.loads((folder / "jupyter-lite.json").read_bytes())["jupyter-config-data"]
    (settings,) = config["litePluginSettings"].values()
    return settings


def test_the_wheels_are_valid_and_hold_the_library_as_it_is(tmp_path):
    wheels = write_wheels(tmp_path / "wheels")
    pip = [sys.executable, "-m", "pip", "install", "--no-index", "--no-deps", "--no-compile"]
    subprocess.run([*pip, "--target", tmp_path / "site", *wheels], check=True)
    package = Path(bitretrieval.__file__).parent
    teachers = set(package.glob("chapters/**/homework*.py"))
    for path in [*package.rglob("*.py"), *package.rglob("results/*.csv")]:
        copy = tmp_path / "site" / path.relative_to(package.parent)
        assert not copy.exists() if path in teachers else copy.read_bytes() == path.read_bytes()
    for wheel in wheels[1:]:
        assert [name for name in zipfile.ZipFile(wheel).namelist() if "/LICEN" in name], wheel


def test_the_site_is_cached_and_follows_its_inputs(tmp_path, release):
    folder = tmp_path / "lite"
    site.build(folder, {"book/old.md": b"old"}, release)
    assert kernel_settings(folder)["pyodideUrl"] == "./pyodide/pyodide.js"
    assert (folder / "pyodide/pure-eval.whl").exists()
    assert "flint" not in str([*folder.glob("pyodide/*")])
    assert "flint" not in (folder / "pyodide/pyodide-lock.json").read_text()

    (folder / "mark").touch()
    site.build(folder, {"book/old.md": b"old"}, None)
    assert (folder / "mark").exists()
    assert kernel_settings(folder)["pyodideUrl"].endswith("/v0.27.7/full/pyodide.js")
    assert not (folder / "pyodide").exists()

    site.build(folder, {"book/new.md": b"new"}, None)
    assert [path.name for path in folder.glob("files/book/*")] == ["new.md"]


@pytest.mark.parametrize(
    ("file", "text", "cause"),
    [
        ("scipy.whl", None, "lacks scipy.whl"),
        ("pyodide-lock.json", None, "no usable pyodide-lock.json"),
        ("pyodide-lock.json", "[", "no usable pyodide-lock.json"),
        ("pyodide-lock.json", '{"info": {"version": "0.26.4"}}', "holds Pyodide 0.26.4"),
    ],
)
def test_a_wrong_pyodide_is_refused_at_once(tmp_path, release, capsys, file, text, cause):
    (release / file).write_text(text) if text else (release / file).unlink()
    assert main(["book", str(tmp_path / "copy"), "--pyodide", str(release)]) == 2
    message = capsys.readouterr().err
    assert cause in message
    assert "pyodide-0.27.7.tar.bz2" in message
    assert not (tmp_path / "copy").exists()


def test_numba_is_hidden_where_the_notebooks_are_tested():
    hiding = os.environ | {"PYTHONPATH": str(Path(__file__).parents[1] / "without_numba")}
    done = subprocess.run([sys.executable, "-c", "import numba"], env=hiding, capture_output=True)
    assert b"ModuleNotFoundError" in done.stderr
