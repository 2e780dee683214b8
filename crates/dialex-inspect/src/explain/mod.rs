//! What a pattern means, as text or as a picture.

mod diagram;
mod part;
pub(crate) mod words;

use dialex_core::Growth;
use dialex_core::preference::{Traits, Want};
use dialex_ir::Selection;

use crate::Subject;
pub use part::Part;
use part::Shape;

impl Subject<'_> {
    /// The pattern as a tree in plain words, then its selection rule and its running time.
    pub fn explain(&self) -> String {
        let mut text = String::new();
        write_tree(&self.outline(), &mut String::new(), &mut text);
        let (selection, time) = (self.selection_rule(), self.running_time());
        format!("{text}\nSelection: {selection}\nTime: {time}\n")
    }

    /// The tree that [`explain`](Self::explain) prints.
    pub fn outline(&self) -> Part {
        self.part(self.pattern.root())
    }

    /// The pattern as a railroad diagram, in SVG. A box has its bytes of the pattern in `data-span`.
    pub fn diagram(&self) -> String {
        diagram::svg(&self.outline())
    }

    /// Which match wins, as the end of a sentence.
    pub fn selection_rule(&self) -> &'static str {
        use dialex_ir::{Greed, Kind, Node};
        let is_lazy = |node: &Node| matches!(node.kind(), Kind::Repeat(repeat) if repeat.greed == Greed::Lazy);
        match self.pattern.semantics().selection {
            Selection::First => "leftmost, then the first match that backtracking finds.",
            Selection::LongestFirstPath => {
                "leftmost, then longest; the groups are those of the first path that gets there."
            }
            Selection::Longest if self.pattern.root().descendants().any(is_lazy) => {
                "leftmost; each lazy repeat takes as little as the rest allows; \
                 then longest, and each part in turn takes as much as it can."
            }
            Selection::Longest => {
                "leftmost, then longest; each part in turn takes as much as the rest allows."
            }
            Selection::Preference if Traits::of(self.pattern.root()).want() == Want::Shortest => {
                "leftmost, then shortest, as the first quantifier is lazy; \
                 each part in turn takes what it prefers."
            }
            Selection::Preference => {
                "leftmost, then longest; each part in turn takes what it prefers."
            }
        }
    }

    /// How long a search takes, as the end of a sentence.
    pub fn running_time(&self) -> &'static str {
        match dialex::internal::matcher(self.regex).growth() {
            Growth::Linear => "linear in the length of the text.",
            Growth::NestedEmptyRounds => {
                "may pass the limit on steps, as loops whose rounds can be empty are nested deeply."
            }
            Growth::UnboundedLookbehind => {
                "up to quadratic, as a lookbehind of any length is tried from each start; \
                 the limit on steps bounds it."
            }
            Growth::References => {
                "not always linear, as the pattern refers to a group; the limit on steps bounds it."
            }
        }
    }
}

/// Writes `part` from the middle of a line on, with `margin` before each of its other lines.
fn write_tree(part: &Part, margin: &mut String, out: &mut String) {
    out.push_str(&part.words);
    let children = match &part.children[..] {
        [only] if only.children.is_empty() || only.shape == Shape::Choice => {
            out.push_str(": ");
            return write_tree(only, margin, out);
        }
        [only] if only.shape == Shape::Sequence => &only.children,
        _ => &part.children,
    };
    out.push('\n');
    for (index, child) in children.iter().enumerate() {
        let is_last = index + 1 == children.len();
        let outer = margin.len();
        out.push_str(margin);
        out.push_str(if is_last { "└─ " } else { "├─ " });
        margin.push_str(if is_last { "   " } else { "│  " });
        write_tree(child, margin, out);
        margin.truncate(outer);
    }
}
