# SPDX-License-Identifier: GPL-2.0-only
import os
import sys

# With the working folder on the path, a user's selectors.py would replace Python's own.
if sys.path[0] == os.getcwd():
    del sys.path[0]

from ._cli import main

sys.exit(main())
