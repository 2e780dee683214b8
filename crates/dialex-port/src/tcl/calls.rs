//! The commands of Tcl and Expect that take regexps, and their switches.
//!
//! A test runs every entry in `tclsh` or `expect`.

use dialex::Flags;

/// What a switch does.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Effect {
    Sets(Flags),
    /// It makes the pattern a regexp.
    Regexp,
    /// It makes the pattern something else, such as a glob.
    NoRegexp,
    /// The next word is its value.
    TakesValue,
    Nothing,
}

use Effect::{NoRegexp, Nothing, Regexp, Sets, TakesValue};

pub(super) type Switches = &'static [(&'static str, Effect)];

/// How a command's words are laid out.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    /// Switches, then the pattern.
    PatternFirst,
    /// Switches, a list, then the pattern.
    PatternLast,
    /// `names`, an array, one switch, then the pattern.
    ArrayNames,
    /// Switches, a string, then patterns and bodies.
    Cases,
    /// Patterns and bodies, with switches before each pattern.
    Clauses,
}

pub(super) struct Command {
    pub name: &'static str,
    pub layout: Layout,
    pub switches: Switches,
}

const REGEXP: Switches = &[
    ("-nocase", Sets(Flags::ICASE)),
    ("-line", Sets(Flags::NEWLINE)),
    ("-linestop", Sets(Flags::LINESTOP)),
    ("-lineanchor", Sets(Flags::LINEANCHOR)),
    ("-expanded", Sets(Flags::EXPANDED)),
    ("-start", TakesValue),
];

const LSEARCH: Switches = &[
    ("-nocase", Sets(Flags::ICASE)),
    ("-regexp", Regexp),
    ("-exact", NoRegexp),
    ("-glob", NoRegexp),
    ("-sorted", NoRegexp),
    ("-bisect", NoRegexp),
    ("-index", TakesValue),
    ("-start", TakesValue),
    ("-stride", TakesValue),
];

const SWITCH: Switches = &[
    ("-nocase", Sets(Flags::ICASE)),
    ("-regexp", Regexp),
    ("-exact", NoRegexp),
    ("-glob", NoRegexp),
    ("-matchvar", TakesValue),
    ("-indexvar", TakesValue),
];

pub(super) const EXPECT: Switches = &[
    ("-nocase", Sets(Flags::ICASE)),
    ("-regexp", Regexp),
    ("-exact", NoRegexp),
    ("-glob", NoRegexp),
    ("--", NoRegexp),
    ("-i", TakesValue),
    ("-timeout", TakesValue),
    ("-indices", Nothing),
];

const INTERACT: Switches = &[
    ("-regexp", Regexp),
    ("-exact", NoRegexp),
    ("--", NoRegexp),
    ("-i", TakesValue),
    ("-u", TakesValue),
    ("-input", TakesValue),
    ("-output", TakesValue),
    ("-timeout", TakesValue),
];

const fn command(name: &'static str, layout: Layout, switches: Switches) -> Command {
    Command {
        name,
        layout,
        switches,
    }
}

#[rustfmt::skip]
pub(super) const COMMANDS: [Command; 12] = [
    command("regexp",            Layout::PatternFirst, REGEXP),
    command("regsub",            Layout::PatternFirst, REGEXP),
    command("lsearch",           Layout::PatternLast,  LSEARCH),
    command("array",             Layout::ArrayNames,   &[("-regexp", Regexp)]),
    command("switch",            Layout::Cases,        SWITCH),
    command("expect",            Layout::Clauses,      EXPECT),
    command("expect_before",     Layout::Clauses,      EXPECT),
    command("expect_after",      Layout::Clauses,      EXPECT),
    command("expect_background", Layout::Clauses,      EXPECT),
    command("expect_user",       Layout::Clauses,      EXPECT),
    command("expect_tty",        Layout::Clauses,      EXPECT),
    command("interact",          Layout::Clauses,      INTERACT),
];

pub(super) fn lookup(name: &str) -> Option<&'static Command> {
    let name = name
        .strip_prefix("exp_")
        .filter(|&name| name == "interact")
        .unwrap_or(name);
    COMMANDS.iter().find(|command| command.name == name)
}

/// What `word` does as one of `switches`, which may be cut short.
///
/// An ambiguous abbreviation is an error when the script runs, so the switches that have no
/// effect here need not be listed. So is any abbreviation for `regexp` and `regsub`, except that
/// Tcl's compiler takes one of `regexp -nocase`.
pub(super) fn effect(switches: Switches, word: &str) -> Effect {
    let exact = switches.iter().find(|(name, _)| *name == word);
    let abbreviated = || {
        switches
            .iter()
            .find(|(name, _)| word.len() > 1 && name.starts_with(word))
    };
    exact
        .or_else(abbreviated)
        .map_or(Nothing, |&(_, effect)| effect)
}
