use dialex_ir::{Error, ErrorKind, Flags, Kind, Limits, Pattern, Unit};

use super::lisp::{Character, Datum, Reader, characters};
use super::{Paren, parse, regexp_opt, regexp_opt_charset, translate};

fn regexp(source: &str) -> Result<Vec<Character>, Error> {
    translate(source.as_bytes(), Unit::Char, &Limits::default())
        .map(|regexp| regexp.text().to_vec())
}

fn pattern(source: &str) -> Result<Pattern, Error> {
    parse(source.as_bytes(), Flags::empty(), &Limits::default())
}

fn shown(text: &[Character]) -> String {
    let shown = |&code| char::from_u32(code).map_or_else(|| format!("<{code:x}>"), String::from);
    text.iter().map(shown).collect()
}

fn evaluate(form: &Datum, source: &str) -> Result<Vec<Character>, Error> {
    let Some((function @ ("regexp-opt" | "regexp-opt-charset"), arguments)) = form.call() else {
        return regexp(&source[form.span.range()]);
    };
    let items = arguments[0].constant().unwrap().children().iter();
    if function == "regexp-opt-charset" {
        return Ok(regexp_opt_charset(&Vec::from_iter(
            items.filter_map(Datum::character),
        )));
    }
    let paren = arguments.get(1).and_then(Datum::constant);
    let opening = paren.and_then(Datum::string).map(shown).unwrap_or_default();
    let paren = paren.map_or(Paren::Shy, |paren| match paren.symbol() {
        Some("words") => Paren::Words,
        Some("symbols") => Paren::Symbols,
        Some(_) => Paren::Group,
        None => Paren::Opening(&opening),
    });
    Ok(regexp_opt(items.filter_map(Datum::string).collect(), paren))
}

#[test]
fn gives_the_strings_and_messages_of_emacs() {
    let (source, limits) = (include_str!("recorded.eld"), Limits::default());
    let records = Reader::new(source.as_bytes(), Unit::Char, &limits).unwrap();
    let records: Vec<_> = records.map(Result::unwrap).collect();
    assert!(records.len() > 100);
    for record in records {
        let text = |datum: &Datum| shown(datum.string().unwrap());
        let (form, expected) = match record.children() {
            [form, regexp] => (form, Ok(text(regexp))),
            [form, _, message] => (form, Err(text(message))),
            _ => panic!("malformed record: {record}"),
        };
        let ours = evaluate(form, source).map(|text| shown(&text));
        assert_eq!(ours.map_err(|error| error.message()), expected, "{form}");
    }
}

#[test]
fn follows_newer_emacs_where_28_is_wrong() {
    assert_eq!(regexp(r#"(any "^-f")"#), Ok(characters("[_-f^]")));
    assert_eq!(regexp("(not anychar)"), Ok(characters(r"\`a\`")));
}

#[test]
fn takes_definitions_before_the_form() {
    let source =
        r#"(rx-define haskell-comment (seq "--" (zero-or-more nonl))) (rx haskell-comment)"#;
    assert_eq!(regexp(source), Ok(characters("--.*")));
}

#[test]
fn errors_point_into_the_form() {
    use ErrorKind::{Syntax, Unsupported};
    for (source, kind, blamed) in [
        (r#"(seq "a" (foo))"#, Syntax, "foo"),
        (r#"(seq "a" (regexp "\\(b"))"#, Syntax, r#"(regexp "\\(b")"#),
        (r#"(seq "é" (backref 2))"#, Syntax, "(backref 2)"),
        (r#"(seq "a" (= 70000 "b"))"#, Syntax, r#"(= 70000 "b")"#),
        (r#"(rx-let ((a (any "z-a"))) (rx "b" a))"#, Syntax, "a"),
        (r#""a" "b""#, Syntax, r#""b""#),
        (r#"(seq "a" (or "b""#, Syntax, "("),
        ("(seq ?ab)", Syntax, "?a"),
        (r#"(seq "\u12")"#, Syntax, r"\u12"),
        ("", Syntax, ""),
        (r#"(seq "a" (literal name))"#, Unsupported, "name"),
        ("(eval (f 1))", Unsupported, "(f 1)"),
        ("(eval `(seq ,x))", Unsupported, "`(seq ,x)"),
        (r"(any ?\N{DIGIT ONE})", Unsupported, r"?\N{DIGIT ONE}"),
    ] {
        let error = pattern(source).unwrap_err();
        assert_eq!(
            (error.kind(), &source[error.span()]),
            (kind, blamed),
            "{source}"
        );
    }
}

#[test]
fn nodes_point_into_the_form() {
    let source = r#"(seq bol (group (+ digit)) (or "x" nonl))"#;
    let pattern = pattern(source).unwrap();
    let items = pattern.root().items().iter();
    let written: Vec<_> = items.map(|node| &source[node.span().range()]).collect();
    assert_eq!(written[..2], ["bol", "(group (+ digit))"]);
    let mut nodes = pattern.root().descendants();
    let repeat = nodes.find(|node| matches!(node.kind(), Kind::Repeat(_)));
    assert_eq!(&source[repeat.unwrap().span().range()], "(+ digit)");
}

#[test]
fn a_character_that_no_text_holds_matches_nothing() {
    assert_eq!(regexp("#x200000"), Ok(characters(r"\`a\`")));
    assert_eq!(
        regexp("(any ?a #xd800 (#x110000 . #x200000))"),
        Ok(characters("a"))
    );
}

#[test]
fn recursive_definitions_are_refused() {
    for bindings in [
        "(a a)",
        r#"(a (or "x" b)) (b (not a))"#,
        "(a (b 1)) (b (x) (b (seq x x)))",
    ] {
        let error = pattern(&format!("(rx-let ({bindings}) a)")).unwrap_err();
        assert!(error.message().ends_with("refers to itself"), "{error}");
    }
}

#[test]
fn depth_and_expansion_are_bounded() {
    let nested = |opening: &str, depth| format!("{}?a{}", opening.repeat(depth), ")".repeat(depth));
    for opening in [
        "(seq ",
        "(group ",
        "(or nonl ",
        "(not ",
        "(intersection ",
        "(1+ ",
    ] {
        assert!(regexp(&nested(opening, 240)).is_ok(), "{opening}");
        assert_eq!(
            pattern(&nested(opening, 5000)).unwrap_err().kind(),
            ErrorKind::Limit
        );
    }
    for source in [
        "'".repeat(5000),
        format!("(seq {})", "eol ".repeat(5000)),
        format!("(rx-let ((twice (x) (seq x x))) {})", nested("(twice ", 60)),
    ] {
        assert_eq!(pattern(&source).unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn regexp_opt_factors_to_any_depth() {
    let longest = characters(&"a".repeat(1500));
    let strings = (1..=longest.len()).map(|length| &longest[..length]);
    let regexp = shown(&regexp_opt(strings.collect(), Paren::Group));
    assert_eq!(regexp.matches('a').count(), longest.len());
}
