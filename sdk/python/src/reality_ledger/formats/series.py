"""Series as they are stored: doubles, or positions packed small."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..errors import InputError
from .versions import FORMATS

_SHIFTS = np.array([0, 2, 4, 6], dtype=np.uint8)


def doubles_bytes(values: ArrayLike) -> bytes:
    """Little-endian doubles, with -0 written as 0."""
    return (np.asarray(values, dtype=np.float64) + 0.0).astype("<f8", copy=False).tobytes()


def series_size(n: int, input: str, format: int) -> int:
    """The bytes that one series of n periods takes."""
    if input != "position":
        return 8 * n
    return (n + 3) // 4 if FORMATS[format].packed_positions else n


def series_bytes(matrix: ArrayLike, input: str, format: int) -> bytes:
    """The stored form of one series, or of a matrix with a row for each."""
    values = np.atleast_2d(np.asarray(matrix, dtype=np.float64))
    if input != "position":
        return doubles_bytes(values)
    if not ((values == 0) | (np.abs(values) == 1)).all():
        raise InputError("A position must be -1, 0 or 1.")
    signed = values.astype(np.int8)
    if not FORMATS[format].packed_positions:
        return signed.tobytes()
    models, n = signed.shape
    size = series_size(n, input, format)
    codes = np.zeros((models, 4 * size), dtype=np.uint8)
    codes[:, :n] = signed & 3
    return (codes[:, 0::4] | codes[:, 1::4] << 2 | codes[:, 2::4] << 4 | codes[:, 3::4] << 6).tobytes()


def read_series(data: bytes, models: int, n: int, input: str, format: int) -> NDArray[np.float64]:
    """The matrix, models by periods, that `series_bytes` wrote. Bytes that it would not write are refused."""
    size = series_size(n, input, format)
    if len(data) != models * size:
        raise InputError(f"{models} series of {n} periods take {models * size} bytes, not {len(data)}.")
    if input != "position":
        values = np.frombuffer(data, dtype="<f8").astype(np.float64).reshape(models, n)
        if np.signbit(values[values == 0]).any():
            raise InputError("A series holds -0, which is stored as 0.")
        return values
    if not FORMATS[format].packed_positions:
        signed = np.frombuffer(data, dtype=np.int8).reshape(models, n)
    else:
        packed = np.frombuffer(data, dtype=np.uint8).reshape(models, size, 1)
        codes = (packed >> _SHIFTS & 3).reshape(models, 4 * size).astype(np.int8)
        if codes[:, n:].any():
            raise InputError("The unused bits of a series of positions must be 0.")
        signed = np.where(codes[:, :n] == 3, np.int8(-1), codes[:, :n])
    if ((signed < -1) | (signed > 1)).any():
        raise InputError("A position must be -1, 0 or 1.")
    return signed.astype(np.float64)
