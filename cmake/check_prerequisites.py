# SPDX-License-Identifier: GPL-2.0-only
"""Says what this machine lacks for `make`, before minutes are spent on finding out."""

import importlib.util
import os
import platform
import shutil
import sys
import sysconfig

needs = {
    "Linux on x86-64, as the ns3 wheel exists for no other; use an ns-3 tree instead": (
        (platform.system(), platform.machine()) == ("Linux", "x86_64")
    ),
    "Python 3.9 to 3.13 (make PYTHON=python3.12)": (3, 9) <= sys.version_info[:2] <= (3, 13),
    "a C++ compiler (apt install g++)": shutil.which(os.environ.get("CXX", "c++").split()[0]),
    "Python's headers (apt install python3-dev)": (
        os.path.exists(os.path.join(sysconfig.get_path("include"), "Python.h"))
    ),
    "Python's venv module (apt install python3-venv)": importlib.util.find_spec("ensurepip"),
}
if missing := [need for need, met in needs.items() if not met]:
    sys.exit("\n  ".join(["make needs:", *missing]))
