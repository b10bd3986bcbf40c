"""What ten times as much costs, on generated specs and recordings."""

import json
import shutil

from measure import ERRLINT, WORK, median, ms, once, peak, table

FOLDER = WORK / "generated"
ENVELOPE = {"required": ["code"], "properties": {"code": {"type": "string"}}}


def write(name, value):
    (FOLDER / name).write_text(json.dumps(value, indent=1))


def response(*slugs):
    narrowing = {"properties": {"code": {"enum": slugs}}}
    return {"description": "x", "content": {"application/json": {"schema": {"allOf": [ENVELOPE, narrowing]}}}}


def start(slugs=("known",)):
    shutil.rmtree(FOLDER, ignore_errors=True)
    FOLDER.mkdir()
    errors = {slug: {"status": 404, "retryable": False} for slug in slugs}
    write("errors.json", {"errlint": 1, "envelope": {"slug": "code", "fields": {"code": "string"}}, "errors": errors})
    return [ERRLINT, "check", FOLDER, "--format=json"]


def spec(name, responses, status="404"):
    paths = {f"/p{index}": {"get": {"responses": {status: one}}} for index, one in enumerate(responses)}
    write(name, {"openapi": "3.1.0", "paths": paths})


def operations(count):
    command = start()
    spec("openapi.json", [response("known")] * count)
    return command


def slugs(count):
    names = [f"slug_{index}" for index in range(count)]
    command = start(names)
    spec("openapi.json", [response(*names)])
    return command


def findings(count):
    command = start()
    spec("openapi.json", [response("known")] * count, status="409")
    return command


def files(count):
    command = start()
    for index in range(count):
        write(f"r{index}.json", response("known"))
    spec("openapi.json", [{"$ref": f"r{index}.json"} for index in range(count)])
    return command


def specs(count):
    command = start()
    for index in range(count):
        spec(f"s{index}.json", [response("known")] * 2000)
    return command


def recorded_responses(count):
    start()
    line = '{"method":"GET","path":"/p/%d","status":409,"headers":{},"body":{"code":"known"}}\n'
    with open(FOLDER / "log.jsonl", "w") as log:
        log.writelines(line % index for index in range(count))
    return [ERRLINT, "verify", FOLDER / "log.jsonl", "--format=json"]


def measure_all():
    def row(generate, count):
        runs = 1 if generate is recorded_responses else 7
        measured = []
        for size in (count, count * 10):
            command = generate(size)
            measured.append((median(command, runs), peak(command)))
        (small, lean), (large, heavy) = measured
        clock, processors = once(command)
        cells = [f"{ms(time)}, {memory:.0f} MiB" for time, memory in measured]
        name = f"{count:,} {generate.__name__.replace('_', ' ')}"
        return [name, *cells, f"{large / small:.1f}", f"{heavy / lean:.1f}", f"{processors / clock:.1f}"]

    cases = [(operations, 2000), (slugs, 2000), (findings, 2000), (files, 1000), (specs, 10), (recorded_responses, 100_000)]
    table(["Input", "That many", "Ten times as many", "Time ratio", "Memory ratio", "Cores busy"], (row(*case) for case in cases))
