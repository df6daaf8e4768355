"""`edition.json`: what a copy of the book remembers of the whole."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path

FILE, FORMAT = Path("edition.json"), "bitretrieval-edition/1"


@dataclass
class Edition:
    """`_toc.yml` says which pages a copy has now. This says what it was made from.

    Attributes:
        asked: The chapters that `--chapters` last named.
        fitted: The chapters for which the cover and the other such pages were last cut.
        full_book: The address of the full book, ending in a slash, or else empty.
        titles: Those of the full book's pages and cited works, as in "book/rrr".
    """

    asked: list[str]
    fitted: list[str]
    full_book: str
    titles: dict[str, str]

    def as_json(self) -> bytes:
        stored = {"format": FORMAT} | asdict(self)
        return (json.dumps(stored, indent=1, ensure_ascii=False) + "\n").encode()

    @classmethod
    def of(cls, folder: Path) -> "Edition | None":
        """None for the project itself, and for copies from before version 0.4.0."""
        if not (path := folder / FILE).exists():
            return None
        try:
            stored = json.loads(path.read_bytes())
            if (found := stored.pop("format")) == FORMAT:
                edition = cls(**stored)
                "".join(
                    [*edition.asked, *edition.fitted, edition.full_book, *edition.titles.values()]
                )
                return edition
        except (ValueError, TypeError, KeyError, AttributeError):
            raise ValueError(f"{path} is damaged; take it from a new copy of the book") from None
        raise ValueError(f"{path} has the format {found!r}, and this release reads only {FORMAT!r}")
