//! `\X`: one extended grapheme cluster, as PCRE2 finds it.

use dialex_ir::{CharSet, Count, Direction, Greed, Node, Polarity, Span, Unit};

use super::Version;
use super::version::PerVersion;

/// A node that matches one whole cluster, and never a part of it.
pub(super) fn cluster(version: Version, unit: Unit, span: Span) -> Node {
    static CLUSTER: PerVersion<Node> = PerVersion::new();
    fn placed(node: &Node, valid: &CharSet, span: Span) -> Node {
        match node.as_set() {
            Some(set) => Node::class(set.intersection(valid), span),
            None => node
                .map_children(|child| placed(child, valid, span))
                .with_span(span),
        }
    }
    placed(CLUSTER.get(version, build), &CharSet::valid(unit), span)
}

fn build(version: Version) -> Node {
    let span = Span::default();
    let breaking = |values: &[&str]| {
        let sets = values.iter().map(|value| version.grapheme_break(value));
        sets.fold(CharSet::empty(), |all, set| all.union(&set))
    };
    let any_of = |values: &[&str]| Node::class(breaking(values), span);
    let one = |value| any_of(&[value]);
    let star = |body| Node::repeat(body, Count::STAR, Greed::Greedy, span);
    let plus = |body| Node::repeat(body, Count::PLUS, Greed::Greedy, span);
    let seq = |items| Node::concat(items, span);
    let or = |branches| Node::alternation(branches, span);
    let behind = |polarity, body| Node::look(Direction::Behind, polarity, body, span);

    let pictograph = Node::class(version.property("extpict").unwrap_or_default(), span);
    let before_pictograph = Node::look(
        Direction::Ahead,
        Polarity::Positive,
        pictograph.clone(),
        span,
    );
    let glue = match version {
        // Quirk: 10.42 joins two emoji with no joiner between them.
        Version::V10_42 => star(any_of(&["extend", "zwj"])),
        Version::V10_46 => seq(vec![star(one("extend")), one("zwj")]),
    };
    let vowels = or(vec![
        seq(vec![any_of(&["v", "lv"]), star(one("v"))]),
        one("lvt"),
    ]);
    let controls = breaking(&["cr", "lf", "control"]);
    let base = or(vec![
        seq(vec![star(one("l")), vowels, star(one("t"))]),
        plus(one("l")),
        plus(one("t")),
        seq(vec![pictograph.clone(), star(seq(vec![glue, pictograph]))]),
        Node::class(CharSet::valid(Unit::Char).difference(&controls), span),
    ]);
    let marked = seq(vec![base, star(any_of(&["extend", "zwj", "spacingmark"]))]);

    // Regional indicators pair up from the start of their run, wherever the match started.
    // Quirk: no mark joins one.
    let pair = seq(vec![one("ri"), one("ri")]);
    let whole_pairs = seq(vec![
        behind(Polarity::Negative, one("ri")),
        plus(pair.clone()),
    ]);
    let flag = or(vec![
        seq(vec![pair, behind(Polarity::Positive, whole_pairs)]),
        one("ri"),
    ]);

    let cluster = or(vec![
        seq(vec![one("cr"), one("lf")]),
        Node::class(controls, span),
        // Quirk: nothing is prepended to an emoji.
        seq(vec![plus(one("prepend")), before_pictograph]),
        seq(vec![star(one("prepend")), or(vec![flag, marked])]),
    ]);
    Node::atomic(cluster, span)
}
