"""What ten times as many services on one base cost, and ten times as many responses and operations."""

import json
import shutil
import statistics
import subprocess
from collections.abc import Callable
from pathlib import Path

AIM = 12
BASE_ERRORS = 50
OWN_ERRORS = 10

Command = list[str | Path]
Generator = Callable[[Path, int], Command]


def write(path: Path, value: object) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(value, indent=1))


def catalog(slugs: list[str], status: int) -> dict[str, object]:
    return {"errlint": 1, "errors": {slug: {"status": status} for slug in slugs}}


def base_catalog(slugs: list[str]) -> dict[str, object]:
    envelope = {"slug": "code", "fields": {"code": "string"}}
    return {**catalog(slugs, 404), "envelope": envelope, "statuses": {"4XX": {"retryable": False}}}


def response(slugs: list[str]) -> dict[str, object]:
    schema = {"required": ["code"], "properties": {"code": {"type": "string", "enum": slugs}}}
    return {"description": "x", "content": {"application/json": {"schema": schema}}}


def services(folder: Path, count: int) -> Command:
    """Each has ten operations, and ten errors beside the base's. One of them all services have."""
    inherited = [f"common_{index}" for index in range(BASE_ERRORS)]
    write(folder / "company" / "errors.json", base_catalog(inherited))
    for number in range(count):
        own = ["shared", *(f"own_{number}_{index}" for index in range(OWN_ERRORS - 1))]
        service = folder / "services" / f"service{number}"
        write(service / "errors.json", {**catalog(own, 409), "extends": "../../company/errors.json"})
        paths = {}
        for slug in own:
            paths[f"/{slug}"] = {"get": {"responses": {"404": response(inherited), "409": response([slug])}}}
        write(service / "openapi.json", {"openapi": "3.1.0", "paths": paths})
    return ["check", folder]


def responses(folder: Path, count: int) -> Command:
    """All are errors, with an operation for each thousand. One in ten has a status that is not declared."""
    operations = count // 1000
    known = base_catalog(["gone"]) | {"errors": {"gone": {"status": 404}, "locked": {"status": 409}}}
    write(folder / "errors.json", known)
    paths = {f"/p{index}/{{id}}": {"get": {"responses": {"404": response(["gone"])}}} for index in range(operations)}
    write(folder / "openapi.json", {"openapi": "3.1.0", "servers": [{"url": "/v1"}], "paths": paths})
    with open(folder / "log.jsonl", "w") as log:
        for index in range(count):
            status, slug = (409, "locked") if index // operations % 10 == 0 else (404, "gone")
            path = f"/v1/p{index % operations}/{index}"
            print(json.dumps({"method": "GET", "path": path, "status": status, "body": {"code": slug}}), file=log)
    return ["verify", folder / "log.jsonl", "--spec", folder / "openapi.json"]


def assert_checks_everything(command: Command, expected_findings: int) -> None:
    report = json.loads(subprocess.run(command, capture_output=True, check=False).stdout)
    summary = report["summary"]
    if len(report["findings"]) != expected_findings or summary["with_slugs"] != summary["error_responses"]:
        raise SystemExit(f"{command} found {len(report['findings'])} faults, and not {expected_findings}")


def measure_growth(
    errlint: str, folder: Path, once: Callable[[Command], tuple[float, float]], peak: Callable[[Command], float]
) -> None:
    """It replaces `folder`. The two sizes take turns, and the least time of each counts."""
    print("\n| Input | A tenth | The whole | Time ratio | Memory ratio |\n|---|---|---|---|---|")
    cases: list[tuple[str, Generator, int, int]] = [
        ("500 services on one base", services, 500, 15),
        ("A million responses, 1,000 operations", responses, 1_000_000, 3),
    ]
    for name, generate, count, runs in cases:
        shutil.rmtree(folder, ignore_errors=True)
        commands: list[Command] = []
        for size in (count // 10, count):
            commands.append([errlint, *generate(folder / str(size), size), "--format=json"])
            assert_checks_everything(commands[-1], 0 if generate is services else size // 1000)
        tenths, wholes = [], []
        for _ in range(runs):
            # Ten short runs meet as much of the machine's noise as one long one.
            tenths.append(statistics.mean(once(commands[0])[0] for _ in range(10)))
            wholes.append(once(commands[1])[0])
        small, large = min(tenths), min(wholes)
        lean, heavy = (peak(command) for command in commands)
        cells = f"{small * 1000:,.0f} ms, {lean:.0f} MiB | {large * 1000:,.0f} ms, {heavy:.0f} MiB"
        print(f"| {name} | {cells} | {large / small:.1f} | {heavy / lean:.1f} |", flush=True)
        if max(large / small, heavy / lean) > AIM:
            raise SystemExit(f"that misses the aim of {AIM} times the cost")
