//! Replacing and splitting.

use dialex::emacs::{
    Answer, Buffer, Context, Error, MatchData, Occurrence, OnFailure, QueryOptions, ReplaceOptions,
    Replacements, SplitOptions,
};

fn replaced(regexp: &str, rep: &str, text: &str) -> Result<String, Error> {
    Context::new().replace_regexp_in_string(regexp, rep, text, ReplaceOptions::new(), None)
}

#[test]
fn a_replacement_takes_on_the_case_of_the_match() -> Result<(), Error> {
    let cases = [
        ("AB CD", "SS ǄY"),
        ("Ab Cd", "Ss ǅy"),
        ("Ab cd", "ß ǆy"),
        ("Ab, Cd", "ß ǆy"),
        ("A", "SS ǄY"),
        ("12", "ß ǆy"),
    ];
    for (text, expected) in cases {
        assert_eq!(replaced(".+", "ß ǆy", text)?, expected);
    }
    Ok(())
}

#[test]
fn backslashes_in_a_replacement() -> Result<(), Error> {
    assert_eq!(
        replaced(r"\(a\)\(b\)?", r"<\&\1\2\7\\\?>", "a")?,
        r"<aa\\?>"
    );
    let message = replaced("a", r"\0", "a").unwrap_err().to_string();
    assert_eq!(message, r"Invalid use of ‘\’ in replacement text");
    assert_eq!(replaced("a", r"\0", "b")?, "b");
    Ok(())
}

#[test]
fn empty_matches_in_strings() -> Result<(), Error> {
    assert_eq!(replaced("x*", "-", "axé")?, "-a--é");
    assert_eq!(replaced("$", "-", "a")?, "a-");
    assert_eq!(replaced("", "-", "")?, "");
    let split = |text, regexp| Context::new().split_string(text, SplitOptions::separators(regexp));
    assert_eq!(split("aé", "")?, ["", "a", "é", ""]);
    assert_eq!(split("ab", "b*")?, ["", "a", ""]);
    assert_eq!(split("", "")?, [""]);
    Ok(())
}

#[test]
fn a_function_sees_each_match_by_itself() -> Result<(), Error> {
    let rep = |matched: &str, found: &MatchData| found.match_string(1, matched).unwrap().repeat(2);
    let options = ReplaceOptions::new().subexp(1);
    let new =
        Context::new().replace_regexp_in_string_with(r"é\(.\)", rep, "é1é2é3", options, Some(2));
    assert_eq!(new?, "é22é33");
    Ok(())
}

#[test]
fn string_replace_is_literal_and_takes_whole_characters() {
    let emacs = Context::new();
    assert_eq!(
        emacs
            .string_replace(b"\xa9", b"-", b"\xc3\xa9\xa9")
            .unwrap(),
        "é-".as_bytes()
    );
    assert_eq!(
        emacs.string_replace("a.", r"\&", "a.A.ab").unwrap(),
        r"\&A.ab"
    );
    assert_eq!(
        emacs.string_replace("", "x", "a").unwrap_err().to_string(),
        "Wrong length argument: 0"
    );
}

#[test]
fn replace_match_moves_point_and_the_match_data() -> Result<(), Error> {
    let (emacs, mut buffer) = (Context::new(), Buffer::from("<aéc>"));
    let regexp = r"a\(é\)\(c\)\(d\)?";
    let found = emacs
        .re_search_forward(&mut buffer, regexp, None, OnFailure::Signal, 1)?
        .unwrap();
    let group = |subexp| ReplaceOptions::new().subexp(subexp);
    assert_eq!(
        emacs.match_substitute_replacement(&buffer, &found, r"\2\2", group(1))?,
        b"accc"
    );
    let unset = emacs.replace_match(&mut buffer, &found, "", group(3));
    assert_eq!(unset, Err(Error::NoSuchSubexpression(3)));

    let moved = emacs.replace_match(&mut buffer, &found, "xyz", group(1))?;
    assert_eq!(
        (buffer.to_string().as_str(), buffer.point()),
        ("<axyzc>", 6)
    );
    assert_eq!(moved.match_data(), [2, 7, 3, 6, 6, 7].map(Some));

    buffer.narrow_to_region(1, 3)?;
    let hidden = emacs.replace_match(&mut buffer, &moved, "", group(0));
    assert_eq!(hidden.unwrap_err().to_string(), "Args out of range: 2, 7");
    Ok(())
}

/// As the manual says. Emacs 28.2 leaves point between the two letters.
#[test]
fn point_is_after_a_replacement_that_conversion_has_lengthened() -> Result<(), Error> {
    let (emacs, mut buffer) = (Context::new(), Buffer::from("AB."));
    let found = emacs.looking_at(&buffer, "ab")?.unwrap();
    let moved = emacs.replace_match(&mut buffer, &found, "ß", ReplaceOptions::new())?;
    assert_eq!(
        (&*buffer.to_string(), buffer.point(), moved.end()),
        ("SS.", 3, 3)
    );
    Ok(())
}

/// Emacs 28.2 loses the end of a region that grows, and never ends on an empty match.
#[test]
fn a_region_keeps_its_end_and_gets_past_empty_matches() -> Result<(), Error> {
    let (emacs, mut buffer) = (Context::new(), Buffer::from("aaaa."));
    buffer.goto_char(5);
    assert_eq!(
        emacs.replace_string_in_region(&mut buffer, "a", "éé", Some(1), Some(4))?,
        3
    );
    assert_eq!(
        (buffer.to_string().as_str(), buffer.point()),
        ("ééééééa.", 8)
    );

    let mut lines = Buffer::from("a\n\nb");
    assert_eq!(
        emacs.replace_regexp_in_region(&mut lines, "^", "> ", None, None)?,
        3
    );
    assert_eq!(lines.to_string(), "> a\n> \n> b");
    Ok(())
}

fn perform<'r>(
    text: &str,
    from: &str,
    with: impl Into<Replacements<'r, dialex::emacs::GapBuffer>>,
    options: QueryOptions,
    answers: &[Answer],
) -> String {
    let (mut buffer, mut answers) = (Buffer::from(text), answers.iter());
    let query = |_: &Occurrence<'_, _>| *answers.next().expect("no more questions are due");
    Context::new()
        .perform_replace(&mut buffer, from, with, options, query)
        .unwrap();
    assert_eq!(answers.len(), 0, "fewer questions than answers");
    buffer.to_string()
}

#[test]
fn perform_replace_follows_each_answer() {
    use Answer::*;
    let plain = QueryOptions::new();
    assert_eq!(perform("aaaa", "a", "b", plain, &[Skip, Act, Exit]), "abaa");
    assert_eq!(
        perform("aaaa", "a", "b", plain, &[Skip, ActAndExit]),
        "abaa"
    );
    assert_eq!(perform("aaaa", "a", "b", plain, &[Skip, Automatic]), "abbb");
    assert_eq!(
        perform(
            "aaaa",
            "a",
            "b",
            plain.region(1, 4).backward(true),
            &[Act, Exit]
        ),
        "aaba"
    );
}

/// As the manual says. Emacs 28.2 replaces the second match too, since it touches the first.
#[test]
fn perform_replace_keeps_within_its_region() {
    let (options, all) = (QueryOptions::new().regexp(true), &[Answer::Automatic]);
    assert_eq!(perform("abab", "a.", "-", options.region(1, 4), all), "-ab");
    let backward = options.region(2, 5).backward(true);
    assert_eq!(perform("abab", "a.", "-", backward, all), "ab-");
}

#[test]
fn perform_replace_s_flags_and_replacements() {
    let (plain, all) = (QueryOptions::new(), &[Answer::Automatic]);
    assert_eq!(perform("Ab ab", "ab", "xy", plain, all), "Xy xy");
    assert_eq!(perform("Ab ab", "Ab", "xy", plain, all), "xy ab");
    assert_eq!(
        perform("ab a", "a", "x", plain.delimited(true), all),
        "ab x"
    );
    assert_eq!(
        perform("aaa", r"\Ba\|^a", r"\&-", plain.regexp(true), all),
        "a-a-a-"
    );
    assert_eq!(
        perform(
            "aaaaa",
            "a",
            Replacements::cycle(&["1", "2"], 2),
            plain,
            all
        ),
        "11221"
    );
    let numbered = Replacements::function(|at| at.replaced().to_string());
    assert_eq!(
        perform(
            "a a a",
            "a",
            numbered,
            plain,
            &[Answer::Skip, Answer::Automatic]
        ),
        "a 0 1"
    );
}
