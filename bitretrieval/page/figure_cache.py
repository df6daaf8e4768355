"""One figure for all the frames of an explorer, since making axes costs more than drawing them.

Between frames the figure is not cleared but rolled back: every object in it gets the attributes
that it had when it was new. So a drawing cannot tell it from a new one. A drawing that asks
`needs_background` keeps more: only what it drew before asking is taken away.
"""

import contextlib
import functools
import pickle
from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar
from typing import Any, cast

import numpy as np
from matplotlib import RcParams
from matplotlib.artist import Artist
from matplotlib.axis import Axis, Tick
from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle
from matplotlib.text import Text

from .raster import animated_artists, artists
from .render_cache import supports

Subplots = tuple[Figure, Any]

_IN_FRONT = 100  # More than any zorder that matplotlib gives.
_active: ContextVar["FigureCache | None"] = ContextVar("figure_cache", default=None)


def cached_or_new(recipe: object, background: object, make: Callable[[], Subplots]) -> Subplots:
    """What `make` returns. In a frame, the first figure asked for is the explorer's own."""
    cache = _active.get()
    return cache.subplots(recipe, background, make) if cache and not cache.in_use else make()


def needs_background(figure: Figure) -> bool:
    """Whether to draw the limits, labels, legends and all else that stays from frame to frame.

    Ask once, after drawing what moves, which lies in front. The background must fix the limits.
    It is kept as pixels until the `background` given to `new_figure` changes.
    """
    cache = _active.get()
    if cache and cache.in_use is figure:
        return cache.mark_foreground()
    _bring_forward(_added_artists(figure))
    return True


def _added_artists(figure: Figure) -> list[Artist]:
    kinds = "artists", "collections", "images", "lines", "patches", "tables", "texts"
    return [each for axes in figure.axes for kind in kinds for each in getattr(axes, kind)]


def _key(value: object) -> object:
    """Equal only for equal values. A `repr` would abridge an array, and reuse an address."""
    try:
        return pickle.dumps(value)
    except (pickle.PicklingError, AttributeError, TypeError):
        return object()


def _bring_forward(foreground: list[Artist]) -> None:
    for artist in foreground:
        artist.zorder += _IN_FRONT


class FigureCache:
    """Holds the figure of one explorer. A drawing must not hold on to it too, unless animated."""

    def __init__(self) -> None:
        self.in_use: Figure | None = None
        self._recipe: object = None
        self._foreground: list[Artist] | None = None
        self._background_of: object = None
        self._layered = False

    @contextlib.contextmanager
    def activated(self) -> Iterator[None]:
        outer = _active.set(self)
        try:
            yield
        except BaseException:
            self._foreground = None  # The background may be half drawn.
            raise
        finally:
            self.in_use = None
            _active.reset(outer)

    def subplots(
        self, recipe: object, background: object, make: Callable[[], Subplots]
    ) -> Subplots:
        foreground, self._foreground = self._foreground, None
        self._background: set[Artist] | None = None
        recipe, background = _key(recipe), _key(background)
        # A figure with animated artists belongs to the drawing, unless it was we who marked them.
        if recipe != self._recipe or (not self._layered and animated_artists(self._subplots[0])):
            if not supports((subplots := make())[0]):
                return subplots
            self._store(subplots)
            self._recipe, self._layered = recipe, False
        elif foreground is not None and background == self._background_of:
            self._remove(foreground)
        else:
            self._roll_back()
        self.in_use, self._background_of = self._subplots[0], background
        return self._subplots

    def mark_foreground(self) -> bool:
        """Animate what the frame has drawn so far, and tell whether it lacks a background."""
        figure, background = self._subplots[0], self._background
        self._layered = True
        self._foreground = [a for a in _added_artists(figure) if a not in (background or ())]
        _bring_forward(self._foreground)
        titles = [a for a in artists(figure) if isinstance(a, Text) and a.get_text()]
        for artist in self._foreground + (titles if background is None else []):
            artist.set_animated(True)
        figure.stale = background is None
        return background is None

    def _remove(self, foreground: list[Artist]) -> None:
        for artist in foreground:
            artist.remove()
        for axes in self._axes:
            axes.containers.clear()
            axes.set_prop_cycle(None)
        self._background = set(_added_artists(self._subplots[0]))

    def _store(self, subplots: Subplots) -> None:
        self._subplots = subplots
        self._axes = subplots[0].axes
        # Ticks are made on demand, and cost as much as all the rest. They are kept too.
        self._spare_ticks: dict[object, list[tuple[Tick, _Snapshot]]] = {}
        self._used_ticks: list[tuple[object, Tick, _Snapshot]] = []
        for axis in (axis for axes in self._axes for axis in (axes.xaxis, axes.yaxis)):
            vars(axis)["_get_tick"] = functools.partial(self._tick, axis)
        for axes in self._axes:
            vars(axes)["_update_patch_limits"] = functools.partial(_update_patch_limits, axes)
        self._snapshot = _Snapshot(subplots)

    def _roll_back(self) -> None:
        figure = self._subplots[0]
        for added in set(figure.axes) - set(self._axes):
            figure.delaxes(added)  # Shared and twinned axes are recorded outside the figure.
        for axes in self._axes:
            if axes in (twins := cast(Any, axes)._twinned_axes):
                twins.remove(axes)
        self._snapshot.restore()
        for kind, tick, snapshot in self._used_ticks:
            self._spare_ticks.setdefault(kind, []).append((tick, snapshot))
        self._used_ticks.clear()

    def _tick(self, axis: Any, major: bool) -> Tick:
        options = axis._major_tick_kw if major else axis._minor_tick_kw
        kind = id(axis), major, repr([options, _spine_positions(axis)])
        if self._spare_ticks.get(kind):
            tick, snapshot = self._spare_ticks[kind].pop()
            snapshot.restore()
        else:
            tick = type(axis)._get_tick(axis, major)
            snapshot = _Snapshot(tick, self._snapshot.objects)
        self._used_ticks.append((kind, tick, snapshot))
        return tick


def _update_patch_limits(axes: Any, patch: Patch) -> None:
    """Most of the cost of a bar is a search of its sides for the extremes of curves."""
    if type(patch) is not Rectangle or patch.get_data_transform() is not axes.transData:
        type(axes)._update_patch_limits(axes, patch)
    elif patch.get_width() or patch.get_height():
        axes.update_datalim(patch.get_corners())


def _spine_positions(axis: Axis) -> list[Any]:
    return [spine.get_position() for spine in axis.axes.spines.values()]


class _Snapshot:
    """The contents of all the matplotlib objects, containers and arrays that `root` leads to."""

    def __init__(self, root: object, known: Iterable[int] = ()) -> None:
        self.objects = set(known)
        self._mappings: list[tuple[Any, Any]] = []
        self._sequences: list[tuple[Any, Any]] = []
        waiting: list[Any] = [root]
        while waiting:
            item = waiting.pop()
            if id(item) not in self.objects:
                self.objects.add(id(item))
                waiting += self._save(item)

    def restore(self) -> None:
        for mapping, contents in self._mappings:
            mapping.clear()
            mapping.update(contents)
        for sequence, contents in self._sequences:
            sequence[:] = contents

    def _save(self, item: Any) -> Iterable[Any]:
        """Save one object, and return those inside it."""
        if isinstance(item, RcParams | FigureCanvasBase | type):
            return ()
        if isinstance(item, dict):
            self._mappings.append((item, dict(item)))
            # A transform's weak links to those built on it look after themselves.
            return [value for key, value in item.items() if key != "_parents"]
        if isinstance(item, set):
            self._mappings.append((item, set(item)))
        elif isinstance(item, np.ndarray) and item.ndim and item.flags.writeable:
            self._sequences.append((item, item.copy()))
        elif isinstance(item, list):
            self._sequences.append((item, item.copy()))
            return item
        elif isinstance(item, tuple):
            return item
        elif isinstance(item, Figure) or type(item).__module__.startswith("matplotlib"):
            return [vars(item)] if hasattr(item, "__dict__") else ()
        return ()
