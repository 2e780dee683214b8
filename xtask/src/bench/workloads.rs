//! The searches. Each has a pattern in its dialect and the same in the peers' syntax.

use std::collections::BTreeSet;

use dialex::{Dialect, Flags};

use super::texts::Corpus::{self, English, Lisp, Log, Russian, Tcl, UnicodeData};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    Spans,
    Groups,
    /// Whether each line matches, in a call of its own.
    Lines,
    /// Whether each line starts with a match, by `looking-at`.
    LookingAt,
    /// Each match from the last to the first, by `re-search-backward`. The peers search forward.
    Backward,
    /// Each match by `re-search-forward`, with a gap in the middle. The peers' text has none.
    Gap,
}

#[derive(Clone)]
pub struct Workload {
    pub name: &'static str,
    pub corpus: Corpus,
    pub dialect: Dialect,
    pub flags: Flags,
    pub pattern: String,
    pub perl: String,
    pub wanted: Wanted,
}

fn search(
    name: &'static str,
    corpus: Corpus,
    dialect: Dialect,
    pattern: &str,
    perl: &str,
) -> Workload {
    let (pattern, perl) = (pattern.into(), perl.into());
    Workload {
        name,
        corpus,
        dialect,
        flags: Flags::empty(),
        pattern,
        perl,
        wanted: Wanted::Spans,
    }
}

/// A search whose pattern reads the same in the peers' syntax.
fn alike(name: &'static str, corpus: Corpus, dialect: Dialect, pattern: &str) -> Workload {
    search(name, corpus, dialect, pattern, pattern)
}

impl Workload {
    fn icase(self) -> Self {
        Self {
            flags: self.flags | Flags::ICASE,
            perl: format!("(?i){}", self.perl),
            ..self
        }
    }

    fn by_line(self) -> Self {
        Self {
            flags: self.flags | Flags::NEWLINE,
            perl: format!("(?m){}", self.perl),
            ..self
        }
    }

    fn dot_matches_newline(self) -> Self {
        Self {
            perl: format!("(?s){}", self.perl),
            ..self
        }
    }

    fn wanting(self, wanted: Wanted) -> Self {
        Self { wanted, ..self }
    }
}

pub fn all(english: &str) -> Vec<Workload> {
    [literals(english), classes(), groups(), lisp(), irregular()].concat()
}

fn literals(english: &str) -> Vec<Workload> {
    use Dialect::{Bre, Ere, GnuEre, Racket, RacketPx, Spencer};
    let words = english
        .split(|c: char| !c.is_ascii_lowercase())
        .filter(|word| word.len() == 9);
    let words: BTreeSet<_> = words.collect();
    let dictionary = words
        .iter()
        .step_by(words.len() / 400)
        .copied()
        .collect::<Vec<_>>()
        .join("|");
    vec![
        alike("rare literal", English, Ere, "Shakespeare"),
        alike("common literal", English, Bre, "the"),
        alike("literal, any case", English, Ere, "sherlock").icase(),
        alike("Russian literal", Russian, Racket, "человек"),
        alike(
            "Russian literal, any case",
            Russian,
            Dialect::Tcl,
            "женщина",
        )
        .icase(),
        alike(
            "five literals",
            English,
            Ere,
            "Milton|Dryden|Chaucer|Spenser|Tennyson",
        ),
        alike(
            "four literals, any case",
            Tcl,
            Dialect::Tcl,
            "error|warning|failed|invalid",
        )
        .icase(),
        alike("400 words", English, Ere, &dictionary),
        alike(
            "keywords between word edges",
            Tcl,
            GnuEre,
            r"\b(if|else|while|foreach|return|proc)\b",
        ),
        alike("inner literal", Log, Ere, r"[a-z]+@[a-z]+\.[a-z]+"),
        alike("suffix literal", English, RacketPx, r"[a-zA-Z]+ing\b"),
        alike("line with a literal", Log, Ere, r"^.*ERROR.*DELETE.*$").by_line(),
        alike("file names", Log, Spencer, r"/[a-z0-9/]+\.(png|json)"),
    ]
}

fn classes() -> Vec<Workload> {
    use Dialect::{Ere, RacketPx, Spencer};
    vec![
        alike("words", English, Ere, "[A-Za-z]+"),
        alike("numbers", UnicodeData, Spencer, "[0-9]+"),
        alike("long words", English, RacketPx, r"\b[a-z]{12,}\b"),
        alike(
            "two capitalised words",
            English,
            Ere,
            "[A-Z][a-z]+ [A-Z][a-z]+",
        ),
        alike("no literal", English, RacketPx, r"\w{5}\s\w{6}\s\w{7}"),
        alike(
            "addresses",
            Log,
            Dialect::Tcl,
            r"\d{1,3}\.\d{1,3}\.\d{1,3}\.\d{1,3}",
        ),
        alike("times", Log, Ere, "[0-9]{2}:[0-9]{2}:[0-9]{2}"),
        alike("quoted strings", Tcl, RacketPx, r#""(?:[^"\\]|\\.)*""#).dot_matches_newline(),
        search("trailing blanks", Tcl, Ere, "[ \t]+$", r"[ \t]+$").by_line(),
        search("Russian words", Russian, Ere, "[[:alpha:]]+", r"\p{L}+"),
        alike(
            "Russian names",
            Russian,
            RacketPx,
            r"\p{Lu}\p{Ll}+ \p{Lu}\p{Ll}+",
        ),
        alike(
            "one call a line",
            Log,
            Ere,
            r"(PUT|DELETE) /login/[0-9]+\.html",
        )
        .wanting(Wanted::Lines),
        alike(
            "one anchored call a line",
            Tcl,
            Dialect::Tcl,
            r"^\s*proc\s+\S+",
        )
        .wanting(Wanted::Lines),
    ]
}

fn groups() -> Vec<Workload> {
    use Dialect::{Bre, Ere, Spencer};
    let fields = r#"^([0-9-]+) ([0-9:]+) ([A-Z]+) ([0-9.]+) ([!-~]+) "(GET|POST|PUT|DELETE) ([!-~]+) HTTP/1\.1" ([0-9]+)"#;
    let workloads = [
        alike("log fields", Log, Ere, fields).by_line(),
        alike(
            "log fields by `.*`",
            Log,
            Ere,
            r#"^(.*) "(.*) (.*) HTTP.*" (.*) "(.*)"$"#,
        )
        .by_line(),
        alike(
            "Tcl log fields",
            Log,
            Dialect::Tcl,
            r#"(\S+) (\S+) "(\w+) (\S+) HTTP/(\d\.\d)" (\d+)"#,
        ),
        alike(
            "Tcl fields by `.*`",
            Log,
            Dialect::Tcl,
            r"^(.*) (ERROR|WARN) (.*) (\d+) (.*)$",
        )
        .by_line(),
        alike("Tcl lazy groups", Log, Dialect::Tcl, r#""(.*?) (.*?) HTTP"#).by_line(),
        search(
            "BRE fields",
            UnicodeData,
            Bre,
            r"^\([^;]*\);\([^;]*\);\(L.\);",
            r"^([^;\n]*);([^;\n]*);(L.);",
        )
        .by_line(),
        alike("assignments", Tcl, Spencer, r"set ([a-zA-Z_]+) \[([a-z]+)"),
    ];
    workloads
        .map(|workload| workload.wanting(Wanted::Groups))
        .into()
}

fn lisp() -> Vec<Workload> {
    use Dialect::{Emacs, EmacsRx};
    // The word and symbol characters of the standard syntax table.
    let symbol = r"[-A-Za-z0-9$%&*+/<=>_|]";
    vec![
        search(
            "font-lock definitions",
            Lisp,
            Emacs,
            r"^(\(def\(?:un\|var\|macro\|custom\)\)[ ]+\(\(?:\sw\|\s_\)+\)",
            &format!(r"(?m)^\((def(?:un|var|macro|custom))[ ]+({symbol}+)"),
        )
        .wanting(Wanted::Groups),
        search(
            "keywords between symbol edges",
            Lisp,
            Emacs,
            r"\_<\(?:let\|when\|unless\|while\|lambda\|cond\|progn\)\_>",
            &format!("(?<!{symbol})(?:let|when|unless|while|lambda|cond|progn)(?!{symbol})"),
        ),
        search(
            "looking-at each line",
            Lisp,
            Emacs,
            "[ \t]*(\\(?:setq\\|let\\) ",
            r"\A[ \t]*\((?:setq|let) ",
        )
        .wanting(Wanted::LookingAt),
        search(
            "backward search",
            Lisp,
            Emacs,
            "^(defun [a-z]",
            r"(?m)^\(defun [a-z]",
        )
        .wanting(Wanted::Backward),
        search(
            "gap buffer",
            Lisp,
            Emacs,
            "(interactive[ )]",
            r"\(interactive[ )]",
        )
        .wanting(Wanted::Gap),
        search("comments", Lisp, Emacs, ";+.*$", "(?m);+.*$"),
        search(
            "quoted symbols",
            Lisp,
            EmacsRx,
            r#"(seq "`" (group (+ (in "a-z-"))) "'")"#,
            "`([a-z-]+)'",
        )
        .wanting(Wanted::Groups),
    ]
}

fn irregular() -> Vec<Workload> {
    use Dialect::{GnuBre, RacketPx};
    vec![
        alike("doubled words", English, RacketPx, r"\b([a-z]+) \1\b"),
        search(
            "doubled pairs",
            English,
            GnuBre,
            r"\([a-z][a-z]\)\1",
            r"([a-z][a-z])\1",
        ),
        alike("lookbehind", Tcl, RacketPx, r"(?<=\$)[a-z_]+"),
        alike("lookahead", English, Dialect::Tcl, r"[a-z]+(?=, and )"),
    ]
}
