# SPDX-License-Identifier: GPL-2.0-only
"""Turns samples into a verdict on a claim."""

from __future__ import annotations

import math
from typing import NamedTuple

import pandas as pd

from .._campaign.plot import half_width

_TOLERANCE = 0.25


class Range(NamedTuple):
    """The values that bear a claim out."""

    low: float
    high: float

    def __str__(self) -> str:
        if math.isinf(self.low):
            return f"< {self.high:.4g}"
        return (
            f"> {self.low:.4g}" if math.isinf(self.high) else f"{self.low:.4g} to {self.high:.4g}"
        )


def about(value: float) -> Range:
    """One tolerance serves every figure that a paper states, so none is fitted to our result."""
    return Range(value * (1 - _TOLERANCE), value * (1 + _TOLERANCE))


def below(value: float) -> Range:
    return Range(-math.inf, value)


def above(value: float) -> Range:
    return Range(value, math.inf)


def judge(samples: pd.Series[float], accepted: Range) -> str:
    """A claim holds if the whole 95% interval is accepted, and fails if none of it is."""
    low, high = samples.mean() - half_width(samples), samples.mean() + half_width(samples)
    if accepted.low < low and high < accepted.high:
        return "holds"
    return "fails" if high <= accepted.low or low >= accepted.high else "unclear"
