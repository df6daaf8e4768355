"""How long a chapter takes to read. The rates are guesses for close reading, not measurements."""

import re

from docutils import nodes

_WORDS_A_MINUTE = 150
_CODE_LINES_A_MINUTE = 12
_MINUTES_AN_EQUATION = 0.25
_MINUTES_A_FIGURE = 0.5
_MINUTES_AN_EXPLORER = 1.5


def in_words(tree: nodes.Element) -> str:
    rounded = 5 * max(1, round(minutes(tree) / 5))
    exercises = any(map(_is_exercise, tree.findall(nodes.section)))
    return f"About {rounded} minutes to read" + (", without the exercises" if exercises else "")


def minutes(node: nodes.Node) -> float:
    """All that the page shows unasked, but for its exercises."""
    if not isinstance(node, nodes.Element):
        return len(node.astext().split()) / _WORDS_A_MINUTE
    if node.get("folded") or _is_exercise(node) or _is_folded_code(node):
        return 0
    if isinstance(node, nodes.raw):
        kinds = re.findall('<figure class="([^"]*)"', node.astext())
        return sum(_MINUTES_AN_EXPLORER if "explorer" in k else _MINUTES_A_FIGURE for k in kinds)
    if isinstance(node, nodes.literal_block):
        return len(node.astext().splitlines()) / _CODE_LINES_A_MINUTE
    if isinstance(node, nodes.math_block):
        return _MINUTES_AN_EQUATION
    return sum(map(minutes, node.children))


def _is_exercise(node: nodes.Element) -> bool:
    return isinstance(node, nodes.section) and bool(re.match(r"Exercise \d", node[0].astext()))


def _is_folded_code(node: nodes.Element) -> bool:
    ancestor = node.parent if isinstance(node, nodes.literal_block) else None
    while ancestor is not None and "cell_output" not in ancestor["classes"]:
        if "tag_hide-input" in ancestor["classes"]:
            return True
        ancestor = ancestor.parent
    return False
