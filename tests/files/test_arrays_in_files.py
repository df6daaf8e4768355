"""Pictures and archives give the numbers that were saved in them."""

import io
import struct
import zlib

import numpy as np
import pytest
from file_forms import saved
from PIL import Image
from scipy.io import savemat

from bitretrieval.files import read
from bitretrieval.files.source import MAX_BYTES

MASK = (np.random.default_rng(3).random((9, 12)) < 0.2).astype(int)
PATTERN = np.fft.fftshift(np.abs(np.fft.fft2(MASK))) / MASK.sum()


def picture(array, kind, **options):
    Image.fromarray(array).save(file := io.BytesIO(), kind, **options)
    return file.getvalue()


def npz(file, arrays):
    np.savez_compressed(file, **arrays)


def grey(dtype):
    return np.rint(PATTERN * np.iinfo(dtype).max).astype(dtype)


def reading(content, **options):
    return read(io.BytesIO(content), bits=True, eta=0.05, **options)


FILES = {
    "PNG, 8 bits": picture(grey(np.uint8), "PNG"),
    "PNG, 16 bits": picture(grey(np.uint16), "PNG"),
    "TIFF, 8 bits": picture(grey(np.uint8), "TIFF", compression="tiff_lzw"),
    "TIFF, 16 bits": picture(grey(np.uint16).astype(">u2"), "TIFF"),
    "TIFF, floats": picture(PATTERN.astype(np.float32), "TIFF"),
    "mat": saved(savemat, {"p": PATTERN, "wavelength": 1.5, "by": "me"}, do_compression=True),
    "npz": saved(npz, {"p": PATTERN, "wavelength": 1.5, "notes": np.array([{}, {}])}),
}


@pytest.mark.parametrize("name", FILES)
def test_each_format_gives_the_mask_and_damage_is_an_error(name):
    assert reading(FILES[name]).problem.accepts(1 - 2 * MASK)
    with pytest.raises(ValueError, match="damaged"):
        reading(FILES[name][: len(FILES[name]) // 2])


@pytest.mark.parametrize(
    "content",
    [
        saved(npz, {"1": PATTERN.T, "2": PATTERN}),
        saved(savemat, {"1": PATTERN.T, "2": PATTERN}),
        picture(
            grey(np.uint8).T, "TIFF", save_all=True, append_images=[Image.fromarray(grey(np.uint8))]
        ),
    ],
    ids=["npz", "mat", "TIFF"],
)
def test_several_arrays_are_named_and_one_is_chosen(content):
    for name in (None, "3"):
        with pytest.raises(ValueError, match="'1', '2'; choose one with --array"):
            reading(content, array=name)
    chosen = reading(content, array="2")
    assert chosen.problem.accepts(1 - 2 * MASK)
    assert chosen.aside == {"in the array '1'": MASK.size}


def png_header(side):
    """A size with no pixels behind it, so only a check of the header can object to the size."""
    chunk = b"IHDR" + struct.pack(">II5B", side, side, 8, 0, 0, 0, 0)
    small = FILES["PNG, 8 bits"]
    return small[:12] + chunk + struct.pack(">I", zlib.crc32(chunk)) + small[33:]


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: picture(np.dstack([grey(np.uint8)] * 3), "PNG"), "has colours"),
        (lambda: picture(grey(np.uint8), "JPEG"), "compression has changed the pixels"),
        (lambda: picture(grey(np.uint8), "TIFF", compression="jpeg"), "JPEG compression"),
        (lambda: png_header(1001), "at most 1,000,000"),
        (lambda: png_header(10**5), "at most 1,000,000"),
        (lambda: saved(npz, {"p": np.zeros(MAX_BYTES, np.int8)}), "unpacks to over 64 MiB"),
        (lambda: saved(savemat, {"p": np.zeros((2000, 2000), np.int8)}), "at most 1,000,000"),
        (lambda: saved(npz, {"p": np.array([{}, {}])}), "pickled objects"),
        (lambda: b"MATLAB 7.3 MAT-file", "-v7"),
    ],
)
def test_what_will_not_do_is_told_why(make, cause):
    with pytest.raises(ValueError, match=cause):
        reading(make())
