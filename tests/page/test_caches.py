"""A kept figure, drawn from recordings, against a new one that matplotlib draws unaided."""

import random

import matplotlib
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.patheffects import withStroke

from bitretrieval.page import Slider
from bitretrieval.page.explorer import Explorer
from bitretrieval.page.raster import encode, prepare, rasterize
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
    order = 2 * list(range(len(HABITS)))
    random.Random(1).shuffle(order)
    for habit in order:
        assert explorer.figure({"habit": habit}) is kept
        assert np.array_equal(cached(kept), fresh[habit]), habit


# One for each kind of state: plain values, fonts, transforms, and objects that cannot be compared.
TEXT = {
    **{"y": -0.2, "x": 0.2, "linespacing": 2.5, "multialignment": "right", "antialiased": False},
    **{"alpha": 0.4, "fontstyle": "italic", "backgroundcolor": "red", "parse_math": False},
    **{"path_effects": [withStroke(linewidth=3, foreground="red")], "clip_box": None},
}
LINE = {"markersize": 12, "marker": "o", "snap": False, "ydata": [0.2], "sketch_params": 3}
CHANGES = [
    *((part, *change) for part in ("label", "first", "second") for change in TEXT.items()),
    *(("stroke", *change) for change in LINE.items()),
    ("first", "transform", matplotlib.transforms.Affine2D().translate(90, 90)),
    ("spine", "position", ("outward", 9)),
    ("settings", "text.hinting", "no_hinting"),
]


def test_no_change_to_an_axis_is_hidden_by_a_recording():
    def changed(k):
        figure, axes = new_figure(height=1.2, gridspec_kw={"bottom": 0.8, "top": 0.95})
        figure.set_layout_engine("none")
        axes.set(yticks=[], xlabel="two\nlines, $x$")
        first, second = axes.set_xticks([0, 1], ["a\nbb $c$", "d\nee"])
        parts = {"first": first.label1, "second": second.label1, "stroke": first.tick1line}
        parts |= {"label": axes.xaxis.label, "spine": axes.spines.bottom}
        if k >= 0 and (part := parts.get(CHANGES[k][0])):
            part.set(**dict([CHANGES[k][1:]]))
        return figure

    explorer = Explorer(changed, {"k": Slider("k", [-1, 0])}, "")
    usual, differing = cached(explorer.figure({"k": -1})).copy(), 0
    for k, (part, *change) in enumerate(CHANGES):
        with matplotlib.rc_context(dict([change]) if part == "settings" else {}):
            fresh = plainly(changed(k))
            assert np.array_equal(cached(explorer.figure({"k": k})), fresh), CHANGES[k]
        differing += not np.array_equal(fresh, usual)
    assert differing > 30


@pytest.mark.parametrize("doubt", ["version", "private name"])
def test_a_doubtful_matplotlib_draws_plainly(monkeypatch, doubt):
    fresh = plainly(layered(3, 5, []))
    if doubt == "version":
        monkeypatch.setattr(matplotlib, "__version__", "3.99.0")
    else:  # As if it had been renamed.
        renamed, make = RendererAgg._update_methods, RendererAgg.__init__

        def construct(self, *size):
            self._update_methods = lambda: renamed(self)
            make(self, *size)

        monkeypatch.delattr(RendererAgg, "_update_methods")
        monkeypatch.setattr(RendererAgg, "__init__", construct)
    explorer = Explorer(lambda x: layered(x, 5, []), {"x": Slider("x", [1, 3])}, "")
    first, second = explorer.figure({"x": 1}), explorer.figure({"x": 3})
    assert np.array_equal(cached(second), fresh)
    assert first is not second
    assert type(second.canvas) is FigureCanvasAgg


def test_a_still_figure_uses_no_cache():
    encode(figure := draw(1))
    assert type(figure.canvas) is FigureCanvasAgg


def test_backgrounds_whose_arrays_print_alike_are_told_apart():
    def draw(k):
        figure, axes = new_figure(height=1, background=np.arange(2000) == k)
        if needs_background(figure):
            axes.set_xlim(0, k)
        return figure

    explorer = Explorer(draw, {"k": Slider("k", [500, 600])}, "")
    assert explorer.figure({"k": 600}).axes[0].get_xlim() == (0, 600)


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
