//! Point, bounds, narrowing and the gap.

use dialex::emacs::{
    Buffer, Context, Error, Extent, GapBuffer, Landmark, MatchData, OnFailure, Storage,
    regexp_quote,
};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn span(found: Option<MatchData>) -> Option<(usize, usize)> {
    found.map(|found| (found.start(), found.end()))
}

#[test]
fn noerror_says_what_a_failure_does() {
    let (emacs, mut buffer) = (Context::new(), Buffer::from("abc \"x\""));
    let mut search = |noerror| {
        let found = emacs.search_forward(&mut buffer, "\"x", Some(4), noerror, 1);
        (found.map_err(|error| error.to_string()), buffer.point())
    };
    assert_eq!(
        search(OnFailure::Signal),
        (Err(r#"Search failed: "\"x""#.into()), 1)
    );
    assert_eq!(search(OnFailure::Stay), (Ok(None), 1));
    assert_eq!(search(OnFailure::Move), (Ok(None), 4));
    let behind = emacs.search_forward(&mut buffer, "a", Some(3), OnFailure::Stay, 1);
    assert_eq!(behind, Err(Error::InvalidBound));
}

#[test]
fn count_repeats_reverses_or_does_nothing() -> Result<(), Error> {
    let (emacs, mut buffer) = (Context::new(), Buffer::from("é1 é2 é3"));
    for (count, expected) in [
        (3, Some((7, 9))),
        (-2, Some((4, 6))),
        (0, Some((4, 4))),
        (3, None),
    ] {
        let found = emacs.re_search_forward(&mut buffer, "é.", None, OnFailure::Stay, count)?;
        assert_eq!(span(found), expected, "{count}");
    }
    assert_eq!(buffer.point(), 4);
    let found = emacs.re_search_forward(&mut buffer, "", None, OnFailure::Stay, isize::MAX)?;
    assert_eq!(span(found), Some((4, 4)));
    Ok(())
}

#[test]
fn assertions_see_past_a_bound_but_not_past_a_narrowing() -> Result<(), Error> {
    let emacs = Context::new();
    let mut buffer = Buffer::from("ab cd");
    let search = |buffer: &mut Buffer, regexp, bound| {
        emacs
            .re_search_forward(buffer, regexp, bound, OnFailure::Stay, 1)
            .map(span)
    };
    assert_eq!(search(&mut buffer, r"a\>", Some(2))?, None);
    assert_eq!(search(&mut buffer, r" \<", Some(4))?, None);
    assert_eq!(search(&mut buffer, r" \b", Some(4))?, Some((3, 4)));
    buffer.narrow_to_region(2, 1)?;
    buffer.goto_char(0);
    assert_eq!(search(&mut buffer, r"\=a\>\'", None)?, Some((1, 2)));
    assert_eq!(
        buffer.narrow_to_region(1, 7).unwrap_err().to_string(),
        "Args out of range: 1, 7"
    );
    Ok(())
}

#[test]
fn looking_back_takes_the_nearest_start_unless_it_is_greedy() -> Result<(), Error> {
    let (emacs, mut buffer) = (Context::new(), Buffer::from("béééc"));
    buffer.goto_char(5);
    let look = |limit, extent| emacs.looking_back(&buffer, "é+", limit, extent).map(span);
    assert_eq!(look(None, Extent::Nearest)?, Some((4, 5)));
    assert_eq!(look(Some(4), Extent::Greedy)?, Some((2, 5)));
    assert_eq!(look(Some(5), Extent::Greedy)?, None);
    Ok(())
}

#[test]
fn looking_back_goes_as_far_as_its_regexp_can_reach() -> Result<(), Error> {
    let emacs = Context::new();
    for length in [0, 14, 15, 16, 63, 64, 1000] {
        let mut buffer = Buffer::from(&*format!("<-<{}", "é".repeat(length)));
        buffer.goto_char(buffer.point_max());
        let look = |limit| {
            emacs
                .looking_back(&buffer, "<é*", limit, Extent::Nearest)
                .map(span)
        };
        assert_eq!(look(None)?, Some((3, length + 4)));
        assert_eq!(look(Some(3))?, Some((3, length + 4)));
        assert_eq!(look(Some(4))?, None);
    }
    Ok(())
}

#[test]
fn a_quoted_string_is_never_too_big_to_search_a_buffer_for() -> Result<(), Error> {
    let (emacs, text) = (Context::new(), "ab.".repeat(12_000));
    let (mut buffer, regexp) = (Buffer::from(&*text), regexp_quote(&text));
    emacs.re_search_forward(&mut buffer, &regexp, None, OnFailure::Signal, 1)?;
    assert_eq!(buffer.point(), 36_001);
    let refusal = emacs.looking_at(&buffer, &regexp).unwrap_err();
    assert_eq!(
        refusal.to_string(),
        r#"Invalid regexp: "Regular expression too big""#
    );
    Ok(())
}

#[test]
fn an_insertion_widens_an_empty_accessible_portion() -> Result<(), Error> {
    let mut buffer = Buffer::from("hidden");
    buffer.narrow_to_region(1, 1)?;
    buffer.insert("é!");
    assert_eq!((buffer.to_string().as_str(), buffer.point_max()), ("é!", 3));
    Ok(())
}

#[test]
fn the_gap_may_be_anywhere() -> Result<(), Error> {
    let emacs = Context::new();
    let text = ["é😀 中a".as_bytes(), b"\xe4\xb8", "中a".as_bytes()].concat();
    for gap in 0..=text.len() {
        let mut buffer = Buffer::new(text.split_at(gap));
        let found =
            emacs.re_search_forward(&mut buffer, r"\(中a\)..\1", None, OnFailure::Stay, 1)?;
        assert_eq!((span(found), buffer.point_max()), (Some((4, 10)), 10));
        let found = emacs.search_backward(&mut buffer, "É😀", None, OnFailure::Stay, 1)?;
        assert_eq!(span(found), Some((1, 3)));
    }
    Ok(())
}

/// Storage that claims a wrong count of characters part of the way in. A conversion that counted
/// from the top would disagree with one that counted from there.
struct Miscounted(String);

impl Storage for Miscounted {
    fn halves(&self) -> (&[u8], &[u8]) {
        self.0.halves()
    }

    fn landmarks(&self) -> Vec<Landmark> {
        vec![Landmark::new(1500, 2000)]
    }
}

#[test]
fn positions_are_counted_from_nearby_and_not_from_the_top() -> Result<(), Error> {
    let (emacs, text) = (Context::new(), "é".repeat(1000) + &"éa".repeat(1000));
    let mut buffer = Buffer::new(Miscounted(text));
    buffer.goto_char(1501);
    for index in 0..900 {
        let found = emacs.search_forward(&mut buffer, "a", Some(3400), OnFailure::Stay, 1)?;
        assert_eq!(span(found), Some((1502 + 2 * index, 1503 + 2 * index)));
    }
    Ok(())
}

fn characters(bytes: &[u8]) -> usize {
    let chunks = bytes.utf8_chunks();
    chunks
        .map(|chunk| chunk.valid().chars().count() + chunk.invalid().len())
        .sum()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..ProptestConfig::default() })]

    /// The pieces include parts of characters, which edits join and part.
    #[test]
    fn edits_keep_positions_and_text_in_step(
        edits in prop::collection::vec((0..400usize, 0..4usize, 0..7usize, 1..70usize), 1..30)
    ) {
        let pieces: [&[u8]; 7] = [b"a", "é".as_bytes(), "😀".as_bytes(), b"\xf0\x9f", b"\x98", b"\x80", b"\xc3"];
        let (mut buffer, mut model) = (Buffer::new(GapBuffer::default()), Vec::new());
        for (place, deleted, piece, times) in edits {
            let start = 1 + place % buffer.point_max();
            let end = (start + deleted).min(buffer.point_max());
            let [from, to] = [start, end].map(|position| buffer.byte_offset(position).unwrap());
            prop_assert_eq!([characters(&model[..from]), characters(&model[..to])], [start - 1, end - 1]);
            buffer.delete_region(start, end).unwrap();
            model.drain(from..to);

            buffer.goto_char(start);
            let at = buffer.byte_offset(buffer.point()).unwrap();
            let text = pieces[piece].repeat(if times < 60 { 1 } else { times });
            buffer.insert(&text);
            model.splice(at..at, text);
            prop_assert_eq!(&*buffer.buffer_string(), &model[..]);
            prop_assert_eq!(buffer.buffer_size(), characters(&model));
        }
    }
}
