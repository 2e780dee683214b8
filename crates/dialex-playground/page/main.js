// Holds the state, and draws each part of the page again when what it depends on has changed.

import { ask } from "./backend.js";
import { Controls } from "./controls.js";
import { byId, copy, element, failure, listing } from "./dom.js";
import { Editor } from "./editor.js";
import { dialects } from "./panels/dialects.js";
import { explain } from "./panels/explain.js";
import { matches } from "./panels/matches.js";
import { patternEditor, problems } from "./panels/pattern.js";
import { replace } from "./panels/replace.js";
import { translate } from "./panels/translate.js";
import { isTextShared, link, load, save } from "./state.js";

/** Keystrokes that come faster than this make one request. */
const PAUSE_MS = 25;

const textEditor = new Editor(byId("text", HTMLTextAreaElement));

/** An element whose content is worked out from part of the state. */
class Region {
  #element;
  #keys;
  #draw;
  /** @type {string[]} */
  #drawnFrom = [];
  #running = new AbortController();

  /**
   * @param {string} id
   * @param {(keyof State)[]} keys What it depends on, beside the pattern.
   * @param {(view: View) => Promise<Node[]>} draw
   */
  constructor(id, keys, draw) {
    this.#element = byId(id, HTMLElement);
    this.#keys = /** @type {const} */ (["dialect", "flags", "pattern", ...keys]);
    this.#draw = draw;
  }

  /** @param {State} state */
  async refresh(state) {
    const isHidden = this.#element.closest("[hidden]") !== null;
    const inputs = isHidden ? [] : this.#keys.map((key) => String(state[key]));
    if (!isHidden && inputs.every((input, index) => input === this.#drawnFrom[index])) return;
    this.#drawnFrom = inputs;
    this.#running.abort();
    this.#element.ariaBusy = String(!isHidden);
    if (isHidden) return;

    const { signal } = (this.#running = new AbortController());
    const pattern = { dialect: state.dialect, pattern: state.pattern, flags: state.flags };
    try {
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
      signal.throwIfAborted();
      this.#show(
        await this.#draw({ state, pattern, text: textEditor.typed.bytes, signal, change }),
      );
    } catch (error) {
      if (!signal.aborted) throw error;
    }
  }

  /** @param {Node[]} nodes */
  #show(nodes) {
    const focused = document.activeElement?.id;
    this.#element.replaceChildren(...nodes);
    this.#element.ariaBusy = "false";
    // A button that was drawn again keeps the keyboard's focus.
    if (focused && document.activeElement === document.body)
      document.getElementById(focused)?.focus();
  }
}

/**
 * @param {(inspection: Inspection) => Node[]} draw
 * @returns {(view: View) => Promise<Node[]>}
 */
const fromInspection = (draw) => async (view) => {
  const answer = await ask("inspect", view.pattern, view.signal);
  return "error" in answer ? [failure(answer)] : draw(answer);
};

/** @param {Inspection} inspection */
const rust = ({ rust }) => [
  element("p", "quiet", "With the dialex crate, the pattern stays as it is."),
  listing(rust),
];

const regions = [
  new Region("problems", [], async (view) =>
    problems(await ask("inspect", view.pattern, view.signal)),
  ),
  new Region("matches", ["text", "escapes"], (view) => matches(view, textEditor)),
  new Region("dialects", ["text", "escapes"], dialects),
  new Region("translation", ["to", "style", "assume", "host"], translate),
  new Region("explain", [], fromInspection(explain)),
  new Region("replaced", ["text", "escapes", "template"], replace),
  new Region("rust", [], fromInspection(rust)),
];

const known = await ask("dialects", {}, new AbortController().signal);
if ("error" in known) {
  document.querySelector("main")?.replaceChildren(failure(known));
  throw new Error(known.error.message);
}
const controls = new Controls(known, change);
let state = load();

/** @param {Partial<State>} changes */
function change(changes) {
  state = controls.show({ ...state, ...changes });
  patternEditor.read(false);
  textEditor.read(state.escapes);
  byId("link-note", HTMLElement).textContent = isTextShared(state)
    ? ""
    : "The text is too long for the link.";
  save(state);
  for (const region of regions) region.refresh(state);
}

const linkButton = byId("copy-link", HTMLButtonElement);
linkButton.onclick = () => copy(linkButton, link(state));
addEventListener("hashchange", () => change(load()));
change({});
