// The pattern in words and as a diagram. Each part has its bytes of the pattern in `data-span`.

import { byId, element } from "../dom.js";

/** @param {Part} part @returns {HTMLLIElement} */
function item({ words, span, children }) {
  const label = element("span", "", words);
  if (span) label.dataset.span = span.join(" ");
  return element(
    "li",
    "",
    label,
    ...(children.length ? [element("ul", "", ...children.map(item))] : []),
  );
}

/** @param {string} svg */
function picture(svg) {
  const root = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  const width = Number(root.getAttribute("viewBox")?.split(" ")[2]);
  // It shrinks a little to fit, and scrolls beyond that.
  root.style.width = `clamp(${width * 0.7}px, 100%, ${width}px)`;
  root.setAttribute("role", "img");
  root.setAttribute("aria-label", "A railroad diagram of the list that follows");
  return element("div", "diagram", root);
}

/** @param {Inspection} inspection */
export function explain({ outline, diagram, selection, time }) {
  return [
    ...(outline && diagram
      ? [picture(diagram), element("ul", "outline", item(outline))]
      : [element("p", "quiet", "The pattern is too long to draw. Use `dialex explain`.")]),
    element("p", "", element("strong", "", "Which match wins: "), selection),
    element("p", "", element("strong", "", "Time: "), time),
  ];
}

/** @param {Element} part */
const spanOf = (part) =>
  /** @type {Span} */ (part.getAttribute("data-span")?.split(" ").map(Number));

const parts = () => [...document.querySelectorAll("#explain:not([hidden]) [data-span]")];

/** The spans of all the parts that are shown. */
export const partSpans = () => parts().map(spanOf);

/**
 * The span of the smallest part that has the byte at `offset`.
 * @param {number | undefined} offset
 */
export function partAt(offset = -1) {
  const around = partSpans().filter(([start, end]) => start <= offset && offset < end);
  return around.sort((a, b) => a[1] - a[0] - (b[1] - b[0])).at(0);
}

/**
 * Lights up the parts that have this span, and no others.
 * @param {Span | undefined} span
 */
export function lightUp(span) {
  for (const part of parts()) part.classList.toggle("linked", `${spanOf(part)}` === `${span}`);
}

/** @param {(span: Span | undefined) => void} listener */
export function onHover(listener) {
  const panel = byId("explain", HTMLElement);
  panel.addEventListener("pointerleave", () => listener(undefined));
  panel.addEventListener("pointerover", ({ target }) => {
    const part = target instanceof Element ? target.closest("[data-span]") : null;
    listener(part ? spanOf(part) : undefined);
  });
}
