// Answers the harness's requests with Node.js's RegExp. See `engine/wire.rs` for the format.
"use strict";

const fs = require("node:fs");
const readline = require("node:readline");

/** @type {Record<string, string>} */
const LETTERS = { "-": "", icase: "i", newline: "m", lineanchor: "m", dotall: "s" };

const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** @type {(word: string) => string} */
const fromHex = (word) => decoder.decode(Buffer.from(word === "-" ? "" : word, "hex"));

/** @type {(text: string) => string} */
const toHex = (text) => Buffer.from(text).toString("hex") || "-";

/** @type {(match: RegExpMatchArray) => string} */
const spans = (match) => match.indices.flatMap((span) => span ?? [-1, -1]).join(" ");

/** @type {(op: string, regexp: RegExp, text: string, template: string) => string} */
function operate(op, regexp, text, template) {
  switch (op) {
    case "find": {
      const match = regexp.exec(text);
      return match ? `groups ${spans(match)}` : "none";
    }
    case "find_all":
      return ["matches", ...Array.from(text.matchAll(regexp), (match) => `${spans(match)} ;`)].join(" ");
    case "count":
      return `count ${[...text.matchAll(regexp)].length}`;
    case "replace":
    case "replace_all":
      return `text ${toHex(text.replace(regexp, template))}`;
    case "split": {
      const matches = [...text.matchAll(regexp)];
      const starts = [regexp.lastIndex, ...matches.map((match) => match.indices[0][1])];
      const parts = starts.map((start, index) => text.slice(start, matches[index]?.index));
      return `parts ${parts.map(toHex).join(" ")}`;
    }
    default:
      return `skip JavaScript has no ${op}`;
  }
}

/** @type {(line: string) => string} */
function answer(line) {
  const [op, , flags, start, ...words] = line.split(" ");
  const letters = flags.split(",").map((name) => LETTERS[name]);
  if (letters.includes(undefined)) return "skip JavaScript has no such flag";
  if (start !== "-" && op.startsWith("replace")) return "skip replace takes no start";
  let pattern, text, template, regexp;
  try {
    [pattern, text, template] = words.slice(0, 3).map(fromHex);
  } catch {
    return "skip a string cannot hold invalid UTF-8";
  }
  try {
    regexp = new RegExp(pattern, `du${op === "replace" ? "" : "g"}${letters.join("")}`);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    return `error syntax ${toHex(error.message.split(": ").pop())}`;
  }
  regexp.lastIndex = start === "-" ? 0 : Number(start);
  return operate(op, regexp, text, template);
}

/** Writes at once, so that a hang is blamed on the right request. @param {string} line */
function say(line) {
  let rest = Buffer.from(`${line}\n`);
  while (rest.length > 0) rest = rest.subarray(fs.writeSync(1, rest));
}

say("ready");
readline.createInterface({ input: process.stdin }).on("line", (line) => say(answer(line)));
