//! Which characters differ only in case.

use dialex_ir::{CharSet, CodePoint, Fold, Unit};
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::version::PerVersion;
use super::{Options, Parser, Version};
use crate::unicode::class;

impl Parser<'_> {
    /// How case is ignored here, if it is.
    pub(super) fn fold(&self) -> Option<Fold> {
        static SIMPLE: PerVersion<Fold> = PerVersion::new();
        static RESTRICTED: PerVersion<Fold> = PerVersion::new();
        static LATIN1: PerVersion<Fold> = PerVersion::new();
        if !self.options.contains(Options::CASELESS) {
            return None;
        }
        let version = self.settings.version;
        let only = |keep: fn(CodePoint, CodePoint) -> bool| {
            let pairs = SIMPLE.get(version, simple_fold).pairs().iter().copied();
            Fold::new(pairs.filter(|&(code, canonical)| keep(code, canonical)))
        };
        let fold = match self.settings.unit {
            Unit::Byte if !self.settings.ucp => return Some(Fold::ascii()),
            Unit::Byte => LATIN1.get(version, |_| only(|code, _| code <= 0xFF)),
            Unit::Char if self.options.contains(Options::CASELESS_RESTRICT) => RESTRICTED
                .get(version, |_| {
                    only(|code, canonical| (code < 0x80) == (canonical < 0x80))
                }),
            Unit::Char => SIMPLE.get(version, simple_fold),
        };
        Some(fold.clone())
    }
}

/// Unicode's simple case folding. The canonical form of a character is its least case.
fn simple_fold(version: Version) -> Fold {
    // Unicode 15.1 first gave these older characters a simple folding.
    let folded_later = match version {
        Version::V10_42 => CharSet::of("\u{1FD3}\u{1FE3}\u{FB06}"),
        Version::V10_46 => CharSet::empty(),
    };
    let known = version.repertoire().difference(&folded_later);
    let cased = class(r"\p{Changes_When_Casemapped}").unwrap_or_default();
    let pair = |code| Some((code, least_case(code, &known)?));
    Fold::new(cased.intersection(&known).iter().filter_map(pair))
}

fn least_case(code: CodePoint, known: &CharSet) -> Option<CodePoint> {
    let letter = char::from_u32(code)?;
    let mut cases = ClassUnicode::new([ClassUnicodeRange::new(letter, letter)]);
    cases.case_fold_simple();
    let cases = cases.iter().flat_map(|range| range.start()..=range.end());
    cases
        .map(CodePoint::from)
        .find(|&case| known.contains(case))
}
