# SPDX-License-Identifier: GPL-2.0-only
"""Which runs a campaign consists of."""

from __future__ import annotations

import hashlib
import json
import math
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from .._checks import Checker, is_number
from .._errors import InputError, unknown
from .._inputs.settings import Setting, Settings, override, take_variants
from .._job import Job
from .._scenario import OUTPUT_KEYS, single, take_timeout
from .build import Build, identify
from .progress import progress_bar
from .rows import Labels, Row, make_rows

MAX_RUNS = 100_000
_DEFAULT_RUNS = 5
_MAX_SEED = 2**32 - 1
_RUNS_THAT_TAKE_TIME_TO_PLAN = 2000


class Run(NamedTuple):
    key: str  # the same for two runs only if they must give the same result
    row: Row
    seed: int

    def make_job(self) -> Job:
        outputs = {}
        for name in OUTPUT_KEYS:
            if path := self.row.job.keys.get(name):
                stem, extension = (path, "") if name == "pcap" else os.path.splitext(path)
                outputs[name] = os.path.abspath(f"{stem}-{self.key}{extension}")
        return self.row.job.with_keys(seed=str(self.seed), **outputs)


@dataclass(frozen=True)
class Plan:
    rows: list[Row]
    runs: list[Run]  # all rows on the first seed, then on the second, and so on
    baseline: Labels  # one label and its value, or empty
    timeout: float | None
    build: Build
    relay_version: str


def make_plan(settings: Settings, program: str, progress: bool = False) -> Plan:
    """Checks all input, so that no mistake waits for the small hours to show."""
    timeout = take_timeout(settings)
    baseline = settings.pop("baseline", None)
    seeds = _take_seeds(settings)
    own_keys = take_variants(settings) or {"": {}}
    variants = {name: override(settings, own) for name, own in own_keys.items()}
    count = len(seeds) * sum(
        math.prod(len(setting.values) for setting in own.values()) for own in variants.values()
    )
    if count > MAX_RUNS:
        raise InputError(f"{count} runs are more than the limit of {MAX_RUNS} in one campaign")

    with progress_bar(count, progress and count >= _RUNS_THAT_TAKE_TIME_TO_PLAN, "planning") as bar:
        checker = Checker(program, sealed=True)
        rows = make_rows(variants, checker, lambda checked: bar.update(checked * len(seeds)))
        build = identify(program)
        by_row = [_make_runs(row, seeds, build) for row in rows]
    # Seed by seed, so that a campaign cut short still compares every row.
    runs = [run for on_one_seed in zip(*by_row) for run in on_one_seed]
    version = checker.description["version"]
    return Plan(rows, runs, _find_baseline(baseline, rows), timeout, build, version)


def _take_seeds(settings: Settings) -> list[int] | range:
    def whole(text: str, key: str, setting: Setting, least: int, most: int) -> int:
        if not re.fullmatch(r"[0-9]{1,30}", text) or not least <= int(text) <= most:
            raise InputError(
                f"{setting.origin}{key} must be a whole number from {least} to {most}, not {text!r}"
            )
        return int(text)

    given = settings.pop("seed", Setting(["1"]))
    seeds = [whole(text, "seed", given, 0, _MAX_SEED - MAX_RUNS) for text in given.values]
    runs = settings.get("runs")
    count = whole(single(settings, "runs"), "runs", runs, 1, MAX_RUNS) if runs else _DEFAULT_RUNS
    if not given.swept:
        return range(seeds[0], seeds[0] + count)
    if len(set(seeds)) < len(seeds) or (runs and count != len(seeds)):
        raise InputError(f"{given.origin}give either runs or a list of different seeds")
    return seeds


def _find_baseline(setting: Setting | None, rows: list[Row]) -> Labels:
    text = single({"baseline": setting}, "baseline") if setting else ""
    if not setting or not text:
        return {}
    if any(row.labels.get("variant") == text for row in rows):
        return {"variant": text}
    labels = dict.fromkeys(item for row in rows for item in row.labels.items())
    choices = {f"{key}={value}": (key, value) for key, value in labels if value is not None}
    matches = [name for name, (key, value) in choices.items() if _names(text, key, value)]
    if len(matches) > 1:
        raise InputError(f"{setting.origin}baseline is ambiguous; write {' or '.join(matches)}")
    if not matches:
        known = choices if "=" in text else (str(value) for _, value in choices.values())
        raise InputError(setting.origin + unknown("baseline", text, known))
    key, value = choices[matches[0]]
    if "variant" not in rows[0].labels or not all(key in row.fixed for row in rows):
        return {key: value}
    # Only the variants differ in this key, so it stands for one of them.
    names = list(dict.fromkeys(row.labels["variant"] for row in rows if row.labels[key] == value))
    if len(names) > 1:
        raise InputError(f"{setting.origin}baseline is ambiguous; write {' or '.join(names)}")
    return {"variant": names[0]}


def _names(text: str, key: str, value: object) -> bool:
    spelt = text.removeprefix(f"{key}=")
    if isinstance(value, (int, float)):
        return is_number(spelt) and float(spelt) == value
    return text.lower() in (str(value).lower(), f"{key}={value}".lower())


def _make_runs(row: Row, seeds: Sequence[int], build: Build) -> list[Run]:
    contents = {row.job.keys[key]: a.digest for key, a in row.job.attachments.items()}
    identity = {key: contents.get(value, value) for key, value in row.scenario.items()}
    # No value holds a NUL, so that marks the one place in which the runs' texts differ.
    text = json.dumps([{**identity, "seed": "\0"}, build.digest], sort_keys=True)
    before, _, after = text.partition(json.dumps("\0"))
    return [
        Run(hashlib.sha256(f"{before}{seed}{after}".encode()).hexdigest()[:20], row, seed)
        for seed in seeds
    ]
