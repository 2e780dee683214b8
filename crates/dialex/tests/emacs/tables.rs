//! Changed tables, and unibyte text.

use dialex::emacs::{
    Buffer, CaseTable, CategoryTable, CharRange, Context, Error, OnFailure, SplitOptions,
    SyntaxTable,
};

use crate::{matched, matched_in};

#[test]
fn one_regexp_follows_each_change_of_the_syntax_table() -> Result<(), Error> {
    let (mut emacs, mut table) = (Context::new(), SyntaxTable::new());
    for (descriptor, word) in [("w", "a-b"), (". 12", "a"), ("w", "a-b"), ("@", "a")] {
        table.modify_syntax_entry('-', descriptor)?;
        emacs.set_syntax_table(&table);
        assert_eq!(matched_in(&emacs, r"\w+", "a-b"), Some(word));
        assert_eq!(matched_in(&emacs, "[[:word:]]+", "a-b"), Some(word));
        assert_eq!(matched_in(&emacs, r".+?\>", "a-b"), Some(word));
    }
    assert_eq!(table.char_syntax('-'), '_');
    assert_eq!(table.char_syntax('\n'), ' ');
    Ok(())
}

#[test]
fn a_class_in_brackets_is_folded_after_the_table_is_applied() -> Result<(), Error> {
    let mut table = SyntaxTable::new();
    table.modify_syntax_entry('a'..='c', ".")?;
    table.modify_syntax_entry('é', ".")?;
    let emacs = Context::new().with_syntax_table(&table);
    assert_eq!(matched_in(&emacs, "[[:word:]]+", "Ébd"), Some("bd"));
    assert_eq!(matched_in(&emacs, r"\w+", "Ébd"), Some("É"));
    Ok(())
}

#[test]
fn scripts_part_words_unless_their_categories_join_them() -> Result<(), Error> {
    assert_eq!(matched(r".+?\>", "abλμ"), Some("ab"));
    assert_eq!(matched(r".+?\_>", "abλμ"), Some("abλμ"));
    assert_eq!(matched(r".+?\>", "中あアa"), Some("中あ"));

    let (mut emacs, mut table) = (Context::new(), CategoryTable::new());
    table.modify_category_entry('λ', '^')?;
    emacs.set_category_table(&table);
    assert_eq!(matched_in(&emacs, r".+?\>", "abλ"), Some("abλ"));
    Ok(())
}

#[test]
fn categories_can_be_defined_filled_and_emptied() -> Result<(), Error> {
    let (mut emacs, mut table) = (Context::new(), CategoryTable::new());
    table.define_category('V')?;
    table.modify_category_entry('a'..='e', 'V')?;
    table.reset_category_entry('b'..='d', 'V')?;
    emacs.set_category_table(&table);
    assert_eq!(matched_in(&emacs, r"\cV+", "beab"), Some("ea"));
    assert_eq!(table.char_category_set('a'), ".LValr");
    Ok(())
}

#[test]
fn bad_changes_get_emacs_s_messages() {
    let mut table = CategoryTable::new();
    let outcomes = [
        SyntaxTable::new().modify_syntax_entry('a', "Z"),
        table.define_category('a'),
        table.define_category('é'),
        table.modify_category_entry('a', 'Z'),
    ];
    let expected = [
        "Invalid syntax description letter: Z",
        "Category ‘a’ is already defined",
        "Wrong type argument: categoryp, 233",
        "Undefined category: Z",
    ];
    assert_eq!(
        outcomes.map(|outcome| outcome.unwrap_err().to_string()),
        expected
    );
}

#[test]
fn a_turkish_case_table_pairs_the_dotless_letters() {
    let (mut emacs, mut table) = (Context::new(), CaseTable::new());
    assert_eq!(matched_in(&emacs, "I", "ıi"), Some("i"));
    table.set_case_syntax_pair('I', 'ı');
    table.set_case_syntax_pair('İ', 'i');
    emacs.set_case_table(&table);
    assert_eq!(matched_in(&emacs, "I", "iı"), Some("ı"));
    assert_eq!(matched_in(&emacs, "i", "Iİ"), Some("İ"));
}

#[test]
fn unibyte_text_is_made_of_raw_bytes() -> Result<(), Error> {
    let (mut emacs, text) = (Context::new(), "aé".as_bytes());
    assert_eq!(emacs.string_match(".+", text, None)?.unwrap().end(), 2);
    emacs.set_multibyte(false);
    let found = emacs.string_match(".$", text, None)?.unwrap();
    assert_eq!(
        (found.start(), found.match_string(0, text)),
        (2, Some(&b"\xa9"[..]))
    );
    assert_eq!(emacs.string_match_p("é", text, None)?, None);
    assert_eq!(
        emacs.split_string("aéb", SplitOptions::separators("é"))?,
        ["a", "b"]
    );
    assert_eq!(emacs.string_match_p(b"\xc3", text, None)?, Some(1));

    let mut table = SyntaxTable::new();
    table.modify_syntax_entry(CharRange::bytes(0xa0..=0xaf), " ")?;
    emacs.set_syntax_table(&table);
    let mut buffer = Buffer::unibyte(text);
    emacs.re_search_forward(&mut buffer, r"\s-", None, OnFailure::Signal, 1)?;
    assert_eq!(buffer.point(), 4);
    Ok(())
}

/// The text is long enough for the search to use its prefilters.
#[test]
fn a_word_may_start_after_a_raw_byte() -> Result<(), Error> {
    let mut emacs = Context::new().with_case_fold_search(false);
    emacs.set_multibyte(false);
    let text = [&b"-".repeat(5000)[..], b"\xe3b\xce\xa3", &[b'-'; 5000]].concat();
    assert_eq!(emacs.string_match_p(b"\\bb\xce", &text, None)?, Some(5001));
    let mut buffer = Buffer::unibyte(&text[..]);
    buffer.goto_char(buffer.point_max());
    emacs.re_search_backward(&mut buffer, b"\\bb\xce\xa3", None, OnFailure::Signal, 1)?;
    assert_eq!(buffer.point(), 5002);
    Ok(())
}
