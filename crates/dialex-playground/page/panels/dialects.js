// The same pattern in every dialect. Dialects that give the same answer share a card.

import { ask } from "../backend.js";
import { button, counted, element, failure, prose } from "../dom.js";
import { textKey } from "../text.js";
import { excerpt, matchCount } from "./matches.js";

const SHOWN_MATCHES = 4;
const SHOWN_GROUPS = 9;

/**
 * @param {View} view
 * @param {Row[]} rows
 */
function chips({ state, change }, rows) {
  const chip = (/** @type {Row} */ { dialect }) =>
    Object.assign(
      button(dialect, () => change({ dialect })),
      {
        id: `chip-${dialect}`,
        ariaPressed: String(dialect === state.dialect),
      },
    );
  return element("div", "chips", ...rows.map(chip));
}

/**
 * @param {string} label
 * @param {Node} sample
 */
const labelled = (label, sample) => element("span", "", element("span", "quiet", label), sample);

/**
 * A few matches, from the first that differs from `chosen`'s.
 * @param {Uint8Array} text
 * @param {Compared} own
 * @param {Compared | undefined} chosen
 */
function matchSamples(text, own, chosen) {
  const differing = own.matches.findIndex(
    ([span], index) => `${span}` !== `${chosen?.matches[index]?.[0]}`,
  );
  const first = Math.max(differing, 0);
  const shown = own.matches
    .slice(first, first + SHOWN_MATCHES)
    .map(([span]) => labelled(`at ${span[0]}: `, excerpt(text, span, 0)));
  const more = () => [element("span", "quiet", "…")];
  return [
    ...(first > 0 ? more() : []),
    ...shown,
    ...(own.count > first + shown.length ? more() : []),
  ];
}

/**
 * The groups of the first match that `chosen` finds too, but divides otherwise.
 * @param {Uint8Array} text
 * @param {Compared} own
 * @param {Compared | undefined} chosen
 */
function groupSamples(text, own, chosen) {
  const divided = own.matches.find((groups) =>
    chosen?.matches.some((other) => `${other[0]}` === `${groups[0]}` && `${other}` !== `${groups}`),
  );
  return (divided ?? [])
    .slice(0, SHOWN_GROUPS + 1)
    .map((span, group) => labelled(group ? `group ${group}: ` : "in ", excerpt(text, span, group)));
}

/**
 * @param {View} view
 * @param {(Row & Compared)[]} rows They all have the same answer.
 * @param {Compared | undefined} chosen The answer in the chosen dialect, if it has one.
 */
function answerCard(view, rows, chosen) {
  const [own] = rows;
  const isSame = own.groups_hash === chosen?.groups_hash;
  const difference = own.spans_hash === chosen?.spans_hash ? "Other groups" : "Differs";
  const title =
    isSame || !chosen
      ? matchCount(own.count)
      : `${difference}: ${matchCount(own.count).toLowerCase()}`;
  const groups = groupSamples(view.text, own, chosen);
  const onlyGroupsDiffer = groups.length > 0 && own.spans_hash === chosen?.spans_hash;
  const shown = [onlyGroupsDiffer ? [] : matchSamples(view.text, own, chosen), groups]
    .filter((samples) => samples.length > 0)
    .map((samples) => element("div", "samples", ...samples));
  const heading = element("h3", "", title);
  return element(
    "div",
    `card ${isSame ? "same" : "differs"}`,
    heading,
    ...shown,
    chips(view, rows),
  );
}

/**
 * @param {View} view
 * @param {(Row & Failed)[]} rows
 */
function errorCard(view, rows) {
  const lines = [...Map.groupBy(rows, (row) => row.error.message)].map(([message, alike]) => {
    const line = chips(view, alike);
    line.append(element("span", "quiet", ...prose(message)));
    return line;
  });
  return element("div", "card error", element("h3", "", "Error"), ...lines);
}

/** @param {View} view */
export async function dialects(view) {
  const answer = await ask("compare", { ...view.pattern, ...textKey(view.text) }, view.signal);
  if ("error" in answer) return [failure(answer)];

  const found = answer.rows.filter((row) => "count" in row);
  const failed = answer.rows.filter((row) => "error" in row);
  const chosen = found.find((row) => row.dialect === view.state.dialect);
  const alike = [...Map.groupBy(found, (row) => row.groups_hash).values()];
  /** @param {Compared} row The chosen dialect comes first, and those that find nothing last. */
  const rank = (row) => (row.groups_hash === chosen?.groups_hash ? 0 : row.count ? 1 : 2);
  alike.sort(([a], [b]) => rank(a) - rank(b));

  const cards = alike.map((rows) => answerCard(view, rows, chosen));
  if (failed.length) cards.push(errorCard(view, failed));
  const summary = `${answer.rows.length} dialects give ${counted(cards.length, "answer", "different answers")}.`;
  return [element("p", "quiet", `${summary} Pick a dialect to switch to it.`), ...cards];
}
