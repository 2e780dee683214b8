//! What PostgreSQL has of its own: classes and cases from the C.UTF-8 locale, matching rules,
//! the templates of `regexp_replace`, and its way through a text.

use std::sync::LazyLock;

use dialex_ir::{
    AdjacentEmpty, CharSet, CodePoint, Count, EmptyRound, Greed, Iteration, Kind, Node, Purpose,
    ReferenceMatch, Repeat, Semantics, Template, Unit,
};
use dialex_posix::locale;

pub(crate) const SEMANTICS: Semantics = Semantics {
    empty_round: EmptyRound::OnlyFirst,
    reference_match: ReferenceMatch::Text,
    ..Semantics::top_down(Unit::Char)
};

/// The highest code that an escape may have.
pub(crate) const MAX_CODE: CodePoint = 0x7FFF_FFFE;

/// The class `[:name:]`. PostgreSQL fixes a few classes itself, and asks the locale for the rest.
pub(crate) fn class(name: &str) -> Option<CharSet> {
    match name {
        "ascii" => Some(CharSet::ascii()),
        "blank" => Some(CharSet::of(" \t")),
        "cntrl" => Some(CharSet::from_ranges([(0, 0x1F), (0x7F, 0x9F)])),
        "word" => Some(locale::word(Unit::Char)),
        _ => locale::class(name, Unit::Char),
    }
}

/// What a lone character matches when case is ignored.
///
/// Quirk: that is its lower and upper case alone, so a title-case `ǅ` does not match itself.
pub(crate) fn cases_of(code: CodePoint) -> CharSet {
    let cases = [locale::to_lower, locale::to_upper].map(|change| change(code, Unit::Char));
    cases.into_iter().collect()
}

/// Each character with its lower case and with its upper case, in order.
pub(crate) fn case_pairs() -> &'static [(CodePoint, CodePoint)] {
    static PAIRS: LazyLock<Vec<(CodePoint, CodePoint)>> = LazyLock::new(|| {
        let mut pairs = [
            locale::lower_case().pairs(),
            locale::fold(Unit::Char).pairs(),
        ]
        .concat();
        pairs.sort_unstable();
        pairs
    });
    &PAIRS
}

/// Quirk: where `piece` ends a branch, `{1,1}` and `{1,1}?` give no preference to a group that
/// has none, if it captures or holds a reference.
pub(crate) fn drop_final_bound(piece: &mut Node) {
    if let Kind::Group(bounded) = piece.kind()
        && let Kind::Repeat(repeat) = bounded.kind()
        && let Repeat { body, count, greed } = &**repeat
        && (*count == Count::exactly(1) && *greed != Greed::Neutral)
        && matches!(body.kind(), Kind::Capture(_) | Kind::Group(_))
        && (body.has_captures() || body.has_references())
        && !has_preference(body)
    {
        *piece = body.clone();
    }
}

fn has_preference(node: &Node) -> bool {
    match node.kind() {
        Kind::Look(_) => false,
        Kind::Alternation(_) => true,
        Kind::Repeat(repeat) if repeat.greed != Greed::Neutral => true,
        _ => node.children().any(has_preference),
    }
}

/// Reads `\1` to `\9`, `\&` for the match and `\\`. Any other backslash stands for itself.
pub(crate) fn parse_template(mut source: &[u8]) -> Template {
    let mut template = Template::default();
    while let [first, rest @ ..] = source {
        source = rest;
        match (first, rest.first()) {
            (b'\\', Some(digit @ b'1'..=b'9')) => template.push_group(usize::from(digit - b'0')),
            (b'\\', Some(b'&')) => template.push_group(0),
            (b'\\', Some(b'\\')) => template.push_text(b"\\"),
            _ => {
                template.push_text(&[*first]);
                continue;
            }
        }
        source = &rest[1..];
    }
    template
}

pub(crate) fn iteration(purpose: Purpose) -> Iteration {
    Iteration {
        adjacent_empty: match purpose {
            Purpose::List | Purpose::Replace => AdjacentEmpty::Reported,
            Purpose::Split => AdjacentEmpty::SkippedAndAtEnds,
        },
        ..Iteration::COMMON
    }
}
