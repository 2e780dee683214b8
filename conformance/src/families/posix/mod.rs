//! The POSIX family: `bre`, `ere`, `gnu-bre` and `gnu-ere`.

mod bugs;
mod evaluator;
mod grammar;
mod lists;
pub mod minimal;
mod musl;
#[cfg(test)]
mod presets;
pub mod programs;
mod reference;
mod sed;
mod standard;

use fastrand::Rng;

use crate::generate::boundaries;
use crate::{Dialect, Engine, Family, Flags, Grammar, KnownBug, Request, TableOrigin, Tool};

/// In characters.
const LONGEST_TEXT_FOR_REFERENCES: usize = 10;

/// The POSIX family.
pub struct Posix;

impl Family for Posix {
    fn dialects(&self) -> &'static [Dialect] {
        &[Dialect::Bre, Dialect::Ere, Dialect::GnuBre, Dialect::GnuEre]
    }

    fn tools(&self, _: Dialect) -> Vec<&'static Tool> {
        let mut tools = vec![&reference::GLIBC, &sed::SED];
        tools.extend(musl::MUSL.find().is_ok().then_some(&musl::MUSL));
        tools.push(&evaluator::EVALUATOR);
        tools
    }

    fn origin_of_tables(&self, _: Dialect) -> Option<TableOrigin> {
        Some((&reference::GLIBC, &[2, 36]))
    }

    fn reference(&self) -> Box<dyn Engine> {
        Box::new(reference::Reference::new())
    }

    fn grammar(&self, dialect: Dialect) -> Grammar {
        match dialect {
            Dialect::Bre => grammar::BRE,
            Dialect::Ere => grammar::ERE,
            Dialect::GnuBre => grammar::GNU_BRE,
            _ => grammar::GNU_ERE,
        }
    }

    fn adjust(&self, request: &mut Request, rng: &mut Rng) {
        if request.op.replaces() {
            // sed has neither.
            request.flags.remove(Flags::NOTBOL | Flags::NOTEOL);
            if rng.u8(..10) > 0 {
                keep_to_existing_groups(request);
            }
        }
        if request
            .pattern
            .windows(2)
            .any(|pair| matches!(pair, [b'\\', b'1'..=b'9']))
        {
            // Back references take every judge exponential time.
            let cuts = boundaries(&request.text, request.unit());
            if let Some(&cut) = cuts.get(LONGEST_TEXT_FOR_REFERENCES) {
                request.text.truncate(cut);
                request.start = request.start.map(|start| start.min(cut));
            }
        }
    }

    fn ledger(&self) -> &'static str {
        include_str!("../../../ledger/posix.jsonl")
    }

    fn known_bugs(&self) -> &'static [KnownBug] {
        bugs::ALL
    }
}

/// Most patterns have few groups, so most references in templates would be errors.
fn keep_to_existing_groups(request: &mut Request) {
    let groups = request
        .parse()
        .map_or(0, |pattern| pattern.group_count().min(9) as u8);
    for at in 1..request.with.len() {
        if let [b'\\', digit @ b'1'..=b'9'] = &mut request.with[at - 1..=at] {
            *digit = (*digit).min(b'0' + groups);
        }
    }
}
