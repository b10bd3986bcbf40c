#!/usr/bin/env python3
"""Measures how often `errlint init --from` reads a real error page rightly.

Each FOLDER has pages and their labels in expected.json. docs/pages.md has the method. It needs PyYAML.
"""

import argparse
import importlib
import json
import shutil
import subprocess
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any

REPOSITORY = Path(__file__).resolve().parent.parent

# PyYAML ships no types.
yaml: Any = importlib.import_module("yaml")


def statuses_of(error: dict[str, Any]) -> list[int]:
    status = error.get("status", [])
    return sorted(status) if isinstance(status, list) else [status]


def codes_of(key: str) -> range:
    if key.endswith("XX"):
        return range(int(key[0]) * 100, int(key[0]) * 100 + 100)
    first, _, last = key.partition("-")
    return range(int(first), int(last or first) + 1)


def retry_answer(error: dict[str, Any], catalog: dict[str, Any]) -> object:
    """The error's own answer, or else that of the narrowest entry for its first status."""
    if "retryable" in error or not statuses_of(error):
        return error.get("retryable")
    policies = {codes_of(str(key)): policy for key, policy in catalog["statuses"].items() if "retryable" in policy}
    covering = [codes for codes in policies if statuses_of(error)[0] in codes]
    return policies[min(covering, key=len)]["retryable"] if covering else None


def differences(catalog: dict[str, Any], label: dict[str, Any]) -> list[str]:
    errors = {str(slug): error or {} for slug, error in catalog["errors"].items()}
    found = [f"+{slug}" for slug in errors if slug not in label["errors"]]
    for slug, statuses in label["errors"].items():
        if slug not in errors:
            found.append(f"-{slug}")
        elif statuses_of(errors[slug]) != sorted(status for status in statuses if status >= 400):
            found.append(f"{slug} has {statuses_of(errors[slug])}, not {statuses}")
    for slug, answer in (label.get("retryable") or {}).items():
        if slug in errors and retry_answer(errors[slug], catalog) != answer:
            found.append(f"{slug} should have retryable: {answer}")
    return found


def judge(errlint: Path, page: Path, label: dict[str, Any]) -> tuple[str, list[str]]:
    """Right, refused or wrong, and why. A page without slugs is right only if it is refused."""
    with tempfile.TemporaryDirectory() as folder:
        # Under its own name, which is a hint at its topic.
        name = Path(label["path"]).stem + page.suffix
        shutil.copy(page, Path(folder) / name)
        command = [str(errlint), "init", "--from", name, "--output", "-"]
        result = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    if result.returncode == 2:
        return ("refused", result.stderr.splitlines()[:1]) if label["errors"] else ("right", [])
    result.check_returncode()
    found = differences(yaml.safe_load(result.stdout), label)
    return ("wrong" if found else "right", found)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", type=Path, nargs="+", metavar="FOLDER")
    parser.add_argument("--errlint", type=Path, default=REPOSITORY / "target" / "release" / "errlint")
    arguments = parser.parse_args()

    for folder in arguments.folders:
        verdicts: Counter[str] = Counter()
        for label in json.loads((folder / "expected.json").read_text()):
            verdict, reasons = judge(arguments.errlint.resolve(), folder / label["file"], label)
            verdicts[verdict] += 1
            if verdict != "right":
                print(f"{verdict}: {label['file']} ({len(reasons)}): {'; '.join(reasons[:8])}")
        print(f"{folder}: {verdicts['right']} right, {verdicts['refused']} refused, {verdicts['wrong']} wrong")


if __name__ == "__main__":
    main()
