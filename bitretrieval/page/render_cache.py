"""A renderer that replays the strokes of an axis or a text that it has drawn before.

An axis is known by all of its state, less a few links to other objects. Whatever cannot be
compared is drawn plainly, so a mistake here costs time, and never shows the wrong pixels.
"""

import contextlib
import copy
import functools
from collections.abc import Callable, Hashable
from enum import Enum
from typing import Any, ClassVar

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import GraphicsContextBase
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.ft2font import FT2Font
from matplotlib.markers import MarkerStyle
from matplotlib.path import Path
from matplotlib.transforms import BboxBase, Transform

# Those with which tests/page/test_caches.py has passed. The caches use matplotlib's internals.
TESTED_VERSIONS = {"3.8", "3.9", "3.10", "3.11"}

_MOST_RECORDINGS = 1000
_LINKS = frozenset(
    {"_axes", "figure", "_parent_figure", "_renderer", "_transformed_path", "axis"}
    | {"_stale", "stale_callback", "_callbacks", "_remove_method", "_marker_function"}
)
_PLAIN = frozenset({type(None), bool, int, float, str, np.float64, np.int32, np.int64, np.bool_})
_PROBE = np.array([[0.5, 0.5], [2.0, 0.5], [0.5, 3.0], [7.0, 11.0]])


def supports(figure: Figure) -> bool:
    """Whether this matplotlib is one that the caches were tested with, and has what they use."""
    needs: list[tuple[object, str]] = [(RendererAgg, "_update_methods")]
    for axes in figure.axes[:1]:
        needs += [(axes, "_twinned_axes _update_patch_limits"), (figure, "_align_label_groups")]
        needs += [(axes.xaxis, "_get_tick _update_ticks _major_tick_kw _minor_tick_kw")]
        needs += [(axes.xaxis, "_autolabelpos")]
    tested = ".".join(matplotlib.__version__.split(".")[:2]) in TESTED_VERSIONS
    return tested and all(hasattr(owner, name) for owner, names in needs for name in names.split())


class Renderer(RendererAgg):
    """Remembers the strokes and glyphs that an axis or a text came to."""

    def __init__(self, width: int, height: int, dpi: float) -> None:
        super().__init__(width, height, dpi)
        self._recordings: dict[Hashable, tuple[list[tuple[str, list[Any]]], Any]] = {}

    def draw_figure(self, figure: Figure) -> None:
        plain = [axes for axes in figure.axes if axes.name == "rectilinear"]
        with contextlib.ExitStack() as undo:
            for axis in (axis for axes in plain for axis in (axes.xaxis, axes.yaxis)):
                vars(axis)["draw"] = functools.partial(self._draw_axis, axis)
                undo.callback(delattr, axis, "draw")
            figure.draw(self)

    def draw_text(
        self, gc: Any, x: float, y: float, s: str, prop: Any, angle: float, *more: Any, **named: Any
    ) -> None:
        draw = functools.partial(super().draw_text, gc, x, y, s, prop, angle, *more, **named)
        if more or gc.get_clip_rectangle() is not None or gc.get_clip_path()[0] is not None:
            return draw()
        ink = gc.get_rgb(), gc.get_alpha(), gc.get_antialiased(), gc.get_snap()
        shaping = [getattr(named.get("mtext"), name, None) for name in ("_features", "_language")]
        self._replay((x, y, s, hash(prop), angle, named.get("ismath"), ink, repr(shaping)), draw)

    def _draw_axis(self, axis: Any, _: RendererAgg) -> None:
        def draw() -> list[Any]:
            type(axis).draw(axis, self)
            return [text.get_position() for text in (axis.label, axis.offsetText)]

        try:
            key = _axis_state(axis)
        except _Incomparable:
            draw()
            return
        # Drawing an axis also places these, and an annotation may refer to them.
        places = self._replay(key, draw)
        for text, place in zip((axis.label, axis.offsetText), places, strict=True):
            text.set_position(place)

    def _replay(self, key: Hashable, draw: Callable[[], Any]) -> Any:
        """Do and return what `draw` did when it was last called with this key."""
        recording = self._recordings.pop(key) if key in self._recordings else self._record(draw)
        calls, result = self._recordings[key] = recording
        if len(self._recordings) > _MOST_RECORDINGS:
            del self._recordings[next(iter(self._recordings))]
        for method, arguments in calls:
            getattr(self._renderer, method)(*arguments)
        return result

    def _record(self, draw: Callable[[], Any]) -> tuple[list[tuple[str, list[Any]]], Any]:
        this: Any = self
        target, this._renderer = this._renderer, (recorder := _Recorder())
        try:
            this._update_methods()
            return recorder.calls, draw()
        finally:
            this._renderer = target
            this._update_methods()


class _Incomparable(Exception):
    """An artist holds something, such as a function, that may act differently next time."""


def _axis_state(axis: Any) -> Hashable:
    """All that decides how the ticks, the grid and the label of an axis come out."""
    axes = axis.axes
    aligned = axes.figure._align_label_groups[axis.axis_name].get_siblings(axes)
    if len(aligned) > 1 or axis.get_agg_filter() or not axis.get_visible():
        raise _Incomparable
    ticks = axis._update_ticks()
    axis.offsetText.set_text(axis.major.formatter.get_offset())
    settings = [value for value in vars(axis).values() if type(value) in _PLAIN]
    parts = [axes.bbox, axes.viewLim, axis.label, axis.offsetText, *axes.spines.values(), *ticks]
    return _state([axis.axis_name, settings, parts], {})


def _state(value: Any, known: dict[int, Hashable]) -> Hashable:
    """A value that is equal for two objects only if they would be drawn alike."""
    if type(value) in _PLAIN or isinstance(value, Enum):
        return value
    if isinstance(value, list | tuple):
        return tuple([each if type(each) in _PLAIN else _state(each, known) for each in value])
    if id(value) not in known:  # Ticks share their transforms and their clipping.
        known[id(value)] = _object_state(value, known)
    return known[id(value)]


def _object_state(value: Any, known: dict[int, Hashable]) -> Any:
    if isinstance(value, Artist) and not value.get_visible() and type(value).__name__ != "Spine":
        return None
    if isinstance(value, Artist | MarkerStyle):
        own = [each for name, each in vars(value).items() if name not in _LINKS]
        return type(value), _state(own, known)
    if isinstance(value, FontProperties):
        return hash(value)
    if isinstance(value, BboxBase):
        return value.get_points().tobytes()
    if isinstance(value, Transform):
        return value.transform(_PROBE).tobytes()
    if isinstance(value, Path):
        return _state([value.vertices, value.codes], known)
    if isinstance(value, np.ndarray):
        return value.tobytes()
    raise _Incomparable(type(value))


class _Recorder:
    """Stands in for Agg, and keeps each call with arguments that no later change can reach."""

    def __init__(self) -> None:
        self.calls: list[tuple[str, list[Any]]] = []

    def __getattr__(self, method: str) -> Callable[..., None]:
        return lambda *arguments: self.calls.append((method, list(map(_frozen, arguments))))


def _frozen(argument: Any) -> Any:
    if isinstance(argument, Transform):
        return argument.frozen()
    if isinstance(argument, Path):
        return copy.deepcopy(argument)
    if isinstance(argument, FT2Font | np.ndarray):  # A font holds the text that it last drew.
        return np.array(argument)
    if isinstance(argument, GraphicsContextBase):
        argument = copy.copy(argument)
        if (box := argument.get_clip_rectangle()) is not None:
            argument.set_clip_rectangle(box.frozen())
    return argument


_shared_renderer = functools.lru_cache(maxsize=4)(Renderer)


class Canvas(FigureCanvasAgg):
    """Figures of one size share a renderer, and with it the recordings and the typeset text."""

    _settings: ClassVar[dict[Any, Any]] = {}

    def get_renderer(self) -> RendererAgg:
        # Some settings, such as the hinting of text, are read only while drawing.
        if (settings := dict(dict.items(matplotlib.rcParams))) != Canvas._settings:
            Canvas._settings = settings
            _shared_renderer.cache_clear()
        return _shared_renderer(*self.get_width_height(physical=True), self.figure.dpi)
