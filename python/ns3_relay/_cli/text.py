# SPDX-License-Identifier: GPL-2.0-only
"""Results as a terminal shows them."""

from __future__ import annotations

from collections.abc import Iterable

from .._job import Result


def _columns(rows: Iterable[tuple[str, str]], indent: str = "") -> str:
    listed = list(rows)
    width = max((len(name) for name, _ in listed), default=0)
    return "\n".join(f"{indent}{name:{width}}  {value}".rstrip() for name, value in listed)


def _number(value: float | None, unit: str = "", factor: float = 1) -> str:
    return "-" if value is None else f"{value * factor:.2f}{unit}"


def of_run(result: Result) -> str:
    scenario = result["scenario"]
    ratio = _number(result["delivery_ratio"], "%", 100)
    mean, tail = (_number(result[name], " ms", 1e3) for name in ("delay_mean_s", "delay_p95_s"))
    drops = ", ".join(f"{cause} {count}" for cause, count in result["drops"].items() if count)
    rows = [
        ("scenario", "{protocol}, {nodes} nodes, {duration} s, seed {seed}".format(**scenario)),
        ("delivered", f"{result['delivered']} of {result['offered']} offered ({ratio})"),
        ("not delivered", drops or "none"),
        ("delay", f"mean {mean}, 95th percentile {tail}"),
        ("hops", _number(result["hops_mean"])),
        ("goodput", _number(result["goodput_bps"], " kb/s", 1e-3)),
        ("control", f"{result['control_packets']} packets, {result['control_bytes']} bytes"),
        *(
            (
                f"  {kind}",
                "{originated} originated, {relayed} relayed, {bytes} bytes".format(**sent),
            )
            for kind, sent in result["control"].items()
        ),
        *((name, _number(value)) for name, value in result.get("convergence", {}).items()),
        ("wall time", _number(result["wall_s"], " s")),
    ]
    if "nodes" in result:
        rows.append(("node states", "shown with --json"))
    return _columns(rows)


def of_sets(result: Result) -> str:
    lines = [
        f"{node}: {' '.join(chosen)}".rstrip() for node, chosen in result.get("sets", {}).items()
    ]
    summary = (
        "{selector} on {node_count} nodes of mean degree {mean_degree:.2f} ({metric}): "
        "mean set size {mean_size:.2f}"
    )
    return "\n".join([*lines, summary.format(**result)])


def of_flood(result: Result) -> str:
    return _columns(
        [
            ("transmitters", f"{len(result['transmitters'])}: {' '.join(result['transmitters'])}"),
            ("reached", f"{len(result['reached'])} of {result['node_count']} nodes"),
            ("last first copy", f"slot {result['completion_slot']}"),
            ("last transmission", f"slot {result['last_slot']}"),
            ("duplicates", str(result["duplicates"])),
        ]
    )


def _key_row(name: str, key: Result) -> tuple[str, str]:
    default = "" if key["default"] in (None, "") else f"={str(key['default']).lower()}"
    unit = f" [{key['unit']}]" if key.get("unit") else ""
    choices = f": {', '.join(key['choices'])}" if key.get("choices") and name != "protocol" else ""
    return name + default, key["help"] + unit + choices


def of_catalog(catalog: Result) -> str:
    sections = {
        "Protocols": catalog["protocols"].items(),
        "Selectors (or file.py:Class)": catalog["selectors"].items(),
        "Flooding rules, for graph studies and the flood service": catalog["rules"].items(),
        "Metrics (or file.py:Class)": catalog["metrics"].items(),
        "Scenario keys, with defaults and units": [
            *(_key_row(name, key) for name, key in catalog["keys"].items()),
            ("ns3::Type::Attribute", "any ns-3 attribute default"),
        ],
        "Campaign keys": catalog["campaign_keys"].items(),
    }
    return "\n\n".join(f"{title}\n{_columns(rows, '  ')}" for title, rows in sections.items())
