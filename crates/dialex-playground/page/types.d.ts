// What goes between the page and dialex. Every offset counts bytes.

type Span = [start: number, end: number];
type Groups = [whole: Span, ...groups: (Span | null)[]];

interface Problem {
  message: string;
  span?: Span;
  help?: string | null;
}

interface Failed {
  error: Problem & { kind: "syntax" | "limit" | "unsupported" | "request" };
}

interface Found {
  count: number;
  matches: Groups[];
}

type Compared = Found & { spans_hash: string; groups_hash: string };
type Row = { dialect: string } & (Compared | Failed);

interface Part {
  words: string;
  span: Span | null;
  children: Part[];
}

interface Inspection {
  warnings: (Problem & { rule: string })[];
  version_notes: Problem[];
  selection: string;
  time: string;
  rust: string;
  outline?: Part;
  diagram?: string;
}

/** A pattern that dialex has written. It is in hexadecimal if it is not UTF-8. */
interface Written {
  pattern?: string;
  pattern_hex?: string;
  flags?: string[];
}

interface Translation extends Written {
  verdict: string;
  group_map?: number[];
  reasons?: Problem[];
  witness?: string;
  witness_hex?: string;
  assuming?: string[];
  exact_assuming?: string[];
  versions?: string;
  conditions?: (Written & { matches: boolean })[];
}

/** The answer to each operation. */
interface Answers {
  dialects: { dialects: { name: string; summary: string; flags: string[] }[]; hosts: string[] };
  highlight: Found & { names: (string | null)[] };
  compare: { rows: Row[] };
  inspect: Inspection;
  translate: Translation;
  quote: { literals: Record<string, string> };
  replace_all: { text?: string; text_hex?: string };
}

/** All that a link shares. */
interface State {
  dialect: string;
  flags: string[];
  pattern: string;
  text: string;
  /** Whether backslashes in `text` start escapes. */
  escapes: boolean;
  tab: string;
  to: string;
  style: string;
  host: string;
  assume: string[];
  template: string;
}

/** What a panel is drawn from. */
interface View {
  state: State;
  /** The keys of a request that give the pattern. */
  pattern: { dialect: string; pattern: string; flags: string[] };
  text: Uint8Array;
  /** Aborts when a newer view replaces this one. */
  signal: AbortSignal;
  change(changes: Partial<State>): void;
}
