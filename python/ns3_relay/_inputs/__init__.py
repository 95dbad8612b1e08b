# SPDX-License-Identifier: GPL-2.0-only
"""Readers of files as people save them. The C++ programs get a plain copy of what was read."""
