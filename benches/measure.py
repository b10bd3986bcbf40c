"""Runs whole processes, and measures their time and peak memory."""

import os
import statistics
import subprocess
import time
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parent.parent
WORK = REPOSITORY / "target" / "bench"
ERRLINT = os.environ.get("ERRLINT", str(REPOSITORY / "target" / "release" / "errlint"))
ENVIRONMENT = {**os.environ, "REDOCLY_TELEMETRY": "off", "REDOCLY_SUPPRESS_UPDATE_NOTICE": "true"}


def build():
    WORK.mkdir(parents=True, exist_ok=True)
    if "ERRLINT" not in os.environ:
        subprocess.run(["cargo", "build", "--release", "--locked", "--bins", "--examples"], cwd=REPOSITORY, check=True)


def once(command):
    """Seconds on the clock and on the processors. The report goes to a file, as it would in CI."""
    with open(WORK / "stdout", "wb") as out, open(WORK / "stderr", "wb") as err:
        streams = [(os.POSIX_SPAWN_DUP2, out.fileno(), 1), (os.POSIX_SPAWN_DUP2, err.fileno(), 2)]
        start = time.perf_counter()
        process = os.posix_spawnp(str(command[0]), [str(word) for word in command], ENVIRONMENT, file_actions=streams)
        _, status, usage = os.wait4(process, 0)
        seconds = time.perf_counter() - start
    if os.waitstatus_to_exitcode(status) not in (0, 1):
        raise SystemExit(f"{command} failed: {(WORK / 'stderr').read_text()[:2000]}")
    return seconds, usage.ru_utime + usage.ru_stime


def median(command, runs=9):
    return statistics.median(once(command)[0] for _ in range(runs))


def peak(command):
    """In MiB. It goes through GNU time, because a child of Python would inherit Python's own peak."""
    once(["time", "--quiet", "--format=%M", f"--output={WORK / 'peak'}", *command])
    return int((WORK / "peak").read_text()) / 1024


def table(header, rows):
    print(f"\n| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)


def ms(seconds):
    return f"{seconds * 1000:,.1f} ms" if seconds < 0.1 else f"{seconds * 1000:,.0f} ms"
