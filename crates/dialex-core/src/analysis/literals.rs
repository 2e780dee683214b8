//! The plain strings that a match is, starts with or holds.

use dialex_ir::unit::FIRST_STRAY;
use dialex_ir::{CodePoint, Kind, Node, Unit};

/// Whether the bytes of `code` mean `code` wherever they stand. A stray byte's do not, as its
/// neighbours may make it part of a character.
pub fn is_literal(code: CodePoint, unit: Unit) -> bool {
    match unit {
        Unit::Byte => code <= 0xFF,
        Unit::Char => code < FIRST_STRAY && char::from_u32(code).is_some(),
    }
}

/// The items that every match of `node` is a sequence of, or is found within if it is atomic.
pub fn flattened(node: &Node) -> Vec<&Node> {
    fn flatten<'a>(node: &'a Node, items: &mut Vec<&'a Node>) {
        match node.kind() {
            Kind::Concat(_) | Kind::Capture(_) | Kind::Group(_) | Kind::Atomic(_) => {
                node.children().for_each(|child| flatten(child, items));
            }
            _ => items.push(node),
        }
    }
    let mut items = Vec::new();
    flatten(node, &mut items);
    items
}

/// The one string that `root` matches, unless it is empty.
pub fn only_string(root: &Node, unit: Unit) -> Option<Vec<u8>> {
    if root.can_be_empty() || root.length().max != Some(root.length().min) {
        return None;
    }
    let items = flattened(root);
    let word = Word::at_start(&items, unit);
    (word.items == items.len() && !word.has_both_cases).then_some(word.bytes)
}

/// The string that some items start with.
#[derive(Default)]
pub struct Word {
    pub bytes: Vec<u8>,
    /// How many of the items it covers.
    pub items: usize,
    /// Whether some ASCII letter may be in either case. `bytes` has it in one of them.
    pub has_both_cases: bool,
    /// Whether some ASCII letter must be in the case that it has in `bytes`.
    pub has_one_case: bool,
}

impl Word {
    pub fn at_start(items: &[&Node], unit: Unit) -> Self {
        let mut word = Self::default();
        for item in items {
            match item.kind() {
                &Kind::Char(code) if is_literal(code, unit) => {
                    word.has_one_case |=
                        u8::try_from(code).is_ok_and(|byte| byte.is_ascii_alphabetic());
                    unit.encode(code, &mut word.bytes);
                }
                Kind::Class(class) => match *class.set().ranges() {
                    [(upper @ 0x41..=0x5A, upper_end), (lower, lower_end)]
                        if (upper_end, lower, lower_end) == (upper, upper + 0x20, upper + 0x20) =>
                    {
                        word.has_both_cases = true;
                        word.bytes.push(lower as u8);
                    }
                    _ => break,
                },
                _ => break,
            }
            word.items += 1;
        }
        word
    }
}

/// Strings of which every match of `node` holds one, if ASCII case is ignored. Of the choices, it
/// gives the one whose shortest string is longest.
#[cfg(feature = "many-strings")]
pub fn required(node: &Node, unit: Unit) -> Option<Vec<Vec<u8>>> {
    let items = flattened(node);
    let (mut choices, mut index) = (Vec::new(), 0);
    while let Some(item) = items.get(index) {
        let word = Word::at_start(&items[index..], unit);
        index += word.items.max(1);
        choices.extend(match item.kind() {
            _ if word.items > 0 => Some(vec![word.bytes]),
            Kind::Repeat(repeat) if repeat.count.min > 0 => required(&repeat.body, unit),
            Kind::Alternation(branches) => {
                let each: Option<Vec<_>> = branches
                    .iter()
                    .map(|branch| required(branch, unit))
                    .collect();
                each.map(|strings| strings.concat())
            }
            _ => None,
        });
    }
    choices
        .into_iter()
        .max_by_key(|strings| strings.iter().map(Vec::len).min())
}
