"""An explorer under a kernel, made of ipywidgets."""

import asyncio
import functools
import html
import itertools
import traceback
from collections.abc import Callable
from typing import Any

import ipywidgets

from .controls import Clock, Control, Seed, Signs, Steps, Switch
from .frames import Explorer
from .output import PIXELS_PER_INCH

_LABEL = {"description_width": "11em"}
_PAUSE = 0.04  # Seconds between the frames of a run, in which the kernel hears the controls.


def widget(explorer: Explorer) -> Any:
    """Controls that call the drawing each time they come to rest."""
    controls = explorer.controls
    image = ipywidgets.Image(value=explorer.frame(explorer.start), format="webp")
    assert explorer.layout
    width = f"{round(explorer.layout['size'][0] * PIXELS_PER_INCH)}px"
    image.layout = ipywidgets.Layout(width=width, max_width="100%")
    failure = ipywidgets.HTML()
    inputs = {name: _input(control) for name, control in controls.items()}

    steering = _Steering(explorer, inputs)

    def redraw(name: str, change: Any) -> None:
        if steering.restarts(name, change):
            return  # Setting the clock back has drawn the frame.
        try:
            setting = {k: _value(controls[k], each.value) for k, each in inputs.items()}
            image.value = explorer.frame(setting, steering.history)
        except Exception:
            # JupyterLab sends a callback's error to a log that few readers open.
            failure.value = f'<pre role="alert">{html.escape(traceback.format_exc())}</pre>'
            image.layout.visibility = "hidden"
            raise
        failure.value, image.layout.visibility = "", "visible"

    shown, buttons = [], []
    for name, control in controls.items():
        inputs[name].observe(functools.partial(redraw, name), "value")
        if not isinstance(control, Seed | Signs):
            shown.append(inputs[name])
        for row in _buttons(control, inputs[name], steering):
            buttons.append(ipywidgets.HBox(row, layout={"flex_flow": "row wrap"}))
    return ipywidgets.VBox([*shown, *buttons, failure, image])


class _Steering:
    """What the reader has done to a run, as `ClockControl` keeps it in the page."""

    def __init__(self, explorer: Explorer, inputs: dict[str, Any]) -> None:
        self.explorer, self.inputs = explorer, inputs
        self.history: list[tuple[int, str, Any]] = []
        self.begun = False  # Until then a change applies to the whole run.

    def restarts(self, name: str, change: Any) -> bool:
        """Note that a control has changed, and tell whether this has set the clock back."""
        clock = self.explorer.controls.get(self.explorer.clock)
        if not isinstance(clock, Clock):
            return False
        count = self.inputs[self.explorer.clock]
        if name == self.explorer.clock:
            self.begun = count.value > 0
            self.history = [each for each in self.history if each[0] < count.value]
        elif name in clock.restart and self.begun:
            count.value = 0
            return True
        elif self.begun:
            before = _value(self.explorer.controls[name], change.old)
            self.history.insert(0, (count.value, name, before))
        return False


def _value(control: Control, held: Any) -> Any:
    return control.value(held) if isinstance(control, Signs) else held


def _input(control: Control) -> Any:
    """The widget that holds a control's value; for signs, their token."""
    if isinstance(control, Signs):
        return ipywidgets.Text(control.token(control.start))
    if isinstance(control, Seed | Clock):
        return ipywidgets.BoundedIntText(
            control.start, min=0, max=control.most, description=control.label, style=_LABEL
        )
    choice = {
        "options": [(control.token(value), value) for value in control.live],
        "index": control.start_among(control.live),
        "description": control.label,
        "style": _LABEL,
    }
    if isinstance(control, Switch):
        return ipywidgets.ToggleButtons(**choice)
    return ipywidgets.SelectionSlider(
        **choice, continuous_update=False, layout={"width": "36em", "max_width": "98%"}
    )


def _buttons(control: Control, holder: Any, steering: _Steering) -> list[list[Any]]:
    """The rows of buttons for one control."""

    def move(change: int) -> None:
        holder.index = min(max(holder.index + change, 0), len(holder.options) - 1)

    if isinstance(control, Steps):
        return [[_button("Back", lambda: move(-1)), _button("Next", lambda: move(+1))]]
    if isinstance(control, Seed):
        return [[_button(control.label, lambda: setattr(holder, "value", holder.value + 1))]]
    if isinstance(control, Clock):
        return [_clock_buttons(control, holder, steering)]
    if isinstance(control, Signs):
        signs = [_sign_button(control, holder, k) for k in range(len(control.start))]
        rows = [[*row] for _, row in itertools.groupby(range(len(signs)), control.at[:, 1].item)]
        return [[signs[k] for k in row] for row in rows] if min(map(len, rows)) > 1 else [signs]
    return []


def _clock_buttons(clock: Clock, count: Any, steering: _Steering) -> list[Any]:
    explorer, stride = steering.explorer, clock.stride
    playing: list[asyncio.Future[None]] = []

    def advance() -> None:
        count.value += steering.inputs[stride].value if isinstance(stride, str) else stride

    async def play() -> None:
        try:
            if explorer.finished:
                count.value = 0
            while not explorer.finished and count.value < clock.most:
                advance()
                await asyncio.sleep(_PAUSE)
        finally:
            playing.clear()
            toggle.description = "Play"

    def play_or_pause() -> None:
        if playing:
            playing.pop().cancel()
        else:
            playing.append(asyncio.ensure_future(play()))
        toggle.description = "Pause" if playing else "Play"

    toggle = _button("Play", play_or_pause)
    return [
        toggle,
        _button("Step", advance),
        _button("Restart", lambda: setattr(count, "value", 0)),
    ]


def _sign_button(signs: Signs, token: Any, k: int) -> Any:
    names = signs.describe()["states"]

    def click() -> None:
        after = signs.token(signs.clicked(signs.value(token.value), k))
        button.description, token.value = names[int(after[k])], after

    button = _button(names[int(token.value[k])], click)
    button.tooltip, button.layout.width = f"{signs.label} {k}", "3.2em"
    return button


def _button(name: str, action: Callable[[], object]) -> Any:
    made = ipywidgets.Button(description=name)
    made.on_click(lambda _: action())
    return made
