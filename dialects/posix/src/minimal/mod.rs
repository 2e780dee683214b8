//! The minimal repeats of POSIX.1-2024, spelled out for a matcher that takes the longest match.
//!
//! A minimal repeat takes the shortest text that lets the rest of the pattern match. Among the
//! matches in which every minimal repeat does so, the usual rules choose: the longest, and then
//! the longest for each group from left to right. So `(aaa??)*` takes four letters of `aaaaa`.
//!
//! That is the same as never going on where the repeat could stop and the rest could match, which
//! a negative lookahead can say: `a.*?bc` becomes `a(?:(?!bc).)*bc`. Each such lookahead, called a
//! guard here, holds a copy of the rest of the pattern.

mod overlap;
mod rest;
mod unroll;

use dialex_ir::{Count, Error, Greed, Kind, Limit, Limits, Node, Repeat};

use rest::Rest;

/// Whether `node` has a minimal repeat with any choice in it.
pub(crate) fn occurs_in(node: &Node) -> bool {
    node.descendants()
        .any(|node| matches!(node.kind(), Kind::Repeat(repeat) if is_minimal(repeat)))
}

/// `root`, with guards in place of its minimal repeats.
pub(crate) fn spell_out(root: &Node, limits: &Limits) -> Result<Node, Error> {
    if root.has_references() {
        return Err(Error::unsupported(
            "a back reference beside a minimal repeat is not supported",
            root.span(),
        ));
    }
    let mut writer = Writer { limits, size: 0 };
    let unrolled = writer.unroll(root, unroll::Place::Outside)?;
    writer.guard(&unrolled, &Rest::Nothing)
}

fn is_minimal(repeat: &Repeat) -> bool {
    repeat.greed == Greed::Lazy && !(repeat.count.is_exact() && has_fixed_length(&repeat.body))
}

fn has_fixed_length(node: &Node) -> bool {
    node.length().max == Some(node.length().min)
}

/// `node` with each child replaced, unless one replacement fails.
fn try_map_children(
    node: &Node,
    mut change: impl FnMut(&Node) -> Result<Node, Error>,
) -> Result<Node, Error> {
    let mut changed = node
        .children()
        .map(&mut change)
        .collect::<Result<Vec<_>, _>>()?
        .into_iter();
    Ok(node.map_children(|child| changed.next().unwrap_or_else(|| child.clone())))
}

struct Writer<'a> {
    limits: &'a Limits,
    /// How many nodes have been copied so far.
    size: usize,
}

impl Writer<'_> {
    fn copy(&mut self, node: &Node) -> Result<Node, Error> {
        self.charge(node)?;
        Ok(node.clone())
    }

    fn charge(&mut self, node: &Node) -> Result<(), Error> {
        self.size += node.descendants().count();
        self.limits
            .check(Limit::ProgramSize, self.size, node.span())
    }

    /// `node`, which `rest` follows, with a guard on each step that it could do without.
    fn guard(&mut self, node: &Node, rest: &Rest) -> Result<Node, Error> {
        let is_look = matches!(node.kind(), Kind::Look(_));
        if is_look || (!occurs_in(node) && (has_fixed_length(node) || !rest.can_stop())) {
            return Ok(node.clone());
        }
        match node.kind() {
            Kind::Concat(items) => {
                let guard =
                    |(index, item)| self.guard(item, &Rest::Items(&items[index + 1..], rest));
                let items = items.iter().enumerate().map(guard);
                Ok(Node::concat(items.collect::<Result<_, _>>()?, node.span()))
            }
            Kind::Alternation(_) => try_map_children(node, |branch| {
                let guarded = self.guard(branch, rest)?;
                if node.can_be_empty() && !branch.can_be_empty() {
                    return self.unless_stopping(guarded, rest);
                }
                Ok(guarded)
            }),
            Kind::Repeat(repeat) if is_minimal(repeat) => {
                let rest = Rest::EndOfMinimal(rest);
                if has_fixed_length(&repeat.body) {
                    return self.guard_rounds(repeat, node, &rest);
                }
                let body = overlap::guard(&repeat.body, node.span(), self, &rest)?;
                Ok(Node::group(self.guard(&body, &rest)?, node.span()))
            }
            Kind::Repeat(repeat) => self.guard_rounds(repeat, node, rest),
            _ => try_map_children(node, |child| self.guard(child, rest)),
        }
    }

    /// The rounds of `repeat`, which are all alike: they have been unrolled where they are not.
    fn guard_rounds(&mut self, repeat: &Repeat, node: &Node, rest: &Rest) -> Result<Node, Error> {
        let (Count { min, max }, span) = (repeat.count, node.span());
        let rounds = |body, count| Node::repeat(body, count, Greed::Greedy, span);
        let later_rounds = match max {
            None => vec![rounds(self.copy(&repeat.body)?, Count::STAR)],
            Some(_) => Vec::new(),
        };
        let body = self.guard(&repeat.body, &Rest::Items(&later_rounds, rest))?;
        // An empty round takes no text, so only a repeat that is itself minimal avoids one.
        let is_free = body.can_be_empty() && repeat.greed != Greed::Lazy;
        if is_free || repeat.count.is_exact() || !rest.can_stop() {
            return Ok(rounds(body, repeat.count));
        }
        let mut parts = Vec::new();
        if min > 0 {
            parts.push(rounds(self.copy(&body)?, Count::exactly(min)));
        }
        let optional = Count::new(0, max.map(|max| max - min));
        parts.push(rounds(self.unless_stopping(body, rest)?, optional));
        Ok(match min {
            0 => Node::concat(parts, span),
            _ => Node::group(Node::concat(parts, span), span),
        })
    }
}
