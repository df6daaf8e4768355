"""From a figure to its pixels: by plain matplotlib, or with the caches for an explorer's frames."""

import io

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator
from numpy.typing import NDArray
from PIL import Image

from . import render_cache

Pixels = NDArray[np.uint8]


def rasterize(figure: Figure, cached: bool = False) -> Pixels:
    """Rows of RGBA values, which stay valid until the next call. Animated artists lie in front."""
    cached = cached and render_cache.supports(figure)
    renderer, moving = prepare(figure, cached), animated_artists(figure)
    scene = renderer, [each for each in artists(figure) if not each.get_animated()]
    last_scene, background = vars(figure).pop("_background", (None, None))
    # A change to any artist but an animated one makes the figure stale.
    if cached and not figure.stale and scene == last_scene:
        renderer.restore_region(background)
    else:
        _draw_without(moving, figure, renderer)
        background = renderer.copy_from_bbox(figure.bbox) if cached and moving else None
    if background:
        vars(figure)["_background"] = scene, background
    for artist in moving:
        artist.draw(renderer)
    figure.stale = False
    return np.asarray(renderer.buffer_rgba())


def encode(figure: Figure, cached: bool = False) -> bytes:
    """The figure as a lossless WebP image, a third the size of a PNG."""
    encoded = io.BytesIO()
    pixels = Image.fromarray(rasterize(figure, cached)).convert("RGB")
    pixels.save(encoded, "webp", lossless=True, method=1, quality=0)
    return encoded.getvalue()


def prepare(figure: Figure, cached: bool = False) -> RendererAgg:
    """Make the figure ready to be laid out or drawn, and return its renderer."""
    # Minor ticks on a wide logarithmic axis say little, and cost up to a quarter of a frame.
    for axis in (axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)):
        wide = axis.get_scale() == "log" and np.ptp(np.log10(axis.get_view_interval())) >= 3
        if wide and not isinstance(axis.get_minor_locator(), NullLocator):
            axis.set_minor_locator(NullLocator())
    kind = render_cache.Canvas if cached else FigureCanvasAgg
    return (figure.canvas if type(figure.canvas) is kind else kind(figure)).get_renderer()


def animated_artists(figure: Figure) -> list[Artist]:
    """Those in view, from the back to the front."""
    found = [each for each in artists(figure) if each.get_animated() and each.get_visible()]
    return sorted(found, key=Artist.get_zorder)


def artists(figure: Figure) -> list[Artist]:
    return [each for parent in (figure, *figure.axes) for each in parent.get_children()]


def _draw_without(moving: list[Artist], figure: Figure, renderer: RendererAgg) -> None:
    for artist in moving:  # Or else images would be drawn, animated or not.
        artist.set_visible(False)
    try:
        renderer.clear()
        if isinstance(renderer, render_cache.Renderer):
            renderer.draw_figure(figure)
        else:
            figure.draw(renderer)
    finally:
        for artist in moving:
            artist.set_visible(True)
