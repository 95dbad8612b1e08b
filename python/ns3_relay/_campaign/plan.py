# SPDX-License-Identifier: GPL-2.0-only
"""Which runs a campaign consists of."""

from __future__ import annotations

import hashlib
import json
import math
import os
import re
from dataclasses import dataclass
from typing import Any

from .._errors import InputError, unknown
from .._inputs.settings import Setting, Settings
from .._job import Job, Result
from .._program import describe
from .._scenario import OUTPUT_KEYS, Variant, make_jobs, resolve, single, take_timeout
from .build import Build, identify

MAX_RUNS = 100_000
_DEFAULT_RUNS = 5
_MAX_SEED = 2**32 - 1


@dataclass(frozen=True)
class Run:
    key: str  # the same for two runs only if they must give the same result
    job: Job
    labels: dict[str, Any]  # the swept keys, then the seed
    scenario: Result


@dataclass(frozen=True)
class Plan:
    runs: list[Run]
    baseline: dict[str, Any]  # one swept key and its value, or empty
    timeout: float | None
    build: Build
    relay_version: str


def make_plan(settings: Settings, program: str) -> Plan:
    """Checks all input, so that no mistake waits for the small hours to show."""
    timeout = take_timeout(settings)
    baseline = settings.pop("baseline", None)
    seeds = _take_seeds(settings)
    count = len(seeds) * math.prod(len(setting.values) for setting in settings.values())
    if count > MAX_RUNS:
        raise InputError(f"{count} runs are more than the limit of {MAX_RUNS} in one campaign")

    variants = resolve(make_jobs(settings, program), settings)
    swept = [key for key, setting in settings.items() if setting.swept and key != "protocol"]
    labels = [
        {
            "protocol": variant.scenario["protocol"],
            **{key: _label(variant.job.keys[key], settings[key]) for key in swept},
        }
        for variant in variants
    ]
    if len({json.dumps(label) for label in labels}) < len(labels):
        raise InputError("a list holds the same value in two spellings")
    build = identify(program)
    # Seed by seed, so that a campaign cut short still compares every variant.
    runs = [
        _make_run(variant, {**label, "seed": seed}, build)
        for seed in seeds
        for variant, label in zip(variants, labels)
    ]
    version = describe(program)["version"]
    return Plan(runs, _find_baseline(baseline, labels), timeout, build, version)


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


def _label(value: str, setting: Setting) -> Any:
    """Values are numbers only if all of the list's are."""
    if not all(re.fullmatch(r"-?\d+\.?\d*(e[+-]?\d{1,2})?", text) for text in setting.values):
        return value
    return int(value) if value.lstrip("-").isdigit() else float(value)


def _find_baseline(setting: Setting | None, labels: list[dict[str, Any]]) -> dict[str, Any]:
    text = single({"baseline": setting}, "baseline") if setting else ""
    if not setting or not text:
        return {}
    choices = {f"{key}={value}": {key: value} for row in labels for key, value in row.items()}
    matches = [name for name in choices if text.lower() in (name.lower(), _value_of(name).lower())]
    if len(matches) > 1:
        raise InputError(f"{setting.origin}baseline is ambiguous; write {' or '.join(matches)}")
    if not matches:
        known = choices if "=" in text else map(_value_of, choices)
        raise InputError(setting.origin + unknown("baseline", text, known))
    return choices[matches[0]]


def _value_of(assignment: str) -> str:
    return assignment.partition("=")[2]


def _make_run(variant: Variant, labels: dict[str, Any], build: Build) -> Run:
    scenario = {**variant.scenario, "seed": labels["seed"]}
    contents = {variant.job.keys[key]: a.digest for key, a in variant.job.attachments.items()}
    identity = {key: contents.get(value, value) for key, value in scenario.items()}
    key = hashlib.sha256(json.dumps([identity, build.digest], sort_keys=True).encode()).hexdigest()
    key = key[:20]
    outputs = {}
    for name in OUTPUT_KEYS:
        if path := variant.job.keys.get(name):
            stem, extension = os.path.splitext(path) if name == "netanim" else (path, "")
            outputs[name] = os.path.abspath(f"{stem}-{key}{extension}")
    return Run(key, variant.job.with_keys(seed=str(labels["seed"]), **outputs), labels, scenario)
