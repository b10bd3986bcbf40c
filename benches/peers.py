"""errlint beside Redocly and Spectral, and its formats beside each other."""

import json
import statistics
import subprocess
from pathlib import Path

from measure import ERRLINT, REPOSITORY, WORK, median, ms, once, peak, table

PACKAGES = ["@redocly/cli@2.83.0", "@stoplight/spectral-cli@6.16.3", "@octokit/openapi@24.0.0", "js-yaml@4.1.0"]
SETTINGS = REPOSITORY / "benches" / "peers"
MODULES = WORK / "node_modules"
ROUNDS = 5


def install():
    """Returns GitHub's spec as JSON and as YAML."""
    subprocess.run(["npm", "install", "--silent", "--ignore-scripts", "--no-audit", "--prefix", WORK, *PACKAGES], check=True)
    as_json, as_yaml = MODULES / "@octokit/openapi/generated/api.github.com.json", WORK / "api.github.com.yaml"
    convert = "fs.writeFileSync(process.argv[2], require('js-yaml').dump(require(process.argv[1]), { noRefs: true }))"
    subprocess.run(["node", "-e", convert, as_json, as_yaml], cwd=WORK, check=True)
    return [as_json, as_yaml]


def errlint(spec, report="json"):
    return [ERRLINT, "check", spec, "--catalog", SETTINGS / "errors.yaml", "--format", report]


def commands(spec):
    redocly = ["lint", spec, "--config", SETTINGS / "redocly.yaml", "--format", "json", "--max-problems", "100000"]
    spectral = ["lint", spec, "--ruleset", SETTINGS / "spectral.yaml", "--format", "json", "--quiet"]
    return errlint(spec), [MODULES / ".bin/redocly", *redocly], [MODULES / ".bin/spectral", *spectral]


def report():
    return json.loads((WORK / "stdout").read_text())


def operations_without_4xx(spec):
    """Redocly asks for a 4xx. This makes errlint ask for one too."""
    catalog = WORK / "needs-4xx.yaml"
    catalog.write_text("errlint: 1\nenvelope: {}\noperations: [{ match: [/**], require: [4XX] }]\n")
    once([ERRLINT, "check", spec, "--catalog", catalog, "--format=json", "--select=operation-no-errors,required-error-missing"])
    return len(report()["findings"])


def agree(spec):
    """Checks that the tools find the same operations without errors. Returns those counts, and the peak memory."""
    counts, peaks = [], []
    lists = [("findings", "rule", "operation-no-errors"), ("problems", "ruleId", "operation-4xx-response"), (None, "code", "no-errors")]
    for command, (section, key, rule) in zip(commands(spec), lists):
        peaks.append(peak(command))
        counts.append(sum(found[key] == rule for found in (report()[section] if section else report())))
    if counts != [counts[0], operations_without_4xx(spec), counts[0]]:
        raise SystemExit(f"The tools disagree on {spec}: errlint, Redocly and Spectral count {counts}.")
    return counts, peaks


def compare(specs):
    def row(spec):
        counts, peaks = agree(spec)
        own, redocly, spectral = commands(spec)
        # In turns, so that a slow spell of the machine falls on all alike.
        rounds = [(median(own, 7), once(redocly)[0], once(spectral)[0] if turn < 3 else None) for turn in range(ROUNDS)]
        times = [statistics.median(filter(None, column)) for column in zip(*rounds)]
        cells = [f"{ms(time)}, {memory:.0f} MiB" for time, memory in zip(times, peaks)]
        ratios = [f"{min(times[1:]) / times[0]:.0f}", f"1/{min(peaks[1:]) / peaks[0]:.1f}"]
        return [f"{spec.parent.name}/{spec.name}", *cells, *ratios, ", ".join(map(str, counts))]

    table(["Spec", "errlint", "Redocly", "Spectral", "Times as fast", "Memory", "Operations without errors"], map(row, specs))
    floor = Path(ERRLINT).parent / "examples" / "floor"
    parsed = [[spec.name, subprocess.check_output([floor, spec], text=True).strip() + " ms", ms(median(errlint(spec)))] for spec in specs[:2]]
    table(["Spec", "The parser alone, one thread", "errlint"], parsed)


def formats(spec):
    minified = WORK / "minified.json"
    minified.write_text(json.dumps(json.loads(spec.read_text()), separators=(",", ":")))
    names = ["json", "human", "sarif", "concise", "github", "gitlab", "junit", "markdown"]
    table(["Spec", *names], ([one.name, *(ms(median(errlint(one, name))) for name in names)] for one in (spec, minified)))
