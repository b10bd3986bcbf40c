#!/usr/bin/env python3
"""The benchmark. It needs Node, GNU time and about ten minutes, and prints the tables of docs/performance.md."""

import argparse
from pathlib import Path

import company
import editor
import measure
import peers
import scaling
import sources

PARTS = ["peers", "formats", "scaling", "company", "sources", "editor"]

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("specs", nargs="*", type=Path, help="further specs to run all three tools on")
parser.add_argument("--only", choices=PARTS, action="append")
parser.add_argument("--editor-spec", type=Path, help="the spec to edit; its catalog must lie beside it")
arguments = parser.parse_args()
parts = arguments.only or PARTS

measure.build()
if "peers" in parts:
    peers.compare([*peers.install(), *(spec.resolve() for spec in arguments.specs)])
if "formats" in parts:
    peers.formats(peers.install()[0])
if "scaling" in parts:
    scaling.measure_all()
if "company" in parts:
    company.measure_growth(measure.ERRLINT, measure.WORK / "company", measure.once, measure.peak)
if "sources" in parts:
    sources.measure_glob(measure.ERRLINT, measure.WORK / "sources")
if "editor" in parts:
    editor.measure_edits(arguments.editor_spec or measure.REPOSITORY / "fixtures/nested-retryable/clean/openapi.yaml")
