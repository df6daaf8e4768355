"""Write the sources of a copy of the book, and never replace a file that has been edited."""

import re
from pathlib import Path

from ..study.writing import write_atomically
from . import edition, student_copy
from .console import tell
from .edition import CONTENTS, Sources

_PACKAGE = Path(__file__).parents[1]
# A wheel carries the book inside the package; in a checkout it lies beside it.
_ROOT = _PACKAGE / "_book" if (_PACKAGE / "_book").is_dir() else _PACKAGE.parent
_REQUIREMENTS, _CONSTRAINTS = Path("requirements.txt"), Path("constraints.txt")
_WORKFLOW = Path(".github/workflows/pages.yml")


def write_copy(
    folder: Path, student: bool, chapters: list[str] | None, full_book: str | None
) -> int:
    """Returns how many files were written."""
    from ..page.edition import FILE, Edition

    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is not a folder")
    is_new = not (folder / CONTENTS).exists()
    if not is_new and not (folder / "book").is_dir():
        raise ValueError(f"{folder} holds another book; choose a new folder")
    if folder == _ROOT.resolve() or not (_ROOT / CONTENTS).exists():
        if is_new or chapters or full_book is not None:
            raise ValueError("this needs a new folder, and the full library rather than a copy's")
        return 0
    whole = _sources()
    if student or (folder / student_copy.MARK).exists():
        whole = student_copy.without_solutions(whole)
    everything = edition.chapters_of(whole)
    if unknown := [name for name in chapters or () if name not in everything]:
        raise ValueError(
            f"no chapter is called {unknown[0]!r}; choose from {', '.join(everything)}"
        )
    asked = [name for name in everything if name in chapters] if chapters else None

    record = Edition.of(folder)
    if is_new:
        record = record or Edition(everything, everything, "", edition.titles(whole))
    if record is None:
        if chapters or full_book is not None:
            raise ValueError(f"{folder} is a copy from an earlier release; choose a new folder")
        changes = _restored(folder, whole)
    else:
        before = edition.fitted(whole, record.fitted)
        if is_new:
            record.fitted = asked or record.asked
        else:
            record.fitted = _chapters_now(folder, everything, asked, record.asked, before)
        record.asked = asked or record.asked
        record.full_book = record.full_book if full_book is None else _site_address(full_book)
        sources = edition.fitted(whole, record.fitted)
        changes = _all_new(folder, sources) if is_new else _refitted(folder, before, sources)
        if not _holds(folder / FILE, record.as_json()):
            changes[FILE] = record.as_json()
    if not (folder / _REQUIREMENTS).exists():
        changes |= {
            name: data for name, data in _to_publish().items() if not (folder / name).exists()
        }
    # The contents come last, so that they mark a complete copy.
    for name in sorted(changes, key=lambda name: name == CONTENTS):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        write_atomically(folder / name, changes[name])
    return len(changes)


def _sources() -> Sources:
    paths = [_ROOT / "_config.yml", *sorted((_ROOT / "book").rglob("*")), _ROOT / CONTENTS]
    names = [path.relative_to(_ROOT) for path in paths if not path.is_dir()]
    visible = [name for name in names if not any(p.startswith((".", "__")) for p in name.parts)]
    return {name: (_ROOT / name).read_bytes() for name in visible}


def _to_publish() -> Sources:
    """The library travels with the copy, so that GitHub, Binder and Colab run the same version."""
    from ..page.lite.wheels import IN_COPY, wheel, wheel_name

    library = f"{IN_COPY}/{wheel_name('bitretrieval')}"
    workflow = next(filter(Path.exists, [_ROOT / _WORKFLOW, _ROOT / _WORKFLOW.name]))
    wanted = f"# Binder and the workflow install this.\n-c {_CONSTRAINTS}\n./{library}[book]\n"
    return {
        Path(library): wheel("bitretrieval", can_build=True),
        _WORKFLOW: workflow.read_bytes(),
        Path(".gitignore"): b"_build/\n.venv/\n.ipynb_checkpoints/\n",
        Path("runtime.txt"): b"python-3.12\n",
        _CONSTRAINTS: (_ROOT / _CONSTRAINTS).read_bytes(),
        _REQUIREMENTS: wanted.encode(),
    }


def _site_address(given: str) -> str:
    """The address of any page will do."""
    if given and not re.fullmatch(r"https?://[^\s\"<>()\\{}]+", given):
        raise ValueError(
            f"--full-book takes a web address that begins with https://, not {given!r}"
        )
    page = re.match(r"(.*)/(?:index|book/[\w/-]+)\.html", given)
    return given and (page[1] if page else given.rstrip("/")) + "/"


def _holds(path: Path, data: bytes | None) -> bool:
    return path.is_file() and path.read_bytes() == data


def _chapters_now(
    folder: Path,
    everything: list[str],
    asked: list[str] | None,
    earlier: list[str],
    before: Sources,
) -> list[str]:
    """The table of contents decides, unless the command asks for a change."""
    pages = edition.pages_in((folder / CONTENTS).read_bytes())
    listed = [name for name in everything if f"book/{name}" in pages]
    if asked is None or asked == listed:
        return listed
    if _holds(folder / CONTENTS, before[CONTENTS]):
        return asked
    if asked != earlier:
        raise ValueError(
            f"{folder / CONTENTS} has been edited, and is never replaced; add or delete the "
            "chapters' lines there, and leave out --chapters"
        )
    tell(f"kept your {CONTENTS}, which lists {' '.join(listed) or 'no chapter'}")
    return listed


def _all_new(folder: Path, sources: Sources) -> Sources:
    for name, data in sources.items():
        if (folder / name).exists() and not _holds(folder / name, data):
            raise ValueError(f"{folder} has a {name} of its own; choose a new folder")
    return {name: data for name, data in sources.items() if not (folder / name).exists()}


def _restored(folder: Path, sources: Sources, contents: bytes | None = None) -> Sources:
    """What has been deleted. Deleting a page and its line in the contents is an edit, though."""
    listed = edition.pages_in(contents or (folder / CONTENTS).read_bytes())
    return {
        name: data
        for name, data in sources.items()
        if not (folder / name).exists()
        and (name.suffix not in (".md", ".ipynb") or name.with_suffix("").as_posix() in listed)
    }


def _refitted(folder: Path, before: Sources, sources: Sources) -> Sources:
    changes = {}
    for name, data in sources.items():
        if before.get(name, data) == data or _holds(folder / name, data):
            continue
        if _holds(folder / name, before[name]):
            changes[name] = data
        elif name != CONTENTS and (folder / name).exists():
            tell(f"kept your {name}; delete it to get one that fits the new choice of chapters")
    return _restored(folder, sources, changes.get(CONTENTS)) | changes
