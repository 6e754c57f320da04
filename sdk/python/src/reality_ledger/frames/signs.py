"""What the look of a series says of how it was made. Each function judges every row of a matrix."""

import math

import numpy as np

from ..scoring.arithmetic import Flags, Floats

_SAMPLED_ROWS = 2048
# Treasury bills wander like a curve too, but never earn this much in a period.
_LARGEST_STEADY_RETURN = 0.05
# The chance that any honest model of a batch is taken for one that saw the future.
_FALSE_ALARM = 0.001
_SURE_SHARE, _SURE_CORRELATION = 0.75, 0.2


def _squares(matrix: Floats) -> Floats:
    return np.asarray(np.einsum("kt,kt->k", matrix, matrix))


def _moments(head: Floats) -> tuple[Floats, Floats]:
    x = head - head[:, :1]
    mean = x.mean(axis=1)
    return head[:, 0] + mean, _squares(x) / head.shape[1] - mean**2


def typical_size(matrix: Floats) -> Floats:
    return np.asarray(np.abs(matrix[:, :: math.ceil(matrix.shape[1] / _SAMPLED_ROWS)]).mean(axis=1))


def looks_like_levels(matrix: Floats) -> Flags:
    """Whether it wanders like a curve, or stays near a level far above its steps, as 1 + r does."""
    head = matrix[:, :_SAMPLED_ROWS]
    n, least = head.shape[1], head.min(axis=1)
    mean, variance = _moments(head)
    steps = _squares(np.diff(head)) / (n - 1)
    # Independent returns have steps/variance near 2, and a random walk near 6/n.
    wanders = (steps / variance < min(0.5, max(0.1, 30 / n))) & (n >= 20)
    large = np.maximum(head.max(axis=1), -least) >= _LARGEST_STEADY_RETURN
    return np.asarray((steps != 0) & large & (wanders | ((least > 0.25) & (steps < (0.15 * mean) ** 2))))


def looks_like_cash(matrix: Floats) -> Flags:
    """Returns on cash are rightly far smaller than any other."""
    head = matrix[:, :_SAMPLED_ROWS]
    most = head.max(axis=1)
    return np.asarray((head.min(axis=1) > -most / 10) & (most < _LARGEST_STEADY_RETURN))


def looks_like_interest(matrix: Floats) -> Flags:
    """Whether returns keep one sign or barely move, as interest does in any units, even below zero."""
    head = matrix[:, :_SAMPLED_ROWS]
    n, least, most = head.shape[1], head.min(axis=1), head.max(axis=1)
    barely_moves = _squares(np.diff(head)) / (n - 1) < _squares(head) / n / 2
    return np.asarray((least >= -most / 10) | (most <= -least / 10) | barely_moves)


def looks_like_signed_errors(matrix: Floats) -> Flags:
    """Losses are seldom negative, and errors are half of the time."""
    head = matrix[:, :_SAMPLED_ROWS]
    mean, variance = _moments(head)
    negative = (head < 0).mean(axis=1)
    return np.asarray((negative > 0.25) & (negative < 0.75) & (mean * mean < variance / 4))


def follows_own_return(matrix: Floats, returns: Floats) -> Flags:
    """Whether positions follow the same row's return far more than chance allows among so many models."""
    held, y = matrix[:, : 2 * _SAMPLED_ROWS], returns[: 2 * _SAMPLED_ROWS]
    n, gains = len(y), np.diff(held)
    gains *= y[1:]
    trades = (gains != 0).sum(axis=1)
    share = (gains > 0).sum(axis=1) / trades
    # Chernoff's bounds: on a fair coin for the trades, and on a normal law for the correlation.
    bar = math.log(len(matrix) / _FALSE_ALARM)
    wrong = np.where(share < 1, (1 - share) * np.log(1 - share), 0)
    surprise = trades * (math.log(2) + share * np.log(share) + wrong)
    x = held.sum(axis=1)
    spread = (n * _squares(held) - x * x) * (n * (y @ y) - y.sum() ** 2)
    correlation = (n * (held @ y) - x * y.sum()) / np.sqrt(spread)
    follows = (correlation > _SURE_CORRELATION) & (n * correlation**2 / 2 > 2 * bar)
    return np.asarray(((share >= _SURE_SHARE) & (surprise > bar)) | follows)
