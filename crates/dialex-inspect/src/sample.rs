//! Short texts that a pattern is likely to match. A caller must check what it makes of them.

use dialex_ir::{CharSet, CodePoint, Kind, Node};

pub(crate) type Text = Vec<CodePoint>;

/// No sample is made much longer than this.
pub(crate) const LONGEST: usize = 100;

/// A member of `set`, and a readable one if it has any.
pub(crate) fn member(set: &CharSet) -> Option<CodePoint> {
    let readable = (b'a'..=b'z').chain(b'0'..=b'~').chain(b' '..b'0');
    let mut readable = readable.map(CodePoint::from);
    (readable.find(|&code| set.contains(code))).or_else(|| set.iter().next())
}

/// Appends a shortest match of `node`, heedless of assertions.
pub(crate) fn shortest(node: &Node, text: &mut Text) {
    match node.kind() {
        _ if node.can_be_empty() || text.len() > LONGEST => {}
        Kind::Char(code) => text.push(*code),
        Kind::Class(class) => text.extend(member(class.set())),
        Kind::Repeat(repeat) => {
            let rounds = (repeat.count.min as usize).min(LONGEST);
            for _ in 0..rounds {
                let before = text.len();
                shortest(&repeat.body, text);
                if text.len() == before {
                    break;
                }
            }
        }
        Kind::Conditional(conditional) => shortest(&conditional.no, text),
        Kind::Alternation(branches) => {
            let branch = branches.iter().min_by_key(|branch| branch.length().min);
            branch.into_iter().for_each(|branch| shortest(branch, text));
        }
        _ => node.children().for_each(|child| shortest(child, text)),
    }
}

/// What a match of `root` has before and after `target`, if that is one of its nodes.
pub(crate) fn around(root: &Node, target: &Node) -> Option<(Text, Text)> {
    if std::ptr::eq(root, target) {
        return Some(Default::default());
    }
    let mut children = root.children().enumerate();
    let (index, (inner, mut after)) =
        children.find_map(|(index, child)| Some((index, around(child, target)?)))?;
    let mut before = Text::new();
    if let Kind::Concat(items) = root.kind() {
        items[..index]
            .iter()
            .for_each(|item| shortest(item, &mut before));
        items[index + 1..]
            .iter()
            .for_each(|item| shortest(item, &mut after));
    }
    before.extend(inner);
    Some((before, after))
}
