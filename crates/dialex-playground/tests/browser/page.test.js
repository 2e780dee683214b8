// The page in headless Chromium. See site.js for how to choose what is tested.

import assert from "node:assert/strict";
import { after, afterEach, test } from "node:test";
import { settled, start } from "./site.js";

const { browser, url, stop } = await start();
const context = await browser.newContext({ permissions: ["clipboard-read", "clipboard-write"] });
const page = await context.newPage();
after(stop);

// No test may cause an error, or a request to another site.
const complaints = [];
page.on("pageerror", (error) => complaints.push(error.message));
page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
page.on("request", (request) => request.url().startsWith(url) || complaints.push(request.url()));
afterEach(() => assert.deepEqual(complaints.splice(0), []));

async function open(state) {
  await page.goto("about:blank");
  await page.goto(`${url}#${new URLSearchParams(state)}`);
  await settled(page);
}

async function texts(selector) {
  await settled(page);
  return page.locator(selector).allTextContents();
}

const inPattern = (selector) => texts(`.editor:has(#pattern) ${selector}`);
const inText = (selector) => texts(`.editor:has(#text) ${selector}`);
const clipboard = () => page.evaluate(() => navigator.clipboard.readText());

test("it opens on an example that dialects disagree about", async () => {
  await open({});
  assert.deepEqual(await texts(".card.same .samples code"), ["12.5 mm", "3 mi", "40 m"]);
  assert.deepEqual(await texts(".card:has(#chip-pcre) .samples code"), ["12.5 m", "3 m", "40 m"]);
  assert.deepEqual(await texts(".card.differs:has(#chip-emacs) h3"), ["Differs: no match"]);
  await page.click("#chip-pcre");
  assert.deepEqual(await inText(".group2"), ["m", "m", "m"]);
});

test("matches and groups are marked while typing, past characters of any width", async () => {
  await open({ dialect: "tcl", text: "😀é Key=1\nkey=22" });
  await page.locator("#pattern").pressSequentially("key=(\\d+)");
  assert.deepEqual(await inText(".match"), ["key=", "22"]);
  await page.getByLabel("icase").check();
  assert.deepEqual(await inText(".group1"), ["1", "22"]);
  await page.click("#tab-replace");
  await page.fill("#template", "<\\1>");
  assert.deepEqual(await texts("#replaced pre"), ["😀é <1>\n<22>"]);
});

test("errors and warnings are marked in the pattern", async () => {
  await open({ dialect: "ere", pattern: "é\\d+" });
  assert.deepEqual(await inPattern(".error"), ["\\d"]);
  assert.match((await texts("#problems"))[0], /write \[0-9\] or/);
  await page.selectOption("#dialect", "emacs");
  assert.deepEqual(await inPattern(".error"), []);
  assert.deepEqual(await inPattern(".warning"), ["\\d"]);
});

test("a translation is copied as a literal, and its witness becomes the text", async () => {
  await open({ dialect: "ere", pattern: "a\\.", tab: "translate", to: "emacs", host: "lisp" });
  assert.deepEqual(await texts(".verdict"), ["exact"]);
  await page.locator("#translation").getByText("Copy").click();
  assert.equal(await clipboard(), '"a\\\\."');

  await open({
    dialect: "pcre",
    pattern: "\\r(a|ab)*?bb",
    tab: "translate",
    to: "ere",
    style: "exact",
  });
  await page.click("#witness");
  // A text box cannot hold the carriage return itself.
  assert.match(await page.inputValue("#text"), /^\\r[ab]+$/);
  assert.equal((await inText(".match"))[0], "\\r");
});

test("each style of translation says when it is exact", async () => {
  await open({ dialect: "tcl", pattern: "\\w+", tab: "translate", to: "javascript" });
  assert.deepEqual(await texts("#translation pre"), ["[\\p{L}\\w]+"]);
  assert.match((await texts("#translation"))[0], /differs.*It is exact on every ASCII text/);
  await page.selectOption("#host", "javascript");
  assert.deepEqual(await texts("#translation pre"), ["/[\\p{L}\\w]+/u"]);
  await page.selectOption("#style", "exact");
  assert.deepEqual(await texts(".verdict"), ["exact"]);
});

test("two patterns stand in for a lookahead that the target lacks", async () => {
  await open({ dialect: "javascript", pattern: "^(?!.*--)[a-z-]+$", tab: "translate" });
  assert.deepEqual(await texts(".verdict"), ["impossible"]);
  assert.deepEqual(await texts("#translation p strong"), ["does not match", "matches"]);
});

test("a dialect is described, and its groups are named", async () => {
  await open({ dialect: "python", pattern: "(?P<year>\\d+)-(\\d+)", text: "2024-05" });
  assert.match((await texts("#summary"))[0], /^The re module of Python/);
  assert.deepEqual(await texts("#matches th"), ["Bytes", "Match", "1: year", "Group 2"]);
  assert.equal(await page.locator(".card.error #chip-postgres").count(), 1);
});

test("the explanation and the pattern light each other up", async () => {
  await open({ dialect: "pcre", pattern: "ab(c|d)", tab: "explain" });
  await page.locator(".railroad .terminal").first().hover();
  assert.deepEqual(await inPattern(".linked"), ["ab"]);
  const box = await page.locator('.editor:has(#pattern) [data-index="5"]').boundingBox();
  await page.mouse.move(box.x + box.width / 2, box.y + box.height / 2);
  assert.deepEqual(await texts(".outline .linked"), ['"d"']);
});

test("a link shares the state, and the keyboard reaches the tabs", async () => {
  await open({ dialect: "emacs", flags: "icase", text: "A&B #1+%" });
  await page.fill("#pattern", "a&b #\\(.\\)");
  await page.focus("#tab-dialects");
  await page.keyboard.press("ArrowLeft");
  await page.click("#copy-link");
  const link = await clipboard();
  await page.waitForURL((address) => address.href === link);
  await page.goto("about:blank");
  await page.goto(link);
  assert.deepEqual(await inText(".match"), ["A&B #", "1"]);
  assert.match(
    (await texts("#rust pre"))[0],
    /Dialect::Emacs, r"a&b #\\\(\.\\\)"\)\s+\.flags\(Flags::ICASE/,
  );

  await open({ dialect: "klingon", tab: "<b>", flags: "x", to: "", pattern: "a", text: "a" });
  assert.deepEqual(await texts("#count"), ["1 match"]);
});

test("markup stays text", async () => {
  const markup = '</text></style><img src=x onerror="alert"><script>&amp;</script>';
  await open({ dialect: "pcre", pattern: markup, text: markup, template: markup });
  for (const tab of ["translate", "replace", "rust", "dialects", "explain"])
    await page.click(`#tab-${tab}`).then(() => settled(page));
  assert.equal(await page.locator("main :is(img, script, style, parsererror)").count(), 0);
  assert.deepEqual(await inText(".match"), [markup]);
  assert.match((await texts(".railroad text")).join(), /<script>&amp;<\/script>/);
});

test("the next keystroke replaces a search that would take long", async () => {
  await open({ dialect: "gnu-ere", text: `${"a".repeat(3001)}b`, tab: "rust" });
  await page.fill("#pattern", "(a*)(a*)(a*)(a*)\\4\\3\\2\\1b");
  await page.waitForTimeout(300);
  assert.equal(await page.getAttribute("#matches", "aria-busy"), "true");
  await page.fill("#pattern", "ab");
  assert.deepEqual(await inText(".match"), ["ab"]);
});

test("a text of 1 MB is searched whole", async () => {
  await open({ dialect: "ere", pattern: "needle([0-9])", tab: "rust" });
  await page.evaluate(() => {
    const box = document.getElementById("text");
    box.value = `${"hay ".repeat(22)}needle7 end\n`.repeat(10_000);
    box.dispatchEvent(new Event("input"));
  });
  assert.match((await texts("#count"))[0], /^10,000 matches/);
  assert.deepEqual(await texts("#link-note"), ["The text is too long for the link."]);
});

test("nothing overflows a narrow screen", async () => {
  await page.setViewportSize({ width: 320, height: 600 });
  await open({ dialect: "pcre", pattern: `(${"long".repeat(20)})+`, text: "long".repeat(40) });
  for (const tab of ["dialects", "translate", "explain", "replace", "rust"]) {
    await page.click(`#tab-${tab}`).then(() => settled(page));
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320, tab);
  }
});
