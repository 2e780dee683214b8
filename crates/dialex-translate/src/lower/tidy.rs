//! Removing what says nothing, so that the output has no needless groups or counts.

use dialex_ir::{CharSet, Count, Greed, Kind, Node, Repeat};
use dialex_print::{Features, Notation};

/// How far a translation may stray from the shape of its source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fidelity {
    /// As far as makes it read better.
    Free,
    /// No further than it must. Only so can a pattern with back references be proved.
    Literal,
}

pub(crate) struct Tidier<'a> {
    pub target: &'a Notation,
    pub fidelity: Fidelity,
    /// Whether `\d\d` becomes `\d{2}` where `\d` has many ranges, which the target may have to list.
    pub counts_long_classes: bool,
}

impl Tidier<'_> {
    pub fn tidy(&self, node: &Node) -> Node {
        let is_char = |branch: &Node| matches!(branch.kind(), Kind::Char(_));
        match node.kind() {
            // As a set, `(a|b)` would still need its parentheses.
            Kind::Capture(capture) if matches!(capture.body.kind(), Kind::Alternation(all) if all.iter().all(is_char)) => {
                node.clone()
            }
            _ => self.top(node.map_children(|child| self.tidy(child))),
        }
    }

    fn top(&self, node: Node) -> Node {
        match node.kind() {
            Kind::Group(body) => (**body).clone(),
            Kind::Repeat(repeat) => self.repeat(repeat, &node),
            Kind::Concat(items) if self.counts_long_classes => counted(items, &node),
            Kind::Alternation(branches) if self.fidelity == Fidelity::Free => {
                self.alternation(branches, &node)
            }
            _ => node,
        }
    }

    fn repeat(&self, repeat: &Repeat, node: &Node) -> Node {
        let Repeat { body, count, greed } = repeat;
        let span = node.span();
        let is_idle = body.length().max == Some(0) && !body.has_captures();
        if *count == Count::exactly(1) || (is_idle && count.min > 0) {
            return body.clone();
        }
        if is_idle || (count.max == Some(0) && !body.has_captures()) {
            return Node::empty(span);
        }
        // A repeat directly on another, as in `(?:a+)?`, is one repeat.
        let is_simple = |count: Count| [Count::STAR, Count::PLUS, Count::OPTIONAL].contains(&count);
        if let Kind::Repeat(inner) = body.kind()
            && self.fidelity == Fidelity::Free
            && (inner.greed, *greed) == (Greed::Greedy, Greed::Greedy)
            && (is_simple(inner.count) && is_simple(*count))
            && inner.body.as_set().is_some()
        {
            let merged = Count::new(inner.count.min * count.min, inner.count.max.and(count.max));
            return Node::repeat(inner.body.clone(), merged, *greed, span);
        }
        let greed = if count.is_exact() {
            Greed::Neutral
        } else {
            *greed
        };
        Node::repeat(body.clone(), *count, greed, span)
    }

    fn alternation(&self, branches: &[Node], node: &Node) -> Node {
        let mut flat = Vec::with_capacity(branches.len());
        for branch in branches {
            match branch.kind() {
                Kind::Alternation(inner) => flat.extend_from_slice(inner),
                _ => flat.push(branch.clone()),
            }
        }
        // Emacs's `\s<` is empty in the standard table. Only a target with tables can fill it.
        let is_empty =
            |branch: &Node| matches!(branch.kind(), Kind::Class(class) if class.set().is_empty());
        if !self.target.has(Features::TABLES) && !flat.iter().all(is_empty) {
            flat.retain(|branch| !is_empty(branch));
        }
        let is_class = |branch: &Node| matches!(branch.kind(), Kind::Class(_));
        let has_name = |branch: &Node| matches!(branch.kind(), Kind::Class(class) if class.formula().is_some());
        let reads_better = flat.iter().any(is_class) || !self.target.has(Features::SHY_GROUPS);
        let loses_names = self.target.has(Features::TABLES) && flat.iter().any(has_name);
        match union(&flat).filter(|_| reads_better && !loses_names) {
            Some(set) => Node::class(set, node.span()),
            None => Node::alternation(flat, node.span()),
        }
    }
}

/// `items`, with each run of one long class as a count.
fn counted(items: &[Node], node: &Node) -> Node {
    const LONG: usize = 32;
    let is_long = |item: &Node| matches!(item.kind(), Kind::Class(class) if class.set().ranges().len() > LONG);
    let runs = items.chunk_by(|first, second| is_long(first) && first == second);
    let items = runs.map(|run| match run {
        [only] => only.clone(),
        _ => Node::repeat(
            run[0].clone(),
            Count::exactly(run.len() as u32),
            Greed::Neutral,
            run[0].span(),
        ),
    });
    Node::concat(items.collect(), node.span())
}

/// The characters of `branches`, if each is one character.
pub(super) fn union(branches: &[Node]) -> Option<CharSet> {
    let sets: Vec<_> = branches.iter().map(Node::as_set).collect::<Option<_>>()?;
    let ranges = sets.iter().flat_map(CharSet::ranges);
    Some(CharSet::from_ranges(ranges.copied()))
}

/// `node`, capturing only the groups in `kept`, which are in order.
pub(crate) fn without_captures(node: &Node, kept: &[usize]) -> Node {
    match node.kind() {
        _ if !node.has_captures() => node.clone(),
        Kind::Capture(capture) if kept.binary_search(&capture.group).is_err() => {
            without_captures(&capture.body, kept)
        }
        _ => node.map_children(|child| without_captures(child, kept)),
    }
}
