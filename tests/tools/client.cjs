// Runs each compiled client on the example bodies of its components.
const assert = require("node:assert/strict");
const path = require("node:path");

let bodies = 0;
for (const name of process.argv.slice(2)) {
  const client = require(path.resolve(name, "errors.js"));
  const { responses } = require(path.resolve(name, "components.json")).components;
  const media = Object.values(responses).flatMap((response) => Object.values(response.content));
  const examples = new Map(media.flatMap((one) => Object.entries(one.examples ?? {})));
  assert.deepEqual([...examples.keys()].sort(), Object.keys(client.RETRY).sort());
  for (const [slug, { value }] of examples) {
    assert.ok(client.isKnownError(value) && client.hasSlug(value, slug), slug);
    assert.equal(client.retryRule(slug), client.RETRY[slug]);
    const newer = JSON.parse(JSON.stringify(value).replace(`${slug}"`, 'toString"'));
    assert.ok(client.isErrorBody(newer) && !client.isKnownError(newer), slug);
    assert.equal(client.slugOf(newer), "toString");
    bodies += 1;
  }
  for (const other of [null, "text", 7, {}]) assert.ok(!client.isErrorBody(other));
  assert.equal(client.retryRule("toString", 404).retryable, name === "bare" ? null : false);
  if (name === "nested-retryable") {
    assert.deepEqual(client.retryRule("preview_timeout", 504), { retryable: false });
    assert.deepEqual(client.retryRule("newer", 504), { retryable: true, backoff: "exponential" });
  }
}
console.log(`${bodies} bodies`);
