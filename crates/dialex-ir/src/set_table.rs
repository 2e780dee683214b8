//! Character data that is dumped from a tool and embedded in a frontend.

use std::sync::OnceLock;

use crate::{CharSet, CodePoint};

/// Named lists of code point pairs, one list a line, each read on first use.
///
/// A line is a name, a tab, and hexadecimal pairs such as `41-5A 5F 61-7A`, where a lone number
/// is paired with itself. The pairs are the ranges of a set, or the entries of a mapping.
/// Lines without a tab are comments.
#[derive(Debug)]
pub struct SetTable {
    source: &'static str,
    lines: OnceLock<Vec<Line>>,
}

#[derive(Debug)]
struct Line {
    name: &'static str,
    pairs: &'static str,
    set: OnceLock<CharSet>,
}

impl SetTable {
    /// The table with these lines.
    pub const fn new(source: &'static str) -> Self {
        Self {
            source,
            lines: OnceLock::new(),
        }
    }

    /// The name of each line.
    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.lines().iter().map(|line| line.name)
    }

    /// The line called `name`, as a set.
    pub fn set(&self, name: &str) -> Option<CharSet> {
        let line = self.line(name)?;
        let read = || CharSet::from_ranges(read_pairs(line.pairs));
        Some(line.set.get_or_init(read).clone())
    }

    /// The line called `name`, as the entries of a mapping; none if there is no such line.
    pub fn pairs(&self, name: &str) -> impl Iterator<Item = (CodePoint, CodePoint)> + use<> {
        read_pairs(self.line(name).map_or("", |line| line.pairs))
    }

    /// The text of one line, with its newline.
    pub fn format_line(name: &str, pairs: &[(CodePoint, CodePoint)]) -> String {
        let format = |&(first, second): &(CodePoint, CodePoint)| {
            if first == second {
                format!("{first:X}")
            } else {
                format!("{first:X}-{second:X}")
            }
        };
        let pairs: Vec<_> = pairs.iter().map(format).collect();
        format!("{name}\t{}\n", pairs.join(" "))
    }

    fn line(&self, name: &str) -> Option<&Line> {
        self.lines().iter().find(|line| line.name == name)
    }

    fn lines(&self) -> &[Line] {
        self.lines.get_or_init(|| {
            let named = self.source.lines().filter_map(|line| line.split_once('\t'));
            named
                .map(|(name, pairs)| Line {
                    name,
                    pairs,
                    set: OnceLock::new(),
                })
                .collect()
        })
    }
}

fn read_pairs(pairs: &'static str) -> impl Iterator<Item = (CodePoint, CodePoint)> {
    let number = |digits| CodePoint::from_str_radix(digits, 16).expect("embedded data is valid");
    pairs.split_ascii_whitespace().map(move |pair| {
        let (first, second) = pair.split_once('-').unwrap_or((pair, pair));
        (number(first), number(second))
    })
}
