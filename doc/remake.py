# SPDX-License-Identifier: GPL-2.0-only
"""Remakes the manual's measured tables and pictures from the campaign files.

    python doc/remake.py [STUDY ...] [key=value ...]

Runs are stored, so the same command goes on where it stopped, as long as the build is the same.
A table NAME is doc/tables/NAME.csv. In the README it also fills the lines between
<!-- table NAME --> and <!-- end -->.
"""

from __future__ import annotations

import argparse
import json
import os
import re
import runpy
import subprocess
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Union

import matplotlib
import numpy as np
import pandas as pd

import ns3_relay
from ns3_relay import InputError, RunError
from ns3_relay._campaign import headlines, plot
from ns3_relay._campaign.build import identify
from ns3_relay._campaign.labels import drawn_keys, label_text, swept_keys
from ns3_relay._cli import PAPERS
from ns3_relay._errors import unknown
from ns3_relay._inputs.settings import parse_assignments
from ns3_relay._job import GRAPH_PROGRAM, SCENARIO_PROGRAM
from ns3_relay._papers import reproduce
from ns3_relay._papers.workbench import Workbench

CHECKOUT = Path(__file__).resolve().parents[1]
EXAMPLES = CHECKOUT / "examples"
BENCH = CHECKOUT / "test/bench"
PLAIN_OF = {"olsr-tuned": "olsr", "aodv-tuned": "aodv"}
OURS = [*PLAIN_OF.values(), *PLAIN_OF]
HEADINGS = {**headlines.MAIN, **headlines.AIRTIME, **headlines.PATHS}
HEADINGS["rreqs"] = ("RREQs sent", 1)
COST = ("airtime_per_delivered_s", "delay_mean_s")
CONTROL = ("control_bytes", "control_airtime_s")
PAPERS_PICTURES = {"qayyum": "fig6", "nguyen": "fig2", "moraru": "fig6"}
SPEEDS = {
    "speed-fast": ("ns-2", "ns-2-900", "regimes", "olsr-200", "fast-disk", "fast-fading"),
    "speed-wifi": ("aodv-1000", "frame", "selection"),
}

Cells = dict[str, object]
Made = Iterator[tuple[str, Union[list[Cells], bytes]]]  # tables and pictures, by name


@contextmanager
def timed(name: str) -> Iterator[None]:
    start = sum(os.times()[:4])
    yield
    print(f"{name}: {sum(os.times()[:4]) - start:.0f} s of CPU time", flush=True)


@dataclass
class Lab:
    out: Path
    jobs: int | None
    keys: Mapping[str, Any]  # override those of every campaign file

    def folder(self, name: str, radio: str) -> Path:
        return self.out / f"{name}-{radio}"

    def run(self, name: str, radio: str, **changes: object) -> pd.DataFrame:
        keys: Any = {"radio": radio, **changes, **self.keys}
        out = self.folder(name, radio)
        with timed(f"  {name}.toml on {keys['radio']}"):
            runs = ns3_relay.compare(
                EXAMPLES / f"{name}.toml", out=out, jobs=self.jobs, figures=False, **keys
            )
        if (runs["status"] != "done").any():
            raise RunError(f"some runs of {name}.toml failed; see {out / 'report.html'}")
        return runs.copy()

    def draw(self, name: str, radio: str, columns: Sequence[str] = ()) -> bytes:
        """Without columns, draws a sample's kinds of network."""
        folder = self.folder(name, radio)
        runs = plot.read_runs(folder)
        with matplotlib.rc_context(plot.STYLE):
            figure = (
                plot.draw(runs, plot.Layout(runs), columns)
                if columns
                else plot.draw_kinds(
                    runs, plot.Layout(runs), plot.read_table(folder / "sample_kinds.csv")
                )
            )
            assert figure
            return next(plot.to_files(name, figure))[1]


def cell(values: pd.Series[float], sign: str = "") -> str:
    if not values.count():
        return ""
    text = headlines.interval_text(values.mean(), plot.half_width(values), sign)
    count = "" if values.count() == len(values) else f" ({values.count()})"
    return text.replace("-", "\u2212") + count


def code(name: object) -> str:
    return f"``{name}``" + (" (knows the true links)" if name == "oracle" else "")


def split(runs: pd.DataFrame, key: str = "protocol") -> dict[Any, pd.DataFrame]:
    """Each part is indexed by seed, so that arithmetic between two of them is paired."""
    return {name: part.set_index("seed") for name, part in runs.groupby(key, sort=False)}


def gain(runs: pd.DataFrame, base: pd.DataFrame) -> pd.Series[float]:
    return 100 * (runs["delivery_ratio"] - base["delivery_ratio"])


def gain_cell(runs: pd.DataFrame, base: pd.DataFrame | None) -> str:
    return "" if base is None or base is runs else cell(gain(runs, base), "+")


def times(runs: pd.DataFrame, base: pd.DataFrame, column: str) -> float:
    """Returns the geometric mean of the paired ratios, which no one network can dominate."""
    ratios = (runs[column] / base[column]).replace([0, np.inf], np.nan)
    return float(np.exp(np.log(ratios).mean()))


def means(runs: pd.DataFrame, *columns: str) -> Cells:
    return {HEADINGS[name][0]: cell(runs[name] * HEADINGS[name][1]) for name in columns}


def origin(runs: pd.DataFrame) -> Cells:
    return {"Networks" if "sample" in runs else "Seeds": len(runs), "Radio": runs["radio"].iloc[0]}


def kinds(runs: pd.DataFrame, keys: Sequence[str]) -> Iterator[tuple[str, pd.DataFrame]]:
    for key in keys:
        for value, part in runs.groupby(key):
            yield code(f"{key}={label_text(value)}"), part


def comparison(lab: Lab, name: str, radio: str, columns: Sequence[str]) -> Made:
    runs = lab.run(name, radio)
    runs["rreqs"] = runs.filter(["rreq_originated", "rreq_relayed"]).sum(axis="columns")
    partners = runs.drop_duplicates("run").set_index("run").loc[runs["baseline_run"]]
    runs["gain"] = gain(runs, partners.set_axis(runs.index))
    keys = headlines.telling_keys(runs, swept_keys(runs))
    table = []
    for labels, own in runs.groupby(keys, sort=False, dropna=False):
        is_baseline = own["run"].equals(own["baseline_run"])
        row: Cells = {
            key: "" if pd.isna(v) else code(label_text(v)) for key, v in zip(keys, labels)
        }
        row |= means(own, "delivery_ratio")
        row["Paired difference"] = "" if is_baseline else cell(own["gain"], "+")
        table.append(row | means(own, *columns) | origin(own))
    yield name, table


def demo(lab: Lab) -> Made:
    yield from comparison(lab, "demo", "wifi", ("control_bytes", *COST, "duplicates", "hops_mean"))
    yield "demo", lab.draw("demo", "wifi", ("delivery_ratio", "delivery_ratio_diff", *COST))


def sample(lab: Lab) -> Made:
    runs = lab.run("sampled", "wifi")
    yield from sample_tables(runs)
    yield "sample", lab.draw("sampled", "wifi")


def sample_tables(runs: pd.DataFrame) -> Made:
    of = split(runs)
    whole = [
        {"Protocol": code(name), **means(own, "delivery_ratio")}
        | {"From plain": gain_cell(own, of.get(PLAIN_OF.get(name)))}
        | {"From ``oracle``": gain_cell(own, of["oracle"])}
        | {"Networks under 90%": int((own["delivery_ratio"] < 0.9).sum())}
        | means(own, *COST, "duplicate_ratio")
        | origin(own)
        for name, own in of.items()
    ]
    yield "sample", whole
    left_out = ("From ``oracle``", "Networks under 90%", HEADINGS["delay_mean_s"][0])
    yield "headline", [{key: row[key] for key in row if key not in left_out} for row in whole]
    by_kind = []
    for kind, part in kinds(runs, drawn_keys(runs)):
        here = split(part)
        row: Cells = {
            "Kind": kind,
            "``oracle``": f"{100 * here['oracle'].delivery_ratio.mean():.1f}",
        }
        for tuned, plain in PLAIN_OF.items():
            row[code(tuned)] = f"{100 * here[tuned].delivery_ratio.mean():.1f}"
            row[f"From {code(plain)}"] = gain_cell(here[tuned], here[plain])
        by_kind.append(row | origin(here["oracle"]))
    yield "sample-kinds", by_kind
    yield (
        "sample-targets",
        [
            {"Protocol": code(tuned), "Target": target, "Measured": measured}
            | {"Met": "yes" if is_met else "no", **origin(of[tuned])}
            for tuned, plain in PLAIN_OF.items()
            for target, measured, is_met in targets(runs, tuned, plain)
        ],
    )


def targets(runs: pd.DataFrame, tuned: str, plain: str) -> Iterator[tuple[str, str, bool]]:
    ours, base, oracle = (split(runs)[name] for name in (tuned, plain, "oracle"))
    gap = gain(ours, oracle)
    yield "Delivery at most 4 points below ``oracle``'s", cell(gap, "+"), gap.mean() >= -4

    gains = {
        kind: gain(split(part)[tuned], split(part)[plain])
        for kind, part in kinds(runs, ("channel", "speed", "shape", "load"))
    }
    kind, least = min(gains.items(), key=lambda item: item[1].mean())
    target = "Below plain on no channel, speed, shape or load"
    yield target, f"{cell(least, '+')} at the least, with {kind}", least.mean() >= 0

    typical = times(ours, base, "airtime_per_delivered_s")
    ours_each, base_each = (one["airtime_s"].sum() / one["delivered"].sum() for one in (ours, base))
    measured = f"{typical:.2f} times; {ours_each / base_each:.2f} over all packets together"
    yield (
        "No more airtime per delivery than plain",
        measured,
        typical <= 1 and ours_each <= base_each,
    )

    share = 100 * ours["duplicates"].sum() / ours["delivered"].sum()
    yield "Duplicates under 0.5% of all packets delivered", f"{share:.2f}%", share < 0.5


def agreement(lab: Lab) -> Made:
    """Plain protocols vary so much under fading that the file's own sample is too small."""
    run = partial(lab.run, "sampled", protocol=OURS, baseline="olsr", sample=150)
    return agreement_tables(run("wifi"), run("fast"))


def agreement_tables(wifi: pd.DataFrame, fast: pd.DataFrame) -> Made:
    def compared(networks: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame, pd.DataFrame]]:
        slow, quick = split(networks), split(fast[fast["seed"].isin(networks["seed"])])
        for tuned, plain in PLAIN_OF.items():
            yield from ((name, slow[name], quick[name]) for name in (plain, tuned))

    radios = f"{fast['radio'].iloc[0]} against {wifi['radio'].iloc[0]}"
    table = []
    for rates, networks in sorted(split(wifi, "rates").items(), reverse=True):
        errors = {}
        for name, slow, quick in compared(networks.reset_index()):
            errors[name] = gain(quick, slow)
            of_gain = cell(errors[name] - errors[PLAIN_OF[name]], "+") if name in PLAIN_OF else ""
            delay = (quick["delay_mean_s"] / slow["delay_mean_s"]).median()
            table.append(
                {"Rates": rates, "Protocol": code(name), **means(slow, "delivery_ratio")}
                | {"Fast less Wi-Fi": cell(errors[name], "+"), "The same for the gain": of_gain}
                | {"Control traffic, times": f"{times(quick, slow, 'control_bytes'):.2f}"}
                | {"Delay, median times": f"{delay:.2f}", **origin(slow), "Radio": radios}
            )
    yield "agreement", table
    yield (
        "agreement-kinds",
        [
            {"Kind": kind}
            | {code(name): gain_cell(quick, slow) for name, slow, quick in compared(part)}
            | {"Networks": part["seed"].nunique(), "Radio": radios}
            for kind, part in kinds(
                wifi[wifi["rates"] == "constant"], ("channel", "load", "standard")
            )
        ],
    )


def regimes(lab: Lab) -> Made:
    names = sorted(path.stem for path in EXAMPLES.glob("regime-*.toml"))
    return regime_tables({name.removeprefix("regime-"): lab.run(name, "fast") for name in names})


def regime_tables(campaigns: Mapping[str, pd.DataFrame]) -> Made:
    """A variant that has its protocol's name is that protocol. Any other is a change of it."""
    tables: dict[str, list[Cells]] = {}
    for regime, runs in campaigns.items():
        of = split(runs, "variant" if "variant" in runs else "protocol")
        for name, own in of.items():
            protocol = own["protocol"].iloc[0]
            family = protocol.partition("-")[0]
            row: Cells
            if name == protocol:
                table, base = "regimes", of.get(family)
                row = {"Regime": code(regime), "Protocol": code(name)}
                row |= means(own, "delivery_ratio") | {"From plain": gain_cell(own, base)}
                delay = f"{1e3 * own['delay_mean_s'].mean():.0f}"
            elif protocol in of:
                table = f"ingredients-{family}" if protocol in PLAIN_OF else "options"
                base = of[protocol]
                row = {"Change": name, "Of": code(protocol), "Regime": code(regime)}
                row["Delivery (points)"] = gain_cell(own, base)
                delay = " to ".join(
                    f"{1e3 * one['delay_mean_s'].mean():.0f}" for one in (base, own)
                )
            else:
                raise InputError(f"regime-{regime}.toml needs a variant {protocol!r} for {name!r}")
            for column in ("airtime_per_delivered_s", "control_airtime_s"):
                ratio = "" if base is None or base is own else f"{times(own, base, column):.2f}"
                row[HEADINGS[column][0].partition(" (")[0] + ", times"] = ratio
            tables.setdefault(table, []).append(row | {"Delay (ms)": delay} | origin(own))
    yield from tables.items()


def gallery(lab: Lab) -> Made:
    table = []
    for path in sorted(EXAMPLES.glob("gallery/*.toml")):
        runs = lab.run(f"gallery/{path.stem}", "fast")
        keys = ["variant"] if "variant" in runs else swept_keys(runs)
        by_run = runs.drop_duplicates("run").set_index("run")
        for labels, own in runs[runs["run"] != runs["baseline_run"]].groupby(keys, sort=False):
            plain = by_run.loc[own["baseline_run"]].set_axis(own.index)
            setting = [
                f"{k}={label_text(v)}"
                for k, v in zip(keys, labels)
                if k not in ("extension", "protocol")
            ]
            row: Cells = {"Example": code(path.stem), "Setting": " ".join(map(code, setting))}
            for column in ("delivery_ratio", "control_bytes"):
                heading, factor = HEADINGS[column]
                change = cell(factor * (own[column] - plain[column]), "+")
                row[heading] = f"{factor * plain[column].mean():.1f}, {change}"
            table.append(row | origin(own))
    yield "gallery", table


def broch(lab: Lab) -> Made:
    runs = lab.run("broch", "fast", protocol=OURS, pause=[0, 300, 900], runs=3)
    yield "broch", broch_table(runs)


def broch_table(runs: pd.DataFrame) -> list[Cells]:
    def in_paper(protocol: str, pause: float) -> str:
        if protocol == "aodv":
            return "over 95"
        return "DSDV: about 70" if (protocol, pause) == ("olsr", 0) else ""

    return [
        {"Protocol": code(name), "Pause (s)": label_text(pause), **means(own, "delivery_ratio")}
        | {"The paper's (%)": in_paper(name, pause)}
        | means(own, "control_packets", "airtime_per_delivered_s")
        | origin(own)
        for name, of_protocol in sorted(split(runs).items())
        for pause, own in sorted(split(of_protocol.reset_index(), "pause").items())
    ]


def saturation(lab: Lab) -> Made:
    study = runpy.run_path(str(BENCH / "saturation.py"))
    lab.out.mkdir(parents=True, exist_ok=True)
    rows = {
        radio: partial(study["measured_bps"], radio, seconds=4, folder=lab.out)
        for radio in ("fast", "wifi")
    }
    table: list[Cells] = [
        {"Radio": radio, **{f"{n} stations": f"{bps(n) / 1e6:.2f}" for n in (2, 5, 10, 20, 30)}}
        for radio, bps in {**rows, "Bianchi's formula": study["bianchi_bps"]}.items()
    ]
    yield "saturation", table


def build_name() -> str:
    return "".join(identify(program).digest[:6] for program in (GRAPH_PROGRAM, SCENARIO_PROGRAM))


def speed(lab: Lab, name: str, benchmarks: Sequence[str]) -> Made:
    """Each benchmark is run once for each build."""
    words = [f"{key}={value}" for key, value in lab.keys.items()]
    folder = lab.out / "-".join(["bench", build_name(), *words])
    folder.mkdir(parents=True, exist_ok=True)
    table: list[Cells] = []
    for benchmark in benchmarks:
        stored = folder / f"{benchmark}.jsonl"
        if not stored.exists():
            command = [sys.executable, str(BENCH / "bench.py"), benchmark, *words, "--json"]
            done = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False)
            if done.returncode or not done.stdout:
                raise RunError(f"the benchmark {benchmark} could not be run")
            stored.write_text(done.stdout)
        for i, row in enumerate(map(json.loads, stored.read_text().splitlines())):
            table.append(
                {"Benchmark": "" if i else code(benchmark), "Row": code(row["label"])}
                | {"Radio": row["radio"], "Seconds": f"{row['seconds']:.1f}"}
                | {"MB": f"{row['megabytes']:.0f}", "Speed, times": f"{row['gain']:.2f}"}
                | {"Remark": row["remark"]}
            )
    yield name, table


def paper(lab: Lab, name: str) -> Made:
    """Studies on graphs are not stored one by one, so a paper is done once for each build."""
    radio = lab.keys.get("radio", "fast")
    is_quick = bool(lab.keys.keys() - {"radio"})
    out = lab.out / f"papers-{build_name()}-{radio}{'-quick' if is_quick else ''}"
    if not (out / name / "claims.csv").exists():
        reproduce([name], Workbench(out, is_quick, lab.jobs, radio=radio))
    claims = pd.read_csv(out / name / "claims.csv", dtype={"paper_value": str})
    yield (
        name,
        [
            {"Claim": claim["claim"], "Paper": claim["paper_value"], "Test": claim["test"]}
            | {"Ours": headlines.interval_text(claim["ours"], claim["ci95"]).replace("-", "\u2212")}
            | {
                "Verdict": claim["verdict"] + (" (reduced)" if is_quick else ""),
                "Radio": claim["radio"],
            }
            for claim in claims.to_dict("records")
        ],
    )
    if name in PAPERS_PICTURES:
        yield name, (out / name / f"{PAPERS_PICTURES[name]}.png").read_bytes()


def compared_on(name: str, radio: str, *columns: str) -> dict[str, Callable[[Lab], Made]]:
    return {name: partial(comparison, name=name, radio=radio, columns=columns)}


STUDIES: dict[str, Callable[[Lab], Made]] = {
    "demo": demo,
    "sample": sample,
    "agreement": agreement,
    "regimes": regimes,
    "gallery": gallery,
    "broch": broch,
    "saturation": saturation,
    **compared_on("olsr-mobility", "wifi", *CONTROL, "control_packets"),
    **compared_on("olsr-sizes", "wifi", "control_bytes"),
    **compared_on("aodv-dense", "wifi", *CONTROL, "rreqs"),
    **compared_on("olsr-fading", "fast", "control_bytes", "hops_mean", *COST),
    **compared_on("aodv-pruning", "fast", *CONTROL, "delay_mean_s"),
    **{name: partial(paper, name=name) for name in PAPERS},
    **{name: partial(speed, name=name, benchmarks=parts) for name, parts in SPEEDS.items()},
}


def write(root: Path, name: str, content: list[Cells] | bytes) -> None:
    is_picture = isinstance(content, bytes)
    path = root / "doc" / (f"figures/relay-{name}.png" if is_picture else f"tables/{name}.csv")
    path.parent.mkdir(parents=True, exist_ok=True)
    if isinstance(content, bytes):
        path.write_bytes(content)
        return
    table = pd.DataFrame(content).astype(str)
    table.to_csv(path, index=False, lineterminator="\n")
    if (readme := root / "README.md").exists():
        rows = [list(table.columns), ["---"] * len(table.columns), *table.to_numpy().tolist()]
        text = "".join(f"| {' | '.join(row)} |\n" for row in rows).replace("``", "`")
        place = rf"(?s)(<!-- table {re.escape(name)} -->\n).*?(<!-- end -->)"
        filled = re.sub(place, lambda m: f"{m[1]}\n{text}\n{m[2]}", readme.read_text("utf-8"))
        readme.write_text(filled, "utf-8")


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    about = f"all by default: {', '.join(STUDIES)}\nkeys override the files', and reduce the papers"
    parser.add_argument("words", nargs="*", metavar="STUDY or key=value", help=about)
    parser.add_argument(
        "--out", type=Path, default=CHECKOUT / "results/manual", help="for the runs"
    )
    parser.add_argument("--into", type=Path, default=CHECKOUT, help="holds doc/ and README.md")
    parser.add_argument("--jobs", type=int, help="runs at once; default: cores")
    options = parser.parse_intermixed_args(arguments)
    names = [word for word in options.words if "=" not in word]
    keys = parse_assignments([word for word in options.words if "=" in word], lists=False)
    for name in set(names) - set(STUDIES):
        raise InputError(unknown("study", name, STUDIES))
    for name in names or STUDIES:
        with timed(name):
            for made in STUDIES[name](Lab(options.out, options.jobs, keys)):
                write(options.into, *made)


if __name__ == "__main__":
    try:
        main()
    except (InputError, RunError) as error:
        sys.exit(f"error: {error}")
