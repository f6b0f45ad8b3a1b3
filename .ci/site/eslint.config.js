// For the site's scripts and their tests. It is run from the top of the repository.

import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { files: ["web/*.js"], languageOptions: { globals: globals.browser } },
  { files: ["web/offline.js"], languageOptions: { globals: globals.serviceworker } },
  // Parts of a test run in the page.
  { files: [".ci/site/*.js"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
