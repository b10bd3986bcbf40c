"""Times `check` on a glob over 10,000 source files."""

import json
import shutil
import statistics
import subprocess
import time
from pathlib import Path

FILES = 10_000
FILES_IN_A_FOLDER = 20
RUNS = 9
AIM_IN_SECONDS = 1
PATTERN = r"^\s+(?P<slug>[A-Z]\w+) = \((?P<status>\d+),"
OTHER_CODE = 'def find(order_id):\n    """Returns the order."""\n    return ORDERS.get(order_id, None)\n\n\n' * 50


def generate(folder: Path, declaring: int) -> None:
    """Each file has about 4 KB, and the first `declaring` of them declare one error each."""
    shutil.rmtree(folder, ignore_errors=True)
    for index in range(FILES):
        path = folder / "src" / f"package{index // FILES_IN_A_FOLDER}" / f"module{index}.py"
        path.parent.mkdir(parents=True, exist_ok=True)
        declaration = f'class Error(Enum):\n    LOST_{index} = (404, "Lost")\n' if index < declaring else ""
        path.write_text(OTHER_CODE + declaration)
    catalog = {
        "errlint": 1,
        "envelope": "rfc9457",
        "errors": {f"lost_{index}": {"status": 404, "retryable": False} for index in range(declaring)},
        "sources": [{"files": "src/**/*.py", "pattern": PATTERN, "case": "snake_case"}],
    }
    (folder / "errors.json").write_text(json.dumps(catalog, indent=1))


def seconds_for_check(errlint: str, folder: Path) -> float:
    start = time.perf_counter()
    ran = subprocess.run([errlint, "check", folder / "errors.json", "--format=json"], capture_output=True, check=True)
    seconds = time.perf_counter() - start
    report = json.loads(ran.stdout)
    if report["findings"] or report["summary"]["sources"] != FILES:
        raise SystemExit(f"expected {FILES} sources and no findings: {report['summary']}")
    return seconds


def measure_glob(errlint: str, folder: Path) -> None:
    """It replaces `folder`."""
    print("\n| Files | Errors declared | Time |\n|---|---|---|")
    for declaring in (100, FILES):
        generate(folder, declaring)
        seconds = statistics.median(seconds_for_check(errlint, folder) for _ in range(RUNS))
        print(f"| {FILES:,} | {declaring:,} | {seconds * 1000:,.0f} ms |", flush=True)
        if seconds >= AIM_IN_SECONDS:
            raise SystemExit(f"that misses the aim of {AIM_IN_SECONDS} s")
