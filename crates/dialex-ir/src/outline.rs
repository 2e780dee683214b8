//! A one-line outline of a tree, for snapshots and failure messages.

use std::fmt;

use crate::charset::Shown;
use crate::{Assertion, Condition, Greed, Kind, Node};

impl fmt::Debug for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind() {
            Kind::Empty => return f.write_str("empty"),
            Kind::MatchStart => return f.write_str("MatchStart"),
            Kind::Char(code) => return write!(f, "'{}'", Shown(*code)),
            Kind::Class(class) => return write!(f, "{:?}", class.set()),
            Kind::Assertion(Assertion::Boundary(boundary)) => {
                return write!(
                    f,
                    "(boundary {:?} {:?})",
                    boundary.kind,
                    boundary.word.set()
                );
            }
            Kind::Assertion(assertion) => return write!(f, "{assertion:?}"),
            Kind::Backref(backref) => {
                let folded = if backref.fold.is_some() {
                    " folded"
                } else {
                    ""
                };
                write!(f, "(backref {}{folded}", backref.group)?;
            }
            Kind::Concat(_) => f.write_str("(seq")?,
            Kind::Alternation(_) => f.write_str("(or")?,
            Kind::Repeat(repeat) => {
                let name = match repeat.greed {
                    Greed::Greedy => "repeat",
                    Greed::Lazy => "lazy",
                    Greed::Neutral => "exactly",
                };
                let max = repeat.count.max.map(|max| max.to_string());
                write!(
                    f,
                    "({name} {}..{}",
                    repeat.count.min,
                    max.unwrap_or_default()
                )?;
            }
            Kind::Capture(capture) => write!(f, "(capture {}", capture.group)?,
            Kind::Group(_) => f.write_str("(group")?,
            Kind::Atomic(_) => f.write_str("(atomic")?,
            Kind::Look(look) => write!(f, "(look {:?} {:?}", look.direction, look.polarity)?,
            Kind::Conditional(conditional) => match conditional.condition {
                Condition::GroupSet(group) => write!(f, "(if {group}")?,
                Condition::Holds(_) => f.write_str("(if")?,
            },
        }
        for child in self.children() {
            write!(f, " {child:?}")?;
        }
        f.write_str(")")
    }
}
