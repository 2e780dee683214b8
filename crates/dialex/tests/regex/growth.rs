//! Without back references, time is linear. A search that ran up quadratic work would pass the
//! limit on steps here, so no clock is needed.

use dialex::Dialect::{Emacs, Ere, Pcre, Racket, RacketPx, Tcl};
use dialex::{Dialect, Limit, RegexBuilder};

const LENGTH: usize = 20_000;

fn last_group(dialect: Dialect, pattern: &str, text: &str) -> Option<(usize, usize)> {
    let regex = RegexBuilder::new(dialect, pattern)
        .limit(Limit::Steps, 1_000_000)
        .build()
        .unwrap();
    let captures = regex
        .captures(text)
        .unwrap_or_else(|error| panic!("{pattern}: {error}"))?;
    captures
        .get(captures.len() - 1)
        .map(|group| (group.start(), group.end()))
}

#[test]
fn hopeless_searches_end() {
    let run = "a".repeat(LENGTH);
    for (dialect, pattern) in [
        (Ere, "(a+a+)+c"),
        (Ere, "(a|aa)*(a*)*c"),
        (Emacs, r"\(?:a*b*\)+c"),
        (Emacs, r"\(\(a*\)*\)*c"),
        (Racket, "^(?:(?=a+b)a|a)+c"),
        (Racket, "(?:(?=(a+))a)+c"),
        (Racket, "(?:(?>a+)x|a)+c"),
        (RacketPx, "(?:(?!a*x)a{1,3})*c"),
        (RacketPx, "(x)?(?:(?(1)b|a+))+c"),
        (Tcl, "(a+?|b)+?(a*)c"),
        (Emacs, r"\(\(\(\(\(a*\)*\)*\)*\)*\)*c"),
        (Pcre, "(((((?:a?|d?){20})*)*)*)*c"),
    ] {
        // The `c` is there so that no prefilter can dismiss the text.
        assert_eq!(
            last_group(dialect, pattern, &format!("{run}b!c{run}")).filter(|span| span.0 < LENGTH),
            None,
            "{pattern}"
        );
    }
}

#[test]
fn references_are_not_tried_where_nothing_else_would_match() {
    let pattern = r"(#+?|[[:graph:]]+[[:alpha:]])((\1+)+)*?(?:b^b*?)(\2{1,3}?\3*?[^[:alnum:]])";
    let regex = RegexBuilder::new(Tcl, pattern)
        .limit(Limit::Steps, 5_000_000)
        .build()
        .unwrap();
    assert_eq!(
        regex.is_match(&format!("bbb{}b.", "#".repeat(34))),
        Ok(false)
    );
}

#[test]
fn tcl_answers_where_trying_every_path_would_pass_the_limit() {
    let pattern = "k+?(?:(((?:(((?:a)){1}|(.{0,2}|[A-Z]))+))*?))\n\\2+\\1+\\3{2}";
    let text = "kBaaaaaaB\naaaBaaaBaaaBaaaBBaaaaaaBBaaaaaaéBBaaaaaaBBaaaaaaBBB";
    assert_eq!(last_group(Tcl, pattern, text), None);
}

#[test]
fn groups_of_long_matches_are_found() {
    let text = "a".repeat(LENGTH) + "c";
    assert_eq!(last_group(Ere, "(a+a+)+c", &text), Some((0, LENGTH)));
    assert_eq!(
        last_group(Ere, "(a|aa)*c", &text),
        Some((LENGTH - 2, LENGTH))
    );
    assert_eq!(last_group(Tcl, "(a+?|b)+?(a*)c", &text), Some((1, LENGTH)));
    assert_eq!(
        last_group(Tcl, "(?:(?=a*c)(a|aa))*c", &text),
        Some((LENGTH - 2, LENGTH))
    );
    assert_eq!(
        last_group(Racket, "(?:(?=(a+))a)+c", &text),
        Some((LENGTH - 1, LENGTH))
    );
}
