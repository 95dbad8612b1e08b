# SPDX-License-Identifier: GPL-2.0-only
"""Runs and compares the relay module's OLSR and AODV variants.

``from ns3_relay import ns`` gives ns-3's cppyy namespace with the module loaded.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._errors import InputError, RunError

if TYPE_CHECKING:
    from ._campaign.api import compare, load, report
    from ._campaign.summary import summarize
    from ._graph import graph_flood, graph_select
    from ._scenario import run

    ns: Any

__all__ = [
    "InputError",
    "RunError",
    "compare",
    "graph_flood",
    "graph_select",
    "load",
    "ns",
    "report",
    "run",
    "summarize",
]

# Loaded at first use: cppyy, pandas and Dask take seconds, and most commands need none of them.
_HOMES = {
    "compare": "._campaign.api",
    "load": "._campaign.api",
    "report": "._campaign.api",
    "summarize": "._campaign.summary",
    "graph_flood": "._graph",
    "graph_select": "._graph",
    "run": "._scenario",
    "ns": "._bindings",
}


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version("ns3-relay")
    if name in _HOMES:
        return getattr(import_module(_HOMES[name], __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
