// Serves the problem-details contract on loopback with planted faults, and records it with curl and with Playwright.
const { execFile } = require("node:child_process");
const { writeFileSync } = require("node:fs");
const { createServer } = require("node:http");
const { promisify } = require("node:util");

const token = process.argv[2];
const problem = (slug, status) =>
  JSON.stringify({ type: `https://docs.example.com/v1/api/errors#${slug}`, title: "T", status, detail: token, request_id: token });
const json = { "Content-Type": "application/problem+json", "Set-Cookie": `session=${token}` };
const routes = {
  "/": [200, { "Content-Type": "text/html" }, '<link rel="icon" href="data:,">'],
  "/sound": [403, json, problem("tier_required", 403)],
  "/moved": [307, { Location: "/sound" }, ""],
  "/misplaced": [409, json, problem("tier_required", 409)],
  "/unknown": [403, json, problem("nope", 403)],
  "/headless": [429, { ...json, "X-RateLimit-Limit": "1" }, problem("rate_limited", 429)],
  "/gateway": [502, { "Content-Type": "text/html" }, `<html>${token}</html>`],
};

const server = createServer((request, response) => {
  const [status, headers, body] = routes[request.url.split("?")[0]];
  response.writeHead(status, headers).end(body);
});

server.listen(0, "127.0.0.1", async () => {
  const base = `http://127.0.0.1:${server.address().port}`;
  const urls = Object.keys(routes).map((route) => `${base}${route}?key=${token}`);
  const options = ["-siL", "--noproxy", "*", "-H", `Authorization: ${token}`, "-H", "Expect: 100-continue", "-d", token];
  writeFileSync("curl.txt", (await promisify(execFile)("curl", [...options, ...urls])).stdout);

  const browser = await require("./browser.cjs").launch();
  const context = await browser.newContext({ recordHar: { path: "session.har" }, extraHTTPHeaders: { Authorization: token } });
  const page = await context.newPage();
  await page.goto(base);
  for (const url of urls) await page.evaluate((url) => fetch(url).then((response) => response.text()), url);
  await context.close();
  await browser.close();
  server.close();
});
