"""A kept figure, drawn from recordings, against a new one that matplotlib draws unaided."""

import random

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from bitretrieval.page import Slider
from bitretrieval.page.explorer import Explorer
from bitretrieval.page.raster import prepare, rasterize
from bitretrieval.page.style import needs_background, new_figure, stems

# Each leaves something in the figure that the next frame must not see, or changes an axis in a
# way that a recording of it would hide.
HABITS = [
    lambda a, b: None,
    lambda a, b: a.plot([0, 5], [2, 30]),
    lambda a, b: a.bar([0, 4, 9], [-3, 0, 5]),
    lambda a, b: a.yaxis.get_major_ticks(1)[0].label1.set_color("red"),
    lambda a, b: a.set(yscale="log", ylim=(1, 50)),
    lambda a, b: b.set(xticks=[0, 1], xlabel="k", title="$x_k$"),
    lambda a, b: b.set(xticks=[0, 1], xlabel="q", title="plain"),
    lambda a, b: b.set_xticks([0, 1], ["no", "yes"]),
    lambda a, b: b.set_xticks([0, 1], ["no", "yes"], rotation=40),
    lambda a, b: b.set_xticks([0, 1], ["no", "yes"])[1].label1.set_color("red"),
    lambda a, b: b.set_xlabel("k", color="red"),
    lambda a, b: b.set_xlabel("k", labelpad=0),
    lambda a, b: a.tick_params(labelleft=False, length=9),
    lambda a, b: a.grid(),
    lambda a, b: a.yaxis.set_major_formatter("{x:.0%}"),
    lambda a, b: a.yaxis.tick_right(),
    lambda a, b: a.invert_yaxis(),
    lambda a, b: a.spines.bottom.set_position(("data", 1.5)),
    lambda a, b: a.set_axis_off(),
    lambda a, b: a.set_aspect(1),
    lambda a, b: a.twinx().plot([7, 9], [1, 2]),
    lambda a, b: a.figure.colorbar(b.imshow([[0, 1]])),
    lambda a, b: a.figure.legend(loc="upper left"),
    lambda a, b: a.figure.suptitle("above", color="blue"),
    lambda a, b: a.figure.suptitle("above", color="green"),
]


def draw(habit):
    figure, (first, second) = new_figure(1, 2, height=1.5, gridspec_kw={"bottom": 0.4, "top": 0.7})
    first.plot([1, 2], label="line")
    HABITS[habit](first, second)
    figure.set_layout_engine("none")
    return figure


def cached(figure):
    return rasterize(figure, cached=True)


def plainly(figure):
    prepare(figure)
    (canvas := FigureCanvasAgg(figure)).draw()
    return np.asarray(canvas.buffer_rgba())


def test_a_frame_is_a_fresh_drawing_whatever_came_before():
    fresh = [plainly(draw(habit)) for habit in range(len(HABITS))]
    assert len({each.tobytes() for each in fresh}) == len(HABITS)
    explorer = Explorer(draw, {"habit": Slider("habit", range(len(HABITS)), 0)}, "")
    kept = explorer.figure({"habit": 0})
    order = 3 * list(range(len(HABITS)))
    random.Random(1).shuffle(order)
    for habit in order:
        assert explorer.figure({"habit": habit}) is kept
        assert np.array_equal(cached(kept), fresh[habit]), habit


def layered(x, limit, drawn):
    figure, axes = new_figure(height=1.5, background=limit)
    figure.set_layout_engine("none")
    axes.plot([0, x], [1, 2], label="line")
    axes.bar([x], [1])
    stems(axes, [1, 2], 0, [x / 4, 2], "red")
    axes.set_title(f"at {x}")
    figure.suptitle(f"near {x}", x=0.8)
    if needs_background(figure):
        drawn.append(limit)
        axes.axhspan(0.5, 1.5, color="grey", zorder=9)
        axes.set(xlim=(0, limit), ylim=(0, 3 / x))
        axes.set_ylim(0, 3)
        axes.legend(loc="upper right")
    return figure


def test_a_background_is_drawn_once_and_again_when_it_changes_or_fails():
    drawn, painted = [], []
    sliders = {"x": Slider("x", [1, 2]), "limit": Slider("limit", [5, 9])}
    explorer = Explorer(lambda x, limit: layered(x, limit, drawn), sliders, "")
    for x, limit in (1, 5), (3, 5), (2, 5), (2, 9), (4, 9), (0, 5), (3, 5), (1, 5):
        if x == 0:
            with pytest.raises(ZeroDivisionError):
                explorer.figure({"x": x, "limit": limit})
        else:
            pixels = cached(figure := explorer.figure({"x": x, "limit": limit})).copy()
            assert np.array_equal(pixels, plainly(layered(x, limit, []))), (x, limit)
            painted.append(vars(figure)["_background"][1])
    assert drawn == [5, 9, 5, 5]
    assert len(set(map(id, painted))) == 3


class Updated:
    def __init__(self, animated):
        self.figure, self.axes = new_figure(height=1.5)
        self.figure.set_layout_engine("none")
        (self.dot,) = self.axes.plot([], [], "o", animated=animated)
        self.image = self.axes.imshow([[0]], extent=(2, 3, 1, 2), vmax=9, animated=animated)
        self.title = self.axes.set_title("", animated=animated)

    def __call__(self, x):
        self.dot.set_data([x / 9], [1])
        self.image.set(data=[[x]], extent=(2, 3 + x / 9, 1, 2))
        self.image.set_visible(x != 3)
        self.title.set_text(f"at {x}")
        if self.axes.get_xlim() != (limits := (-1, 5 + x // 5)):
            self.axes.set(xlim=limits, ylim=(0, 3))
        return self.figure


def test_only_animated_artists_are_drawn_again_until_something_else_changes():
    moving, whole = Updated(animated=True), []
    moving.axes.set_autoscale_on(False)
    moving.figure.canvas.mpl_connect("draw_event", whole.append)
    for x in 1, 2, 3, 4, 7, 8:
        assert np.array_equal(cached(moving(x)), plainly(Updated(animated=False)(x))), x
    assert len(whole) == 2
