"""Sliders and cells that compute in the book's own pages.

`site` is the Sphinx extension, and `static` holds what it ships. `session` answers the page's
requests: in Pyodide, or through `kernel` in a Jupyter kernel that `server` has started.
"""
