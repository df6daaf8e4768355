"""Files that hold arrays: .npy, .npz, .mat, PNG and TIFF. Sizes are checked before unpacking."""

import io
import math
import struct
import zipfile
import zlib
from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from .source import MAX_BYTES, MAX_LENGTH, ZIP_START, Unusable, require_small, too_long, unpacking

Arrays = dict[str, tuple[int, Callable[[], Any]]]  # By name: the size, and what unpacks it.
_PICTURES = b"\x89PNG", b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"
_MAT_NUMBERS = "double", "single", "logical", "int", "uint"


def array_in(data: bytes, name: str | None) -> tuple[NDArray, Counter[str]] | None:
    """The named array or the only one, and the sizes of the others. None for other files."""
    with unpacking("the file is damaged or cut short"):
        if (arrays := _arrays(data)) is None:
            return None
        offered = [each for each in arrays if arrays[each][0] > 1] or list(arrays)
        if name not in arrays and (name is not None or len(offered) != 1):
            names = ", ".join(f"{each!r:.40}" for each in offered[:20]) or "none"
            choose = "; choose one with --array NAME (in Python, array=NAME)" * bool(offered)
            raise Unusable(f"the file's arrays of numbers are: {names}{choose}")
        size, unpack = arrays.pop(offered[0] if name is None else name)
        if size > 3 * MAX_LENGTH:  # Beside the data a table may have its lags and row numbers.
            raise too_long()
        array = unpack()
    return array, Counter({f"in the array {k!r:.40}": size for k, (size, _) in arrays.items()})


def _arrays(data: bytes) -> Arrays | None:
    if data.startswith(npy.MAGIC_PREFIX):
        return {"": _npy(data)}
    if data.startswith(_PICTURES):
        return _pages(data)
    if data.startswith(b"MATLAB 5"):
        return _variables(data)
    if data.startswith(ZIP_START):
        archive = zipfile.ZipFile(io.BytesIO(data))
        if all(each.endswith(".npy") for each in archive.namelist()):
            require_small(sum(each.file_size for each in archive.infolist()))
            return {each[:-4]: _npy(archive.read(each)) for each in archive.namelist()}
    return None


def _npy(data: bytes) -> tuple[int, Callable[[], Any]]:
    is_first = npy.read_magic(file := io.BytesIO(data)) == (1, 0)
    shape, _, dtype = (npy.read_array_header_1_0 if is_first else npy.read_array_header_2_0)(file)
    extra = len(data) - file.tell() - math.prod(shape) * dtype.itemsize

    def unpack() -> Any:
        if dtype.hasobject:
            raise Unusable("the array holds pickled objects, which could run code")
        if extra > 0:
            raise Unusable("the .npy file holds more than one array")
        return np.load(io.BytesIO(data), allow_pickle=False)

    return math.prod(shape) * (extra >= 0 and dtype.kind in "biufc"), unpack


def _variables(data: bytes) -> Arrays:
    from scipy.io import loadmat, whosmat

    place, total = 128, 0  # A compressed variable can belie its header, so its bytes are counted.
    while place + 8 <= len(data):
        kind, size = struct.unpack_from("<II" if data[126:128] == b"IM" else ">II", data, place)
        packed, place = data[place + 8 : place + 8 + size], place + 8 + size
        total += len(zlib.decompressobj().decompress(packed, MAX_BYTES + 1)) if kind == 15 else 0
        require_small(total)
    return {
        k: (math.prod(shape), partial(lambda k: loadmat(io.BytesIO(data), variable_names=k)[k], k))
        for k, shape, kind in whosmat(io.BytesIO(data))
        if kind.startswith(_MAT_NUMBERS)
    }


def _pages(data: bytes) -> Arrays:
    from PIL import Image, ImageSequence

    def unpack(page: int) -> Any:
        picture.seek(page)
        if "jpeg" in picture.info.get("compression", ""):
            raise Unusable("the picture has JPEG compression, which has changed its pixels")
        if picture.mode[0] not in "1LIF" or len(picture.getbands()) > 1:
            raise Unusable(
                f"the picture has colours or transparency (mode {picture.mode}), which do not say "
                "what each pixel measured; save the numbers as a grey PNG or TIFF, or as .npy"
            )
        return np.array(picture)

    try:
        picture = Image.open(io.BytesIO(data), formats=["PNG", "TIFF"])
    except Image.DecompressionBombError:
        raise too_long() from None
    except Image.UnidentifiedImageError:
        raise Unusable("the picture is damaged, or has over 32 bits a pixel; use .npy") from None
    if math.prod(picture.size) > MAX_LENGTH:
        raise too_long()
    if picture.format == "PNG" and getattr(picture, "is_animated", False):
        raise Unusable("the PNG is an animation; save one frame")
    sizes = [math.prod(page.size) for page in ImageSequence.Iterator(picture)]
    return {str(k + 1): (size, partial(unpack, k)) for k, size in enumerate(sizes)}
