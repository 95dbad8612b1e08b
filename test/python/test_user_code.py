# SPDX-License-Identifier: GPL-2.0-only
"""Whatever a user's Python code reads either counts in a run's key or is refused."""

import subprocess
import sys
from pathlib import Path

import pytest

from ns3_relay._inputs.settings import Setting
from ns3_relay._job import Job, attach
from ns3_relay._scratch import Scratch

# Runs the copy as a campaign does, but without ns-3, which takes seconds to load.
RUN_SEALED = """
import os, runpy, sys
from ns3_relay._seal import seal
seal(sys.argv[1], lambda message: (print(message, flush=True), os._exit(2)))
runpy.run_path(sys.argv[2])
"""


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text)


def attached(code):
    write("own/code.py", f"import os, sys\nfrom pathlib import Path\n{code}\nclass A: ...\n")
    return attach("selector", "own/code.py:A", Setting([]))


@pytest.mark.parametrize(
    ("code", "file"),
    [
        ("import params", "own/params.py"),
        ("import params", "params.py"),
        ("from tools import params", "tools/params.py"),
        ("import importlib; importlib.import_module('params')", "own/params.py"),
        ("sys.path.append('lib'); import params", "lib/params.py"),
        ("open('table.csv')", "table.csv"),
        ("Path(__file__).parent.parent / 'own' / 'table.csv'", "own/table.csv"),
        ("Path(__file__).parent / 'data' / 'table.csv'", "own/data/table.csv"),
        ("Path(__file__).with_name(f'table{len(os.sep)}.csv')", "own/table1.csv"),
    ],
)
def test_a_file_that_the_code_names_counts(code, file):
    digests = []
    for text, unrelated in (("KEEP = 0", ""), ("KEEP = 0", "edited"), ("KEEP = 9", "edited")):
        write(file, text)
        write("own/notes.txt", unrelated)
        digests.append(attached(code).digest)
    assert digests[0] == digests[1] != digests[2]


@pytest.mark.parametrize(
    ("code", "said"),
    [
        ("print(Path(__file__).with_name('a.txt').read_text()); import decimal", "as planned"),
        ("open('log', 'w').write('own'); print(open('log').read())", "own"),
        ("Path(__file__).with_name('a' + '.txt').read_text()", "own/a.txt without naming it"),
        ("sys.path.append(os.getcwd()); exec('import b')", "b.py without naming it"),
        ("list(Path(__file__).parent.glob('*.txt'))", "lists the folder"),
        ("open('own/a.txt')", "has changed since"),
    ],
)
def test_any_other_is_refused(code, said):
    write("own/a.txt", "as planned")
    write("b.py", "")
    job = Job("relay-scenario", {}, {"selector": attached(code)}, sealed=True)
    scratch = Scratch("scratch")
    copy = scratch.unpack(job)["selector"].removesuffix(":A")
    write("own/a.txt", "edited meanwhile")
    command = [sys.executable, "-c", RUN_SEALED, scratch.folder / "code", copy]
    assert said in subprocess.run(command, capture_output=True, text=True).stdout
