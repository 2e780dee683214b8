//! Lookbehind: the lengths that PCRE2 allows, and the order in which it tries them.

use dialex_ir::{Direction, Error, Kind, Length, Lookbehind, Node, Polarity, Span};

use super::Parser;
use crate::Fault;

const MAX_LENGTH: usize = 65_535;
/// The longest branch of a lookbehind in which some branch varies in length.
pub(crate) const MAX_VARYING_LENGTH: usize = 255;

impl Parser<'_> {
    pub(super) fn lookbehind(
        &mut self,
        polarity: Polarity,
        branches: Vec<Node>,
        span: Span,
    ) -> Result<Node, Error> {
        for branch in &branches {
            self.check_length(branch, span)?;
        }
        let varies = branches.iter().any(|branch| !is_fixed(branch.length()));
        let longest = branches
            .iter()
            .map(|branch| branch.length().max.unwrap_or(usize::MAX))
            .max();
        if longest > Some(MAX_LENGTH) {
            return Err(Fault::LongLookbehind.at(span));
        }
        if varies && longest > Some(MAX_VARYING_LENGTH) {
            return Err(Fault::LongVaryingLookbehind.at(span));
        }
        let look = |body| Node::look(Direction::Behind, polarity, body, span);
        // PCRE2 tries the branches in order, each from its farthest start. Only groups can tell.
        let has_captures = branches.iter().any(Node::has_captures);
        if varies && has_captures {
            self.lookbehind = Lookbehind::FarthestStartFirst;
        }
        let is_in_order = branches.len() == 1
            || (!self.is_recent() && branches.is_sorted_by_key(|branch| branch.length().min));
        if is_in_order || polarity == Polarity::Negative || !has_captures {
            return Ok(look(Node::alternation(branches, span)));
        }
        let looks = branches.into_iter().map(look).collect();
        Ok(Node::atomic(Node::alternation(looks, span), span))
    }

    /// Checks each part of a branch, for PCRE2 refuses `(?:a*){0}` too.
    fn check_length(&self, node: &Node, lookbehind: Span) -> Result<(), Error> {
        let (mut is_exact, mut is_bounded) = (is_fixed(node.length()), node.length().max.is_some());
        match node.kind() {
            Kind::Look(_) => return Ok(()),
            _ if self.definitions.contains(&node.span()) => return Ok(()),
            Kind::Backref(_) => {
                let message = "a back reference in a lookbehind is not supported";
                return Err(Error::unsupported(message, node.span()));
            }
            Kind::Repeat(repeat) => {
                let of_lookahead = matches!(repeat.body.kind(),
                    Kind::Look(look) if look.direction == Direction::Ahead);
                let is_bare = repeat.body.span().start == node.span().start;
                if !(of_lookahead && is_bare) {
                    is_exact &= repeat.count.is_exact();
                    is_bounded &= repeat.count.max.is_some();
                }
            }
            _ => {}
        }
        for child in node.children() {
            self.check_length(child, lookbehind)?;
        }
        match self.is_recent() {
            true if !is_bounded => Err(Fault::UnlimitedLookbehind.at(lookbehind)),
            false if !is_exact => Err(Fault::VariableLookbehind.at(lookbehind)),
            _ => Ok(()),
        }
    }
}

fn is_fixed(length: Length) -> bool {
    length.max == Some(length.min)
}
