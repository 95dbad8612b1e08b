# SPDX-License-Identifier: GPL-2.0-only
"""From settings to checked jobs, and one simulation."""

from __future__ import annotations

import itertools
import os
import re
import shlex
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

from ._errors import InputError, note, unknown
from ._inputs.settings import Settings, gather
from ._job import CLASS_KEYS, SCENARIO_PROGRAM, Job, Result, attach
from ._program import Listener, choose_program, describe, execute, execute_together

CAMPAIGN_KEYS = {
    "runs": "how many seeds, counted from seed; 5 by default",
    "baseline": "a swept value, such as a protocol, to take paired differences from",
    "timeout": "the wall time after which a run counts as failed [s]",
}
OUTPUT_KEYS = ("pcap", "netanim")


class Variant(NamedTuple):
    job: Job
    scenario: Result  # every key, resolved


def make_jobs(settings: Settings, program: str) -> list[Job]:
    """Returns a job for each combination of values, having read and checked every file."""
    description = describe(program)
    choices = []
    for key, setting in settings.items():
        if key not in description["keys"] and "::" not in key:
            known = [*description["keys"], *CAMPAIGN_KEYS]
            raise InputError(setting.origin + unknown("key", key, known))
        values = [_usual_spelling(description, key, value) for value in setting.values]
        choices.append([(key, value, attach(key, value, setting)) for value in values])
    return [
        Job(
            program,
            {key: value for key, value, _ in combination},
            {key: attachment for key, _, attachment in combination if attachment},
        )
        for combination in itertools.product(*choices)
    ]


def _usual_spelling(description: Result, key: str, value: str) -> str:
    if key in CLASS_KEYS:
        names = [*description["selectors"], *description["metrics"]]
    elif key in ("area", "rate"):
        return value.lower().replace(" ", "").replace("\u00d7", "x")
    else:
        names = [*description["keys"].get(key, {}).get("choices", []), "true", "false"]
    spelt = value.lower().removeprefix("802.11") if key == "standard" else value.lower()
    return spelt if spelt in names else value


def resolve(jobs: list[Job], settings: Settings) -> list[Variant]:
    """Has the program check each job and fill in its defaults, without running it."""
    notes: dict[str, None] = {}

    def listen(kind: str, text: str) -> None:
        if kind == "note":
            notes[text] = None

    def check(batch: list[int]) -> dict[int, Result]:
        checks = [jobs[i].with_keys(check="true") for i in batch]
        return dict(zip(batch, execute_together(checks, listener=listen)))

    batches = [[i] for i, job in enumerate(jobs) if not job.needs_python]
    if hosted := [i for i, job in enumerate(jobs) if job.needs_python]:
        batches.append(hosted)
    try:
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            checked = {i: found for part in pool.map(check, batches) for i, found in part.items()}
    except InputError as error:
        raise InputError(_origin_of(str(error), settings) + str(error)) from None
    for text in sorted(notes):
        note(text)
    return [Variant(job, checked[i]["scenario"]) for i, job in enumerate(jobs)]


def _origin_of(message: str, settings: Settings) -> str:
    """Finds the line of the file that a program's complaint is about."""
    quoted = re.findall("'([^']*)'", message)[:1]
    first_word = re.split("[ =]", message)[0]
    for key, setting in settings.items():
        if key == first_word or (
            first_word == "unknown" and quoted and quoted[0] in [key, *setting.values]
        ):
            return setting.origin
    return ""


def simulate(job: Job, timeout: float | None = None, listener: Listener | None = None) -> Result:
    """Runs a checked job."""
    for key in OUTPUT_KEYS:
        if job.keys.get(key):
            Path(job.keys[key]).parent.mkdir(parents=True, exist_ok=True)
    # Asked for even if nobody listens: a run whose campaign was killed ends at its next report.
    result = execute(job.with_keys(progress="true"), timeout, listener)
    if job.ids and "nodes" in result:
        result["nodes"] = _with_ids(result["nodes"], job.ids)
    return result


def _with_ids(nodes: Result, ids: list[str]) -> Result:
    def name(index: str) -> str:
        return ids[int(index)]

    def named(part: Any) -> Any:
        if isinstance(part, dict):
            return {name(to): {**route, "next": name(route["next"])} for to, route in part.items()}
        return part and [name(index) for index in part]

    return {name(i): {k: named(part) for k, part in state.items()} for i, state in nodes.items()}


def command_for(job: Job) -> str:
    """Returns the shell command that repeats a run."""
    keys = dict(job.keys)
    keys.update({key: a.reference(a.path.parent) for key, a in job.attachments.items()})
    own = [] if job.program == SCENARIO_PROGRAM else ["--program", job.program]
    return shlex.join(["ns3-relay", "run", *(f"{k}={v}" for k, v in keys.items()), *own])


def single(settings: Settings, key: str) -> str:
    """Removes a key that cannot be swept, and returns its value; empty if it has none."""
    setting = settings.pop(key, None)
    if setting and len(setting.values) > 1:
        raise InputError(f"{setting.origin}{key} takes one value, not a list")
    return setting.values[0] if setting else ""


def take_timeout(settings: Settings) -> float | None:
    origin = settings["timeout"].origin if "timeout" in settings else ""
    text = single(settings, "timeout")
    if text and not (re.fullmatch(r"\d{0,8}\.?\d+", text) and float(text) > 0):
        raise InputError(f"{origin}timeout must be a number of seconds above 0, not {text!r}")
    return float(text) if text else None


def run_settings(
    settings: Settings,
    program: str | os.PathLike[str] | None,
    listener: Listener | None = None,
) -> Result:
    timeout = take_timeout(settings)
    for key in CAMPAIGN_KEYS:
        if settings.pop(key, None):
            note(f"{key} has no effect on a single run")
    for key, setting in settings.items():
        if len(setting.values) > 1:
            raise InputError(
                f"{setting.origin}{key} is a list; use compare, or add {key}={setting.values[0]}"
            )
    (variant,) = resolve(make_jobs(settings, choose_program(program)), settings)
    return simulate(variant.job, timeout, listener)


def run(
    scenario: str | os.PathLike[str] | Mapping[str, Any] | None = None,
    /,
    *,
    program: str | os.PathLike[str] | None = None,
    **keys: Any,
) -> dict[str, Any]:
    """Runs one simulation and returns what ``ns3-relay run --json`` prints.

    `scenario` is a TOML file or a mapping of keys, and keyword arguments override it.
    Raises InputError before the run starts, or RunError if it fails.
    """
    return run_settings(gather(scenario, **keys), program)
