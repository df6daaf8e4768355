"""Wheels for the browser, packed from what is installed here: the build downloads nothing."""

import base64
import hashlib
import importlib.metadata
import importlib.util
import io
import re
import zipfile
from pathlib import Path

from ... import __version__

# The others are pure Python, and missing from Pyodide or too small to be worth a second source.
PACKED = ("bitretrieval", "comm", "ipywidgets", "tqdm")
IN_COPY = "wheels"  # Where a copy of the book keeps the library, for GitHub, Binder and Colab.

# The teacher's worked methods are in `chapters`, and no site may give them away.
_LEFT_OUT = re.compile(r"(^|/)(\.|(__pycache__|_book|tests)/)|^bitretrieval/chapters/.*homework")
_SUFFIXES = {".py", ".csv", ".json", ".typed"}
_TAG = "py3-none-any"


def write_wheels(folder: Path) -> list[Path]:
    """The library as it is now, and what it needs beyond Pyodide's own packages."""
    folder.mkdir(parents=True, exist_ok=True)
    wheels = [folder / wheel_name(name) for name in PACKED]
    for name, path in zip(PACKED, wheels, strict=True):
        path.write_bytes(wheel(name))
    for stale in set(folder.glob("*.whl")) - set(wheels):
        stale.unlink()
    return wheels


def wheel_name(package: str) -> str:
    return f"{package}-{_version(package)}-{_TAG}.whl"


def _version(package: str) -> str:
    return __version__ if package == "bitretrieval" else importlib.metadata.version(package)


def _modules(package: str, can_build: bool) -> dict[str, bytes]:
    spec = importlib.util.find_spec(package)
    if spec is None or spec.origin is None:
        raise ValueError(f"the browser needs a copy of {package}, which is not installed")
    root = Path(spec.origin).parents[1]
    names = [path.relative_to(root) for path in sorted((root / package).rglob("*"))]
    return {
        name.as_posix(): (root / name).read_bytes()
        for name in names
        if (name.suffix in _SUFFIXES or (can_build and (root / name).is_file()))
        and not _LEFT_OUT.search(name.as_posix())
    }


def _licences(package: str) -> dict[str, bytes]:
    installed = importlib.metadata.distributions(name=package)
    files = [file for each in installed for file in each.files or ()]
    return {file.name: file.read_binary() for file in files if file.name.startswith("LICEN")}


def _requirements(package: str) -> str:
    """Pyodide ignores them. pip, on Binder and Colab, needs the library's."""
    installed = list(importlib.metadata.distributions(name=package))[:1]
    needs = [f"Requires-Dist: {need}\n" for each in installed for need in each.requires or ()]
    extras = [
        f"Provides-Extra: {x}\n"
        for each in installed
        for x in each.metadata.get_all("Provides-Extra", [])
    ]
    return "".join(extras + needs) if package == "bitretrieval" else ""


def wheel(name: str, can_build: bool = False) -> bytes:
    """One that `can_build` a copy of the book also has the pages' scripts, and the command."""
    version = _version(name)
    metadata = f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n{_requirements(name)}"
    about = {
        "METADATA": metadata.encode(),
        "WHEEL": f"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: {_TAG}\n".encode(),
    } | _licences(name)
    if can_build:
        about["entry_points.txt"] = b"[console_scripts]\nbitretrieval = bitretrieval.cli:main\n"
    info = f"{name}-{version}.dist-info"
    files = _modules(name, can_build) | {f"{info}/{file}": data for file, data in about.items()}
    record = [f"{file},sha256={_digest(data)},{len(data)}\n" for file, data in files.items()]
    files[f"{info}/RECORD"] = "".join([*record, f"{info}/RECORD,,\n"]).encode()
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for file, data in files.items():
            archive.writestr(zipfile.ZipInfo(file), data, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def _digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
