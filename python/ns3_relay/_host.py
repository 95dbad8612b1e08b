# SPDX-License-Identifier: GPL-2.0-only
"""The process in which a job with a Python selector or metric runs."""

import importlib.util
import inspect
import json
import os
import sys
import traceback
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, NoReturn

from ._bindings import ns
from ._inputs.user_code import split_reference
from ._job import CLASS_KEYS, GRAPH_PROGRAM

_factories: list[Any] = []  # C++ does not keep them alive
_animations: list[Any] = []


@cache
def _import(file: str) -> Any:
    sys.path.insert(0, str(Path(file).parent))
    name = f"relay_user_{len(sys.modules)}"
    spec = importlib.util.spec_from_file_location(name, file)
    assert spec is not None
    assert spec.loader is not None
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@cache
def _register(value: str, is_metric: bool) -> None:
    reference = split_reference(value)
    if reference is None:
        return
    kind: Any = getattr(_import(reference[0]), reference[1], None)
    bases = [ns.relay.LinkMetric] if is_metric else [ns.relay.Selector, ns.relay.FloodRule]
    if not isinstance(kind, type) or not issubclass(kind, tuple(bases)):
        print(f"error: {value} must subclass ns.relay.{bases[0].__name__}", file=sys.stderr)
        _leave(2)

    for name, method in inspect.getmembers(kind, inspect.isfunction):
        if any(hasattr(base, name) for base in [*bases, ns.relay.DpSelector]) and name[0] != "_":
            setattr(kind, name, _ending_on_error(method))
    make = _ending_on_error(kind)
    if is_metric:
        _factories.append(make)
        ns.relay.RegisterMetric(value, make)
    elif issubclass(kind, ns.relay.FloodRule):
        ns.relay.RegisterFloodRule(value, make())
    else:
        ns.relay.RegisterSelector(value, make())


def _ending_on_error(function: Callable[..., Any]) -> Callable[..., Any]:
    """An exception that passes through C++ arrives without its traceback."""

    def call(*arguments: Any) -> Any:
        try:
            return function(*arguments)
        except Exception as error:
            users_part = error.__traceback__ and error.__traceback__.tb_next
            traceback.print_exception(type(error), error, users_part)
            _leave(1)

    return call


def _run(program: str, scratch: Path) -> int:
    command = ns.relay.RunGraphCommand if program == GRAPH_PROGRAM else ns.relay.RunScenarioCommand
    for keys in json.loads((scratch / "calls.json").read_text()):
        for key in CLASS_KEYS:
            _register(keys.get(key, ""), key == "metric")
        arguments = [program, *(f"--{key}={value}" for key, value in keys.items())]
        status: int = command(arguments, _animate) if keys.get("netanim") else command(arguments)
        if status != 0:
            return status
    return 0


def _animate(path: str) -> None:
    _animations.append(ns.AnimationInterface(path))


def _leave(status: int) -> NoReturn:
    # After a failure the simulator still refers to Python objects, so skip the usual tidying up.
    sys.stderr.flush()
    os._exit(status)


if __name__ == "__main__":
    sys.stdout = sys.stderr  # what the user's code prints must not mix with results
    try:
        outcome = _run(sys.argv[1], Path(sys.argv[2]))
    except BaseException:
        traceback.print_exc()
        outcome = 1
    if outcome == 0:
        _animations.clear()  # which completes their files
    _leave(outcome)
