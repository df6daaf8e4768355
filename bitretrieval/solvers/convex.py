"""An old path: see `chapters/_moved.py`."""

from ..chapters._moved import install

__path__: list[str] = []
install(__name__)
