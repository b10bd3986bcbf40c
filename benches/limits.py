#!/usr/bin/env python3
"""Hostile and huge input under a cap of 1 GiB of address space: the time, the memory and the answer."""

import shutil
import subprocess
import time

from measure import ERRLINT, WORK, build, ms, table

FOLDER = WORK / "limits"
CATALOG = "errlint: 1\nenvelope: { slug: code, fields: { code: string } }\nerrors: { known: { status: 404, retryable: false } }\n"
ENVELOPE = "{ required: [code], properties: { code: { enum: [known] } } }"


def spec(schema, before=""):
    body = f"{{ content: {{ application/json: {{ schema: {schema} }} }} }}"
    return f"openapi: 3.1.0\n{before}paths:\n  /a:\n    get:\n      responses:\n        404: {body}\n"


def levels(count, line):
    return "".join(line.replace("THIS", str(level)).replace("LAST", str(level - 1)) + "\n" for level in range(1, count + 1))


CHAIN = levels(10_000, "x-THIS: { $ref: '#/x-LAST' }")
BOTH = "[{ $ref: '#/x-LAST' }, { $ref: '#/x-LAST' }]"
OPERATION = "x-o: &o { responses: { " + ", ".join(f"{status}: *r" for status in range(400, 600)) + " } }\n"
ITEM = "x-p: &p { get: *o, put: *o, post: *o, delete: *o, patch: *o, options: *o, trace: *o }\n"
SHARING = "openapi: 3.1.0\nx-r: &r RESPONSE\n" + OPERATION + ITEM + "paths:\n"
UNKNOWN = ENVELOPE.replace("known", ", ".join(f"s{index}" for index in range(190)))
MODELS = "openapi: 3.1.0\ncomponents:\n  schemas:\n" + levels(1500, "    KettleModelTHIS: {}") + "paths:\n"
USER = "  /pTHIS: { get: { responses: { 404: { content: { application/json: { schema: { $ref: '#/components/schemas/NAME' } } } } } } }"
CASES = {
    "Alias bomb": spec("*a60", f"x-0: &a0 {ENVELOPE}\n" + levels(60, "x-THIS: &aTHIS { allOf: [*aLAST, *aLAST], example: [*aLAST, *aLAST] }")),
    "Merge key bomb": spec("*a9000", f"x-0: &a0 {ENVELOPE}\n" + levels(9000, "x-THIS: &aTHIS { <<: [*aLAST, *aLAST], kTHIS: 1 }")),
    "A million opening brackets": "[" * 1_000_000,
    "A chain of 10,000 references": spec("{ $ref: '#/x-10000' }", f"x-0: {ENVELOPE}\n{CHAIN}"),
    "A cycle of 10,000 references": spec("{ $ref: '#/x-0' }", f"x-0: {{ $ref: '#/x-10000' }}\n{CHAIN}"),
    "40 levels of shared `allOf` and `oneOf`": spec("{ $ref: '#/x-40' }", "x-0: { properties: { code: { type: integer } } }\n" + levels(40, f"x-THIS: {{ allOf: {BOTH}, oneOf: {BOTH} }}")),
    "An enum of 100,000 unknown slugs": spec(ENVELOPE.replace("known", ", ".join(f"s{index}" for index in range(100_000)))),
    "One broken reference, used 5,000 times": MODELS + levels(5000, USER.replace("NAME", "ServiceErrorBody")),
    "5,000 different broken references": MODELS + levels(5000, USER.replace("NAME", "KettleModalTHIS")),
    "Four million responses through aliases, in 40 KB": SHARING.replace("RESPONSE", "{ description: x }") + levels(3000, "  /pTHIS: *p"),
    "190 unknown slugs with 140,000 uses each, in 4 KB": SHARING.replace("RESPONSE", f"{{ content: {{ application/json: {{ schema: {UNKNOWN} }} }} }}") + levels(100, "  /pTHIS: *p"),
    "Nine million operations through aliases, in 70 KB": "openapi: 3.2.0\nx-p: &p\n  additionalOperations:\n" + levels(3000, "    MTHIS: {}") + "paths:\n" + levels(3000, "  /pTHIS: *p"),
    "A 10 MB line": spec(f"{{ description: {'x' * 10_000_000}, type: string }}"),
    "A catastrophic `slug_case`": spec(ENVELOPE),
    "A loop of symbolic links": spec("{ $ref: loop/loop/loop.yaml }"),
    "A file past 512 MiB": "openapi: 3.1.0\n",
}


def run(name):
    shutil.rmtree(FOLDER, ignore_errors=True)
    FOLDER.mkdir()
    pattern = f"slug_case: {{ pattern: '(a*)*b' }}\n" if "slug_case" in name else ""
    (FOLDER / "errors.yaml").write_text(CATALOG.replace("known:", "a" * 1000 + ":" if pattern else "known:") + pattern)
    (FOLDER / "loop").symlink_to(".")
    (FOLDER / "loop.yaml").symlink_to("loop.yaml")
    with open(FOLDER / "openapi.yaml", "w") as file:
        file.write(CASES[name])
        file.truncate(513 << 20 if "MiB" in name else None)
    script = 'ulimit -v 1048576; exec "$(which time)" --quiet --format=%M --output=peak "$0" check openapi.yaml .'
    start = time.perf_counter()
    ran = subprocess.run(["sh", "-c", script, ERRLINT], cwd=FOLDER, capture_output=True, text=True)
    seconds, memory = time.perf_counter() - start, int((FOLDER / "peak").read_text()) / 1024
    if ran.returncode not in (0, 1, 2):
        raise SystemExit(f"{name}: {ran.stderr}")
    return [name, ms(seconds), f"{memory:.0f} MiB", str(ran.returncode), ran.stdout.splitlines()[-1].split(": ")[-1].rstrip(".")]


build()
table(["Input", "Time", "Memory", "Exit status", "Answer"], map(run, CASES))
