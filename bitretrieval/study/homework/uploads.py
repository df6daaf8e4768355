"""The files in a folder or a zip archive, within limits. Nothing is unpacked to disk."""

import contextlib
import functools
import io
import os
import re
import stat
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, NamedTuple

MAX_MEGABYTES = 20  # For one file, or all that is in one student's own archive.
MAX_TOTAL_MEGABYTES = 2000
MAX_FILES = 50_000
_MOST_IN_OWN_ARCHIVE = 200
_BYTES_AN_ENTRY = 400  # In an archive's directory, on average.
# What Jupyter, git, Python, macOS and Windows leave in a folder unasked.
_LITTER = re.compile(
    r"\.ipynb_checkpoints|\.git|\.?venv|__pycache__|__MACOSX|\.DS_Store|\._.*|Thumbs\.db"
    r"|desktop\.ini"
)
_UTF8_FLAG, _ENCRYPTED_FLAG = 0x800, 0x1


class Upload(NamedTuple):
    """A file, or its beginning if it is too large. `fault` completes a sentence about it."""

    name: str
    data: bytes
    fault: str | None = None


class _Entry(NamedTuple):
    name: str
    size: int = 0
    open: Callable[[], IO[bytes]] = io.BytesIO
    fault: str | None = None


def uploads(place: Path) -> Iterator[Upload]:
    """All that lies in a folder or an archive, or else the file itself."""
    with contextlib.ExitStack() as stack:
        try:
            if place.is_dir():
                os.listdir(place)  # If this one cannot be read, that is the teacher's to mend.
                entries = _in_folder(place)
            elif stat.S_ISREG(place.stat().st_mode) and _is_archive(place):
                entries = _in_archive(stack.enter_context(place.open("rb")), MAX_FILES)
            else:
                entries = [_on_disk(place.resolve(), place.name)]
            total = _require_little(sum(map(_to_read, entries)), MAX_TOTAL_MEGABYTES)
            for entry in entries:
                found = [upload := _read(entry)]
                if not upload.fault and upload.name.lower().endswith(".zip"):
                    found = _own_archive(upload)
                    total += sum(len(each.data) for each in found)
                    _require_little(total, MAX_TOTAL_MEGABYTES)
                yield from found
        except ValueError as error:
            raise ValueError(f"{place} {error}") from None


def _is_archive(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(2) == b"PK"


def _to_read(entry: _Entry) -> int:
    """The top of a notebook that is too large still says whose it is."""
    return entry.size if entry.size <= MAX_MEGABYTES * 10**6 else 10**5


def _require_little(size: int, megabytes: int) -> int:
    if size > megabytes * 10**6:
        raise ValueError(f"holds more than the limit of {megabytes:,} MB")
    return size


def _too_many(limit: int) -> ValueError:
    return ValueError(f"holds more than the limit of {limit:,} files")


def _in_folder(root: Path) -> list[_Entry]:
    entries, waiting = [], [root]
    for folder in waiting:
        try:
            paths = sorted(path for path in folder.iterdir() if not _LITTER.fullmatch(path.name))
        except OSError as error:
            entries.append(_Entry(folder.relative_to(root).as_posix(), fault=_unreadable(error)))
            continue
        if len(entries) + len(waiting) + len(paths) > MAX_FILES + 1:
            raise _too_many(MAX_FILES)
        for path in paths:
            if os.path.isdir(path) and not os.path.islink(path):
                waiting.append(path)
            else:
                entries.append(_on_disk(path, path.relative_to(root).as_posix()))
    return entries


def _on_disk(path: Path, name: str) -> _Entry:
    try:
        status = path.lstat()
    except OSError as error:
        return _Entry(name, fault=_unreadable(error))
    # A link may lead out of the folder, to the key for instance. A pipe may never end.
    if not stat.S_ISREG(status.st_mode):
        return _Entry(name, fault="is a link or a special file, and was not opened")
    return _Entry(name, status.st_size, lambda: path.open("rb"))


def _in_archive(file: IO[bytes], most: int) -> list[_Entry]:
    if _directory_size(file) > most * _BYTES_AN_ENTRY:
        raise _too_many(most)
    try:
        archive = zipfile.ZipFile(file)
    except (zipfile.BadZipFile, NotImplementedError, ValueError, OSError):
        raise ValueError("is a zip archive that is damaged or cut short") from None
    entries = []
    for member in archive.infolist():
        name, fault = _name_of(member), None
        if name.endswith("/") or any(map(_LITTER.fullmatch, name.split("/"))):
            continue
        if member.flag_bits & _ENCRYPTED_FLAG:
            fault = "has a password"
        elif member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            fault = "is packed by an unusual method"  # For these, zipfile unpacks without a limit.
        entries.append(
            _Entry(name, member.file_size, functools.partial(archive.open, member), fault)
        )
    if len(entries) > most:
        raise _too_many(most)
    return entries


def _directory_size(file: IO[bytes]) -> int:
    """From the archive's last record, since zipfile reads the whole directory as it opens."""
    file.seek(max(file.seek(0, os.SEEK_END) - 2**16 - 200, 0))
    tail = file.read()
    end = tail.rfind(b"PK\x05\x06")
    if end >= 76 and tail[end - 76 : end - 72] == b"PK\x06\x06":  # Zip64
        return int.from_bytes(tail[end - 36 : end - 28], "little")
    return int.from_bytes(tail[end + 12 : end + 16], "little") if end >= 0 else 0


def _name_of(member: zipfile.ZipInfo) -> str:
    name = member.filename
    if not member.flag_bits & _UTF8_FLAG:  # Many programs write UTF-8 without saying so.
        with contextlib.suppress(UnicodeError):
            name = name.encode("cp437").decode()
    return name.replace("\\", "/")


def _own_archive(upload: Upload) -> list[Upload]:
    """What is wrong with one student's archive must not stop the marking of the others."""
    try:
        entries = _in_archive(io.BytesIO(upload.data), _MOST_IN_OWN_ARCHIVE)
        _require_little(sum(map(_to_read, entries)), MAX_MEGABYTES)
    except ValueError as error:
        return [Upload(upload.name, b"", str(error))]
    found = [_read(entry._replace(name=f"{upload.name}/{entry.name}")) for entry in entries]
    return found or [Upload(upload.name, b"", "is an empty archive")]


def _read(entry: _Entry) -> Upload:
    if entry.fault:
        return Upload(entry.name, b"", entry.fault)
    try:
        with entry.open() as file:
            data = file.read(_to_read(entry))
    except Exception as error:  # zipfile lets through the errors of zlib and struct.
        return Upload(entry.name, b"", _unreadable(error))
    if entry.size > _to_read(entry):
        return Upload(entry.name, data, f"is too large to read (over {MAX_MEGABYTES} MB)")
    return Upload(entry.name, data)


def _unreadable(error: Exception) -> str:
    return f"cannot be read ({getattr(error, 'strerror', None) or 'its archive is damaged'})"
