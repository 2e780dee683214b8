//! `ere@2024`. No installed tool has its minimal repeats, so their judge is the standard's rule,
//! carried out by `rule`. Everything else is judged as `ere` is.

mod rule;

use fastrand::Rng;

use super::{Posix, evaluator, grammar, reference, standard};
use crate::{Answer, Dialect, Engine, Family, Grammar, Op, Reply, Request, Tool, Trouble};

/// The family of `ere@2024`.
pub struct Minimal;

impl Family for Minimal {
    fn dialects(&self) -> &'static [Dialect] {
        &[Dialect::Ere2024]
    }

    fn tools(&self, _: Dialect) -> Vec<&'static Tool> {
        vec![&reference::GLIBC, &evaluator::EVALUATOR]
    }

    fn reference(&self) -> Box<dyn Engine> {
        Box::new(Reference(Posix.reference()))
    }

    #[rustfmt::skip]
    fn grammar(&self, _: Dialect) -> Grammar {
        Grammar {
            atoms: &[".", ".", ".", "A", "0", " ", "\n", "é", "]", r"\]", r"\}", r"\."],
            bracket_items: &["a", "b", "c", "a-c", "A", " ", "\n", "]", "[:alpha:]"],
            quantifiers: &[
                "…*", "…+", "…?", "…{2}", "…{0,2}", "…*?", "…*?", "…+?", "…+?", "…??", "…{2}?",
                "…{1,}?", "…{0,2}?", "…{2,3}?",
            ],
            ops: &[Op::Find, Op::Find, Op::FindAll, Op::Count, Op::Split],
            invalid_utf8: false,
            ..grammar::ERE
        }
    }

    fn adjust(&self, request: &mut Request, rng: &mut Rng) {
        Posix.adjust(request, rng);
    }

    fn ledger(&self) -> &'static str {
        ""
    }
}

struct Reference(Box<dyn Engine>);

impl Engine for Reference {
    fn answer_all(&mut self, requests: &[Request]) -> Vec<Reply> {
        let older: Vec<_> = requests.iter().map(in_2017).collect();
        // glibc is asked about the syntax alone, for it can hang on a text.
        let probes: Vec<_> = older
            .iter()
            .map(|(older, _)| Request::find(Dialect::Ere, older.pattern.clone(), []))
            .collect();
        let replies = requests.iter().zip(&older).zip(self.0.answer_all(&probes));
        let judge = |((request, (older, minimal_ends)), reply): (
            (&Request, &(Request, Vec<usize>)),
            Reply,
        )| {
            match (reply?, older.parse()) {
                // glibc refuses a few things that the standard defines, as `ere`'s ledger tells.
                (refusal @ Answer::Error(_), Err(_)) => Ok(refusal),
                (_, Err(_)) | (Answer::Error(_), _) => {
                    Err(Trouble::skipped("`ere` is judged on this syntax"))
                }
                (_, Ok(pattern)) => {
                    let matches = rule::matches(&pattern, minimal_ends, request)?;
                    Answer::of_matches(request, matches)
                        .ok_or_else(|| Trouble::skipped("no tool replaces with minimal repeats"))
                }
            }
        };
        replies.map(judge).collect()
    }
}

/// `request` for `ere`, without what 2024 added, and where in its pattern each minimal repeat ends.
fn in_2017(request: &Request) -> (Request, Vec<usize>) {
    let (mut pattern, mut minimal_ends, mut after_repeat) = (Vec::new(), Vec::new(), false);
    let mut rest = &request.pattern[..];
    while !rest.is_empty() {
        let (skipped, kept) = match rest {
            [b'?', ..] if after_repeat => {
                minimal_ends.push(pattern.len());
                (1, 0)
            }
            [b'\\', b']' | b'}', ..] => (1, 1),
            [b'\\', _, ..] => (0, 2),
            [b'[', ..] => (0, standard::bracket(rest)),
            [b'{', ..] => (
                0,
                rest.iter()
                    .position(|&byte| byte == b'}')
                    .map_or(1, |end| end + 1),
            ),
            _ => (0, 1),
        };
        after_repeat = kept > 0 && b"*+?{".contains(&rest[0]);
        pattern.extend(&rest[skipped..skipped + kept]);
        rest = &rest[skipped + kept..];
    }
    let older = request.changed(|older| (older.dialect, older.pattern) = (Dialect::Ere, pattern));
    (older, minimal_ends)
}
