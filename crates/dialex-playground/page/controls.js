// Keeps the page's controls and the state in step.

import { byId, element, prose } from "./dom.js";

/** @type {Record<string, string>} */
const FLAG_HINTS = {
  icase: "Ignore case",
  newline: "Match line by line",
  linestop: ". and [^…] stop at a newline",
  lineanchor: "^ and $ match at each line",
  expanded: "Ignore white space and comments in the pattern",
  dotall: ". matches a newline too",
  longest: "Take the longest match, as the posix-* functions do",
  bytes: "Read each byte as one character",
};

const MENUS = /** @type {const} */ (["dialect", "to", "style", "host"]);
const BOXES = /** @type {const} */ (["pattern", "text", "template"]);
const CHECKLISTS = /** @type {const} */ (["flags", "assume"]);

const tabs = [...document.querySelectorAll("button")].filter((button) => button.role === "tab");
const escapes = byId("escapes", HTMLInputElement);

/** @param {string} id */
const menu = (id) => byId(id, HTMLSelectElement);
/** @param {string} id */
const checkboxes = (id) => [...byId(id, HTMLElement).querySelectorAll("input")];
/** @param {string} id */
const ticked = (id) => checkboxes(id).flatMap((box) => (box.checked ? [box.value] : []));
/** @param {Element} tab */
const panelName = (tab) => tab.getAttribute("aria-controls") ?? "";

export class Controls {
  #dialects;

  /**
   * @param {Answers["dialects"]} known
   * @param {(changes: Partial<State>) => void} change
   */
  constructor({ dialects, hosts }, change) {
    this.#dialects = new Map(dialects.map((dialect) => [dialect.name, dialect]));
    for (const id of ["dialect", "to"])
      menu(id).append(...dialects.map(({ name }) => new Option(name)));
    menu("host").append(new Option("no language", ""), ...hosts.map((name) => new Option(name)));
    for (const value of new Set(dialects.flatMap(({ flags }) => flags))) {
      const box = Object.assign(element("input", ""), { type: "checkbox", value });
      const label = Object.assign(element("label", "option", box, value), {
        title: FLAG_HINTS[value] ?? "",
      });
      byId("flags", HTMLElement).append(label);
    }

    for (const key of MENUS) menu(key).onchange = () => change({ [key]: menu(key).value });
    for (const key of BOXES) {
      const box = byId(key, HTMLTextAreaElement);
      box.oninput = () => change({ [key]: box.value });
    }
    for (const key of CHECKLISTS) {
      byId(key, HTMLElement).onchange = () => change({ [key]: ticked(key) });
    }
    escapes.onchange = () => change({ escapes: escapes.checked });
    tabs.forEach((tab, index) => {
      tab.onclick = () => change({ tab: panelName(tab) });
      tab.onkeydown = (event) => {
        const target = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
        if (target === undefined) return;
        event.preventDefault();
        tabs.at(target % tabs.length)?.focus();
        tabs.at(target % tabs.length)?.click();
      };
    });
  }

  /**
   * Shows `wanted`, and returns it without what the controls do not offer: a link may hold anything.
   * @param {State} wanted
   */
  show(wanted) {
    const state = { ...wanted };
    for (const key of MENUS) {
      menu(key).value = state[key];
      menu(key).selectedIndex = Math.max(menu(key).selectedIndex, 0);
      state[key] = menu(key).value;
    }

    const dialect = this.#dialects.get(state.dialect);
    byId("summary", HTMLElement).replaceChildren(...prose(dialect?.summary ?? ""));
    const offered = dialect?.flags ?? [];
    state.flags = state.flags.filter((flag) => offered.includes(flag));
    for (const box of checkboxes("flags")) {
      box.closest("label")?.toggleAttribute("hidden", !offered.includes(box.value));
    }
    for (const key of CHECKLISTS) {
      for (const box of checkboxes(key)) box.checked = state[key].includes(box.value);
      state[key] = ticked(key);
    }
    escapes.checked = state.escapes;

    // A text box turns each carriage return into a newline.
    for (const key of BOXES) {
      const box = byId(key, HTMLTextAreaElement);
      if (box.value !== state[key]) box.value = state[key];
      state[key] = box.value;
    }

    const chosen = tabs.find((tab) => panelName(tab) === state.tab) ?? tabs[0];
    state.tab = panelName(chosen);
    for (const tab of tabs) {
      tab.ariaSelected = String(tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
      byId(panelName(tab), HTMLElement).hidden = tab !== chosen;
    }
    return state;
  }
}
