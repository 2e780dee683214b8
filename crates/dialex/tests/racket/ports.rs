//! Matching on readers.

use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read};

use dialex::racket::*;

use crate::{places, px, rx, texts};

/// Gives one scripted result for each read, and fails where a real reader would wait for ever.
struct Script(VecDeque<io::Result<&'static [u8]>>);

impl Script {
    fn of(pieces: &[&'static str]) -> Self {
        Self(pieces.iter().map(|piece| Ok(piece.as_bytes())).collect())
    }

    fn failing_at(mut self, index: usize, kind: ErrorKind) -> Self {
        self.0.insert(index, Err(kind.into()));
        self
    }
}

impl Read for Script {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let needless = || io::Error::other("a needless read");
        self.0.pop_front().ok_or_else(needless)??.read(out)
    }
}

/// Gives one byte for each read.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut out[..1])
    }
}

fn rest(mut port: Port<impl Read>) -> String {
    io::read_to_string(&mut port).unwrap()
}

#[test]
fn a_stream_cut_at_any_byte_gives_the_matches_of_the_whole_text() {
    let text = "ab é\u{301}aab\nλx ab😀 b\n".as_bytes();
    for pattern in [
        "",
        "a*",
        "|a",
        "ab",
        "a+b",
        "^.",
        "(?m:^.|.$)",
        ".$",
        r"\b",
        r"\B.",
        r"\X",
        "[^a]+?b",
        "λ|😀",
        "(?<=(..))b",
        "(?<!^a)b",
        "a(?=(.*))",
        "(?!b).",
        r"(.)\1",
        "(?>a|ab)b",
        "(a)?(?(1)b|x)",
        r"(?<=\b(?<=\s)a)b",
        "ab.*z|b",
    ] {
        let pattern = px(pattern);
        let whole = regexp_match_positions_all_select(&pattern, text, |groups| groups).unwrap();
        let segments = regexp_match_all_gaps(&pattern, text, |groups| groups).unwrap();
        for cut in 0..=text.len() + 1 {
            let port = || -> Port<Box<dyn Read>> {
                Port::new(match text.split_at_checked(cut) {
                    Some((front, back)) => Box::new(front.chain(back)),
                    None => Box::new(Trickle(text)),
                })
            };
            let read = regexp_match_positions_all_select(&pattern, &mut port(), |groups| groups);
            assert_eq!(read.unwrap(), whole, "{pattern:?} cut at {cut}");
            let peeked =
                regexp_match_peek_positions_all_select(&pattern, &mut port(), |groups| groups);
            assert_eq!(peeked.unwrap(), whole, "{pattern:?} cut at {cut}");
            let read = regexp_match_all_gaps(&pattern, &mut port(), |groups| groups);
            assert_eq!(read.unwrap(), segments, "{pattern:?} cut at {cut}");
        }
    }
}

#[test]
fn nothing_is_read_once_the_answer_is_known() {
    for (pattern, pieces, end) in [
        ("\n", &["li", "ne\n"][..], 5),
        ("a+", &["aa", "ab"], 3),
        ("a|ab", &["a"], 1),
        ("a{2}", &["a", "a"], 2),
        ("x.*?y", &["x", "y"], 2),
        ("é", &["é"], 2),
        ("", &[], 0),
    ] {
        let found = regexp_match_positions(&px(pattern), &mut Port::new(Script::of(pieces)));
        let found = found.ok().flatten().and_then(|mut groups| groups.remove(0));
        assert_eq!(found.map(|span| span.end), Some(end), "{pattern}");
    }
    let mut port = Port::new(Script::of(&["ab"]));
    assert_eq!(regexp_try_match(&rx("^b"), &mut port).unwrap(), None);
    assert_eq!(
        regexp_match(&rx("c"), Input::from(&mut port).end(2)).unwrap(),
        None
    );
}

#[test]
fn a_long_search_holds_little() {
    /// The largest buffer that a read was given.
    struct Watched<R>(R, usize);
    impl<R: Read> Read for Watched<R> {
        fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
            self.1 = self.1.max(out.len());
            self.0.read(out)
        }
    }
    const LENGTH: isize = 2 << 20;
    let stream = io::repeat(b'x').take(LENGTH as u64).chain(&b"key=7;"[..]);
    let mut port = Port::new(Watched(stream, 0));
    let found = regexp_match_positions(&px(r"(?<=x)key=\d+"), &mut port).unwrap();
    assert_eq!(found, places(&[(LENGTH, LENGTH + 5)]));
    // Reads grow with what is held.
    assert!(port.get_mut().1 <= 64 << 10);
}

/// These are long enough for a search to stop starting over after every read.
#[test]
fn a_long_match_may_come_a_byte_at_a_time() {
    let text = format!("x<{}END", "aE é".repeat(10_000));
    for pattern in [
        "<.*?END",
        "<(?:(?!END).)*END",
        r"<(?:\w|[ é])+?(?<=END)",
        "(?<=x)<[^D]*D",
    ] {
        // A read after the last byte is an error.
        let mut port = Port::new(Trickle(text.as_bytes()).chain(Script::of(&[])));
        let found = regexp_match_positions(&px(pattern), &mut port).unwrap();
        assert_eq!(found, places(&[(1, text.len() as isize)]), "{pattern}");
    }
}

#[test]
fn skipped_text_goes_to_the_output() {
    let search = |pattern| {
        let (mut port, mut skipped) = (Port::new(Trickle(b"abcde")), Vec::new());
        let input = Input::from(&mut port).start(1).end(4).output(&mut skipped);
        let found = regexp_is_match(&rx(pattern), input).unwrap();
        (found, String::from_utf8(skipped).unwrap(), rest(port))
    };
    assert_eq!(search("c"), (true, "ab".into(), "de".into()));
    assert_eq!(search("^c"), (false, "abcd".into(), "e".into()));
}

#[test]
fn try_match_reads_only_on_success() {
    let (mut port, mut skipped) = (Port::new(Trickle(b"abcd")), Vec::new());
    let input = Input::from(&mut port).output(&mut skipped);
    assert_eq!(regexp_try_match(&rx("z"), input).unwrap(), None);
    let input = Input::from(&mut port).start(1).output(&mut skipped);
    let found = regexp_try_match(&rx("(?<=(.))c(?=(.))"), input).unwrap();
    assert_eq!(found, texts(&[&b"c"[..], b"b", b"d"]));
    assert_eq!((&skipped[..], &rest(port)[..]), (&b"ab"[..], "d"));
}

#[test]
fn a_port_that_ends_before_the_start_has_no_match() {
    let find =
        |start| regexp_is_match(&rx(""), Input::from(&mut Port::new(&b"a"[..])).start(start));
    assert!(find(1).unwrap());
    assert!(!find(2).unwrap());
}

#[test]
fn immediate_forms_fail_where_they_would_have_to_wait() {
    let script = Script::of(&["aa", "b"]).failing_at(1, ErrorKind::WouldBlock);
    let mut port = Port::nonblocking(script);
    assert_eq!(
        regexp_match_peek_immediate(&rx("a+"), &mut port).unwrap(),
        None
    );
    let found = regexp_match_peek_positions_immediate_end(&rx("a+"), &mut port, 1).unwrap();
    assert_eq!(found, places(&[(0, 2)]).zip(Some(b"a".to_vec())));

    let mut port = Port::new(Script::of(&["ab"]));
    assert_eq!(
        regexp_match_peek_positions_immediate(&rx("b"), &mut port).unwrap(),
        None
    );
    assert_eq!(
        regexp_match_peek_positions(&rx("a"), &mut port).unwrap(),
        places(&[(0, 1)])
    );
    let found = regexp_match_peek_positions_immediate(&rx("b"), &mut port).unwrap();
    assert_eq!(found, places(&[(1, 2)]));
}

#[test]
fn a_failed_read_loses_no_part_of_a_match() {
    let script = Script::of(&["xa", "b"]).failing_at(1, ErrorKind::TimedOut);
    let mut port = Port::new(script.failing_at(0, ErrorKind::Interrupted));
    assert!(matches!(
        regexp_match(&rx("ab"), &mut port),
        Err(MatchError::Io(_))
    ));
    assert_eq!(
        regexp_match(&rx("ab"), &mut port).unwrap(),
        texts(&[&b"ab"[..]])
    );
}
