"""An explorer as HTML: its controls, and the frames that answer until Python is running."""

import gc
import html
import json
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from .controls import Clock, Control, Seed, Signs, Steps, Switch
from .frames import Explorer
from .output import data_address, picture_html

MAX_FRAMES = 400


def stored_frames(explorer: Explorer) -> str:
    """The controls over all the frames, which are listed with the last control fastest."""
    stops = [control.values for control in explorer.controls.values()]
    if (count := math.prod(map(len, stops))) > MAX_FRAMES:
        raise ValueError(
            f"{count} frames are too many to draw in advance (at most {MAX_FRAMES}); "
            "give the sliders fewer `values`, and the fine ones as `live`"
        )
    gc.freeze()  # Or else the libraries' objects are swept again after every few frames.
    frames, scales = [], []
    for setting in explorer.settings(stops):
        frames.append(data_address(explorer.frame(setting)))
        scales.append(json.dumps(explorer.scales))
    gc.unfreeze()
    return explorer_html(explorer, frames, scales) + _printed_steps(explorer, frames)


def explorer_html(explorer: Explorer, frames: list[str], scales: Sequence[str] = ()) -> str:
    """A cell that the reader has run stores no frames, and shows just the first."""
    controls = explorer.controls
    described = {name: control.describe() for name, control in controls.items()}
    pointed = explorer.pointer or any(isinstance(each, Signs) for each in controls.values())
    if pointed or not explorer.layout:
        _add_places(explorer, explorer.figure(explorer.start), described)
    assert explorer.layout
    distinct = list(dict.fromkeys(scales))  # Most frames share their axes.
    data = {
        "frames": frames,
        "controls": described,
        "layout": explorer.layout,
        "frame-scales": [distinct.index(each) for each in scales],
    }
    attributes = "".join(f' data-{k}="{html.escape(json.dumps(v))}"' for k, v in data.items())
    rows = "".join(_row(name, control) for name, control in controls.items())
    buttons = "".join(_buttons(name, control) for name, control in controls.items())
    first = frames[_index(explorer, {})] if frames else data_address(explorer.frame(explorer.start))
    return (
        f'<div class="figure-panel"><div class="sliders"{attributes}>{rows}</div>'
        + (buttons and f'<div class="buttons">{buttons}</div>')
        + "<noscript>The controls need JavaScript.</noscript></div>"
        + picture_html(explorer.layout["size"], first, explorer.alt, [*map(json.loads, distinct)])
    )


def _index(explorer: Explorer, changes: dict[str, Any]) -> int:
    """Where the frame is stored whose setting is the start, but for these changes."""
    index = 0
    for name, control in explorer.controls.items():
        stop = control.token(changes.get(name, control.start))
        index = index * len(control.values) + list(map(control.token, control.values)).index(stop)
    return index


def _printed_steps(explorer: Explorer, frames: list[str]) -> str:
    """Paper cannot step, and the first step of a method seldom shows anything."""
    steps = [
        f'<div><img src="{frames[_index(explorer, {name: stop})]}" alt="">'
        f"{html.escape(control.label)}: {html.escape(control.token(stop))}</div>"
        for name, control in explorer.controls.items()
        if isinstance(control, Steps | Clock)
        for stop in control.printed
    ]
    return f'<div class="printed-steps">{"".join(steps)}</div>' if steps else ""


def _add_places(explorer: Explorer, figure: Figure, described: dict[str, Any]) -> None:
    """Where each sign and each dragged stop lies, as fractions of the picture from its top left."""

    def places(index: int, points: Any) -> Any:
        axes = figure.axes[index]
        axes.apply_aspect()
        x, y = (axes.transData - figure.transFigure).transform(points).T
        return np.round([x, 1 - y], 4)

    for name, control in explorer.controls.items():
        if isinstance(control, Signs):
            described[name]["at"] = places(control.axes, control.at).T.tolist()
    if drag := explorer.pointer:
        corners = figure.axes[drag.axes].viewLim.get_points()
        for k, dragged in enumerate((drag.x, drag.y)):
            if dragged:
                points = np.tile(corners[0], (len(stops := explorer.controls[dragged].live), 1))
                points[:, k] = stops
                described[dragged]["drag"] = {
                    "direction": "xy"[k],
                    "at": places(drag.axes, points)[k].tolist(),
                    "area": np.sort(places(drag.axes, corners)).tolist(),
                }


def _row(name: str, control: Control) -> str:
    label, start = html.escape(control.label), html.escape(control.token(control.start))
    if isinstance(control, Seed | Clock | Signs):
        return ""
    if isinstance(control, Switch):
        options = "".join(
            f'<label><input type="radio" value="{word}" autocomplete="off" disabled'
            f"{' checked' * (word == start)}>{word}</label>"
            for word in map(html.escape, map(control.token, control.live))
        )
        return (
            f'<div class="switch" role="radiogroup" aria-label="{label}" data-name="{name}">'
            f"<span>{label}</span><div>{options}</div></div>"
        )
    return (
        f'<label data-name="{name}"><span>{label}</span><input type="range" min="0" '
        f'max="{len(control.live) - 1}" value="{control.start_among(control.live)}" '
        f'aria-label="{label}" autocomplete="off" disabled'
        f"{' data-steps' * isinstance(control, Steps)}><output>{start}</output></label>"
    )


def _buttons(name: str, control: Control) -> str:
    actions = {
        "steps": {"back": "Back", "play": "Play", "next": "Next"},
        "clock": {"play": "Play", "next": "Step", "restart": "Restart"},
        "seed": {"next": control.label},
        "signs": {"restart": "Start again"},
    }
    buttons = "".join(
        f'<button type="button" data-name="{name}" data-action="{action}" disabled>'
        f"{html.escape(text)}</button>"
        for action, text in actions.get(control.kind, {}).items()
    )
    return buttons and f"<span>{buttons}</span>"
