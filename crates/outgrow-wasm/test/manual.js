// The examples of the manual and of the READMEs.

import { readFileSync } from "node:fs";
import { join } from "node:path";

import { ROOT } from "./places.js";

/** The code blocks of a file, each with the heading above it. */
export function blocks(file, language) {
  const sections = readFileSync(join(ROOT, file), "utf8").split(/^#+ /m);
  return sections.flatMap((section) => {
    const found = section.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"));
    return Array.from(found, ([, code]) => ({ heading: section.split("\n")[0], code }));
  });
}

export function recipe(heading, language) {
  return blocks("docs/javascript.md", language).find((block) => block.heading === heading).code;
}

/** Those that print one line, with what their last comment says that it is. */
export const EXAMPLES = ["crates/outgrow-wasm/README.md", "README.md", "docs/javascript.md"]
  .flatMap((file) => blocks(file, "js"))
  .filter(({ code }) => code.includes('from "outgrow"') && code.includes("console.log"))
  .map(({ code }) => ({ code, output: code.split("// ").at(-1).trim() }));
