# SPDX-License-Identifier: GPL-2.0-only
"""Builds the manual on its own. In ns-3's model library, ns-3's settings apply instead."""

project = "relay"
root_doc = "relay"
html_title = "relay: MANET routing for ns-3"
html_show_copyright = False
nitpicky = True
