//! The trees, errors and templates of both dialects.

use dialex_ir::{ErrorKind, Flags, Frontend, Limits, Pattern};
use dialex_perl::Syntax::{self, Pcre, Pcre10_46, Rust};

fn parse(syntax: Syntax, pattern: &str) -> Result<Pattern, dialex_ir::Error> {
    syntax.parse(pattern.as_bytes(), Flags::empty(), &Limits::default())
}

/// A line for each of the patterns, which spaces part: its tree, or its error and what is blamed.
fn outlines(syntax: Syntax, patterns: &str) -> String {
    let line = |source: &str| match parse(syntax, source) {
        Ok(pattern) => format!("{source}  =>  {:?}\n", pattern.root()),
        Err(error) => {
            let (kind, blamed) = (error.kind(), &source[error.span()]);
            format!(
                "{source}  =>  {kind:?} at `{blamed}`: {}\n",
                error.message()
            )
        }
    };
    patterns.split_whitespace().map(line).collect()
}

#[test]
fn rust_trees() {
    insta::assert_snapshot!(outlines(
        Rust,
        r"a|(b)+? (?i)k (?U)a*b*? (a(?i)b|c)d (?m)^$ (?-u:\b) [a-c--b] (a){0} (?:^)* (a*?)*
          (?:a?b??)* a** ( \1 (?=a) (?-u:\xFF) \p{Nope}"
    ));
}

#[test]
fn pcre_trees() {
    insta::assert_snapshot!(outlines(
        Pcre,
        r"a|(b)+? (?i)k a++ a{,2} \Qa*\E+ $ (?m)^a (?m)^ \R []\d-] (?i)[[:upper:]] \101\o{102}\cC
          (?|(a)|(b))\g-1 \k<n>(?<n>a) (a)?(?(1)b|c) (?(?!a)b) (?<=a|bc) (?<=(bc)|(c))
          \Ga\Kb (?<=a(?(DEFINE)b*))"
    ));
}

#[test]
fn pcre_errors() {
    insta::assert_snapshot!(outlines(
        Pcre,
        r"a(?R)b (a)(?1) a\g<1>b a(*SKIP)b (?=a\Kb) \G+ a(?C1) a** (a a) [a [b-a] [\d-a] [:alpha:] a{2,1}
          a{65536} \2(a) \k<n> (?<n>)(?<n>) (?<=a+) (?<=(?:a|bc)) \x{D800} \u0041 \p{Letter} (?z)"
    ));
}

#[test]
fn each_tool_has_a_largest_pattern() {
    for (syntax, fits, too_large) in [
        (Rust, r"\w{50}", r"\w{1000}"),
        (Pcre, "(?:a){8000}", "(?:a){9000}"),
    ] {
        assert!(parse(syntax, fits).is_ok());
        assert_eq!(
            parse(syntax, too_large).unwrap_err().kind(),
            ErrorKind::Syntax
        );
    }
}

#[test]
fn the_deepest_nesting_fits_the_stack_of_a_thread() {
    for syntax in [Rust, Pcre] {
        let nested = |depth| "(".repeat(depth) + &")".repeat(depth);
        assert_eq!(parse(syntax, &nested(250)).unwrap().group_count(), 250);
        assert_eq!(
            parse(syntax, &nested(100_000)).unwrap_err().kind(),
            ErrorKind::Syntax
        );
    }
}

#[test]
fn pcre_knows_unicode_14_only() {
    let is_letter = |syntax| {
        parse(syntax, r"\pL")
            .unwrap()
            .root()
            .as_set()
            .unwrap()
            .contains('\u{1E4D0}')
    };
    assert!(is_letter(Rust) && !is_letter(Pcre));
}

#[test]
fn templates() {
    let mut lines = String::new();
    for syntax in [Rust, Pcre] {
        let pattern = parse(syntax, "(a)(?<n>b)").unwrap();
        for source in ["$1$n", "${1}x", "$1x", "$$", "$", "${n", "$3"] {
            lines += &match syntax.parse_template(source.as_bytes(), &pattern) {
                Ok(template) => format!("{syntax:?} {source}  =>  {:?}\n", template.parts()),
                Err(error) => format!("{syntax:?} {source}  =>  {error}\n"),
            };
        }
    }
    insta::assert_snapshot!(lines);
}

#[test]
fn escaped_text_stands_for_itself() {
    let text: String = (' '..='~').chain(['\n', 'é']).collect();
    for syntax in [Rust, Pcre] {
        let pattern = parse(syntax, &syntax.escape(&text)).unwrap();
        let codes = pattern
            .root()
            .items()
            .iter()
            .map(|item| item.as_set()?.as_single());
        assert!(codes.eq(text.chars().map(|c| Some(c.into()))));
    }
}

#[test]
fn classes_that_would_take_seconds_to_resolve_are_a_limit_error() {
    let descending: String = ('\u{10000}'..'\u{50000}').rev().step_by(2).collect();
    for pattern in [
        format!("[{descending}]"),
        format!("[{}]", r"\pL".repeat(5000)),
    ] {
        let parsed = parse(Rust, &pattern);
        assert_eq!(parsed.unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn ucp_makes_named_sets_go_by_unicode() {
    let takes = |pattern: &str, letter| {
        let pattern = parse(Pcre, pattern).unwrap();
        pattern.root().as_set().unwrap().contains(letter)
    };
    for (set, letter) in [
        (r"\w", 'é'),
        (r"\d", '٣'),
        (r"\s", '\u{A0}'),
        ("[[:punct:]]", '«'),
    ] {
        assert!(!takes(set, letter));
        assert!(takes(&format!("(*UTF)(*UCP){set}"), letter));
    }
    assert!(!takes("(*UCP)(?i)[[:upper:]]", 'a'));
}

#[test]
fn what_10_46_reads_otherwise() {
    let patterns = r"a{,2} a{,} \x [\k] (?<=ab?) (?<=a+) (?<=a{1,256}) (?<=(a)|(b)) (?ri)k (?aD)\d
        (?[[a-c]-[b]+\x7a]) (?[![a]&[ab]]) (?[[a]^[ab]]) (?[a]) (?[[a][b]]) (?[[a]+]) (?[]) [\d\E-a]";
    insta::assert_snapshot!(outlines(Pcre, patterns) + "\n" + &outlines(Pcre10_46, patterns));
}

#[test]
fn the_older_version_names_the_newer() {
    let noted = |syntax: Syntax, pattern: &'static str| {
        let notes = syntax.version_notes(pattern.as_bytes(), Flags::empty());
        Vec::from_iter(notes.iter().map(|note| &pattern[note.span.range()]))
    };
    let pattern = r"a{,2}b{ 1 }c{1,2}\p{Lu}(?i)\p{Lu}";
    assert_eq!(noted(Pcre, pattern), ["{,2}", "{ 1 }", r"\p{Lu}"]);
    assert_eq!(noted(Pcre, r"\xg"), [r"\x"]);
    assert!(noted(Pcre10_46, pattern).is_empty());
    let help = |pattern| parse(Pcre, pattern).unwrap_err().help().map(str::to_owned);
    assert!(help("(?<=ab?)c").unwrap().contains("pcre@10.46"));
    assert_eq!(help("(?<=ab*)c"), None);
}
