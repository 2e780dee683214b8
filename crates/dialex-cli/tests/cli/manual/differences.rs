//! The table in docs/dialects.md comes from running the dialects. `UPDATE_DOCS=1` rewrites it.

use std::{env, fs};

use dialex::Dialect::{
    self, Bre, Emacs, Ere, GnuBre, GnuEre, Pcre, Racket, RacketPx, Rust, Spencer, Tcl,
};
use dialex::bytes::Regex;

const DIALECTS: [Dialect; 11] = [
    Racket, RacketPx, Emacs, Bre, Ere, GnuBre, GnuEre, Spencer, Tcl, Rust, Pcre,
];

/// A pattern, the same with the parentheses and bars of Emacs and BREs, and a text.
const SEARCHES: [(&str, &str, &str); 14] = [
    ("a|ab", r"a\|ab", "ab"),
    ("(a|ab)(c|bc)", r"\(a\|ab\)\(c\|bc\)", "abc"),
    ("((a)|b)+", r"\(\(a\)\|b\)+", "ab"),
    ("(a*)+", r"\(a*\)+", "aa"),
    ("a+?b*", "a+?b*", "abb"),
    ("a{2}", "a{2}", "aa{2}"),
    ("*a", "*a", "*a"),
    (r"\d+", r"\d+", "d1"),
    (r"\w+", r"\w+", "é_w"),
    (r"a\b", r"a\b", "a b"),
    (r"[\w]", r"[\w]", r"a\"),
    ("a.b", "a.b", "a\nb"),
    ("^b", "^b", "a\nb"),
    ("a$", "a$", "a\n"),
];

fn code(bytes: &[u8]) -> String {
    match String::from_utf8_lossy(bytes)
        .replace('\n', "⏎")
        .replace('|', r"\|")
    {
        empty if empty.is_empty() => "ε".into(),
        text => format!("`{text}`"),
    }
}

fn row(first_cells: String, cell: impl Fn(Dialect) -> String) -> String {
    format!("| {first_cells} | {} |\n", DIALECTS.map(cell).join(" | "))
}

fn found(dialect: Dialect, (plain, escaped, text): (&str, &str, &str)) -> String {
    let pattern = if matches!(dialect, Emacs | Bre | GnuBre) {
        escaped
    } else {
        plain
    };
    let pattern = if pattern.starts_with(r"\(") && dialect != Emacs {
        pattern.replace(")+", r")\+")
    } else {
        pattern.into()
    };
    let Ok(regex) = Regex::new(dialect, pattern) else {
        return "error".into();
    };
    let shown = |group: Option<dialex::bytes::Match<'_>>| {
        group.map_or("unset".into(), |group| code(group.as_bytes()))
    };
    regex.captures(text).unwrap().map_or("–".into(), |groups| {
        groups.iter().map(shown).collect::<Vec<_>>().join(" ")
    })
}

fn table() -> String {
    let mut table = row("Pattern | Text".into(), |dialect| format!("`{dialect}`"))
        + &row("--- | ---".into(), |_| "---".into());
    for search in SEARCHES {
        table += &row(
            format!(
                "{} | {}",
                code(search.0.as_bytes()),
                code(search.2.as_bytes())
            ),
            |dialect| found(dialect, search),
        );
    }
    let replaced = |dialect| {
        code(
            &Regex::new(dialect, "b*")
                .unwrap()
                .replace_all("abc", "-")
                .unwrap(),
        )
    };
    table + &row("each `b*` replaced by `-` | `abc`".into(), replaced)
}

#[test]
fn the_table_of_differences_is_current() {
    let path = crate::project().join("docs/dialects.md");
    let page = fs::read_to_string(&path).unwrap();
    let current = format!(
        "{}{}",
        &page[..page.find("| Pattern | Text |").unwrap()],
        table()
    );
    if env::var_os("UPDATE_DOCS").is_some() {
        fs::write(&path, &current).unwrap();
    }
    assert_eq!(fs::read_to_string(&path).unwrap(), current);
}
