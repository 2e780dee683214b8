//! Everyday searches in each dialect. Their times include compiling.

use std::collections::BTreeSet;

use dialex::Dialect;

use super::Suite;
use crate::search::{Model, Search, Timed};
use crate::texts::Texts;

pub fn suite(texts: &Texts) -> Suite {
    let searches = [literals, classes, groups, lisp, irregular]
        .into_iter()
        .flat_map(|kind| kind(texts));
    Suite::new(
        "everyday",
        searches.map(|search| search.timing(Timed::Both)),
    )
}

fn literals(texts: &Texts) -> Vec<Search> {
    use Dialect::{Bre, Ere, GnuEre, Racket, RacketPx, Spencer};
    let words = texts
        .english
        .split(|letter: char| !letter.is_ascii_lowercase())
        .filter(|word| word.len() == 9);
    let words: BTreeSet<_> = words.collect();
    let dictionary = words
        .iter()
        .step_by(words.len() / 400)
        .copied()
        .collect::<Vec<_>>()
        .join("|");
    vec![
        Search::new("rare literal", &texts.english, Ere, "Shakespeare"),
        Search::new("common literal", &texts.english, Bre, "the"),
        Search::new("literal, any case", &texts.english, Ere, "sherlock").icase(),
        Search::new("Russian literal", &texts.russian, Racket, "человек"),
        Search::new(
            "Russian literal, any case",
            &texts.russian,
            Dialect::Tcl,
            "женщина",
        )
        .icase(),
        Search::new(
            "five literals",
            &texts.english,
            Ere,
            "Milton|Dryden|Chaucer|Spenser|Tennyson",
        ),
        Search::new(
            "four literals, any case",
            &texts.tcl,
            Dialect::Tcl,
            "error|warning|failed|invalid",
        )
        .icase(),
        Search::new("400 words", &texts.english, Ere, &dictionary),
        Search::new(
            "keywords between word edges",
            &texts.tcl,
            GnuEre,
            r"\b(if|else|while|foreach|return|proc)\b",
        ),
        Search::new("inner literal", &texts.log, Ere, r"[a-z]+@[a-z]+\.[a-z]+"),
        Search::new(
            "suffix literal",
            &texts.english,
            RacketPx,
            r"[a-zA-Z]+ing\b",
        ),
        Search::new(
            "line with a literal",
            &texts.log,
            Ere,
            r"^.*ERROR.*DELETE.*$",
        )
        .by_line(),
        Search::new(
            "file names",
            &texts.log,
            Spencer,
            r"/[a-z0-9/]+\.(png|json)",
        ),
    ]
}

fn classes(texts: &Texts) -> Vec<Search> {
    use Dialect::{Ere, RacketPx, Spencer};
    vec![
        Search::new("words", &texts.english, Ere, "[A-Za-z]+"),
        Search::new("numbers", &texts.unicode_data, Spencer, "[0-9]+"),
        Search::new("long words", &texts.english, RacketPx, r"\b[a-z]{12,}\b"),
        Search::new(
            "two capitalised words",
            &texts.english,
            Ere,
            "[A-Z][a-z]+ [A-Z][a-z]+",
        ),
        Search::new(
            "no literal",
            &texts.english,
            RacketPx,
            r"\w{5}\s\w{6}\s\w{7}",
        ),
        Search::new(
            "addresses",
            &texts.log,
            Dialect::Tcl,
            r"\d{1,3}\.\d{1,3}\.\d{1,3}\.\d{1,3}",
        ),
        Search::new("times", &texts.log, Ere, "[0-9]{2}:[0-9]{2}:[0-9]{2}"),
        Search::new(
            "quoted strings",
            &texts.tcl,
            RacketPx,
            r#""(?:[^"\\]|\\.)*""#,
        )
        .dot_matches_newline(),
        Search::new("trailing blanks", &texts.tcl, Ere, "[ \t]+$")
            .for_peers(r"[ \t]+$")
            .by_line(),
        Search::new("Russian words", &texts.russian, Ere, "[[:alpha:]]+").for_peers(r"\p{L}+"),
        Search::new(
            "Russian names",
            &texts.russian,
            RacketPx,
            r"\p{Lu}\p{Ll}+ \p{Lu}\p{Ll}+",
        ),
        Search::new(
            "one call a line",
            &texts.log,
            Ere,
            r"(PUT|DELETE) /login/[0-9]+\.html",
        )
        .counting(Model::Lines),
        Search::new(
            "one anchored call a line",
            &texts.tcl,
            Dialect::Tcl,
            r"^\s*proc\s+\S+",
        )
        .counting(Model::Lines),
    ]
}

fn groups(texts: &Texts) -> Vec<Search> {
    use Dialect::{Bre, Ere, Spencer};
    let fields = r#"^([0-9-]+) ([0-9:]+) ([A-Z]+) ([0-9.]+) ([!-~]+) "(GET|POST|PUT|DELETE) ([!-~]+) HTTP/1\.1" ([0-9]+)"#;
    let searches = [
        Search::new("log fields", &texts.log, Ere, fields).by_line(),
        Search::new(
            "log fields by `.*`",
            &texts.log,
            Ere,
            r#"^(.*) "(.*) (.*) HTTP.*" (.*) "(.*)"$"#,
        )
        .by_line(),
        Search::new(
            "Tcl log fields",
            &texts.log,
            Dialect::Tcl,
            r#"(\S+) (\S+) "(\w+) (\S+) HTTP/(\d\.\d)" (\d+)"#,
        ),
        Search::new(
            "Tcl fields by `.*`",
            &texts.log,
            Dialect::Tcl,
            r"^(.*) (ERROR|WARN) (.*) (\d+) (.*)$",
        )
        .by_line(),
        Search::new(
            "Tcl lazy groups",
            &texts.log,
            Dialect::Tcl,
            r#""(.*?) (.*?) HTTP"#,
        )
        .by_line(),
        Search::new(
            "BRE fields",
            &texts.unicode_data,
            Bre,
            r"^\([^;]*\);\([^;]*\);\(L.\);",
        )
        .for_peers(r"^([^;\n]*);([^;\n]*);(L.);")
        .by_line(),
        Search::new(
            "assignments",
            &texts.tcl,
            Spencer,
            r"set ([a-zA-Z_]+) \[([a-z]+)",
        ),
    ];
    searches.map(|search| search.counting(Model::Groups)).into()
}

fn lisp(texts: &Texts) -> Vec<Search> {
    use Dialect::{Emacs, EmacsRx};
    // The word and symbol characters of the standard syntax table.
    let symbol = r"[-A-Za-z0-9$%&*+/<=>_|]";
    vec![
        Search::new(
            "font-lock definitions",
            &texts.lisp,
            Emacs,
            r"^(\(def\(?:un\|var\|macro\|custom\)\)[ ]+\(\(?:\sw\|\s_\)+\)",
        )
        .for_peers(&format!(
            r"(?m)^\((def(?:un|var|macro|custom))[ ]+({symbol}+)"
        ))
        .counting(Model::Groups),
        Search::new(
            "keywords between symbol edges",
            &texts.lisp,
            Emacs,
            r"\_<\(?:let\|when\|unless\|while\|lambda\|cond\|progn\)\_>",
        )
        .for_peers(&format!(
            "(?<!{symbol})(?:let|when|unless|while|lambda|cond|progn)(?!{symbol})"
        )),
        Search::new(
            "looking-at each line",
            &texts.lisp,
            Emacs,
            "[ \t]*(\\(?:setq\\|let\\) ",
        )
        .for_peers(r"\A[ \t]*\((?:setq|let) ")
        .counting(Model::LookingAt),
        Search::new("backward search", &texts.lisp, Emacs, "^(defun [a-z]")
            .for_peers(r"(?m)^\(defun [a-z]")
            .counting(Model::Backward),
        Search::new("gap buffer", &texts.lisp, Emacs, "(interactive[ )]")
            .for_peers(r"\(interactive[ )]")
            .counting(Model::Gap),
        Search::new("comments", &texts.lisp, Emacs, ";+.*$").for_peers("(?m);+.*$"),
        Search::new(
            "quoted symbols",
            &texts.lisp,
            EmacsRx,
            r#"(seq "`" (group (+ (in "a-z-"))) "'")"#,
        )
        .for_peers("`([a-z-]+)'")
        .counting(Model::Groups),
    ]
}

fn irregular(texts: &Texts) -> Vec<Search> {
    use Dialect::{GnuBre, RacketPx};
    vec![
        Search::new(
            "doubled words",
            &texts.english,
            RacketPx,
            r"\b([a-z]+) \1\b",
        ),
        Search::new("doubled pairs", &texts.english, GnuBre, r"\([a-z][a-z]\)\1")
            .for_peers(r"([a-z][a-z])\1"),
        Search::new("lookbehind", &texts.tcl, RacketPx, r"(?<=\$)[a-z_]+"),
        Search::new(
            "lookahead",
            &texts.english,
            Dialect::Tcl,
            r"[a-z]+(?=, and )",
        ),
    ]
}
