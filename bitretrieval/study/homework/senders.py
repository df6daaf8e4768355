"""Who handed a file in, by the names that a course platform gives to files and folders."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from .names import file_stem, folded
from .roster import plain

# What each platform puts before the student's own name for a file. The least likely to match by
# accident comes first.
_PREFIXES = {
    "moodle": re.compile(r"(?P<name>.*?)_(?P<number>\d+)_assignsubmission_[a-z]+_?"),
    "blackboard": re.compile(r"(?P<name>.*?)_attempt_(?P<time>\d{4}(-\d\d){5})_?"),
    "canvas": re.compile(
        r"(?P<name>[\w-]+?)(_LATE)?_(?P<number>\d+|(?<=anon_)\w+?)_(\d+_|(?=(text|link)\.html$))"
    ),
}
# What browsers and Jupyter add to the name of a second copy.
_COPY = re.compile(r"( ?\(\d+\)|-copy\d+)+$")
_SHORT_NUMBER = re.compile(r"\d{1,4}")  # It may as well count weeks or years.


class Origin(NamedTuple):
    """What the path of a file says.

    Attributes:
        account: The platform's name for whoever handed it in. Empty if there is no such record.
        sender: That student, if the class list connects the two.
        time: When the platform received it, as text that sorts.
        file: The rest of the path, which the student chose.
    """

    account: str
    sender: str | None
    time: str
    file: str


class Directory:
    """The students, by all the names that the class list gave them."""

    def __init__(self, students: dict[str, Any]) -> None:
        self._index: dict[str, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
        for student, sheet in students.items():
            self._index["id"][folded(student)].add(student)
            self._index["word"][folded(file_stem(student))].add(student)
            self.add(student, sheet.get("known_as", {}))

    def add(self, student: str, known_as: dict[str, str]) -> None:
        for kind, value in known_as.items():
            for key in _orders(value) if kind == "name" else [_key(kind, value)]:
                self._index[kind][key].add(student)
            if kind in ("username", "email", "github"):
                self._index["word"][folded(value)].add(student)

    def find(self, kind: str, value: str) -> str | None:
        """The only student who goes by that."""
        found = self._index[kind].get(_key(kind, value), ())
        return next(iter(found)) if len(found) == 1 else None

    def origins(self, paths: Sequence[str]) -> list[Origin]:
        """A student may name a file like another platform, so the commonest is tried first."""
        parts = [part for path in paths for part in path.split("/")]
        order = sorted(
            _PREFIXES, key=lambda name: -sum(map(bool, map(_PREFIXES[name].match, parts)))
        )
        return [self._origin(path, order) for path in paths]

    def named_in(self, file: str, likely: str | None) -> str | None:
        """The student whose id is in a file's own name. `likely` settles a doubt."""
        stem = _COPY.sub("", folded(file).rpartition("/")[2].removesuffix(".ipynb"))
        if likely is not None and folded(file_stem(likely)) in _phrases(stem):
            return self.find("word", stem) or likely
        return self._mentioned(stem)

    def _origin(self, path: str, platforms: list[str]) -> Origin:
        """The outermost record counts, for students choose all that lies within it."""
        parts = path.split("/")
        for k, part in enumerate(parts):
            for platform in platforms:
                if found := _PREFIXES[platform].match(part):
                    record = {"number": "", "time": ""} | found.groupdict()
                    sender = self._sender(platform, record["name"], record["number"])
                    file = "/".join([part[found.end() :], *parts[k + 1 :]])
                    return Origin(record["name"] + record["number"], sender, record["time"], file)
            # GitHub Classroom names a repository ASSIGNMENT-USERNAME.
            if k + 1 < len(parts) and (sender := self._mentioned(folded(part))):
                return Origin(sender, sender, "", "/".join(parts[k + 1 :]))
        return Origin("", None, "", path)

    def _sender(self, platform: str, name: str, number: str) -> str | None:
        if platform == "blackboard":  # TITLE_USERNAME, and both may have underscores.
            ends = [name[k + 1 :] for k, letter in enumerate(name) if letter == "_"]
            tries = [(kind, end) for end in ends for kind in ("username", "id")]
        else:
            tries = [(platform, number), ("name", name)]
            if platform == "canvas" and not _SHORT_NUMBER.fullmatch(number):
                tries.append(("id", number))
        return next(filter(None, (self.find(*each) for each in tries)), None)

    def _mentioned(self, text: str) -> str | None:
        phrases = [x for x in _phrases(text) if x == text or not _SHORT_NUMBER.fullmatch(x)]
        return next(filter(None, (self.find("word", phrase) for phrase in phrases)), None)


def _key(kind: str, value: str) -> str:
    if kind == "moodle":  # "Participant 7001"
        return re.sub(r"\D", "", value)
    return plain(value) if kind == "name" else folded(value)


def _orders(name: str) -> set[str]:
    """A name without blanks, with each of its words first: platforms differ in the order."""
    words = re.split(r"[\s,]+", name)
    return {plain("".join(words[k:] + words[:k])) for k in range(len(words))} - {""}


def _phrases(text: str) -> list[str]:
    """The whole text, and every run of up to eight words: the last first, and then the longest."""
    words = list(re.finditer(r"[^\W_]+", text))
    runs = (
        (first, last) for last in reversed(range(len(words))) for first in range(last - 7, last + 1)
    )
    return [text, *(text[words[a].start() : words[b].end()] for a, b in runs if a >= 0)]
