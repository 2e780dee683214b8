//! `\X`: one extended grapheme cluster, by the rules of Unicode's annex 29.

use std::sync::LazyLock;

use dialex_ir::{CharSet, Count, Greed, Node, Span, Unit};

use crate::classes::UNICODE;
use crate::utf8;

/// The characters with any of these values of the grapheme break property.
fn breaking(values: &[&str]) -> CharSet {
    let set = |value| UNICODE.set(&format!("grapheme {value}"));
    (values.iter().filter_map(set)).fold(CharSet::empty(), |all, set| all.union(&set))
}

/// A node that matches one whole cluster, and never a part of it.
pub(crate) fn cluster(unit: Unit, span: Span) -> Node {
    static OF_CHARS: LazyLock<Node> = LazyLock::new(|| build(Unit::Char));
    static OF_BYTES: LazyLock<Node> = LazyLock::new(|| build(Unit::Byte));
    fn placed(node: &Node, span: Span) -> Node {
        node.map_children(|child| placed(child, span))
            .with_span(span)
    }
    match unit {
        Unit::Char => placed(&OF_CHARS, span),
        Unit::Byte => placed(&OF_BYTES, span),
    }
}

fn build(unit: Unit) -> Node {
    let span = Span::default();
    let class = |set| utf8::one_of(set, unit, span);
    let one = |value| class(breaking(&[value]));
    let star = |body| Node::repeat(body, Count::STAR, Greed::Greedy, span);
    let plus = |body| Node::repeat(body, Count::PLUS, Greed::Greedy, span);
    let seq = |items| Node::concat(items, span);
    let or = |branches| Node::alternation(branches, span);

    let controls = breaking(&["CR", "LF", "Control"]);
    let pictograph = class(UNICODE.set("emoji pictographic").unwrap_or_default());
    let vowels = or(vec![
        seq(vec![class(breaking(&["V", "LV"])), star(one("V"))]),
        one("LVT"),
    ]);
    let joined = seq(vec![star(one("Extend")), one("ZWJ"), pictograph.clone()]);
    let core = or(vec![
        seq(vec![star(one("L")), vowels, star(one("T"))]),
        plus(one("L")),
        plus(one("T")),
        seq(vec![one("Regional_Indicator"), one("Regional_Indicator")]),
        seq(vec![pictograph, star(joined)]),
        class(CharSet::valid(Unit::Char).difference(&controls)),
    ]);
    let marks = class(breaking(&["Extend", "ZWJ", "SpacingMark"]));
    let cluster = or(vec![
        seq(vec![one("CR"), one("LF")]),
        class(controls),
        seq(vec![star(one("Prepend")), core, star(marks)]),
    ]);
    Node::atomic(cluster, span)
}
