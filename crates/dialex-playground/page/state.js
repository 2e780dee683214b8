// The state lives in the address's fragment, so that a link shares it.

/** @type {State} */
const BLANK = {
  dialect: "ere",
  flags: [],
  pattern: "",
  text: "",
  escapes: false,
  tab: "dialects",
  to: "rust",
  style: "idiomatic",
  host: "",
  assume: [],
  template: "",
};

/**
 * POSIX and Tcl read millimetres and miles here, Perl's heirs read metres, and Emacs finds nothing.
 * @type {State}
 */
const EXAMPLE = {
  ...BLANK,
  pattern: "([0-9.]+) (m|mm|mi)",
  text: "The bolt is 12.5 mm wide.\nThe trail is 3 mi long.\nThe rope is 40 m long.",
  template: "\\1 [\\2]",
};

/** Browsers and chat programs cut off much longer links. */
const LONGEST_TEXT = 20_000;

/** @returns {State} */
export function load() {
  const keys = new URLSearchParams(location.hash.slice(1));
  if (keys.size === 0) return EXAMPLE;
  const entries = Object.entries(BLANK).map(([key, blank]) => {
    if (Array.isArray(blank)) return [key, keys.getAll(key)];
    return [key, typeof blank === "boolean" ? keys.has(key) : (keys.get(key) ?? blank)];
  });
  return /** @type {State} */ (Object.fromEntries(entries));
}

/** @param {State} state */
export const isTextShared = (state) => state.text.length <= LONGEST_TEXT;

/** @param {State} state */
export function link(state) {
  const keys = new URLSearchParams({ dialect: state.dialect });
  const shared = isTextShared(state) ? state : { ...state, text: "" };
  for (const [key, value] of Object.entries(shared)) {
    if (Array.isArray(value)) value.forEach((item) => keys.append(key, item));
    else if (value !== BLANK[/** @type {keyof State} */ (key)]) keys.set(key, String(value));
  }
  return new URL(`#${keys}`, location.href).href;
}

let pendingSave = 0;

/**
 * Browsers limit how often the address may change, so this waits for a pause in typing.
 * @param {State} state
 */
export function save(state) {
  clearTimeout(pendingSave);
  pendingSave = setTimeout(() => history.replaceState(null, "", link(state)), 250);
}
