#!/usr/bin/env python3
"""Draws docs/check.svg from what errlint prints on a terminal. Run it after `cargo build`."""

import os
import pty
import re
import shutil
import tempfile
from html import escape
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parent.parent
ARGUMENTS = ["check", "--select", "status"]
COLOURS = {"31": "#ff7b72", "33": "#e3b341", "35": "#d2a8ff", "36": "#79c0ff"}
CELL, LINE = 8.4, 17

# The fixture's comments mark its faults for the tests, and would only puzzle a reader.
copy = tempfile.TemporaryDirectory()
os.chdir(shutil.copytree(REPOSITORY / "fixtures/nested-by-status/drifted", copy.name, dirs_exist_ok=True))
for file in Path().rglob("*.yaml"):
    file.write_text(re.sub(r"  # planted.*", "", file.read_text()))
child, terminal = pty.fork()
if child == 0:
    os.execve(REPOSITORY / "target/debug/errlint", ["errlint", *ARGUMENTS], {"TERM": "xterm"})
output = b""
try:
    while chunk := os.read(terminal, 4096):
        output += chunk
except OSError:  # Linux ends a terminal's output this way.
    pass

lines = [f"$ errlint {' '.join(ARGUMENTS)}", *output.decode().splitlines()]
texts, width = [], 0
for row, line in enumerate(lines):
    column, codes = 0, []
    for index, part in enumerate(re.split(r"\x1b\[([\d;]*)m", line)):
        if index % 2:
            codes = [] if part in ("", "0") else codes + part.split(";")
        elif part:
            colour = next((COLOURS[code] for code in codes if code in COLOURS), "#8b949e" if "2" in codes else "#e6edf3")
            bold = ' font-weight="bold"' if "1" in codes else ""
            place = f'x="{16 + column * CELL:.1f}" y="{26 + row * LINE}" textLength="{len(part) * CELL:.1f}"'
            texts.append(f'<text {place} fill="{colour}"{bold}>{escape(part).replace(" ", "&#160;")}</text>')
            column += len(part)
    width = max(width, column)

size = f'width="{32 + width * CELL:.0f}" height="{24 + len(lines) * LINE}"'
font = 'font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="14"'
picture = [f'<svg xmlns="http://www.w3.org/2000/svg" {size} {font}>', f'<rect {size} rx="8" fill="#14171c"/>', *texts, "</svg>\n"]
(REPOSITORY / "docs/check.svg").write_text("\n".join(picture))
