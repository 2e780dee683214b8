// The pattern in another dialect, with its verdict.

import { ask } from "../backend.js";
import { button, element, failure, listing, note } from "../dom.js";
import { bytesOf, textKey, typeable, visible } from "../text.js";
import { excerpt } from "./matches.js";

/** @type {Record<string, string>} */
const VERDICTS = {
  exact: "The match and its groups are the same on every text.",
  "same-match": "The match is the same on every text, but its groups may differ.",
  differs: "It is not proved to match the same on every text.",
  impossible: "The target cannot express this pattern.",
};

/**
 * The text that tells the two patterns apart, and what each finds in it.
 * @param {View} view
 * @param {object} translated The keys of a request that give the translation.
 * @param {Uint8Array} text
 */
async function witness({ state, pattern, signal, change }, translated, text) {
  /** @type {[string, object][]} */
  const sides = [
    [state.dialect, pattern],
    [state.to, translated],
  ];
  const rows = sides.map(async ([name, keys]) => {
    const answer = await ask("highlight", { ...keys, ...textKey(text) }, signal);
    const groups = "error" in answer ? undefined : answer.matches[0];
    const cells = groups
      ? [
          element("td", "quiet", groups[0].join("..")),
          ...groups
            .slice(0, 10)
            .map((span, group) => element("td", "", excerpt(text, span, group))),
        ]
      : [element("td", "quiet", "error" in answer ? answer.error.message : "no match")];
    if (!groups) cells[0].colSpan = 11;
    return element("tr", "", element("th", "", name), ...cells);
  });
  const loader = button(element("code", "", `"${visible(text)}"`), () => change(typeable(text)));
  loader.id = "witness";
  return [
    element(
      "p",
      "",
      "They differ on ",
      loader,
      element("span", "quiet", " Click to load it as the text."),
    ),
    element("div", "scrolls", element("table", "", ...(await Promise.all(rows)))),
  ];
}

/** @param {View} view */
export async function translate(view) {
  const { to, style, assume, host } = view.state;
  const answer = await ask("translate", { ...view.pattern, to, style, assume }, view.signal);
  if ("error" in answer) return [failure(answer)];

  const { verdict, pattern, pattern_hex, flags = [], group_map = [], reasons = [] } = answer;
  const translated = { dialect: to, pattern, pattern_hex, flags };
  /** @type {Node[]} */
  const nodes = [];
  if (verdict !== "impossible") {
    const quoted = host ? await ask("quote", translated, view.signal) : undefined;
    if (quoted && "error" in quoted) return [failure(quoted)];
    nodes.push(
      listing(quoted?.literals[host] ?? pattern ?? visible(bytesOf(pattern, pattern_hex))),
    );
  }
  if (flags.length)
    nodes.push(element("p", "", "Use it with the flags ", element("code", "", flags.join(" "))));
  const moves = group_map.flatMap((target, source) =>
    target === source ? [] : [`${source} becomes ${target}`],
  );
  if (moves.length) nodes.push(element("p", "", `Group ${moves.join(", ")}.`));

  const meaning = VERDICTS[verdict] ?? "";
  nodes.push(
    element(
      "p",
      "",
      element("span", `verdict ${verdict}`, verdict),
      " ",
      element("span", "quiet", meaning),
    ),
  );
  const source = bytesOf(view.state.pattern, undefined);
  const notes = reasons.slice(0, 20).map((reason) => {
    const place = reason.span && visible(source.subarray(...reason.span));
    return note("warning", place ? element("code", "", place) : "Reason:", reason);
  });
  nodes.push(element("ul", "notes", ...notes));
  if (answer.witness !== undefined || answer.witness_hex !== undefined) {
    nodes.push(...(await witness(view, translated, bytesOf(answer.witness, answer.witness_hex))));
  }
  return nodes;
}
