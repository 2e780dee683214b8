// The matches: marked in the text, and listed under it.

import { ask } from "../backend.js";
import { byId, counted, element, failure } from "../dom.js";
import { textKey, visible } from "../text.js";

const LISTED_MATCHES = 100;
const LISTED_GROUPS = 30;
const LONGEST_EXCERPT = 60;
const GROUP_COLOURS = 4;

/** @param {number} group */
const colour = (group) =>
  group === 0 ? "match" : `group group${((group - 1) % GROUP_COLOURS) + 1}`;

/**
 * The text of a group, in the group's colour.
 * @param {Uint8Array} text
 * @param {Span | null} span
 * @param {number} group
 */
export function excerpt(text, span, group) {
  if (!span) return element("span", "quiet", "unset");
  const [start, end] = span;
  if (start >= end) return element("span", "quiet", "empty");
  let cut = Math.min(end, start + LONGEST_EXCERPT);
  while (cut < end && (text[cut] & 0xc0) === 0x80) cut++;
  return element(
    "code",
    colour(group),
    visible(text.subarray(start, cut)) + (cut < end ? "…" : ""),
  );
}

/** @param {number} count */
export const matchCount = (count) =>
  count === 0 ? "No match" : counted(count, "match", "matches");

/** @param {(string | null)[]} names The name of each group, from group 0. */
export const groupTitles = (names) =>
  names.map((name, group) => (name ? `${group}: ${name}` : group ? `Group ${group}` : "Match"));

/** @param {string[]} titles */
export const headingRow = (titles) =>
  element("tr", "", ...titles.map((title) => element("th", "", title)));

/**
 * @param {Uint8Array} text
 * @param {Answers["highlight"]} answer
 */
function table(text, { matches, names }) {
  const titles = groupTitles(names.slice(0, LISTED_GROUPS + 1));
  const heading = headingRow(["Bytes", ...titles]);
  const rows = matches.slice(0, LISTED_MATCHES).map((groups) => {
    const cells = titles.map((_, group) => element("td", "", excerpt(text, groups[group], group)));
    return element("tr", "", element("td", "quiet", groups[0].join("..")), ...cells);
  });
  return element("table", "", heading, ...rows);
}

/**
 * @param {Groups} groups
 * @param {number} index
 */
function marks(groups, index) {
  return groups.flatMap((span, group) => {
    if (!span || (group > 0 && span[0] === span[1])) return [];
    // Neighbouring matches get different shades.
    return [{ span, className: group === 0 && index % 2 ? "match odd" : colour(group) }];
  });
}

/**
 * @param {View} view
 * @param {import("../editor.js").Editor} editor
 */
export async function matches({ pattern, text, signal }, editor) {
  const answer = await ask("highlight", { ...pattern, ...textKey(text) }, signal);
  const heading = byId("count", HTMLElement);
  if ("error" in answer) {
    editor.mark([]);
    // A fault that has a place is shown under the pattern.
    heading.textContent = answer.error.span ? "" : "No answer";
    return answer.error.span ? [] : [failure(answer)];
  }
  const { count, matches } = answer;
  editor.mark(matches.flatMap(marks));
  heading.textContent = matchCount(count);
  if (count > Math.min(matches.length, LISTED_MATCHES)) {
    const [listed, marked] = [
      Math.min(matches.length, LISTED_MATCHES),
      matches.length.toLocaleString("en"),
    ];
    heading.append(element("span", "quiet", ` (${marked} marked, ${listed} listed)`));
  }
  return count ? [table(text, answer)] : [];
}
