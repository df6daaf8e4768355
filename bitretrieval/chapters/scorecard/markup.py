"""The scorecard as Markdown for `say`. Styles are inline, so JupyterLab shows the same page."""

import inspect
import re
import textwrap
from html import escape

from ..._optional import MissingLibraryError
from ...study.claim import Finding, Judgement, Misprint, Verdict
from ...study.estimate import number
from ...study.experiment import StoredTables
from .. import catalogue
from .verdicts import ids_by_verdict

# A mark as well as a colour, and each colour dark enough for white type.
_LOOKS = {"agrees": ("✓", "#006B9F"), "differs": ("✗", "#B34700"), "inconclusive": ("?", "#666666")}
_CELL = "padding: 0.3em 0.4em 0.3em 0; text-align: left; vertical-align: top; border: none"
_RULED = "border-top: 1px solid rgba(128, 128, 128, 0.35); background: none"


def overview(judged: list[Judgement]) -> str:
    """The ids by verdict, each a link to its row."""
    paragraphs = []
    for verdict, ids in ids_by_verdict(judged).items():
        links = " ".join(f'<a href="#{id}">{_badge(verdict, id)}</a>' for id in map(escape, ids))
        title = f"<strong>{verdict.capitalize()}: {len(ids)} of {len(judged)}</strong>"
        paragraphs.append(f'<p style="line-height: 2">{title}<br>{links}</p>')
    return "".join(paragraphs)


def section(judged: list[Judgement], letter: str, chapter: str) -> str:
    """The rows of the claims whose ids begin with `letter`."""
    rows = "".join(_row(each) for each in judged if each.claim.id.startswith(letter))
    return f"The figures and the arguments are in [the chapter]({chapter}).\n\n{rows}"


def misprint(slip: Misprint) -> str:
    """The two versions, what each predicts, and the computation that decides between them."""
    return "\n\n".join(
        [
            f"**Misprint {slip.number}. {slip.where}.**",
            f"- Printed: {slip.printed}\n- Corrected: {slip.corrected}",
            _test_of(slip),
            "<details><summary>The computation</summary>",
            f"```python\n{textwrap.dedent(inspect.getsource(slip.evidence))}```",
            "</details>",
        ]
    )


def _test_of(slip: Misprint) -> str:
    try:
        found = slip.evidence()
    except MissingLibraryError:
        return "*The test needs python-flint, which is missing here. The book shows its result.*"
    outcome = "This confirms the correction." if found.confirms else "This does not decide it."
    return (
        f"The test: {found.quantity}. It is **{number(found.actual, 4)}**. The printed "
        f"version gives {number(found.as_printed, 4)}, and the corrected one "
        f"{number(found.as_corrected, 4)}. {outcome}"
    )


def provenance() -> str:
    """What the stored tables cost, and on what."""
    records = {name: StoredTables().record(name) for name in catalogue().experiments}
    hours = sum(record["cpu_seconds"] for record in records.values()) / 3600
    processors = {each["processor"] for record in records.values() for each in record["machines"]}
    rows = [f"| `{k}` | {r['title']} | {r['cpu_seconds']:,.0f} |" for k, r in records.items()]
    return "\n".join(
        [
            f"The {len(records)} stored tables took {hours:.1f} CPU hours in all, on this "
            f"processor: {'; '.join(sorted(processors))}.",
            "\n<details><summary>The tables</summary>\n",
            "| Name | What it measures | CPU s |\n| :-- | :-- | --: |",
            *rows,
            "\n</details>",
        ]
    )


def _row(judgement: Judgement) -> str:
    claim, verdict = judgement.claim, judgement.verdict
    figure = f" (the paper's {'Fig.' if claim.figure.isdigit() else 'Figs.'} {claim.figure})"
    statement = _typeset(claim.statement + (figure if claim.figure else ""))
    head = "".join(
        f'<th style="{_CELL}; width: {width}%">{title}</th>'
        for title, width in (("Quantity and rule", 42), ("Paper", 22), ("Measured", 36))
    )
    table = (
        '<table style="display: table; width: 100%; table-layout: fixed; font-size: 0.85em; '
        f'margin: 0 0 0.4em; overflow-wrap: break-word"><tr style="background: none">{head}</tr>'
        f"{''.join(map(_part, judgement.findings))}</table>"
    )
    return (
        f'<div id="{escape(claim.id)}" style="margin: 0 0 1.6em; padding-left: 0.7em; '
        f'scroll-margin-top: 5em; border-left: 3px solid {_LOOKS[verdict][1]}">'
        f'<p style="margin: 0 0 0.4em">{_badge(verdict, f"{escape(claim.id)} {verdict}")} '
        f"{statement}</p>{table}"
        f'<p style="font-size: 0.85em; margin: 0"><strong>Checked.</strong> '
        f"{_typeset(claim.checked)}</p></div>"
    )


def _part(finding: Finding) -> str:
    rule = f'<br><span style="opacity: 0.75"><em>{escape(finding.rule)}</em></span>'
    # A line breaks before an interval rather than inside it.
    interval = r'<span style="display: inline-block">\g<0></span>'
    measured = re.sub(r"\[.*\]", interval, escape(str(finding.measured)))
    mark = f'<span title="{finding.verdict}">{_badge(finding.verdict)}</span>'
    cells = (_typeset(finding.quantity) + rule, _typeset(finding.paper), f"{mark} {measured}")
    row = "".join(f'<td style="{_CELL}">{cell}</td>' for cell in cells)
    return f'<tr style="{_RULED}">{row}</tr>'


def _typeset(text: str) -> str:
    """Claims are plain text, for the terminal. Here 2^(cN) and s_k get real scripts."""
    markup = re.sub(r" ([=≤≥≈]) ", r"&nbsp;\1&nbsp;", escape(text, quote=False))
    markup = re.sub(r"\^(?:\(((?:[^()]|\([^()]*\))*)\)|(\w+))", r"<sup>\1\2</sup>", markup)
    return re.sub(r"(?<=\w)_(\w)\b", r"<sub>\1</sub>", markup)


def _badge(verdict: Verdict, text: str = "") -> str:
    mark, colour = _LOOKS[verdict]
    return (
        f'<span style="background: {colour}; color: white; padding: 0.1em 0.4em; font-weight: 600; '
        f'border-radius: 4px; white-space: nowrap">{f"{mark} {text}".strip()}</span>'
    )
