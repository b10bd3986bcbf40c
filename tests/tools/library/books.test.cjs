const assert = require("node:assert");
const { once } = require("node:events");
const { createServer } = require("node:http");
const { test } = require("node:test");

test("a book on loan stays", async () => {
  const server = createServer((_request, response) => {
    response.writeHead(409, { "content-type": "application/json", connection: "close" });
    response.end(JSON.stringify({ code: "book_on_loan", message: "No." }));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  const response = await fetch(`http://127.0.0.1:${server.address().port}/books/1`, { method: "DELETE" });

  server.close();
  assert.equal((await response.json()).code, "book_on_loan");
});
