# SPDX-License-Identifier: GPL-2.0-only
"""A reader for each format of topology, and the rules that they share."""
