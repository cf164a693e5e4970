import js from "@eslint/js";
import globals from "globals";
// The scripts of release 8ad1e67 are left out of ESLint and of the type check.
import unchecked from "./.ci/unchecked_scripts.json" with { type: "json" };

export default [
  { ignores: [".venv/", "build/", ...unchecked] },
  js.configs.recommended,
  { rules: { eqeqeq: ["error", "smart"], "no-eval": "error", "no-var": "error", "prefer-const": "error" } },
  { files: ["assets/**"], languageOptions: { globals: globals.browser } },
  { files: ["tests/**", ".ci/**"], languageOptions: { globals: globals.node } },
];
