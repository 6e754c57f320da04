"""Sums and logarithms that give the same bits on every machine."""

import math

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

_NEGLIGIBLE = 1e-100


def or_none(value: float) -> float | None:
    """A figure as JSON has it, where NaN stands for none."""
    return None if math.isnan(value) else float(value)


def ln(a: Floats) -> Floats:
    """Format 2's logarithm of positive numbers. A system's own may differ in the last bit."""
    m, e = np.frexp(a)
    low = m < 0.7071067811865476
    m *= 1.0 + low
    z = (m - 1) / (m + 1)
    square = z * z
    p = np.full_like(z, 1 / 23)
    for k in range(21, 0, -2):
        p *= square
        p += 1 / k
    result: Floats = (e - low) * 0.6931471805599453 + (2 * z) * p
    return result


def on_grid(rows: Floats) -> tuple[Floats, Floats]:
    """Each row as whole numbers of which any n add up exactly, and a column of the rows' units."""
    largest = np.maximum(rows.max(axis=1, keepdims=True), -rows.min(axis=1, keepdims=True))
    negligible = largest < _NEGLIGIBLE
    bits = (rows.shape[1] - 1).bit_length()
    unit = np.ldexp(1.0, np.frexp(np.where(negligible, 1.0, largest))[1] + (bits - 52))
    # The unit is a power of two, so this product is the quotient.
    whole = rows * np.where(negligible, 0.0, 1 / unit)
    return np.rint(whole, out=whole), unit


def ordered_sum(terms: Floats) -> Floats:
    """The sum along the last axis, from left to right. `np.sum` adds in pairs, which rounds differently."""
    return np.cumsum(terms, axis=-1)[..., -1:]
