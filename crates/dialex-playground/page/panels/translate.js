// The pattern in another dialect, with its verdict.

import { ask } from "../backend.js";
import { button, element, failure, listing, note, prose } from "../dom.js";
import { bytesOf, textKey, typeable, visible } from "../text.js";
import { excerpt, groupTitles, headingRow } from "./matches.js";

const SHOWN_REASONS = 20;
const SHOWN_GROUPS = 9;

/** @type {Record<string, string>} */
const ASSUMPTIONS = { ascii: "ASCII", "one-line": "one-line" };

/**
 * Such as "every one-line text".
 * @param {string[]} assume
 */
const everyText = (assume) =>
  ["every", ...assume.map((name) => ASSUMPTIONS[name]), "text"].join(" ");

/**
 * @param {Translation} translation
 * @param {string[]} assume
 */
function verdictLine({ verdict, witness, witness_hex }, assume) {
  const hasWitness = (witness ?? witness_hex) !== undefined;
  const meaning = {
    exact: `The match and its groups are the same on ${everyText(assume)}.`,
    "same-match": `The match is the same on ${everyText(assume)}, but its groups may differ.`,
    differs: hasWitness
      ? "It finds another match on some texts."
      : `It is not proved to match the same on ${everyText(assume)}.`,
    impossible: "The target cannot express this pattern.",
  }[verdict];
  const badge = element("span", `verdict ${verdict}`, verdict);
  return element("p", "", badge, " ", element("span", "quiet", meaning ?? ""));
}

/**
 * A pattern of the target dialect, quoted as the user asked, and the flags that it needs.
 * @param {View} view
 * @param {Written} written
 */
async function copyable({ state, signal }, { pattern, pattern_hex, flags = [] }) {
  const keys = { dialect: state.to, pattern, pattern_hex, flags };
  const quoted = state.host ? await ask("quote", keys, signal) : undefined;
  if (quoted && "error" in quoted) return [failure(quoted)];
  const text = quoted?.literals[state.host] ?? pattern ?? visible(bytesOf(pattern, pattern_hex));
  /** @type {Node[]} */
  const nodes = [listing(text)];
  if (pattern?.includes("\n") && text.includes("\n"))
    nodes.push(element("p", "quiet", "The line break is part of the pattern."));
  if (flags.length)
    nodes.push(element("p", "", "Use it with the flags ", element("code", "", flags.join(" "))));
  return nodes;
}

/** Names the characters beyond ASCII, since a witness often has one that is hard to see. */
function codePoints(text = "") {
  const codes = [...new Set(text)].map((character) => character.codePointAt(0) ?? 0);
  const names = codes
    .filter((code) => code > 0x7f)
    .map((code) => `U+${code.toString(16).toUpperCase().padStart(4, "0")}`);
  return names.length ? ` (with ${names.join(", ")})` : "";
}

/**
 * The text that tells the two patterns apart, and what each finds in it.
 * @param {View} view
 * @param {Translation} translation
 */
async function witness({ state, pattern: source, signal, change }, translation) {
  const { pattern, pattern_hex, flags, witness, witness_hex } = translation;
  if ((witness ?? witness_hex) === undefined) return [];
  const text = bytesOf(witness, witness_hex);
  const sides = [source, { dialect: state.to, pattern, pattern_hex, flags }];
  const answers = await Promise.all(
    sides.map((keys) => ask("highlight", { ...keys, ...textKey(text) }, signal)),
  );
  const found = answers.map((answer) =>
    "error" in answer ? [] : (answer.matches[0] ?? []).slice(0, SHOWN_GROUPS + 1),
  );
  const titles = groupTitles(Array(Math.max(...found.map((groups) => groups.length))).fill(null));
  const rows = answers.map((answer, side) => {
    const groups = found[side];
    const place = "error" in answer ? answer.error.message : (groups[0]?.join("..") ?? "no match");
    const cells = titles.map((_, group) =>
      element("td", "", group < groups.length ? excerpt(text, groups[group], group) : ""),
    );
    const name = element("th", "", sides[side].dialect);
    return element("tr", "", name, element("td", "quiet", place), ...cells);
  });

  const loader = button(element("code", "", `"${visible(text)}"`), () => change(typeable(text)));
  loader.id = "witness";
  const hint = element("span", "quiet", `${codePoints(witness)} Click to load it as the text.`);
  const table = element("table", "", headingRow(["", "Bytes", ...titles]), ...rows);
  return [element("p", "", "They differ on ", loader, hint), element("div", "scrolls", table)];
}

/**
 * Several patterns that do together what the target cannot do in one.
 * @param {View} view
 * @param {Translation} translation
 */
async function alternatives(view, { conditions = [] }) {
  const parts = conditions.map(async (condition, index) => {
    const lead = index ? "and" : "Instead, test that the text";
    const verb = element("strong", "", condition.matches ? "matches" : "does not match");
    return [element("p", "", `${lead} `, verb), ...(await copyable(view, condition))];
  });
  return (await Promise.all(parts)).flat();
}

/**
 * @param {View} view
 * @param {Translation} translation
 */
function remarks({ state }, { group_map = [], reasons = [], exact_assuming, versions }) {
  const source = bytesOf(state.pattern, undefined);
  const notes = reasons.slice(0, SHOWN_REASONS).map((reason) => {
    const place = reason.span && visible(source.subarray(...reason.span));
    return note("warning", place ? element("code", "", place) : "Reason:", reason);
  });
  const moves = group_map.flatMap((target, source) =>
    target === source ? [] : [`${source} becomes ${target}`],
  );
  const sentences = [
    exact_assuming && `It is exact on ${everyText(exact_assuming)}.`,
    moves.length > 0 && `Group ${moves.join(", ")}.`,
    versions && `Versions: ${versions}.`,
  ];
  return [
    element("ul", "notes", ...notes),
    ...sentences.flatMap((sentence) => (sentence ? [element("p", "", ...prose(sentence))] : [])),
  ];
}

/** @param {View} view */
export async function translate(view) {
  const { to, style, assume } = view.state;
  const answer = await ask("translate", { ...view.pattern, to, style, assume }, view.signal);
  if ("error" in answer) return [failure(answer)];
  return [
    ...(answer.verdict === "impossible" ? [] : await copyable(view, answer)),
    verdictLine(answer, answer.assuming ?? assume),
    ...remarks(view, answer),
    ...(await witness(view, answer)),
    ...(await alternatives(view, answer)),
  ];
}
