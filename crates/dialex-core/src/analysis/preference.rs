//! What each node prefers under [`Selection::Preference`], and which items of a sequence take their
//! part of a match as one.

use dialex_ir::{Count, EmptyRound, Greed, Kind, Node, Selection, Semantics};

/// Which of the parts that would do a node takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Want {
    /// The longest.
    Longest,
    /// The shortest.
    Shortest,
}

impl Want {
    pub(crate) fn of_greed(greed: Greed) -> Option<Self> {
        match greed {
            Greed::Greedy => Some(Want::Longest),
            Greed::Lazy => Some(Want::Shortest),
            Greed::Neutral => None,
        }
    }
}

/// What a node means to the sequence around it.
#[derive(Clone, Copy, Default)]
pub struct Traits {
    /// Its preference, if it has one.
    pub want: Option<Want>,
    /// It holds a capture, a reference or a clash of preferences, so it has parts of its own.
    pub is_composite: bool,
}

impl Traits {
    /// The traits of `node`.
    pub fn of(node: &Node) -> Self {
        let own = match node.kind() {
            Kind::Look(_) => return Self::default(),
            Kind::Repeat(repeat) if repeat.count == Count::exactly(0) => return Self::default(),
            Kind::Repeat(repeat) => Self {
                want: Want::of_greed(repeat.greed),
                is_composite: false,
            },
            Kind::Alternation(_) => Self {
                want: Some(Want::Longest),
                is_composite: false,
            },
            Kind::Capture(_) | Kind::Backref(_) => Self {
                want: None,
                is_composite: true,
            },
            _ => Self::default(),
        };
        node.children().map(Self::of).fold(own, Self::then)
    }

    fn then(self, next: Self) -> Self {
        let clash = self
            .want
            .zip(next.want)
            .is_some_and(|(first, second)| first != second);
        Self {
            want: self.want.or(next.want),
            is_composite: self.is_composite || next.is_composite || clash,
        }
    }

    /// Its preference, or else the longest.
    pub fn want(self) -> Want {
        self.want.unwrap_or(Want::Longest)
    }
}

/// Cuts a sequence into the parts that are chosen in turn, each with what it prefers.
pub fn parts(items: &[Node]) -> Vec<(&[Node], Want)> {
    let mut parts = Vec::new();
    let (mut start, mut plain) = (0, Traits::default());
    for (index, item) in items.iter().enumerate() {
        let traits = Traits::of(item);
        if !plain.then(traits).is_composite {
            plain = plain.then(traits);
            continue;
        }
        parts.push((&items[start..index], plain.want()));
        // Quirk: `{1,1}` speaks for the sequence around it, but its body chooses its own part.
        let want = match item.kind() {
            Kind::Repeat(repeat) if repeat.count == Count::exactly(1) => {
                Traits::of(&repeat.body).want()
            }
            _ => traits.want(),
        };
        parts.push((&items[index..=index], want));
        (start, plain) = (index + 1, Traits::default());
    }
    parts.push((&items[start..], plain.want()));
    parts.retain(|part| !part.0.is_empty());
    parts
}

/// The parts of a sequence under either ranked rule. Without preferences each item is one.
pub(crate) fn parts_under(selection: Selection, items: &[Node]) -> Vec<(&[Node], Want)> {
    match selection {
        Selection::Preference => parts(items),
        _ => items.chunks(1).map(|item| (item, Want::Longest)).collect(),
    }
}

/// What `node` wants under either ranked rule. Without preferences that is always the longest.
pub(crate) fn want_under(selection: Selection, node: &Node) -> Want {
    match selection {
        Selection::Preference => Traits::of(node).want(),
        _ => Want::Longest,
    }
}

/// What becomes of an empty round of a loop over `body`.
pub fn empty_round(semantics: Semantics, body: &Node) -> EmptyRound {
    match semantics.empty_round {
        EmptyRound::OnlyFirst if want_under(semantics.selection, body) == Want::Shortest => {
            EmptyRound::Fails
        }
        rule => rule,
    }
}
