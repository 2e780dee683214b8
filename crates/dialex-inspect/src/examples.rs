//! Texts that exercise each part of a pattern, for tests of a port of it.

use dialex_ir::{CharSet, Kind, Node};
use rustc_hash::FxHashSet;

use crate::Subject;
use crate::sample::{self, Text};

/// No more nodes than this are given texts of their own.
const MOST_NODES: usize = 400;
/// Sampling recurses, and leaves a deeper tree alone.
const DEEPEST: usize = 160;
/// A bound of a repeat is tried only up to this.
const MOST_ROUNDS: u32 = 40;

impl Subject<'_> {
    /// At most `most` distinct texts: matches that go through each branch and to each bound of a
    /// repeat or a set, and texts that just miss. The caller must find out which are which.
    pub fn examples(&self, most: usize) -> Vec<String> {
        let root = self.pattern.root();
        if root.depth() > DEEPEST {
            return vec![String::new()];
        }
        let shortest = as_string(&shortest(root));
        let mut general = vec![
            shortest.clone(),
            shortest.to_uppercase(),
            shortest.to_lowercase(),
        ];
        general.extend(["x", "-", "\n"].map(|edge| format!("{edge}{shortest}{edge}")));
        general.extend([format!("x{shortest}"), format!("{shortest}x")]);
        let nodes = root.descendants().take(MOST_NODES);
        let particular = nodes.flat_map(|node| {
            let variants = variants(node);
            let around = (!variants.is_empty())
                .then(|| sample::around(root, node))
                .flatten();
            let (before, after) = around.unwrap_or_default();
            (variants.into_iter())
                .map(move |text| as_string(&[&before[..], &text, &after].concat()))
        });
        let mut seen = FxHashSet::default();
        general.retain(|text| seen.insert(text.clone()));
        let particular: Vec<_> = particular
            .filter(|text| seen.insert(text.clone()))
            .collect();
        // If there are too many, they are thinned evenly so that the pattern's end keeps its share.
        let kept = most.saturating_sub(general.len()).min(particular.len());
        general.extend((0..kept).map(|index| particular[index * particular.len() / kept].clone()));
        general.truncate(most);
        general
    }
}

fn shortest(node: &Node) -> Text {
    let mut text = Text::new();
    sample::shortest(node, &mut text);
    text
}

fn as_string(text: &[u32]) -> String {
    text.iter().copied().filter_map(char::from_u32).collect()
}

/// Texts to try in the place of `node`.
fn variants(node: &Node) -> Vec<Text> {
    match node.kind() {
        Kind::Alternation(branches) => branches.iter().map(shortest).collect(),
        Kind::Repeat(repeat) => {
            let (round, count) = (shortest(&repeat.body), repeat.count);
            let most = count.max.unwrap_or(count.min.saturating_add(2));
            let beyond = count.max.map(|max| max.saturating_add(1));
            let rounds = [count.min.checked_sub(1), Some(most), beyond]
                .into_iter()
                .flatten();
            let rounds = rounds.filter(|&rounds| rounds <= MOST_ROUNDS);
            rounds.map(|rounds| round.repeat(rounds as usize)).collect()
        }
        // The cases of one letter are tried for the whole pattern at once.
        Kind::Class(class) if class.set().len() > 3 || !class.set().iter().all(is_letter) => {
            let printable = CharSet::range(' ', '~').union(&CharSet::of("\t\né"));
            let inside = class.set().intersection(&printable);
            let ends = inside.ranges().iter().flat_map(|&(low, high)| [low, high]);
            let outsider = sample::member(&printable.difference(class.set()));
            ends.take(8)
                .chain(outsider)
                .map(|code| vec![code])
                .collect()
        }
        _ => Vec::new(),
    }
}

fn is_letter(code: u32) -> bool {
    char::from_u32(code).is_some_and(char::is_alphabetic)
}
