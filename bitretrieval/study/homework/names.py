"""A student's id in a message, and as the name of a file on any disk."""

import re
import unicodedata

# What Windows forbids or treats specially, what hides a file, and the escape character itself.
_UNSAFE = re.compile(
    r'[<>:"/\\|?*%]|^\.|\.$|^(?=(?:con|prn|aux|nul|com\d|lpt\d) *(?:\.|$)).', re.IGNORECASE
)


def file_stem(student: str) -> str:
    """The id itself, with %2F and the like for what a file name cannot hold."""
    return _UNSAFE.sub(lambda unsafe: f"%{ord(unsafe[0]):02X}", student)


def folded(name: str) -> str:
    """Two names with one folded form are one file on macOS or Windows."""
    return unicodedata.normalize("NFC", unicodedata.normalize("NFD", name).upper().casefold())


def some(names: list[str], most: int = 10) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if names[most:] else "")
