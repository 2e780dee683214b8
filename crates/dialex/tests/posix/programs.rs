//! The dialects of grep, sed, awk and find, and the presets through `RegexBuilder`.

use dialex::Dialect::{self, Awk, Egrep, Find, GnuEre, Grep, Sed, SedE};
use dialex::posix::{CompileFlags, Options, Preset, REG_BASIC, REG_EXTENDED};
use dialex::{ErrorKind, RegexBuilder};

/// `text` with each match in angle brackets.
fn marked(builder: &RegexBuilder, text: impl AsRef<[u8]>) -> String {
    let regex = builder.build_bytes().unwrap();
    let marked = regex.replace_all(text.as_ref(), "<&>").unwrap();
    marked.escape_ascii().to_string()
}

fn marked_by(dialect: Dialect, pattern: &str, text: &str) -> String {
    marked(&RegexBuilder::new(dialect, pattern), text)
}

#[test]
fn each_program_has_its_own_escapes() {
    let text = "t\t\u{8}b";
    assert_eq!(marked_by(Grep, r"\t", text), r"<t>\t\x08b");
    assert_eq!(marked_by(Sed, r"\t", text), r"t<\t>\x08b");
    assert_eq!(marked_by(Awk, r"\b", text), r"t\t<\x08>b");
    assert_eq!(marked_by(Awk, r"\yb", text), r"t\t\x08<b>");
    assert_eq!(marked_by(Awk, r"[\]\164]|*", "t]*"), "<t><]><*>");
}

#[test]
fn grep_searches_each_line_and_find_the_whole_name() {
    assert_eq!(marked_by(Egrep, "^[^x]+$", "a\nb"), r"<a>\n<b>");
    assert_eq!(marked_by(SedE, "^[^x]+$", "a\nb"), r"<a\nb>");
    assert_eq!(marked_by(Find, "a.+", "abc"), "<abc>");
    assert_eq!(marked_by(Find, "a.", "abc"), "abc");
    assert_eq!(marked_by(Find, "a.b", "a\nb"), r"a\nb");
}

#[test]
fn a_line_can_end_in_any_byte() {
    let with_nul = |dialect, pattern: &str, newline| {
        let mut builder = RegexBuilder::new(dialect, pattern);
        marked(builder.line_terminator(0).newline(newline), "a\nb\0c")
    };
    assert_eq!(with_nul(Grep, "^.*$", false), r"<a\nb>\x00<c>");
    assert_eq!(with_nul(GnuEre, "^.*$", true), r"<a\nb>\x00<c>");
    assert_eq!(with_nul(Sed, "^.*$", false), r"<a\nb\x00c>");
    // With `-z` and `M`, sed matches in each part alone, and its dot still stops at a newline.
    assert_eq!(with_nul(Sed, r"\`.\|b\x00", true), r"<a>\nb\x00<c>");
    assert_eq!(with_nul(Sed, "^.*$", true), r"a\nb\x00<c>");
}

#[cfg(all(feature = "perl", feature = "tcl"))]
#[test]
fn so_it_can_in_the_regex_crate_but_not_in_tcl() {
    let mut builder = RegexBuilder::new(Dialect::Rust, "(?m)^.*$");
    let regex = builder.line_terminator(0).build().unwrap();
    assert_eq!(regex.replace_all("a\nb\0c", "<$0>").unwrap(), "<a\nb>\0<c>");
    let error = RegexBuilder::new(Dialect::Tcl, "a")
        .line_terminator(0)
        .build()
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported);
}

#[test]
fn a_terminator_is_a_whole_character() {
    let error = RegexBuilder::new(Grep, "a")
        .line_terminator(0xFF)
        .build()
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported);
}

#[test]
fn in_sed_a_byte_matches_inside_a_character() {
    assert_eq!(marked_by(Sed, r"\xc2", "a©"), r"a<\xc2>\xa9");
    assert_eq!(marked_by(Sed, r"\xa9b", "©b"), r"\xc2<\xa9b>");
    assert_eq!(
        marked_by(Sed, r"\<[[:alpha:]]*\xc2", "é©"),
        r"<\xc3\xa9\xc2>\xa9"
    );
    assert_eq!(marked_by(Sed, r"\xc2.", "©b"), r"\xc2\xa9b");
    assert_eq!(marked_by(Sed, r"[\xc2]", "©"), r"\xc2\xa9");
}

#[test]
fn posix_sed_has_none_of_gnus_additions() {
    let posix = |pattern: &str, cflags: CompileFlags| {
        Options::new()
            .preset(Preset::SedPosix)
            .builder(pattern, cflags)
    };
    assert_eq!(marked(&posix(r"a\+\|\w", REG_BASIC), "aa+|w"), "a<a+|w>");
    assert_eq!(
        marked(&posix(r"[\t]|\x61)", REG_EXTENDED), "t\ta)"),
        r"<t>\t<a)>"
    );
    let regex = posix("a", REG_BASIC).build().unwrap();
    assert_eq!(regex.replace_all("a", r"\U&\2").unwrap(), "Ua");
}

#[test]
fn every_preset_has_iterators() {
    let fixed = Options::new()
        .preset(Preset::GrepFixed)
        .builder("a.\nb", REG_BASIC);
    assert_eq!(fixed.build().unwrap().find_iter("ax a. b").count(), 2);
}
