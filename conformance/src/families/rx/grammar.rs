//! What generated `rx` cases are made of.

use crate::Grammar;

/// The `rx` grammar, with the texts, flags and operations of `strings`.
#[rustfmt::skip]
pub(super) fn grammar(strings: Grammar) -> Grammar {
    Grammar {
        letters: &[r#""a""#, r#""a""#, r#""b""#, "?a", "?b", r#""c""#, r#""ab""#, r#""ba""#],
        atoms: &[
            r#""""#, r#""A""#, r#""Ab""#, r#""abc""#, r#""aab""#, r#""é""#, r#""É""#, r#""λ""#,
            r#"" ""#, r#""\n""#, r#""-""#, r#""_""#, r#"".""#, r#""$""#, r#""^""#, r#""*""#,
            r#""a\\""#, r#""[a""#, r#""\x61\ b""#, r#""\u00e9""#, r#""\142""#, "?é", r"?\n", r"?\s",
            r"?\(", r"?\C-j", "?.", "97", "#x62", "nonl", "not-newline", "any", "anychar",
            "anything", "unmatchable", "not-wordchar", "alpha", "letter", "alnum", "digit", "num",
            "hex", "cntrl", "blank", "space", "white", "lower", "upper-case", "graph", "printing",
            "punct", "word", "wordchar", "ascii", "nonascii", "unibyte", "multibyte",
            "(not alpha)", "(not space)", "(not upper)", "(not word)", "(not ?a)", r#"(not "b")"#,
            r#"(not "\n")"#, "(not (not ?a))", "(syntax word)", "(syntax whitespace)",
            "(syntax symbol)", "(syntax punctuation)", "(syntax open-parenthesis)",
            "(syntax string-quote)", "(syntax escape)", "(syntax ?w)", "(syntax -)",
            "(not (syntax word))", "(not-syntax symbol)", "(category greek)", "(category latin)",
            "(category ?C)", "(category combining-diacritic)", "(not (category ascii))",
            r#"(literal "a.")"#, r#"(literal "")"#, r#"(literal "b")"#, r#"(regexp "a\\|b")"#,
            r#"(regexp "[ab]")"#, r#"(regexp "\\(a\\)")"#, r#"(regex "^a")"#, r#"(regexp "b$")"#,
            r#"(regexp "\\w")"#, r#"(regexp "*")"#, r#"(regexp "")"#, r#"(regexp "a*")"#,
            r#"(or "a" "ab" "abc")"#, r#"(or "ab" "b" "" "cb")"#, r#"(or "A" "ab" "Ba" "b")"#,
        ],
        assertions: &[
            "bol", "bol", "eol", "eol", "line-start", "line-end", "bos", "eos", "string-start",
            "buffer-end", "bot", "eot", "point", "bow", "eow", "word-start", "word-end",
            "word-boundary", "not-word-boundary", "(not word-boundary)", "symbol-start",
            "symbol-end",
        ],
        references: &["(backref 1)", "(backref 2)", "(backref 3)"],
        brackets: &[
            "(any …)", "(any …)", "(in …)", "(char …)", "(not (any …))", "(not-char …)",
            "(intersection (any …) (not ?b))", "(intersection (not (in …)) (any \"A-z\"))",
            "(or (any …) ?c)", "(or (not (any …)) \"a\")", "(not (or (any …) ?a))",
            "(not (or digit (in …)))", "(intersection nonl (not (any …)))",
        ],
        bracket_items: &[
            "?a ", "?b ", r#""c" "#, r#""ab" "#, r#""a-c" "#, r#""A-Z" "#, r#""Z-a" "#, r#""0-9" "#,
            r#""_ " "#, r#""\n" "#, r#""é" "#, r#""α-ω" "#, r#""x-é" "#, r#""-" "#, r#""]" "#,
            r#""^" "#, r#""^-b" "#, r#""]-a" "#, r#""A-]" "#, r#""--0" "#, r#""$--" "#, r#""," "#,
            r#""[:" "#, r#""\\" "#, r#""a-" "#, r#""" "#, r#""\200-\377" "#, "(?a . ?b) ",
            "(?\\s . ?.) ", "alpha ", "digit ", "space ", "upper ", "word ", "nonascii ",
        ],
        quantifiers: &[
            "(* …)", "(* …)", "(+ …)", "(+ …)", "(? …)", r"(\? …)", "(*? …)", "(+? …)", "(?? …)",
            "(0+ …)", "(1+ …)", "(opt …)", "(zero-or-more …)", "(one-or-more …)", "(zero-or-one …)",
            "(optional …)", "(= 2 …)", "(= 0 …)", "(= 1 …)", "(>= 0 …)", "(>= 2 …)", "(** 0 1 …)",
            "(** 1 2 …)", "(** 2 2 …)", "(repeat 2 …)", "(repeat 1 3 …)",
        ],
        captures: &[
            "(group …)", "(group …)", "(submatch …)", "(group … …)", "(group-n 1 …)",
            "(group-n 2 …)", "(submatch-n 4 …)",
        ],
        groups: &[
            "(seq …)", "(or …)", "(minimal-match …)", "(minimal-match …)", "(maximal-match …)",
            "(* … …)", "(opt … …)",
        ],
        sequences: &["(seq … …)", "(seq … …)", "(: … …)", "(and … …)", "(sequence … …)"],
        alternations: &["(or … …)", "(or … …)", "(| … …)"],
        empty: &["(seq)", r#""""#, "(*)", "(or)"],
        wholes: &["(minimal-match …)", "(seq bos … eos)", "(seq … ; comment\n)"],
        corners: &[r#"(seq (group (* (intersection (not (any …)) (any "\nabc")))) (opt "\n"))"#],
        tokens: &[
            "(", "(", ")", ")", ")", ")", " ", " ", " ", " . ", "(seq ", "(or ", "(any ", "(not ",
            "(intersection ", "(= ", "(** ", "(repeat ", "(group-n ", "(backref ", "(syntax ",
            "(category ", "(regexp ", "(literal ", "0 ", "2 ", "-1 ", "1.5 ", "65536 ", "nil ",
            "foo ", "?", "\"", "\\", "'", "[", "]", ";", r#""z-a" "#, r#""\\(" "#, r#""[" "#,
        ],
        ..strings
    }
}
