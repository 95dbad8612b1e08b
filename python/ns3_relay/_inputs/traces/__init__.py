# SPDX-License-Identifier: GPL-2.0-only
"""A reader for each format of movement, and for SUMO's activity file."""
