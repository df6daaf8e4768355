"""A pytest plugin that adds a last cell to each notebook under nbval, which sees only defaults.

The cell finds the notebook's explorers and drives each to every corner of its range.
"""

import gc
from collections import defaultdict

import nbformat
from nbval.plugin import IPyNbCell


def pytest_collection_modifyitems(items):
    last_cells = {item.parent: item for item in items if isinstance(item, IPyNbCell)}
    for notebook, last in last_cells.items():
        calls = sum(c.source.count("explore(") for c in notebook.nb.cells if c.cell_type == "code")
        source = f"import runpy; runpy.run_path({__file__!r})['visit_corners']({calls})"
        extra = IPyNbCell.from_parent(
            notebook,
            name="explorers at their corners",
            cell_num=last.cell_num + 1,
            cell=nbformat.v4.new_code_cell(source),
            options=defaultdict(bool),
        )
        items.insert(items.index(last) + 1, extra)


def visit_corners(expected):
    """Runs in the notebook's kernel."""
    from matplotlib import pyplot

    from bitretrieval.page.explorer import Explorer
    from bitretrieval.page.raster import rasterize

    explorers = [each for each in gc.get_objects() if type(each) is Explorer]
    assert len(explorers) >= expected, f"found only {len(explorers)} of {expected} explorers"
    for explorer in explorers:
        # The start counts too, since the two ends of an angle are one place.
        settings = [explorer.start, *explorer.corners()]
        frames = [rasterize(explorer.figure(each), cached=True).tobytes() for each in settings]
        assert len(set(frames)) > 1, f"nothing moves in: {explorer.alt}"
        # By the last corner every control has moved, so a stale background would show.
        same = drawn_afresh(explorer, settings[-1]) in (frames[-1], None)
        assert same, f"a kept figure differs from a new one in: {explorer.alt}"
    assert pyplot.get_fignums() == [], "figures are left open in pyplot"


def drawn_afresh(explorer, setting):
    """The frame on a new figure, with no recordings. None if the drawing has its own."""
    from matplotlib.backends.backend_agg import FigureCanvasAgg

    from bitretrieval.page.frames import _place_axes, _place_headings
    from bitretrieval.page.raster import animated_artists, prepare

    if animated_artists(figure := explorer.draw(**explorer._arguments(setting))):
        return None
    _place_axes(explorer.layout, figure)
    _place_headings(explorer.layout, figure)
    prepare(figure)
    (canvas := FigureCanvasAgg(figure)).draw()
    return bytes(canvas.buffer_rgba())
