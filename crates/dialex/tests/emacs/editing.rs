//! Motion, markers, and the answers of `perform-replace` that go back.

use dialex::IndexedStr;
use dialex::emacs::{Answer, Buffer, Context, Error, GapBuffer, InsertionType, QueryOptions};

use crate::trailing_whitespace::delete_trailing_whitespace;

#[test]
fn lines_are_found_wherever_the_gap_is() {
    for gap in 0..=6 {
        let mut storage = GapBuffer::new("éb\ncd");
        storage.move_gap(gap);
        let mut buffer = Buffer::new(storage);
        let moves = [-3, -1, 0, 1, 2].map(|count| {
            buffer.goto_char(5);
            (buffer.forward_line(count), buffer.point())
        });
        assert_eq!(moves, [(-2, 1), (0, 1), (0, 4), (0, 6), (1, 6)]);
        assert_eq!([-1, 0, 1].map(|n| buffer.line_end_position(n)), [1, 3, 6]);
        assert_eq!(
            (buffer.char_after(Some(1)), buffer.char_after(None)),
            (Some('é'), None)
        );
        assert_eq!(
            (buffer.count_lines(1, 6), buffer.line_number_at_pos(None)),
            (Ok(2), Ok(2))
        );
        assert_eq!(
            (buffer.backward_char(9), buffer.point()),
            (Err(Error::BeginningOfBuffer), 1)
        );
    }
}

#[test]
fn sets_to_skip_have_their_own_syntax() {
    let emacs = Context::new();
    let skipped = |set| emacs.skip_chars_forward(&mut Buffer::from("a-]é!"), set, None);
    assert_eq!(
        ["a-z", r"a\-]", "^!", "A", "[:alpha:]]-"].map(|set| skipped(set).unwrap()),
        [1, 3, 4, 0, 4]
    );
    assert_eq!(
        skipped("[:no:]").unwrap_err().to_string(),
        "Invalid ISO C character class"
    );
    let mut buffer = Buffer::from(String::from("a b.("));
    assert_eq!(emacs.skip_syntax_forward(&mut buffer, "w-", None), Ok(3));
    assert_eq!(
        emacs.skip_syntax_backward(&mut buffer, "^.", Some(2)),
        Ok(-2)
    );
}

#[test]
fn markers_follow_their_own_buffer_alone() {
    let mut buffer = Buffer::from("abcd");
    let markers =
        [InsertionType::Stay, InsertionType::Advance].map(|kind| buffer.copy_marker(3, kind));
    let positions = || markers.each_ref().map(|marker| marker.position());
    buffer.goto_char(3);
    buffer.insert("éé");
    buffer.clone().erase_buffer();
    assert_eq!(positions(), [3, 5]);
    buffer.delete_region(2, 4).unwrap();
    assert_eq!(positions(), [2, 3]);
}

#[test]
fn replacements_can_be_revisited_and_taken_back() {
    use Answer::{Act, ActAndShow, Automatic, Backup, Skip, Undo, UndoAll};
    let cases: [(&[Answer], &str, usize); 5] = [
        (&[Skip, Backup, Act], "Tiger cat CAT", 1),
        (&[Act, Backup, Automatic], "Tiger tiger TIGER", 3),
        (&[Act, ActAndShow, Undo], "Tiger cat CAT", 1),
        (&[Act, Act, UndoAll, Skip, Act], "Cat tiger CAT", 1),
        (&[Skip, Undo, Act], "Cat tiger CAT", 1),
    ];
    for (answers, expected, count) in cases {
        let (mut buffer, mut next) = (Buffer::from("Cat cat CAT"), answers.iter().copied());
        let replaced = Context::new().perform_replace(
            &mut buffer,
            "cat",
            "tiger",
            QueryOptions::new(),
            |_| next.next().unwrap_or(Answer::Exit),
        );
        assert_eq!(
            (&*buffer.to_string(), replaced),
            (expected, Ok(count)),
            "{answers:?}"
        );
    }
}

/// The expected text is by the manual, since Emacs's undo does not follow a recursive edit.
#[test]
fn the_region_and_the_history_move_with_a_recursive_edit() {
    let mut buffer = Buffer::from("a a a a");
    let options = QueryOptions::new().region(1, 6);
    let mut session = Context::new()
        .query_replace(&mut buffer, "a", "bb", options)
        .unwrap();
    session.answer(Answer::Act).unwrap();
    session
        .edit(|buffer| {
            buffer.goto_char(buffer.point_max());
            buffer.insert(" a a");
        })
        .unwrap();
    for answer in [Answer::Undo, Answer::Skip, Answer::Automatic] {
        session.answer(answer).unwrap();
    }
    drop(session);
    assert_eq!(buffer.to_string(), "a bb bb a a a");
}

#[test]
fn the_ported_command_keeps_form_feeds() {
    let mut buffer = Buffer::from("a \t\n \x0C \n\n\n");
    delete_trailing_whitespace(&Context::new(), &mut buffer, None, None).unwrap();
    assert_eq!(buffer.to_string(), "a\n \x0C\n");
}

#[test]
fn a_start_means_the_same_in_every_kind_of_string() {
    let (emacs, text) = (Context::new(), "é€ ab😀".repeat(30));
    let indexed = IndexedStr::new(&text);
    for start in (0..185).map(Some) {
        let found = emacs.string_match(r"a\(b\)", &text, start);
        assert_eq!(emacs.string_match(r"a\(b\)", &indexed, start), found);
        assert_eq!(emacs.string_match(r"a\(b\)", text.as_bytes(), start), found);
        if let Ok(Some(found)) = found {
            assert_eq!(
                (found.start() % 6, found.match_string(1, &indexed)),
                (3, Some("b"))
            );
        }
    }
}
