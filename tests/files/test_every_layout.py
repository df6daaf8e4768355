"""Planted problems of every kind, in every layout: each is read as itself, or refused.

`pytest -s` prints the share that is refused, and LAYOUTS=20 in the environment draws more.
"""

import io
import math
import os
import re
import zlib
from collections import Counter

import numpy as np
import pytest
from file_forms import ARRAYS, DISTANCES, ENCODINGS, FORMS, GRIDS, listed

from bitretrieval.files import read

SHAPES = [(2, 2), (2, 3), (3, 2), (3, 3), (4, 4), (2, 7), (7, 2), (3, 5), (6, 4)]
# Layouts whose numerals are not their numbers, as in "1,200", "1+0j" or a header "V1".
NOT_COUNTED = re.compile("thousands|decimal commas|complex|Mathematica")


def bits(rng, shape):
    """Fair, sparse or blocky, which makes lags that count, repeat or are squares."""
    b = rng.random(shape) < rng.choice([0.5, 0.5, 0.2])
    b.flat[0] = True
    return (np.sort(b, axis=None).reshape(b.shape) if rng.random() < 0.2 else b).astype(int)


def overlaps(x):
    axes = tuple(range(x.ndim))
    return np.reshape([(x * np.roll(x, k, axes)).sum() for k in np.ndindex(x.shape)], x.shape)


def periodic(kind, rng, shape):
    """The data, the reader's options, and a test of the problem that was read."""
    s = 1 - 2 * (b := bits(rng, shape))
    x, options = (b, {"bits": True}) if "bits" in kind else (s, {})
    data = overlaps(x)
    if kind == "noisy":
        noise = rng.choice([-2, 2], shape)
        data[1:] += noise[np.minimum(np.arange(1, len(s)), np.arange(len(s) - 1, 0, -1))]
        options["noisy"] = True
    if "spectrum" in kind:
        data = (np.abs(np.fft.fftn(x)) ** 2 / x.size).round(rng.choice([3, 9]))
        options["eta"] = float(rng.choice([0.001, 0.01, 0.2]))
    if "aperiodic" in kind:
        data = np.correlate(x, x, "full")[rng.choice([0, len(x) - 1]) :]
        options["aperiodic"] = True
    elif kind in ("exact", "noisy") and s.ndim == 1 and rng.random() < 0.5:
        data = data[: len(s) // 2 + 1]
    if kind == "aperiodic bits":
        ones = np.flatnonzero(b)
        expected = sorted(y - x for x in ones for y in ones if x < y)
        return data.tolist(), options, lambda p: (p.data.tolist(), p.size) == (expected, len(b))
    return data.tolist(), options, lambda p: p.accepts(s)


def distances(kind, rng):
    k = rng.integers(3, 8)
    points = [
        np.array([0, 1, 3] if k % 2 else [0, 1, 4, 6]),  # Their distances are 1 to n.
        np.arange(k) * rng.choice([1, 100, 1100]),
        np.arange(k) ** 2,
        rng.choice(12, k, replace=False),
        rng.choice(100, k, replace=False) * 10,
        rng.choice(9000, k, replace=False),
    ][rng.integers(6)]
    matrix = np.abs(np.subtract.outer(*[rng.permutation(points)] * 2))
    circle = int(points.max() + rng.integers(1, 9)) if kind == "circle" else None
    matrix = (np.minimum(matrix, circle - matrix) if circle else matrix).tolist()
    options = {"distances": True, "circle": circle}
    return matrix, options, lambda p: p.data.tolist() == sorted(listed(matrix))


def files(kind, draws):
    """The layout's name, the file's content, the options, and the test."""
    rng = np.random.default_rng(zlib.crc32(kind.encode()))
    for _ in range(draws):
        if kind in ("line", "circle"):
            in_a_list = {name: lambda m, f=f: f(listed(m)) for name, f in FORMS.items()}
            for name, write in (in_a_list | GRIDS | ARRAYS | DISTANCES).items():
                matrix, *rest = distances(kind, rng)
                yield name, write(matrix), *rest
        elif kind.endswith("array"):
            for name, write in (GRIDS | ARRAYS).items():
                shapes = SHAPES + [(2, 3, 4), (3, 2, 2)] * (name in ARRAYS)
                data, *rest = periodic(kind, rng, shapes[rng.integers(len(shapes))])
                yield name, write(data), *rest
        else:
            for name, write in FORMS.items():
                data, *rest = periodic(kind, rng, rng.choice([4, 5, 6, 9, 16, 23, 40]))
                content = write(data)
                if isinstance(content, str) and rng.random() < 0.3:
                    content = list(ENCODINGS.values())[rng.integers(len(ENCODINGS))](content)
                yield name, content, *rest


# The share that may be refused, because the file is truly ambiguous.
KINDS = dict.fromkeys(["exact", "noisy", "aperiodic", "exact array"], 0.0)
KINDS |= dict.fromkeys(["spectrum", "spectrum array", "line", "circle"], 0.03)
KINDS |= dict.fromkeys(["bits", "bits spectrum", "aperiodic bits"], 0.06)
KINDS |= dict.fromkeys(["bits array", "bits spectrum array"], 0.06)


@pytest.mark.parametrize("kind", KINDS)
def test_no_file_is_misread_and_every_number_is_accounted_for(kind):
    refused, count = Counter(), 0
    for name, content, options, is_planted in files(kind, int(os.environ.get("LAYOUTS", 1))):
        count += 1
        data = content if isinstance(content, bytes) else content.encode()
        try:
            reading = read(io.BytesIO(data), **options)
        except ValueError:
            refused[name] += 1
            continue
        # Rows of lags between blanks are joined if that is valid. The array is then named too.
        rivals = reading.rivals if name in ("blanks", "tabs") and kind == "exact array" else ()
        assert any(is_planted(each.problem) for each in (reading, *rivals)), (name, content)
        if isinstance(content, str) and not NOT_COUNTED.search(name):
            numerals = re.findall(r"(?<![\w.])\d[\d.]*(?:e[-+]\d+)?", content)
            assert reading.used + reading.aside.total() == len(numerals), (name, content)
    print(f"\n{kind}: {refused.total()} of {count} refused {dict(refused)}")
    assert refused.total() <= math.ceil(KINDS[kind] * count)
