//! The commands of CMake that take regexps, and what they do with them.
//!
//! A test runs every entry in CMake.

use dialex_inspect::Usage;

/// Where a command's regexps are.
#[derive(Clone, Copy)]
pub(super) enum Place {
    /// At this index among its arguments.
    At(usize),
    /// After each use of a keyword, from this index on.
    After(&'static str, usize),
    /// After each use of an operator, which a quoted word is not.
    AfterOperator(&'static str),
    /// In the list that follows the name of a test's property.
    Property,
    /// In all the lists that follow the name of a test's property.
    Properties,
}

pub(super) struct Command {
    /// The command's name and its first arguments, with `_` for any.
    pub opening: &'static str,
    pub place: Place,
    pub usage: Usage,
}

const FILES: Usage = Usage::FILE_NAME.union(Usage::TEST);

const fn command(opening: &'static str, place: Place, usage: Usage) -> Command {
    Command {
        opening,
        place,
        usage,
    }
}

#[rustfmt::skip]
pub(super) const COMMANDS: [Command; 18] = {
    use Place::{After, AfterOperator, At, Properties, Property};
    [
        command("if",                        AfterOperator("MATCHES"), Usage::TEST),
        command("elseif",                    AfterOperator("MATCHES"), Usage::TEST),
        command("while",                     AfterOperator("MATCHES"), Usage::TEST),
        command("string REGEX MATCH",        At(2),                    Usage::FIRST_NOT_EMPTY),
        command("string REGEX MATCHALL",     At(2),                    Usage::NONE_EMPTY),
        command("string REGEX REPLACE",      At(2),                    Usage::NONE_EMPTY),
        command("list TRANSFORM _ REPLACE",  At(3),                    Usage::NONE_EMPTY),
        command("list TRANSFORM",            After("REGEX", 3),        Usage::TEST),
        command("list FILTER",               After("REGEX", 3),        Usage::TEST),
        command("file STRINGS",              After("REGEX", 3),        Usage::TEST),
        command("file COPY",                 After("REGEX", 1),        FILES),
        command("file INSTALL",              After("REGEX", 1),        FILES),
        command("install DIRECTORY",         After("REGEX", 1),        FILES),
        command("check_source_compiles",     After("FAIL_REGEX", 3),   Usage::TEST),
        command("check_c_source_compiles",   After("FAIL_REGEX", 2),   Usage::TEST),
        command("check_cxx_source_compiles", After("FAIL_REGEX", 2),   Usage::TEST),
        command("set_tests_properties",      Property,                 Usage::TEST),
        command("set_property TEST",         Properties,               Usage::TEST),
    ]
};

/// The properties of a test that are lists of regexps, each with how many other items come first.
pub(super) const PROPERTIES: [(&str, usize); 4] = [
    ("PASS_REGULAR_EXPRESSION", 0),
    ("FAIL_REGULAR_EXPRESSION", 0),
    ("SKIP_REGULAR_EXPRESSION", 0),
    ("TIMEOUT_AFTER_MATCH", 1),
];
