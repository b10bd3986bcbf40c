"""Runs each exported client on the example bodies of its components."""

import json
import runpy
import sys
from pathlib import Path
from types import SimpleNamespace

bodies = 0
for name in sys.argv[1:]:
    client = SimpleNamespace(**runpy.run_path(f"{name}/errors.py"))
    responses = json.loads(Path(name, "components.json").read_text())["components"]["responses"]
    media = [one for response in responses.values() for one in response["content"].values()]
    examples = {slug: example["value"] for one in media for slug, example in one.get("examples", {}).items()}
    assert sorted(examples) == sorted(client.RETRY)
    for slug, body in examples.items():
        assert client.is_known_error(body) and client.slug_of(body) == slug, slug
        newer = json.loads(json.dumps(body).replace(f'{slug}"', 'newer"', 1))
        assert client.is_error_body(newer) and not client.is_known_error(newer), slug
        bodies += 1
    assert not any(client.is_error_body(other) for other in [None, "text", 7, {}])
    assert client.retry_rule("newer", 404).retryable is (None if name == "bare" else False)
    if name == "nested-retryable":
        assert client.retry_rule("preview_timeout", 504) == client.RetryRule(retryable=False)
        assert client.retry_rule("newer", 504) == client.RetryRule(retryable=True, backoff="exponential")
print(f"{bodies} bodies")
