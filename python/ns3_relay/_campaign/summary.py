# SPDX-License-Identifier: GPL-2.0-only
"""Means over seeds, and differences paired by seed."""

from __future__ import annotations

import operator
from collections.abc import Mapping
from functools import cache
from typing import Any

import pandas as pd
from scipy.special import stdtrit

from .._errors import InputError, unknown
from .tables import DETAILS, swept_keys


def summarize(runs: pd.DataFrame, baseline: str | Mapping[str, Any] | None = None) -> pd.DataFrame:
    """Returns a row for each thing compared: the mean of each figure, its 95% interval and count.

    `baseline` is a variant or a protocol, or one swept key and its value. With it, each figure also
    gets its mean difference from the baseline's run of the same seed.
    """
    if not isinstance(runs, pd.DataFrame) or not {"seed", "status", DETAILS} <= set(runs):
        raise InputError("summarize takes the table that compare or load returns")
    runs = runs.reset_index(drop=True)
    keys, columns = swept_keys(runs), list(runs.columns)
    figures = columns[columns.index("status") + 1 : columns.index(DETAILS)]
    values = runs[figures].astype(float).where(runs["status"] == "done")
    row_of = runs.groupby(keys, sort=False, dropna=False).ngroup()
    rows = runs.groupby(row_of).head(1).set_axis(row_of.drop_duplicates())

    table = {key: rows[key] for key in keys}
    for name, status in {"runs": "done", "failed": "failed", "missing": "missing"}.items():
        table[name] = (runs["status"] == status).groupby(row_of).sum()
    parts = dict(zip(("mean", "ci95", "n"), _estimate(values, row_of)))
    if baseline is not None and baseline != {}:
        key, value = _choose_baseline(rows, baseline)
        partners = _find_partners(rows, key, value)
        table["diff_from"] = partners.map(
            {row: _name(rows, row, key) for row in rows.index[rows[key] == value]}
        )
        by_run = values.set_axis(pd.MultiIndex.from_arrays([row_of, runs["seed"]]))
        if by_run.index.has_duplicates:
            raise InputError("two runs have the same keys and seed, so they cannot be paired")
        wanted = pd.MultiIndex.from_arrays([row_of.map(partners).fillna(-1), runs["seed"]])
        differences = values - by_run.reindex(wanted).set_axis(values.index)
        parts.update(zip(("diff", "diff_ci95", "diff_n"), _estimate(differences, row_of)))
    table.update({f"{name}_{end}": part[name] for name in figures for end, part in parts.items()})
    return pd.DataFrame(table).reset_index(drop=True)


def _estimate(values: pd.DataFrame, groups: pd.Series[int]) -> tuple[pd.DataFrame, ...]:
    """Returns the means, half of their 95% intervals by Student's t, and their counts."""
    grouped = values.groupby(groups)
    counts = grouped.count()
    factors = stdtrit(counts.where(counts > 1).to_numpy(dtype=float) - 1, 0.975)
    return grouped.mean(), grouped.std() * factors / counts**0.5, counts


def _choose_baseline(rows: pd.DataFrame, baseline: object) -> tuple[str, Any]:
    keys = swept_keys(rows)
    if isinstance(baseline, str):
        is_protocol = "variant" not in keys or (
            baseline in set(rows["protocol"]) - set(rows["variant"])
        )
        baseline = {"protocol" if is_protocol else "variant": baseline}
    if not isinstance(baseline, Mapping) or len(baseline) != 1 or not set(baseline) <= set(keys):
        raise InputError(f"a baseline names one of the swept keys: {', '.join(keys)}")
    ((key, value),) = baseline.items()
    if not pd.api.types.is_scalar(value) or not (rows[key] == value).any():
        raise InputError(unknown("baseline", str(value), map(str, rows[key].dropna())))
    return key, value


def _find_partners(rows: pd.DataFrame, key: str, value: Any) -> pd.Series[float]:
    """Returns for each row the baseline's row that has the same value of every other key.

    A key that one of the two does not sweep cannot tell them apart. Where that leaves several, one
    with the same value is taken, or else the first.
    """
    others = [other for other in swept_keys(rows) if other != key]
    labels = rows[others].astype(object).where(rows[others].notna(), None).to_numpy().tolist()
    fixed = rows["fixed_keys"].fillna("") if "fixed_keys" in rows else [""] * len(rows)
    sweeps = [
        frozenset(i for i, other in enumerate(others) if label[i] is not None)
        - {i for i, other in enumerate(others) if other in own.split()}
        for label, own in zip(labels, fixed)
    ]
    bases: dict[frozenset[int], list[int]] = {}
    for row in rows.index[rows[key] == value]:
        bases.setdefault(sweeps[row], []).append(row)

    @cache
    def by_values(swept: frozenset[int], shared: frozenset[int]) -> dict[Any, list[int]]:
        found: dict[Any, list[int]] = {}
        for base in bases[swept]:
            found.setdefault(tuple(labels[base][i] for i in sorted(shared)), []).append(base)
        return found

    def partner(row: int) -> int | None:
        fitting = []
        for swept in bases:
            shared = swept & sweeps[row]
            values = tuple(labels[row][i] for i in sorted(shared))
            fitting += by_values(swept, shared).get(values, [])
        return max(
            sorted(fitting),
            key=lambda base: sum(map(operator.eq, labels[base], labels[row])),
            default=None,
        )

    return pd.Series([partner(row) for row in rows.index], dtype=float)


def _name(rows: pd.DataFrame, row: int, baseline_key: str) -> str:
    fixed = str(rows.at[row, "fixed_keys"]).split() if "fixed_keys" in rows else []
    keys = [key for key in swept_keys(rows) if key == baseline_key or key not in fixed]
    labels = {key: rows.at[row, key] for key in keys}
    return " ".join(f"{key}={label_text(v)}" for key, v in labels.items() if not pd.isna(v))


def label_text(value: Any) -> str:
    return "-" if pd.isna(value) else f"{value:.12g}" if isinstance(value, float) else str(value)
