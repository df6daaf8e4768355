"""Run by the browser's kernel before a reader's first cell. Nothing imports it."""

import logging as _logging

import pyodide_js as _pyodide

# Pyodide fetches any package that a cell imports, unless it seems to be loaded already. Its
# python-flint is 0.6.0, which is too old for the library: better none, and a clear notice.
setattr(_pyodide.loadedPackages, "python-flint", "default channel")

# In every session the font cache is made anew and Numba is missing. Neither is worth a red box.
for _name in ("matplotlib.font_manager", "bitretrieval"):
    _logging.getLogger(_name).setLevel(_logging.ERROR)
