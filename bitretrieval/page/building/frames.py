"""Check the stored frames of the figures, and write each to a file."""

import base64
import hashlib
import html
import json
import re
from pathlib import Path
from typing import Any

import numpy as np
from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.util.osutil import relative_uri

_EMBEDDED_IMAGE = re.compile(r"data:image/webp;base64,([A-Za-z0-9+/=]+)")


def connect(app: Sphinx) -> None:
    app.add_config_value("check_sliders", False, "env")
    app.connect("doctree-read", _check_sliders)
    app.connect("doctree-resolved", _move_images_to_files)


def _check_sliders(app: Sphinx, tree: nodes.document) -> None:
    """Every move of every slider must change the picture, wherever the other controls stand."""
    for markup in (node.astext() for node in tree.findall(nodes.raw) if app.config.check_sliders):
        for frames in _json_in("data-frames", markup):
            controls = list(_json_in("data-controls", markup)[0].values())
            shape = [len(control["stored"]) for control in controls]
            pictures = np.reshape([hash(frame) for frame in frames], shape)
            for axis, control in enumerate(controls):
                # A run's first frame does not show what changes only in mid-run.
                last = pictures[..., -1:] if controls[-1]["kind"] == "clock" else pictures
                for at in np.argwhere(np.diff(last, axis=axis) == 0)[:1]:
                    stops = {c["label"]: c["stored"][k] for c, k in zip(controls, at, strict=True)}
                    logging.getLogger(__name__).warning(
                        f"the picture at {stops} repeats at the next stop of {control['label']!r}",
                        location=app.env.docname,
                    )


def _json_in(name: str, markup: str) -> list[Any]:
    return [json.loads(html.unescape(each)) for each in re.findall(f' {name}="([^"]*)"', markup)]


def _move_images_to_files(app: Sphinx, tree: nodes.document, page: str) -> None:
    """With each frame in a file of its own, a browser loads only those that the reader visits."""
    folder = Path(app.outdir) / "_images"

    def save(embedded: re.Match[str]) -> str:
        image = base64.b64decode(embedded[1])
        name = f"{hashlib.sha256(image).hexdigest()[:16]}.webp"
        folder.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(image)
        return relative_uri(app.builder.get_target_uri(page), f"{folder.name}/{name}")

    for node in list(tree.findall(nodes.raw)):
        node[:] = [nodes.Text(_EMBEDDED_IMAGE.sub(save, node.astext()))]
