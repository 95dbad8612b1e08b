# SPDX-License-Identifier: GPL-2.0-only
import re
import subprocess
import textwrap
from pathlib import Path

import pytest
from conftest import CHECKOUT

import ns3_relay

MANUAL = "\n".join(path.read_text() for path in sorted((CHECKOUT / "doc").glob("*.rst")))


def test_code_is_taken_from_the_examples():
    blocks = re.findall(r"code-block:: (?:cpp|python)\n(.*)\n\n((?:   .*\n|\n)+)", MANUAL)
    assert len(blocks) >= 5
    for caption, code in blocks:
        example = (CHECKOUT / caption.partition(":caption: ")[2]).read_text()
        assert " ".join(textwrap.dedent(code).split()) in " ".join(example.split())


@pytest.mark.parametrize(
    "kind", ["OlsrRoutingProtocol", "AodvRoutingProtocol", "FloodService", "EtxMetric"]
)
def test_every_attribute_is_described(kind):
    program = Path(ns3_relay.__file__).with_name("relay-scenario")
    listing = subprocess.check_output([program, f"--PrintAttributes=ns3::relay::{kind}"], text=True)
    names = re.findall(r"--ns3::relay::\w+::(\w+)=", listing)
    assert names
    assert [name for name in names if f"``{name}``" not in MANUAL] == []
