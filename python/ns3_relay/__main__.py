# SPDX-License-Identifier: GPL-2.0-only
import sys

from ._cli import main

sys.exit(main())
