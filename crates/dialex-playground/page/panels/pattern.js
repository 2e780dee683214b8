// The marks in the pattern: its error or warnings, and the part that the explanation points at.

import { byId, note } from "../dom.js";
import { Editor } from "../editor.js";
import { lightUp, onHover, partAt, partSpans } from "./explain.js";

const SHOWN_WARNINGS = 10;

export const patternEditor = new Editor(byId("pattern", HTMLTextAreaElement));

/** @type {import("../editor.js").Mark[]} */
let problemMarks = [];
/** @type {Span | undefined} */
let linked;

/** @param {Span | undefined} span */
function markPattern(span = undefined) {
  linked = span;
  lightUp(span);
  // These marks show nothing. They cut the pattern into pieces that the pointer can be found in.
  const parts = partSpans().map((span) => ({ span, className: "" }));
  const cuts = parts.filter(({ span: [start, end] }) => start < end);
  patternEditor.mark([...cuts, ...problemMarks, ...(span ? [{ span, className: "linked" }] : [])]);
}

/** @param {Span | undefined} span */
function link(span) {
  if (`${span}` !== `${linked}`) markPattern(span);
}

/** @param {Inspection | Failed} answer */
export function problems(answer) {
  const isError = "error" in answer;
  const tone = isError ? "error" : "warning";
  const found = isError ? [answer.error] : [...answer.warnings, ...answer.version_notes];
  problemMarks = found.flatMap(({ span }) => (span ? [{ span, className: tone }] : []));
  patternEditor.box.ariaInvalid = String(isError);
  markPattern();
  return found
    .slice(0, SHOWN_WARNINGS)
    .map((problem) => note(tone, isError ? "Error:" : "Warning:", problem));
}

const { box } = patternEditor;
onHover(link);
box.addEventListener("pointerenter", () => markPattern());
box.addEventListener("pointermove", (event) => link(partAt(patternEditor.offsetUnder(event))));
box.addEventListener("keyup", () => link(partAt(patternEditor.typed.offset(box.selectionStart))));
for (const event of ["pointerleave", "blur"]) box.addEventListener(event, () => link(undefined));
