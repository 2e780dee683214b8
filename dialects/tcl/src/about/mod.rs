//! What `regexp -about` says of a pattern.

mod passage;

use dialex_ir::{Error, Flags, Greed, Kind, Limits, Node};

use crate::Syntax;

use passage::Passages;

bitflags::bitflags! {
    /// The properties of a pattern, under Tcl's names and in Tcl's order.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Properties: u16 {
        /// It has a back reference.
        const REG_UBACKREF = 1;
        /// It has a lookahead.
        const REG_ULOOKAHEAD = 1 << 1;
        /// It has a bound.
        const REG_UBOUNDS = 1 << 2;
        /// It has a `{` that starts no bound.
        const REG_UBRACES = 1 << 3;
        /// It has a backslash before a letter or digit, in a flavour without escapes.
        const REG_UBSALNUM = 1 << 4;
        /// It has a `)` that closes nothing, which POSIX lets an extended RE have.
        const REG_UPBOTCH = 1 << 5;
        /// It has a backslash in brackets.
        const REG_UBBS = 1 << 6;
        /// It uses what POSIX lacks.
        const REG_UNONPOSIX = 1 << 7;
        /// It uses what POSIX leaves unspecified.
        const REG_UUNSPEC = 1 << 8;
        /// It depends on the numbers of characters.
        const REG_UUNPORT = 1 << 9;
        /// It depends on the locale.
        const REG_ULOCALE = 1 << 10;
        /// It can match the empty text.
        const REG_UEMPTYMATCH = 1 << 11;
        /// It can match nothing at all.
        const REG_UIMPOSSIBLE = 1 << 12;
        /// It prefers the shortest match.
        const REG_USHORTEST = 1 << 13;
    }
}

/// The number of groups in `pattern`, and its properties.
pub fn about(pattern: &[u8], flags: Flags, limits: &Limits) -> Result<(usize, Properties), Error> {
    let (pattern, mut properties) =
        crate::parse::as_written(Syntax::Advanced, pattern, flags, limits)?;
    let passages = Passages::through(pattern.root());
    properties.set(Properties::REG_UEMPTYMATCH, passages.include_empty());
    properties.set(Properties::REG_UIMPOSSIBLE, passages.are_none());
    let shortest = preference(pattern.root()) == Some(Greed::Lazy);
    properties.set(Properties::REG_USHORTEST, shortest);
    Ok((pattern.group_count(), properties))
}

fn preference(node: &Node) -> Option<Greed> {
    match node.kind() {
        Kind::Repeat(repeat) if repeat.greed != Greed::Neutral => Some(repeat.greed),
        Kind::Alternation(_) => Some(Greed::Greedy),
        Kind::Look(_) => None,
        _ => node.children().find_map(preference),
    }
}
