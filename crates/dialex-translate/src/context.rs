//! Which characters can stand on either side of a node in a match.

use dialex_ir::{CharSet, Direction, Kind, Node, Unit};

/// How many items that may be empty are looked past, which keeps the analysis linear.
const HORIZON: usize = 32;

/// How many nodes are looked at for one side of one node, likewise.
const MOST_EXAMINED: usize = 10_000;

/// What can lie on one side of a position.
#[derive(Clone, Debug)]
pub(crate) struct Neighbours {
    pub set: CharSet,
    /// Whether the end of the text can.
    pub edge: bool,
}

impl Neighbours {
    pub fn any() -> Self {
        Self {
            set: CharSet::all(Unit::Char),
            edge: true,
        }
    }
}

/// Whether a match takes a character on one side of a node.
enum Taken {
    Always,
    Maybe,
}

/// The way from the root to a node. Nothing is worked out until it is asked for.
#[derive(Clone, Copy)]
pub(crate) enum Context<'a> {
    /// Anything may be on either side.
    Open,
    /// The item at this index of a sequence.
    Item(&'a [Node], usize, &'a Context<'a>),
    /// The body of a loop.
    Round(&'a Node, &'a Context<'a>),
    /// A body that is matched with no regard to what follows it.
    Committed(&'a Context<'a>),
}

impl Context<'_> {
    /// What every successful match has on this side of the node.
    pub fn neighbours(&self, side: Direction) -> Neighbours {
        match self.taken(side) {
            (set, Taken::Always) => Neighbours { set, edge: false },
            (_, Taken::Maybe) => Neighbours::any(),
        }
    }

    /// Whether the match itself may take a newline on this side of the node.
    pub fn may_take_newline(&self, side: Direction) -> bool {
        self.taken(side).0.contains('\n')
    }

    /// The characters that the match may take next to the node.
    fn taken(&self, side: Direction) -> (CharSet, Taken) {
        let mut near = CharSet::empty();
        let mut context = self;
        let mut first_sets = FirstSets {
            direction: side,
            steps: MOST_EXAMINED,
        };
        loop {
            context = match (*context, side) {
                (Context::Open, _) | (Context::Committed(_), Direction::Ahead) => {
                    return (near, Taken::Maybe);
                }
                (Context::Committed(outer), Direction::Behind) => outer,
                (Context::Round(body, outer), _) => {
                    near = near.union(&first_sets.outermost(body));
                    outer
                }
                (Context::Item(items, index, outer), _) => {
                    let beyond = match side {
                        Direction::Ahead => &items[index + 1..],
                        Direction::Behind => &items[..index],
                    };
                    let (set, taken) = first_sets.outermost_of(beyond);
                    near = near.union(&set);
                    if let Taken::Always = taken {
                        return (near, Taken::Always);
                    }
                    outer
                }
            };
        }
    }

    /// `node`, with each outermost part for which `change` has an answer replaced by it.
    pub fn replace(
        &self,
        node: &Node,
        change: &mut dyn FnMut(&Node, &Context) -> Option<Node>,
    ) -> Node {
        change(node, self).unwrap_or_else(|| self.replace_inside(node, change))
    }

    /// As [`Context::replace`], but leaves `node` itself.
    pub fn replace_inside(
        &self,
        node: &Node,
        change: &mut dyn FnMut(&Node, &Context) -> Option<Node>,
    ) -> Node {
        let mut index = 0;
        node.map_children(|child| {
            let inner = match node.kind() {
                Kind::Concat(items) => Context::Item(items, index, self),
                Kind::Repeat(repeat) if repeat.count.max != Some(1) => Context::Round(child, self),
                Kind::Look(look) if look.direction == Direction::Behind => Context::Open,
                Kind::Look(_) | Kind::Atomic(_) => Context::Committed(self),
                Kind::Conditional(_) => Context::Open,
                _ => *self,
            };
            index += 1;
            inner.replace(child, change)
        })
    }
}

/// Finds the characters that are met first on entering a node. Out of steps, it says any.
struct FirstSets {
    direction: Direction,
    steps: usize,
}

impl FirstSets {
    fn outermost(&mut self, node: &Node) -> CharSet {
        match node.kind() {
            Kind::Backref(_) => Neighbours::any().set,
            Kind::Look(_) => CharSet::empty(),
            Kind::Concat(items) => self.outermost_of(items).0,
            _ => node.as_set().unwrap_or_else(|| {
                let mut ranges = Vec::new();
                for child in node.children() {
                    if self.steps == 0 {
                        return Neighbours::any().set;
                    }
                    let set = self.outermost(child);
                    self.steps = self.steps.saturating_sub(1 + set.ranges().len() / 32);
                    ranges.extend(set.ranges());
                }
                CharSet::from_ranges(ranges)
            }),
        }
    }

    fn outermost_of(&mut self, items: &[Node]) -> (CharSet, Taken) {
        let mut set = CharSet::empty();
        for step in 0..items.len() {
            let item = match self.direction {
                _ if step == HORIZON => return (Neighbours::any().set, Taken::Maybe),
                Direction::Ahead => &items[step],
                Direction::Behind => &items[items.len() - 1 - step],
            };
            set = set.union(&self.outermost(item));
            if !item.can_be_empty() {
                return (set, Taken::Always);
            }
        }
        (set, Taken::Maybe)
    }
}
