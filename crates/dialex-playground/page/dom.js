// Builds elements. Strings become text nodes and never markup, so users' text stays text.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function byId(id, type) {
  const found = document.getElementById(id);
  if (found instanceof type) return found;
  throw new Error(`the page has no ${type.name} called ${id}`);
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/**
 * @param {Node | string} label
 * @param {() => void} onClick
 */
export function button(label, onClick) {
  return Object.assign(element("button", "", label), { type: "button", onclick: onClick });
}

/**
 * Copies `text`, and says so on the button for a moment.
 * @param {HTMLButtonElement} source
 * @param {string} text
 */
export async function copy(source, text) {
  const label = (source.dataset.label ??= source.textContent ?? "");
  try {
    await navigator.clipboard.writeText(text);
    source.textContent = "Copied";
  } catch {
    source.textContent = "Cannot copy";
  }
  setTimeout(() => (source.textContent = label), 1500);
}

/** A browser is slow to lay out more than this many characters. */
const LONGEST_LISTING = 20_000;

/**
 * A block of text with a button that copies all of it.
 * @param {string} text
 */
export function listing(text) {
  const shown = element("pre", "", text.slice(0, LONGEST_LISTING));
  if (text.length > LONGEST_LISTING)
    shown.append(element("span", "quiet", "… (Copy takes it all)"));
  const copier = button("Copy", () => copy(copier, text));
  return element("div", "listing", copier, shown);
}

/**
 * A message in which each stretch between backticks is code.
 * @param {string} message
 */
export function prose(message) {
  return message
    .split(/`(.+?)`(?!`)/)
    .map((part, index) => (index % 2 ? element("code", "", part) : part));
}

/**
 * An item for a list of the class `notes`.
 * @param {"error" | "warning"} tone
 * @param {Node | string} title
 * @param {Problem} problem
 */
export function note(tone, title, { message, help }) {
  const item = element("li", tone, element("strong", "", title, " "), ...prose(message));
  if (help) item.append(element("div", "quiet", ...prose(help)));
  return item;
}

/** @param {Failed} failed */
export const failure = ({ error }) => element("ul", "notes", note("error", "Error:", error));

/**
 * @param {number} count
 * @param {string} one
 * @param {string} many
 */
export const counted = (count, one, many) =>
  `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
