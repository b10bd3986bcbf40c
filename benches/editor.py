"""The time from an edit to its diagnostics, in `errlint lsp`."""

import json
import statistics
import subprocess
import time

from measure import ERRLINT, ms, table

EDITS = 50


def measure_edits(spec):
    spec = spec.resolve()
    server = subprocess.Popen([ERRLINT, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd=spec.parent)

    def send(method, params, **more):
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        server.stdin.flush()

    def wait_for(version):
        while True:
            length = int(server.stdout.readline().split(b":")[1])
            server.stdout.readline()
            if json.loads(server.stdout.read(length)).get("params", {}).get("version") == version:
                return

    text, times = spec.read_text(), []
    send("initialize", {"rootUri": spec.parent.as_uri(), "capabilities": {}}, id=1)
    send("textDocument/didOpen", {"textDocument": {"uri": spec.as_uri(), "version": 0, "text": text}})
    wait_for(0)
    for version in range(1, EDITS + 1):
        change = {"textDocument": {"uri": spec.as_uri(), "version": version}, "contentChanges": [{"text": "\n" * version + text}]}
        start = time.perf_counter()
        send("textDocument/didChange", change)
        wait_for(version)
        times.append(time.perf_counter() - start)
    server.stdin.close()
    server.wait()
    table(["Edited spec", "Median", "Slowest"], [[f"{spec.parent.name}/{spec.name}", ms(statistics.median(times)), ms(max(times))]])
