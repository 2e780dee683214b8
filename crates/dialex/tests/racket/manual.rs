//! The examples of section 4.8 of The Racket Reference.

use dialex::racket::*;

use crate::{places, px, ranges, rx, texts};

#[test]
fn syntax() {
    for (pattern, text, groups) in [
        (rx("a|b"), "cat", &["a"][..]),
        (rx("[at]"), "cat", &["a"]),
        (rx("ca*[at]"), "caaat", &["caaat"]),
        (rx("ca+[at]"), "caaat", &["caaat"]),
        (rx("ca?t?"), "ct", &["ct"]),
        (rx("ca*?[at]"), "caaat", &["ca"]),
        (px("ca{2}"), "caaat", &["caa"]),
        (px("ca{2,}t"), "catcaat", &["caat"]),
        (px("ca{,2}t"), "caaatcat", &["cat"]),
        (px("ca{1,2}t"), "caaatcat", &["cat"]),
        (rx("(c<*)(a*)"), "caat", &["caa", "c", "aa"]),
        (rx("[^ca]"), "caat", &["t"]),
        (rx(".(.)."), "cat", &["cat", "a"]),
        (rx("^a|^c"), "cat", &["c"]),
        (rx("a$|t$"), "cat", &["t"]),
        (px(r"c(.)\1t"), "caat", &["caat", "a"]),
        (px(r".\b."), "cat in hat", &["t "]),
        (px(r".\B."), "cat in hat", &["ca"]),
        (px(r"\p{Ll}"), "Cat", &["a"]),
        (px(r"\P{Ll}"), "cat!", &["!"]),
        (rx(r"\|"), "c|t", &["|"]),
        (rx("[a-f]*"), "cat", &["ca"]),
        (px(r"[a-f\d]*"), "1cat", &["1ca"]),
        (px(r" [\w]"), "cat hat", &[" h"]),
        (px(r"t[\s]"), "cat\nhat", &["t\n"]),
        (px("[[:lower:]]+"), "Cat", &["at"]),
        (rx("[]]"), "c]t", &["]"]),
        (rx("[-]"), "c-t", &["-"]),
        (rx("[]a[]+"), "c[a]t", &["[a]"]),
        (rx("[a^]+"), "ca^t", &["a^"]),
        (rx(".a(?=p)"), "cat nap", &["na"]),
        (rx(".a(?!t)"), "cat nap", &["na"]),
        (rx("(?<=n)a."), "cat nap", &["ap"]),
        (rx("(?<!c)a."), "cat nap", &["ap"]),
        (rx("(?i:a)[tp]"), "cAT nAp", &["Ap"]),
        (rx("(?(?<=c)a|b)+"), "cabal", &["ab"]),
        (rx("[^^]+"), "^cat^", &["cat"]),
    ] {
        assert_eq!(
            regexp_match(&pattern, text).unwrap(),
            texts(groups),
            "{pattern:?}"
        );
    }
}

#[test]
fn self_references() {
    assert!(!regexp_is_match(&px(r"(.\1)"), "aaaa").unwrap());
    assert!(regexp_is_match(&px(r"(^.|\1){2}"), "aab").unwrap());
    assert!(!regexp_is_match(&px(r"(^.|\1){2}"), "abb").unwrap());
}

#[test]
fn constructors() {
    assert_eq!(format!("{:?}", rx("ap*le")), r#"#rx"ap*le""#);
    assert_eq!(format!("{:?}", px("ap*le")), r#"#px"ap*le""#);
    assert_eq!(
        format!("{:?}", byte_regexp("ap*le").unwrap()),
        r##"#rx#"ap*le""##
    );
    assert_eq!(
        format!("{:?}", byte_pregexp("ap*le").unwrap()),
        r##"#px#"ap*le""##
    );
    assert_eq!(rx("ap*le").source(), "ap*le");
    assert_eq!(byte_regexp("ap*le").unwrap().source(), b"ap*le");
    assert!(px("a").is_pregexp() && !rx("a").is_pregexp());
    assert!(rx("a") == rx("a") && rx("a") != px("a"));
    let errors = [
        regexp("+").err(),
        pregexp("+").err(),
        byte_regexp("+").err(),
        byte_pregexp("+").err(),
    ];
    for error in errors {
        assert_eq!(error.unwrap().message(), "`+` follows nothing in pattern");
    }
}

#[test]
fn quoting() {
    assert_eq!(regexp_match(&rx("."), "apple.scm").unwrap(), texts(&["a"]));
    let dot = rx(&regexp_quote(".", true));
    assert_eq!(regexp_match(&dot, "apple.scm").unwrap(), texts(&["."]));
    assert_eq!(
        regexp_replace(&rx("UT"), "Go UT!", "A&M").unwrap(),
        "Go AUTM!"
    );
    let quoted = regexp_replace_quote("A&M");
    assert_eq!(
        regexp_replace(&rx("UT"), "Go UT!", &quoted).unwrap(),
        "Go A&M!"
    );
}

#[test]
fn max_lookbehind() {
    assert_eq!(regexp_max_lookbehind(&byte_regexp("(?<=abc)d").unwrap()), 3);
    assert_eq!(
        regexp_max_lookbehind(&byte_regexp("e(?<=a..)d").unwrap()),
        2
    );
    assert_eq!(regexp_max_lookbehind(&rx("^")), 1);
}

#[test]
fn matching() {
    let (x, input) = (rx("x."), || Input::from("12x4x6"));
    assert_eq!(regexp_match(&x, input()).unwrap(), texts(&["x4"]));
    assert_eq!(regexp_match(&rx("y."), input()).unwrap(), None);
    assert_eq!(regexp_match(&x, input().start(3)).unwrap(), texts(&["x6"]));
    assert_eq!(regexp_match(&x, input().start(3).end(4)).unwrap(), None);
    let bytes = regexp_match(&byte_regexp("x.").unwrap(), input()).unwrap();
    assert_eq!(bytes, texts(&[&b"x4"[..]]));
    let mut skipped = Vec::new();
    let found = regexp_match(&x, Input::from("12x4x6").output(&mut skipped)).unwrap();
    assert_eq!((found, &skipped[..]), (texts(&["x4"]), &b"12"[..]));
    let found = regexp_match(&rx("(-[0-9]*)+"), "a-12--345b").unwrap();
    assert_eq!(found, texts(&["-12--345", "-345"]));
}

#[test]
fn matching_all() {
    assert_eq!(regexp_match_all(&rx("x."), "12x4x6").unwrap(), ["x4", "x6"]);
    assert_eq!(
        regexp_match_all(&rx("x*"), "12x4x6").unwrap(),
        ["", "", "x", "", "x", "", ""]
    );
    let x = rx("x(.)");
    let second = |mut groups: Vec<Option<String>>| groups.remove(1).unwrap();
    assert_eq!(
        regexp_match_all_select(&x, "12x4x6", second).unwrap(),
        ["4", "6"]
    );
    let all = regexp_match_all_select(&x, "12x4x6", Some).unwrap();
    assert_eq!(all, [texts(&["x4", "4"]), texts(&["x6", "6"])]);
    let gap = |text: &str| Segment::Gap(text.to_owned());
    let found = |text: &str| Segment::Match(text.to_owned());
    let segments = regexp_match_all_gaps(&x, "12x4x6", second).unwrap();
    assert_eq!(
        segments,
        [gap("12"), found("4"), gap(""), found("6"), gap("")]
    );
    assert_eq!(regexp_split(&x, "12x4x6").unwrap(), ["12", "", ""]);
}

#[test]
fn positions() {
    let find = |pattern, input: Input<str>| regexp_match_positions(&rx(pattern), input).unwrap();
    assert_eq!(find("x.", "12x4x6".into()), places(&[(2, 4)]));
    assert_eq!(
        find("x.", Input::from("12x4x6").start(3)),
        places(&[(4, 6)])
    );
    assert_eq!(
        find("(-[0-9]*)+", "a-12--345b".into()),
        places(&[(1, 9), (5, 9)])
    );
    assert_eq!(
        find("(?<=(.)).", Input::from("a").prefix("x")),
        places(&[(0, 1), (-1, 0)])
    );
    assert_eq!(find("(?<=(..)).", Input::from("a").prefix("x")), None);
    assert_eq!(
        find("(?<=(..)).", Input::from("_a").start(1).prefix("x")),
        None
    );
    assert_eq!(
        find("(?<=(.)).", Input::from("a").prefix("λ")),
        places(&[(0, 1), (-1, 0)])
    );
    let all = regexp_match_positions_all(&rx("x."), "12x4x6").unwrap();
    assert_eq!(all, ranges(&[(2, 4), (4, 6)]));
    let second = |mut groups: Positions| groups.remove(1).unwrap();
    let all = regexp_match_positions_all_select(&rx("x(.)"), "12x4x6", second).unwrap();
    assert_eq!(all, ranges(&[(3, 4), (5, 6)]));
}

#[test]
fn predicates() {
    assert!(regexp_is_match(&rx("x."), "12x4x6").unwrap());
    assert!(!regexp_is_match(&rx("y."), "12x4x6").unwrap());
    assert!(!regexp_is_match_exact(&rx("x."), "12x4x6").unwrap());
    assert!(regexp_is_match_exact(&rx("1.*x."), "12x4x6").unwrap());
    assert!(!regexp_is_match_exact(&rx("a|ab"), "ab").unwrap());
    assert!(regexp_is_match(&rx("^(?:a|ab)$"), "ab").unwrap());
    assert!(regexp_is_match(&rx("^a|ab$"), "123ab").unwrap());
}

#[test]
fn peeking() {
    use std::io::BufRead;
    let (pattern, mut port) = (rx(".*bc"), Port::new(&b"a abcd"[..]));
    assert_eq!(
        regexp_match_peek(&pattern, &mut port).unwrap(),
        texts(&[&b"a abc"[..]])
    );
    let abc = texts(&[&b"abc"[..]]);
    assert_eq!(
        regexp_match_peek(&pattern, Input::from(&mut port).start(2)).unwrap(),
        abc
    );
    assert_eq!(
        regexp_match(&pattern, Input::from(&mut port).start(2)).unwrap(),
        abc
    );
    assert_eq!(port.fill_buf().unwrap(), b"d");
    assert_eq!(regexp_match(&pattern, &mut port).unwrap(), None);
    assert_eq!(port.fill_buf().unwrap(), b"");
}

#[test]
fn splitting() {
    for (pattern, text, parts) in [
        (rx(" +"), "12  34", &["12", "34"][..]),
        (rx("."), "12  34", &[""; 7]),
        (rx(""), "12  34", &["", "1", "2", " ", " ", "3", "4", ""]),
        (rx(" *"), "12  34", &["", "1", "2", "", "3", "4", ""]),
        (
            px(r"\b"),
            "12, 13 and 14.",
            &["", "12", ", ", "13", " ", "and", " ", "14", "."],
        ),
        (rx(" +"), "", &[""]),
    ] {
        assert_eq!(regexp_split(&pattern, text).unwrap(), parts, "{pattern:?}");
    }
}

fn upcase() -> Insert<'static, str> {
    Insert::<str>::with(|groups| groups[0].as_deref().unwrap().to_uppercase())
}

#[test]
fn replacing() {
    let mi = rx("([Mm])i ([a-zA-Z]*)");
    assert_eq!(
        regexp_replace(&rx("mi"), "mi casa", "su").unwrap(),
        "su casa"
    );
    assert_eq!(
        regexp_replace(&rx("mi"), "mi casa", upcase()).unwrap(),
        "MI casa"
    );
    assert_eq!(
        regexp_replace(&mi, "Mi Casa", r"\1y \2").unwrap(),
        "My Casa"
    );
    let text = "mi cerveza Mi Mi Mi";
    assert_eq!(
        regexp_replace(&mi, text, r"\1y \2").unwrap(),
        "my cerveza Mi Mi Mi"
    );
    assert_eq!(
        regexp_replace(&rx("x"), "12x4x6", r"\\").unwrap(),
        r"12\4x6"
    );
    assert_eq!(
        regexp_replace_all(&mi, text, r"\1y \2").unwrap(),
        "my cerveza My Mi Mi"
    );
    let joined = Insert::<str>::with(|groups| {
        let group = |number: usize| groups[number].as_deref().unwrap();
        format!("{}y{}", group(1).to_lowercase(), group(2).to_uppercase())
    });
    assert_eq!(
        regexp_replace_all(&mi, text, joined).unwrap(),
        "myCERVEZA myMI Mi"
    );
    let hello = Input::from("hello world").start(0).end(5);
    assert_eq!(
        regexp_replace_all(&px(r"\w"), hello, upcase()).unwrap(),
        "HELLO world"
    );
    assert_eq!(
        regexp_replace_all(&rx("x"), "12x4x6", r"\\").unwrap(),
        r"12\4\6"
    );
}

#[test]
fn chains_of_replacements() {
    let steps = [(&rx("-"), "_"), (&rx(r"(.*)\?$"), r"is_\1")];
    assert_eq!(
        regexp_replaces("zero-or-more?", steps).unwrap(),
        "is_zero_or_more"
    );
    let steps = [(&rx("e"), "o"), (&rx("o"), "oo")];
    assert_eq!(
        regexp_replaces("zero-or-more?", steps).unwrap(),
        "zooroo-oor-mooroo?"
    );
}
