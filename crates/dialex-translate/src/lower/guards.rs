//! Anchors and boundaries, as the target's own assertions or as lookaround.

use dialex_ir::{Assertion, CharSet, Kind, Node};
use dialex_print::{Loss, Mode};

use super::looks::looking;
use super::sides::is_guard;
use super::site::{Choice, Site};
use super::{Fidelity, Shortfalls};
use crate::context::Context;

/// How many guards of a pattern are fitted to their neighbours, which takes time for each.
const MOST_FITTED: usize = 128;

/// Replaces each guard of `root` by one that can be written in `mode`.
pub(crate) fn lower_guards(
    root: &Node,
    mode: &Mode,
    universe: &CharSet,
    fidelity: Fidelity,
    shortfalls: &mut Shortfalls,
) -> Node {
    let mut to_fit = if fidelity == Fidelity::Free {
        MOST_FITTED
    } else {
        0
    };
    let mut known: Vec<(Node, Choice)> = Vec::new();
    Context::Open.replace(root, &mut |node, context| {
        if !is_guard(node) {
            return None;
        }
        let site = |context| Site::new(node, context, mode, universe);
        let choice = match known.iter().find(|entry| entry.0 == *node) {
            _ if to_fit > 0 => {
                to_fit -= 1;
                site(context).choose()
            }
            Some(known) => known.1.clone(),
            None => {
                let choice = site(&Context::Open).choose();
                if known.len() < MOST_FITTED {
                    known.push((node.clone(), choice.clone()));
                }
                choice
            }
        };
        let loss = Loss::new(node.span(), complaint(node, &choice));
        match choice {
            Choice::Itself => None,
            Choice::Same(same) => Some(same),
            Choice::Close(close) => {
                shortfalls.approximated.push(loss);
                Some(close)
            }
            Choice::Nothing => {
                shortfalls.dropped.push(loss);
                Some(Node::empty(node.span()))
            }
        }
    })
}

fn complaint(guard: &Node, choice: &Choice) -> String {
    let things = match (guard.kind(), choice) {
        (Kind::Look(look), Choice::Nothing) => looking(look.direction).1,
        (Kind::Assertion(Assertion::Point), _) => "point",
        (Kind::Assertion(Assertion::SearchStart), _) => "anchor for the start of a search",
        (Kind::Assertion(Assertion::Boundary(_)), Choice::Nothing) => "word boundaries",
        (Kind::Assertion(Assertion::Boundary(_)), _) => {
            return "the target has other ideas of where words start and end".to_owned();
        }
        _ => "anchor that treats newlines as this one does",
    };
    format!("the target has no {things}")
}
