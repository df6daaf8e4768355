"""Which of the book's statements must run before others can. Nothing here runs any.

What a statement changes can only be guessed from its text. So a reader's code is never left out,
and is taken to change all that it names.
"""

import ast
import dis
import functools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from types import CodeType

_MODULE_BLOCKS = (ast.For, ast.While, ast.If, ast.With, ast.Try, ast.Match)
_COMPREHENSIONS = ("<listcomp>", "<setcomp>", "<dictcomp>", "<genexpr>")
_ANY_NAME = {"globals", "locals", "vars", "dir", "eval", "exec", "__main__"}
_SHARED_GENERATOR = "np.random"  # Stands for its state, as if that were a variable.
_DRAWS = re.compile(r"\brandom\.(?!default_rng|Generator|SeedSequence)\w+\(")
_USED_UP = re.compile(r"\b(default_rng|Random\w*|iter|map|zip|filter|enumerate|reversed|cycle)$")
_CHANGES_OWNER = re.compile(r"\.(pop\w*|setdefault|send)$")
_CHANGES_ARGUMENT = re.compile(r"(shuffle|fill_diagonal|\.at|\.put|copyto|\bnext|\bheap\w+)$")
_VIEWS = re.compile(r"\.(reshape|ravel|view|transpose|asarray)$")


@dataclass(eq=False)
class Statement:
    """One top-level statement, and what it does with the notebook's names.

    Attributes:
        file: What a traceback calls its cell.
        node: Its syntax tree, or the error that its cell gave in place of one.
        edited: Whether its cell is the reader's.
        silenced: Whether a semicolon after it hides its value.
        reads: The names that it needs at once.
        reads_later: Those that its functions need when they are called.
        binds: The names that it sets whatever happens, so that their past does not matter.
        may_bind: Those that it sets only in some cases.
        changes: Those whose objects it may change in place.
        joins: Those whose objects may share their contents afterwards.
    """

    file: str
    text: str
    node: ast.stmt | SyntaxError
    edited: bool = False
    silenced: bool = False
    reads: set[str] = field(default_factory=set)
    reads_later: set[str] = field(default_factory=set)
    binds: set[str] = field(default_factory=set)
    may_bind: set[str] = field(default_factory=set)
    changes: set[str] = field(default_factory=set)
    joins: set[str] = field(default_factory=set)

    @property
    def names(self) -> set[str]:
        return self.reads | self.reads_later | self.binds | self.may_bind | self.changes


@functools.lru_cache(maxsize=500)
def statements(source: str, file: str, edited: bool = False) -> list[Statement]:
    """A cell that does not compile is one statement, which raises the error."""
    try:
        compile(source, file, "exec")
        return [_analysed(node, source, file, edited) for node in ast.parse(source, file).body]
    except SyntaxError as error:
        names = re.findall(r"(?:def|class)\s+(\w+)|(\w+)\s*(?:,|=(?!=))", source)
        return [Statement(file, source, error, edited, may_bind={a or b for a, b in names})]


def needed(earlier: Sequence[Statement], targets: Sequence[Statement]) -> list[Statement]:
    """Those of `earlier` that give the targets the same values as running everything would."""
    everything, late = [*earlier, *targets], set[str]()
    if any(each.edited and each.names & _ANY_NAME for each in everything):
        return list(earlier)
    changes = _changes(everything)
    while True:
        wanted, chosen = set(late), []
        for each in reversed(everything):
            starred = _is_import(each) and each.text.endswith("*")  # It may bind any name.
            if each in targets or each.edited or starred or wanted & (each.binds | changes[each]):
                if each.edited:  # It may fail before it has bound anything.
                    wanted |= each.names | {_SHARED_GENERATOR}
                else:
                    wanted = (wanted - each.binds) | each.reads | each.reads_later
                chosen.append(each)
        # A function may use a name that is set only after it was defined.
        if (found := late.union(*(each.reads_later for each in chosen))) == late:
            return [each for each in reversed(chosen) if each not in targets]
        late = found


def _changes(program: Sequence[Statement]) -> dict[Statement, set[str]]:
    """What each statement may change: by its own text, through a function, or through an alias."""
    fixed = {name for each in program if _is_import(each) for name in each.binds}
    known = {name for each in program for name in each.binds | each.may_bind | each.changes} - fixed
    functions = {each.node.name for each in program if isinstance(each.node, ast.FunctionDef)}
    behind: dict[str, set[str]] = {}  # For each name that can act, the names that it can reach.
    groups: list[set[str]] = []
    changes = {}
    for each in program:
        reached = _closure(each.reads, behind)
        acts = bool(reached & behind.keys()) and "explore" not in each.reads
        if joined := (reached | each.names if each.edited else each.joins) & known:
            groups = [g for g in groups if not g & joined] + [
                joined.union(*(g for g in groups if g & joined))
            ]
        changed = (each.changes | (reached - functions if acts else set())) & known
        changes[each] = each.may_bind | changed.union(*(g for g in groups if g & changed))
        passes_on = each.reads_later | (each.reads if each.edited else set())
        if _can_act(each) or passes_on & behind.keys():
            made = each.binds | each.may_bind | each.changes
            behind |= dict.fromkeys(made & known, each.names)
    return changes


def _closure(names: set[str], behind: dict[str, set[str]]) -> set[str]:
    more = names.union(*(behind.get(name, ()) for name in names))
    return names if more == names else _closure(more, behind)


def _is_import(statement: Statement) -> bool:
    return isinstance(statement.node, ast.Import | ast.ImportFrom)


def _can_act(statement: Statement) -> bool:
    """Whether it makes something whose mere use may change things: code, or a generator."""
    node = getattr(statement.node, "value", statement.node)
    if isinstance(node, ast.Call) and _USED_UP.search(ast.unparse(node.func)):
        return True
    code = ast.FunctionDef | ast.ClassDef | ast.Lambda | ast.GeneratorExp
    if statement.edited and isinstance(node, ast.AST):
        return any(isinstance(each, code) for each in ast.walk(node))
    if isinstance(node, ast.FunctionDef):
        stateful = any(isinstance(each, ast.Global | ast.Yield) for each in ast.walk(node))
        return stateful or bool(statement.changes) or any(_changed_in_place(node))
    return isinstance(node, code)


def _analysed(node: ast.stmt, source: str, file: str, edited: bool) -> Statement:
    found = Statement(file, ast.get_source_segment(source, node) or "", node, edited)
    rest = source.encode().splitlines()[(node.end_lineno or 1) - 1][node.end_col_offset :]
    found.silenced = rest.lstrip().startswith(b";")
    stored: set[str] = set()
    for operation, name in _uses(compile(ast.Module([node], []), file, "exec")):
        if operation == "later":
            found.reads_later.add(name)
        elif operation == "store":
            stored.add(name)
        elif name not in stored:
            found.reads.add(name)
    (found.may_bind if isinstance(node, _MODULE_BLOCKS) else found.binds).update(stored)
    if not isinstance(node, ast.FunctionDef | ast.ClassDef):
        found.changes.update(name for each in _changed_in_place(node) for name in _holders(each))
        found.joins.update(_joined(node))
    if _DRAWS.search(found.text):
        found.reads.add(_SHARED_GENERATOR)
        found.changes.add(_SHARED_GENERATOR)
    return found


def _uses(code: CodeType, now: bool = True) -> Iterator[tuple[str, str]]:
    """The bytecode knows which names are global, as the syntax tree does not."""
    for instruction in dis.get_instructions(code):
        if isinstance(inner := instruction.argval, CodeType):
            yield from _uses(inner, now and inner.co_name in _COMPREHENSIONS)
        elif instruction.opname in ("LOAD_NAME", "LOAD_GLOBAL", "DELETE_NAME", "IMPORT_NAME"):
            yield "load" if now else "later", instruction.argval
        if instruction.opname == "STORE_GLOBAL" and not now:
            yield "later", instruction.argval
        if now and instruction.opname in ("STORE_NAME", "STORE_GLOBAL", "DELETE_NAME"):
            yield "store", instruction.argval


def _changed_in_place(statement: ast.stmt) -> Iterator[ast.expr]:
    """By `x[k] = …`, by `x.append(…)` whose value is unused, or by a call that is known for it."""
    for node in ast.walk(statement):
        if isinstance(node, ast.Subscript | ast.Attribute) and not isinstance(node.ctx, ast.Load):
            yield node
        elif isinstance(node, ast.AugAssign):
            yield node.target
        elif isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
            yield from [node.value.func] if isinstance(node.value.func, ast.Attribute) else []
        elif isinstance(node, ast.Call):
            yield from (each.value for each in node.keywords if each.arg == "out")
            yield from [node.func] if _CHANGES_OWNER.search(name := ast.unparse(node.func)) else []
            yield from node.args[:1] if _CHANGES_ARGUMENT.search(name) else []


def _joined(statement: ast.stmt) -> Iterator[str]:
    """As by `half = s[:2]` or `for row in grid`."""
    for node in ast.walk(statement):
        if isinstance(node, ast.Assign | ast.For):
            *targets, value = (
                (*node.targets, node.value)
                if isinstance(node, ast.Assign)
                else (node.target, node.iter)
            )
            if held := list(_holders(value)):
                yield from (*held, *(name for each in targets for name in _holders(each)))


def _holders(node: ast.expr) -> Iterator[str]:
    """The names whose objects this expression is, holds, or is a part of."""
    parts: list[ast.expr] = []
    if isinstance(node, ast.Name):
        yield node.id
    elif isinstance(node, ast.Subscript | ast.Attribute | ast.Starred):
        parts = [node.value]
    elif isinstance(node, ast.List | ast.Tuple):
        parts = node.elts
    elif isinstance(node, ast.Dict):
        parts = node.values
    elif isinstance(node, ast.Call) and _VIEWS.search(ast.unparse(node.func)):
        parts = [node.func, *node.args[:1]]
    for part in parts:
        yield from _holders(part)
