"""An explorer's frames: one figure for each setting of its controls, wherever it is shown."""

import itertools
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from matplotlib.figure import Figure

from . import render_cache
from .controls import Clock, Control, Drag, Slider
from .figure_cache import FigureCache
from .output import one_line
from .pyplot_capture import figure_from
from .raster import Pixels, encode, prepare, rasterize
from .scales import scales_of

Setting = dict[str, Any]
Layout = dict[str, Any]
# A control was steered: until the clock showed this count, the control of this name had this value.
History = Sequence[tuple[int, str, Any]]

_HEADINGS = ("_suptitle", "_supxlabel", "_supylabel")


def draw_frame(
    source: "Explorer | Figure", request: dict[str, Any]
) -> tuple[Pixels, dict[str, Any]]:
    """The pixels that `figure.js` has asked for, and what else it needs to know about them."""
    if live := isinstance(source, Explorer):
        source.layout, controls = request["layout"], source.controls
        setting = {name: each.value(request["setting"][name]) for name, each in controls.items()}
        history = [(at, k, controls[k].value(token)) for at, k, token in request.get("history", ())]
        figure, finished = source.figure(setting, history), source.finished
    else:
        figure, finished = source, False
    if (dpi := request["width"] / figure.get_figwidth()) != figure.dpi:
        figure.set_dpi(dpi)
    pixels = rasterize(figure, cached=live)
    height, width, _ = pixels.shape
    return pixels, {
        "width": width,
        "height": height,
        "finished": finished,
        "axes": scales_of(figure),
    }


class Explorer:
    """A drawing and its controls. The first frame fixes where the axes sit in all the others."""

    def __init__(
        self,
        draw: Callable[..., Any],
        controls: dict[str, Control],
        alt: str,
        pointer: Drag | None = None,
    ) -> None:
        _check(controls, pointer)
        self.draw, self.alt, self.pointer = draw, one_line(alt), pointer
        # A clock comes last, so that the stored frames of one run are drawn one after another.
        self.controls = dict(sorted(controls.items(), key=lambda item: isinstance(item[1], Clock)))
        self.start = {name: control.start for name, control in self.controls.items()}
        self.layout: Layout | None = None
        self.clock = next((k for k, each in controls.items() if isinstance(each, Clock)), "")
        self.scales: list[Any] = []
        self._cache = FigureCache()
        self._run: list[tuple[int, list[str]]] = []

    @property
    def finished(self) -> bool:
        """Whether the run that a clock drives has come to its end."""
        return bool(getattr(self.draw, "finished", False))

    def figure(self, setting: Setting, history: History = ()) -> Figure:
        """The figure for one value of each control. It is valid until the next call."""
        layout = self.layout = self.layout or _layout_of(self._run_to(self.start))
        figure = self._run_to(setting, history)
        if figure.get_size_inches().tolist() != layout["size"]:
            raise ValueError("every frame of an explorer must have the same size")
        # Reusing the layout keeps the axes still, and halves the cost of a frame.
        if figure.get_constrained_layout() and len(figure.axes) == len(layout["axes"]):
            _place_axes(layout, figure)
        _place_headings(layout, figure)
        return figure

    def frame(self, setting: Setting, history: History = ()) -> bytes:
        """The image for one value of each control. It leaves the `scales` of its axes."""
        try:
            image = encode(figure := self.figure(setting, history), cached=True)
        except Exception as error:
            error.add_note(f"The sliders were at {setting}.")
            raise
        self.scales = scales_of(figure)
        return image

    def corners(self) -> list[Setting]:
        """Every combination of the ends of the live controls."""
        return self.settings([each.live[0], each.live[-1]] for each in self.controls.values())

    def settings(self, stops: Iterable[list[Any]]) -> list[Setting]:
        """Every combination of these stops, with the last control fastest."""
        return [dict(zip(self.controls, each, strict=True)) for each in itertools.product(*stops)]

    def _run_to(self, setting: Setting, history: History = ()) -> Figure:
        """Lead the drawing through each stretch of the run in which no control moved.

        It carries on if it is already on the way, so a frame depends on its arguments alone.
        """
        if not self.clock:
            return self._drawn(setting)
        stretches = [setting]
        for count, name, value in sorted(history, key=lambda change: -change[0]):
            if count <= setting[self.clock]:
                stretches.append(stretches[-1] | {self.clock: count, name: value})
        # Of those that end at one count, only the earliest has any steps.
        stretches = [*{each[self.clock]: each for each in stretches}.values()][::-1]
        run = [(each[self.clock], self._tokens(each)) for each in stretches]
        done, self._run = self._run, []  # If the drawing fails, its state is unknown.
        last = len(done) - 1
        on_the_way = 0 <= last < len(run) and done[:last] == run[:last]
        if not (on_the_way and done[last][1] == run[last][1] and done[last][0] <= run[last][0]):
            stretches, last = [stretches[0] | {self.clock: 0}, *stretches], 0
        for each in stretches[last:]:
            if each is not setting:
                self._drawn(each)
        figure, self._run = self._drawn(setting), run
        return figure

    def _tokens(self, setting: Setting) -> list[str]:
        return [
            self.controls[k].token(v)
            for k, v in self._arguments(setting).items()
            if k != self.clock
        ]

    def _arguments(self, setting: Setting) -> Setting:
        """A control that sets the clock's stride is no concern of the drawing."""
        stride = getattr(self.controls.get(self.clock), "stride", None)
        return {name: setting[name] for name in self.controls if name != stride}

    def _drawn(self, setting: Setting) -> Figure:
        with self._cache.activated():
            return figure_from(lambda: self.draw(**self._arguments(setting)))


def _check(controls: dict[str, Control], pointer: Drag | None) -> None:
    if not controls:
        raise ValueError("an explorer needs at least one slider")
    for name, control in controls.items():
        if not isinstance(control, Control):
            raise TypeError(f"{name} must be a Slider or another control, not {control!r}")
        if isinstance(control, Clock) and (unknown := set(control.restart) - set(controls)):
            raise ValueError(f"clock {control.label!r} restarts on {unknown}, which is no control")
        stride = getattr(control, "stride", 1)
        if isinstance(stride, str) and not isinstance(controls.get(stride), Slider):
            raise ValueError(f"clock {control.label!r} has stride {stride!r}, which is no slider")
    for dragged in filter(None, (pointer.x, pointer.y) if pointer else ()):
        if not isinstance(controls.get(dragged), Slider):
            raise ValueError(f"the pointer moves {dragged!r}, which is no slider")


def _layout_of(figure: Figure) -> Layout:
    prepare(figure, render_cache.supports(figure))
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    headings = {name: text for name in _HEADINGS if (text := getattr(figure, name, None))}
    return {
        "size": figure.get_size_inches().tolist(),
        "axes": [list(map(float, axes.get_position(original=True).bounds)) for axes in figure.axes],
        "headings": {
            name: list(map(float, text.get_position())) for name, text in headings.items()
        },
    }


def _place_axes(layout: Layout, figure: Figure) -> None:
    figure.set_layout_engine("none")
    for axes, bounds in zip(figure.axes, layout["axes"], strict=True):
        axes.set_position(bounds)


def _place_headings(layout: Layout, figure: Figure) -> None:
    """Giving a heading new words sends it back to its default place."""
    for name, position in layout["headings"].items():
        if (text := getattr(figure, name, None)) and list(text.get_position()) != position:
            text.set_position(position)
