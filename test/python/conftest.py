# SPDX-License-Identifier: GPL-2.0-only
import json
import subprocess
import sys
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).parents[2]
EXAMPLES = CHECKOUT / "examples"
COMMAND = [sys.executable, "-m", "ns3_relay"]
# Small enough to take a fraction of a second.
TINY = {"nodes": 6, "degree": 8, "flows": 2, "traffic_start": 5, "duration": 8}
TINY_WORDS = [f"{key}={value}" for key, value in TINY.items()]


def relay(*words, status=0, **options):
    done = subprocess.run([*COMMAND, *map(str, words)], capture_output=True, text=True, **options)
    assert done.returncode == status, done.stderr
    return done


def relay_json(*words):
    return json.loads(relay(*words, "--json").stdout)


def python(*words, **options):
    done = subprocess.run([sys.executable, *words], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done


def without_wall_time(result):
    return {key: value for key, value in result.items() if key not in ("wall_s", "scenario")}


@pytest.fixture(autouse=True)
def _in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
