"""The one mechanism behind every slider in the book.

Under a kernel an explorer is made of ipywidgets. The built book holds frames that were drawn in
advance, until the reader touches it and `page/live` starts computing them in the browser.
"""

import html
import itertools
from collections.abc import Callable, Iterable
from typing import Any

from matplotlib.figure import Figure

from . import output
from .controls import Clock, Control, Drag, Slider, Steps
from .keeping import Keeper
from .output import one_line
from .painting import encode, prepare

__all__ = ["Explorer", "Slider", "Steps", "explore"]

Setting = dict[str, Any]
Layout = dict[str, Any]

_HEADINGS = ("_suptitle", "_supxlabel", "_supylabel")


def explore(
    draw: Callable[..., Figure],
    /,
    *,
    caption: str,
    alt: str,
    number: int | None = None,
    name: str = "",
    question: str = "",
    answer: str = "",
    pointer: Drag | None = None,
    **controls: Control,
) -> None:
    """Show `draw(**values)` under one control for each keyword. The rest is as for `show`.

    `draw` either begins with `new_figure`, or updates the animated artists of a figure of its own.
    """
    explorer = Explorer(draw, controls, alt, pointer)
    about = output.About(caption, alt, number, name or _name_of(draw), question, answer)
    if page := output.live_page.get():
        page.add_figure(explorer, about)
    elif output.building():
        from .stored import stored_frames

        output.show_in_book(stored_frames(explorer), about, "explorer")
    else:
        from IPython.display import display

        display(explorer.widget())
        # An image widget has no alt text, and JupyterLab cannot show one that has a tooltip.
        described = f'<span role="img" aria-label="{html.escape(explorer.alt)}"></span>'
        output.display({"text/html": described, "text/plain": explorer.alt})
        output.say(output.caption_markdown(caption, number))


class Explorer:
    """A drawing and its controls. The first frame fixes where the axes sit in all the others."""

    def __init__(
        self,
        draw: Callable[..., Figure],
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
        self._keeper = Keeper()

    @property
    def finished(self) -> bool:
        """Whether the run that a clock drives has come to its end."""
        return bool(getattr(self.draw, "finished", False))

    def figure(self, setting: Setting) -> Figure:
        """The figure for one value of each control. It is valid until the next call."""
        layout = self.layout = self.layout or _layout_of(self._drawn(self.start))
        figure = self._drawn(setting)
        if figure.get_size_inches().tolist() != layout["size"]:
            raise ValueError("every frame of an explorer must have the same size")
        # Reusing the layout keeps the axes still, and halves the cost of a frame.
        if figure.get_constrained_layout() and len(figure.axes) == len(layout["axes"]):
            _place_axes(layout, figure)
        _place_headings(layout, figure)
        return figure

    def frame(self, setting: Setting) -> bytes:
        """The image for one value of each control."""
        try:
            return encode(self.figure(setting))
        except Exception as error:
            error.add_note(f"The sliders were at {setting}.")
            raise

    def corners(self) -> list[Setting]:
        """Every combination of the ends of the live controls."""
        return self.settings([each.live[0], each.live[-1]] for each in self.controls.values())

    def settings(self, stops: Iterable[list[Any]]) -> list[Setting]:
        """Every combination of these stops, with the last control fastest."""
        return [dict(zip(self.controls, each, strict=True)) for each in itertools.product(*stops)]

    def widget(self) -> Any:
        """The explorer as ipywidgets."""
        from .widgets import widget

        return widget(self)

    def _drawn(self, setting: Setting) -> Figure:
        with self._keeper.lending():
            return self.draw(**setting)


def _check(controls: dict[str, Control], pointer: Drag | None) -> None:
    if not controls:
        raise ValueError("an explorer needs at least one slider")
    for name, control in controls.items():
        if not isinstance(control, Control):
            raise TypeError(f"{name} must be a Slider or another control, not {control!r}")
        if isinstance(control, Clock) and (unknown := set(control.restart) - set(controls)):
            raise ValueError(f"clock {control.label!r} restarts on {unknown}, which is no control")
    for dragged in filter(None, (pointer.x, pointer.y) if pointer else ()):
        if not isinstance(controls.get(dragged), Slider):
            raise ValueError(f"the pointer moves {dragged!r}, which is no slider")


def _layout_of(figure: Figure) -> Layout:
    prepare(figure)
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    headings = {name: text for name in _HEADINGS if (text := getattr(figure, name))}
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
        if (text := getattr(figure, name)) and list(text.get_position()) != position:
            text.set_position(position)


def _name_of(draw: Any) -> str:
    """`draw_whole_run` gives "whole_run", also from inside a partial or a lambda."""
    draw = getattr(draw, "func", draw)
    draw = getattr(draw, "__self__", draw)
    name = getattr(draw, "__name__", type(draw).__name__)
    if name == "<lambda>":
        name = next((each for each in draw.__code__.co_names if each.startswith("draw_")), "")
    return name.removeprefix("draw_")
