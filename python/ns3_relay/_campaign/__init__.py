# SPDX-License-Identifier: GPL-2.0-only
"""Campaigns: plan the runs, do those that are missing, then tabulate and draw."""
