// The packages lie under target/tools, so they are looked up from there.
const { createRequire } = require("node:module");

const load = createRequire(`${__dirname}/../target/tools/`);

/** @type {object[]} */
const config = [
  load("@eslint/js").configs.recommended,
  ...load("typescript-eslint").configs.recommended,
  { languageOptions: { globals: load("globals").node } },
  { files: ["**/*.js", "**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
];

module.exports = config;
