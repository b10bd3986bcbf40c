const { execSync } = require("node:child_process");
const { chromium } = require("playwright-core");

exports.launch = () =>
  chromium.launch({
    executablePath: execSync("command -v chromium || command -v google-chrome").toString().trim(),
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking"],
  });
