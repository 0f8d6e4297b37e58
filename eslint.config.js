import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist", "packages", "target", "test-results"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.browser } },
  { ignores: ["web/public/**"], languageOptions: { globals: globals.node } },
];
