"""The backend of pyplot in a page. As in Jupyter, `show` shows every open figure and closes it."""

from matplotlib import pyplot
from matplotlib.backend_bases import FigureManagerBase
from matplotlib.backends.backend_agg import FigureCanvasAgg

from .. import output
from .rendering import formats_of


class FigureManager(FigureManagerBase):
    def show(self) -> None:
        """`Figure.show` leaves it to the end of the cell."""

    @classmethod
    def pyplot_show(cls, *, block: bool | None = None) -> None:
        try:
            for number in pyplot.get_fignums():
                output.display(formats_of(pyplot.figure(number)))
        finally:
            pyplot.close("all")


class FigureCanvas(FigureCanvasAgg):
    manager_class = FigureManager
