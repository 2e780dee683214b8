// A text box with marks behind its text.

import { element } from "./dom.js";
import { Typed } from "./text.js";

/** @typedef {{span: Span, className: string}} Mark */

/** Enough of the text after the last mark for its line to wrap as it does in the box. */
const WRAPPING_MARGIN = 500;

/**
 * The start of `string` as nodes that have the classes of the marks on them. Of two groups that
 * overlap, the later one gives the colour.
 * @param {string} string
 * @param {Mark[]} marks Their spans count characters.
 */
function marked(string, marks) {
  const cuts = [...new Set([0, ...marks.flatMap((mark) => mark.span)])].sort((a, b) => a - b);
  const pieces = cuts.map((start) => ({ start, classes: "", emptyClasses: "" }));
  const pieceAt = new Map(cuts.map((cut, index) => [cut, index]));
  for (const { span, className } of marks) {
    const [first, last] = span.map((cut) => pieceAt.get(cut));
    if (first === last) pieces[first ?? 0].emptyClasses = `${className} empty`;
    for (const piece of pieces.slice(first, last)) {
      piece.classes = `${piece.classes.replace(/ group group\d/, "")} ${className}`;
    }
  }

  const nodes = document.createDocumentFragment();
  pieces.forEach(({ start, classes, emptyClasses }, index) => {
    const text = string.slice(start, cuts[index + 1] ?? start + WRAPPING_MARGIN);
    const node = element("span", classes.trim(), text);
    node.dataset.index = String(start);
    if (emptyClasses) nodes.append(element("span", emptyClasses));
    nodes.append(node);
  });
  return nodes;
}

export class Editor {
  #backdrop;
  #hasEscapes = false;
  typed = new Typed("", false);

  /** @param {HTMLTextAreaElement} box */
  constructor(box) {
    const backdrop = box.previousElementSibling?.firstElementChild;
    if (!(backdrop instanceof HTMLElement)) throw new Error(`${box.id} has no backdrop`);
    this.box = box;
    this.#backdrop = backdrop;
    box.addEventListener("scroll", () => (backdrop.style.translate = `0 ${-box.scrollTop}px`));
  }

  /**
   * Takes in what the box now holds.
   * @param {boolean} hasEscapes
   */
  read(hasEscapes) {
    const string = this.box.value;
    if (string === this.typed.string && hasEscapes === this.#hasEscapes) return;
    this.typed = new Typed(string, hasEscapes);
    this.#hasEscapes = hasEscapes;
  }

  /** @param {Mark[]} marks Their spans count bytes. */
  mark(marks) {
    const placed = marks.map((mark) => ({ ...mark, span: this.typed.characters(mark.span) }));
    this.#backdrop.replaceChildren(marked(this.typed.string, placed));
  }

  /**
   * The offset of the piece of marked text under the pointer, if there is one.
   * @param {MouseEvent} event
   */
  offsetUnder(event) {
    const under = document.elementsFromPoint(event.clientX, event.clientY);
    const index = under
      .find((node) => node.parentNode === this.#backdrop)
      ?.getAttribute("data-index");
    return index ? this.typed.offset(Number(index)) : undefined;
  }
}
