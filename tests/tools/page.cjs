// Opens errors.html in Chromium.
const assert = require("node:assert/strict");
const { pathToFileURL } = require("node:url");

(async () => {
  const browser = await require("./browser.cjs").launch();
  const url = pathToFileURL("errors.html").href;
  const page = await browser.newPage({ viewport: { width: 360, height: 640 }, colorScheme: "dark" });
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  const shown = (on) => on.locator("article:visible h3").allTextContents();

  await page.goto(`${url}#not-found`);
  assert.deepEqual(requests, [url]);
  assert.equal(await page.evaluate(() => window.pwned), undefined);
  assert.match(await page.title(), /^<\/title><script>/);
  assert.match(await page.locator(":target strong").textContent(), /^<script>window.pwned/);
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), "it fits a phone");
  assert.equal(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), "rgb(20, 23, 28)");

  await page.fill("input", "RETRYABLE 429");
  assert.deepEqual(await shown(page), ["slow"]);
  await page.fill("input", "no such thing");
  assert.ok(await page.getByText("No error matches").isVisible());
  await page.fill("input", "deprecated");
  await page.click("article:visible h3 a");
  await page.waitForFunction(() => !document.querySelector("article[hidden]"));

  const plain = await browser.newPage({ javaScriptEnabled: false });
  await plain.goto(url);
  assert.equal((await shown(plain)).length, 5);
  assert.ok(!(await plain.locator("input").isVisible()));
  await browser.close();
  console.log("page ok");
})();
