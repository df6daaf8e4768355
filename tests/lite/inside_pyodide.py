"""Runs in Pyodide: every cell of a notebook on JupyterLite's kernel, then every explorer.

`run` returns the number of failures.
"""

import gc
import io
import json
import re
import textwrap
import traceback
import weakref

VISITED = weakref.WeakSet()  # The explorers of earlier notebooks.


async def run(notebook, cpu, report, show):
    from pyodide_kernel import kernel_instance as kernel
    from pyodide_kernel import stderr_stream, stdout_stream

    def shown(data, *_):
        if show and (text := data.get("text/plain", "").strip()):
            report(textwrap.indent(text, "        | "))

    shell = kernel.interpreter
    shell.send_comm = lambda *_: None  # There is no front end to hear the widgets.
    shell.display_pub.display_data_callback = shown
    shell.displayhook.publish_execution_result = lambda _, data, __: shown(data)
    for stream in (stdout_stream, stderr_stream):
        stream.publish_stream_callback = lambda _, text: shown({"text/plain": text})

    shell.reset()
    cells = json.loads(notebook)["cells"]
    code = {n: "".join(c["source"]) for n, c in enumerate(cells) if c["cell_type"] == "code"}
    began, failures = cpu(), 0
    for number, source in code.items():
        start = cpu()
        reply = await kernel.run(source)
        opening = " ".join(source.split())[:70]
        report(f"{cpu() - start:6.1f} s  cell {number}: {opening}")
        if reply["status"] != "ok":
            failures += 1
            # Later failures often follow from the first, and get only their last line.
            lines = reply["traceback"][0 if failures == 1 else -1 :]
            report(re.sub(r"\x1b\[[\d;]*m", "", "\n".join(["FAILED", *lines])))
    report(f"{cpu() - began:6.1f} s  for the whole notebook")

    explorers = [each for each in gc.get_objects() if type(each).__name__ == "Explorer"]
    explorers = [each for each in explorers if each not in VISITED]
    VISITED.update(explorers)
    empty = min(empty_figure(cpu) for _ in range(3))
    report(f"{empty:6.1f} s  for an empty figure")
    for explorer in explorers:
        try:
            report(visit_corners(explorer, cpu, empty))
        except Exception:
            failures += 1
            report(f"FAILED\n{traceback.format_exc()}")
    # A cell that needs python-flint shows a notice here, in place of its explorer.
    expected = sum(cell.count("explore(") for cell in code.values() if "needs_flint" not in cell)
    if len(explorers) < expected:
        failures += 1
        report(f"FAILED: found only {len(explorers)} of {expected} explorers")
    return failures


def empty_figure(cpu):
    """The baseline: the least that a frame can cost."""
    from matplotlib.figure import Figure

    start, figure = cpu(), Figure()
    figure.subplots()
    figure.savefig(io.BytesIO(), format="raw")
    return cpu() - start


def visit_corners(explorer, cpu, empty):
    from bitretrieval.page.raster import rasterize

    frames, times = set(), []
    corners = explorer.corners()  # nbval visits them all.
    for corner in explorer.start, corners[0], corners[-1]:  # The ends of an angle are one place.
        start = cpu()
        frames.add(rasterize(explorer.figure(corner), cached=True).tobytes())
        times.append((cpu() - start, ", ".join(f"{k}={v}" for k, v in corner.items())))
    assert len(frames) > 1, f"nothing moves in: {explorer.alt}"
    slowest, corner = max(times)
    name = getattr(explorer.draw, "__name__", explorer.alt[:30])
    return f"{slowest:6.1f} s  slowest frame of {name}, at {corner} ({slowest / empty:.0f} × empty)"
