//! What a dialect's cases are made of.

use crate::{Flags, Op};

/// A list to choose from. Each entry is as likely as the next, so repeat one to favour it.
pub type Choices = &'static [&'static str];

/// Tables from which the [`Generator`](super::Generator) builds a dialect's cases.
///
/// A *form* is a piece of syntax with holes, each written `…`. A table may be empty.
#[derive(Clone, Copy, Debug)]
pub struct Grammar {
    /// The commonest atoms. Keep them few, so that the parts of a pattern compete for the text.
    pub letters: Choices,
    /// Every other atom that may take a quantifier: `.`, escapes, classes, rarer characters.
    pub atoms: Choices,
    /// Anchors and boundaries, which seldom get a quantifier.
    pub assertions: Choices,
    /// References to groups, in the order of their numbers. They follow enough groups.
    pub references: Choices,
    /// Forms around a few [`Grammar::bracket_items`], such as `[^…]`.
    pub brackets: Choices,
    /// Members, ranges and classes.
    pub bracket_items: Choices,
    /// Forms around an atom or a group, such as `…*` or `(opt …)`.
    pub quantifiers: Choices,
    /// Forms around whole patterns that make a group with a number, such as `(…)`.
    pub captures: Choices,
    /// Other forms around whole patterns, such as `(?:…)`, `(?=…)` or `(?(1)…|…)`.
    pub groups: Choices,
    /// Forms for two parts in turn.
    pub sequences: Choices,
    /// Forms for a choice between two parts.
    pub alternations: Choices,
    /// How the empty pattern is written.
    pub empty: Choices,
    /// Forms around all of a pattern, such as `(?i)…`. One pattern in four gets one.
    pub wholes: Choices,
    /// Whole patterns with a letter in each hole, whose parts chance seldom brings together.
    pub corners: Choices,
    /// Fragments that are strung together in any order, along with pieces of the tables above.
    pub tokens: Choices,
    /// The pieces of replacement templates.
    pub template_pieces: Choices,
    /// The characters that texts are padded and spoiled with. Classes favour them too.
    pub alphabet: &'static str,
    /// Whether a text may hold a character.
    pub allows: fn(char) -> bool,
    /// Whether a text may be invalid UTF-8 without the flag `bytes`.
    pub invalid_utf8: bool,
    /// The flags, each of which one case in five has.
    pub flags: &'static [Flags],
    /// The operations.
    pub ops: &'static [Op],
    /// The operations that take a start offset. It may be just past the end.
    pub ops_with_start: &'static [Op],
}

impl Grammar {
    /// What most dialects share, in the syntax of POSIX's extended expressions.
    pub const COMMON: Self = Self {
        letters: &["a", "a", "b", "b", "c"],
        atoms: &[".", ".", "A", "x", "0", " ", "-", "_", "\n", "é", "É", "λ"],
        assertions: &["^", "$"],
        references: &[],
        brackets: &["[…]", "[…]", "[^…]"],
        bracket_items: &["a", "b", "c", "a-c", "A-Z", "0-9", "_", " ", "é"],
        quantifiers: &["…*", "…+", "…?"],
        captures: &["(…)"],
        groups: &[],
        sequences: &["……"],
        alternations: &["…|…"],
        empty: &[""],
        wholes: &[],
        corners: &[],
        tokens: &[],
        template_pieces: &["x", "-", "é", "&", r"\&", r"\0", r"\1", r"\2", r"\\"],
        alphabet: "aaabbbccABx01 \n-_.éÉλ中",
        allows: |_| true,
        invalid_utf8: false,
        flags: &[],
        ops: &[
            Op::Find,
            Op::Find,
            Op::Find,
            Op::Find,
            Op::FindAll,
            Op::Count,
            Op::Replace,
            Op::ReplaceAll,
            Op::Split,
        ],
        ops_with_start: &[Op::Find],
    };
}
