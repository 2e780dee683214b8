// The text with every match replaced.

import { ask } from "../backend.js";
import { element, failure, listing } from "../dom.js";
import { bytesOf, textKey, visible } from "../text.js";

/** @param {View} view */
export async function replace({ state, pattern, text, signal }) {
  const answer = await ask(
    "replace_all",
    { ...pattern, ...textKey(text), with: state.template },
    signal,
  );
  if ("error" in answer) return [failure(answer)];
  if (answer.text !== undefined) return [listing(answer.text)];
  return [
    listing(visible(bytesOf(undefined, answer.text_hex))),
    element("p", "quiet", "The result is not UTF-8, so it is shown with escapes."),
  ];
}
