// Saves a picture of each state of the page in the given folder. `example.png` is the README's.

import { join } from "node:path";
import { settled, start } from "./site.js";

const NARROW = { viewport: { width: 375, height: 700 } };
const DARK = { colorScheme: "dark" };
const LISP = {
  dialect: "emacs",
  pattern: "^(def\\(un\\|var\\) +\\([a-z-]+\\)\\_>",
  text: "(defun walk ())\n(defvar depth 3)",
};
const SIZES = { dialect: "ere", pattern: "([0-9.]+) (m|mm|mi)", text: "12.5 mm and 3 mi" };

const STATES = {
  example: [{}],
  narrow: [{}, NARROW],
  groups: [{ dialect: "ere", pattern: "(a|ab)(c|bcd)(d*)|x*", text: "abcd é\nabcd" }, DARK],
  error: [{ dialect: "ere", pattern: "id=\\d+", text: "id=42" }],
  warning: [
    { dialect: "emacs", pattern: "v\\d+[:alpha:]", text: "v1a vdda", tab: "rust", flags: "icase" },
  ],
  translate: [{ ...LISP, tab: "translate", host: "rust" }],
  witness: [
    {
      dialect: "pcre",
      pattern: "<(.*?)>>",
      text: "x",
      tab: "translate",
      to: "ere",
      flags: "icase",
    },
    DARK,
  ],
  impossible: [{ dialect: "pcre", pattern: "(a+)\\1", tab: "translate" }, NARROW],
  conditions: [
    { dialect: "python", pattern: "^(?!.*--)(?P<slug>[a-z-]+)\\Z", text: "a-b", tab: "translate" },
  ],
  idiomatic: [
    {
      dialect: "postgres",
      pattern: "\\m\\w+",
      tab: "translate",
      to: "javascript",
      host: "javascript",
    },
  ],
  explain: [{ ...LISP, tab: "explain" }],
  "explain-dark": [
    { dialect: "pcre", pattern: "(?<=\\$)\\d{1,3}(?:,\\d+)*?\\b", text: "$1,200", tab: "explain" },
    DARK,
  ],
  replace: [{ ...SIZES, tab: "replace", template: "\\2: \\1" }],
};

const { browser, url, stop } = await start();
for (const [name, [state, options]] of Object.entries(STATES)) {
  const page = await browser.newPage({ viewport: { width: 1200, height: 600 }, ...options });
  await page.goto(`${url}#${new URLSearchParams(state)}`);
  await settled(page);
  if (state.tab === "explain") await page.locator(".outline span").nth(3).hover();
  await page.screenshot({
    path: join(process.argv[2], `${name}.png`),
    fullPage: true,
    animations: "disabled",
  });
  await page.close();
}
await stop();
