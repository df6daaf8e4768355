"""From a path or a stream to bytes, and from bytes to text, within the limits on size."""

import codecs
import contextlib
import json
import os
import re
import warnings
from collections.abc import Iterator
from typing import IO

MAX_LENGTH = 1_000_000
MAX_BYTES = 64 * 2**20
MAX_CELLS = MAX_LENGTH + 1000  # In a row or a column, with room for titles.
ZIP_START = b"PK\x03\x04"

Source = str | os.PathLike[str] | IO[bytes] | IO[str]

_FOREIGN: dict[bytes | tuple[bytes, ...], str] = {
    b"\xd0\xcf\x11\xe0": "an old or locked Excel workbook; save the sheet as .xlsx or CSV",
    b"\x1f\x8b": "compressed with gzip; unpack it first",
    (b"\x80\x04", b"\x80\x05"): "a pickle, which could run code; save the data as text or .npy",
    b"MATLAB 7.3": "a MAT-file of version 7.3; save it again with the option -v7",
    b"\xff\xd8\xff": "a JPEG, whose compression has changed the pixels; use a grey PNG or TIFF",
    b"{\\rtf": "rich text; save it as plain text",
}
_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("−–‒‐‑﹣－", "-")
    | dict.fromkeys("“”", '"')
    | dict(zip("．，；＋", ".,;+", strict=True))
    | dict.fromkeys("\u00a0\u2009\u202f", " ")
    | dict.fromkeys("\r\f\u2028", "\n")
    | dict.fromkeys("\ufeff\u200b\u200e\x1a", None)
)
_CODE_FENCE = re.compile(r"^```\w*$", re.M)


def read_bytes(source: Source) -> bytes:
    """Everything in `source`. An endless stream is refused once it passes the limit."""
    if isinstance(source, str | os.PathLike):
        with open(source, "rb") as file:
            return read_bytes(file)
    if not hasattr(source, "read"):
        raise ValueError(f"expected a path, an open file or an array, not {type(source).__name__}")
    chunks, size = [], 0
    while chunk := source.read(2**20):
        chunks.append(chunk.encode(errors="replace") if isinstance(chunk, str) else chunk)
        require_small(size := size + len(chunks[-1]), "holds")
    return b"".join(chunks)


def decode(data: bytes) -> tuple[str, str]:
    """The text as it was written, and its encoding."""
    for start, what in _FOREIGN.items():
        if data.startswith(start):
            raise ValueError(f"the file is {what}")
    # By its mark, or by a zero byte in the first character or the last.
    encoding: str = json.detect_encoding(data)
    encoding = json.detect_encoding(data[-2:]) if encoding == "utf-8" else encoding
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if not encoding.startswith("utf-8"):
            raise ValueError(f"the file is binary, or damaged {encoding.upper()} text") from None
        # A wrong guess at the code page can change words, but not digits.
        text = data.removeprefix(codecs.BOM_UTF8).decode(encoding := "cp1252", "replace")
    if re.search("[\0-\x08]", text):
        raise ValueError("the file is binary; save it as text, .npy, .npz, .mat, PNG or TIFF")
    return text, encoding


def plain_text(text: str) -> str:
    """The text with plain line ends, spaces and minus signs, if it is not too long."""
    if sum(map(text.count, ",;|\t\r\n[{")) > 8 * MAX_CELLS:  # Before any parser builds its lists.
        raise too_long()
    return _CODE_FENCE.sub("", text.replace("\r\n", "\n").translate(_TYPOGRAPHY))


class Unusable(ValueError):
    """The file is sound, but cannot be used."""


@contextlib.contextmanager
def unpacking(damage: str) -> Iterator[None]:
    """Libraries let through whatever their parsers raise, and all of it means `damage`."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (Unusable, ImportError):
        raise
    except Exception:
        raise ValueError(damage) from None


def too_long() -> ValueError:
    return Unusable(f"there is too much data: N can be at most {MAX_LENGTH:,}")


def require_small(size: int, verb: str = "unpacks to") -> None:
    if size > MAX_BYTES:
        raise Unusable(f"the file {verb} over {MAX_BYTES // 2**20} MiB, which is the limit")
