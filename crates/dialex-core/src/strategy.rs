//! Chooses the least work that gives the answer which a pattern's selection rule demands.

use std::sync::Arc;

use dialex_ir::{EmptyRound, Greed, Kind, Node, Pattern, Selection, Semantics, StrayBytes, Unit};

use crate::Tuning;
use crate::analysis::echo;
use crate::analysis::order::Order;
use crate::analysis::preference::{Traits, Want};
use crate::machine::Goal;
use crate::program::Programs;
use crate::simplify::{Captures, Keep, Simplifier, latin1, superset};

/// A program, and which of its paths is wanted.
pub struct Pass {
    pub programs: Programs,
    pub goal: Goal,
}

/// How the groups of a match are found.
pub enum Groups {
    /// The search itself records them.
    Direct(Pass),
    /// They are those of the first path over the span that was found.
    Retrace(Pass),
    /// The span is divided among them.
    Divide,
}

pub struct Strategy {
    pub root: Arc<Node>,
    pub semantics: Semantics,
    referenced: Vec<usize>,
    tuning: Tuning,
}

impl Strategy {
    pub fn new(pattern: &Pattern, tuning: Tuning) -> Self {
        let semantics = pattern.semantics();
        let root = match (semantics.unit, semantics.stray_bytes) {
            (Unit::Char, StrayBytes::Latin1) => Arc::new(latin1::admit_strays(pattern.root())),
            _ => pattern.shared_root(),
        };
        let referenced = if root.has_references() {
            pattern.referenced_groups()
        } else {
            Vec::new()
        };
        Self {
            root,
            semantics,
            referenced,
            tuning,
        }
    }

    /// Whether the span that the machine finds may be one that no division fits.
    pub fn may_reject_span(&self) -> bool {
        self.semantics.selection == Selection::Preference && self.root.has_references()
    }

    /// Which end the whole match wants, unless it is simply the first.
    fn want(&self) -> Option<Want> {
        match self.semantics.selection {
            Selection::First => None,
            Selection::Longest | Selection::LongestFirstPath => Some(Want::Longest),
            Selection::Preference => Some(Traits::of(&self.root).want()),
        }
    }

    /// Which path is wanted, before any proof that the first one is.
    pub fn goal(&self) -> Goal {
        match self.want() {
            None => Goal::First,
            Some(Want::Longest) => Goal::Longest,
            Some(Want::Shortest) => Goal::Shortest,
        }
    }

    fn order(&self) -> Order {
        Order {
            unit: self.semantics.unit,
            selection: self.semantics.selection,
            has_references: self.root.has_references(),
        }
    }

    fn simplified(&self, keep: Keep, captures: Captures<'_>) -> Node {
        match self.tuning {
            Tuning::On => Simplifier {
                keep,
                captures,
                unit: self.semantics.unit,
            }
            .run(&self.root),
            Tuning::Off => Node::clone(&self.root),
        }
    }

    fn pass(&self, root: Node, want: Option<Want>) -> Pass {
        let is_first =
            |want| self.tuning == Tuning::On && self.order().first_is_wanted(&root, want);
        let goal = if want.is_none_or(is_first) {
            Goal::First
        } else {
            self.goal()
        };
        let mut semantics = self.semantics;
        if matches!(
            semantics.selection,
            Selection::Longest | Selection::Preference
        ) {
            // Here the rule on empty rounds ranks divisions, but rules no match out.
            semantics.empty_round = EmptyRound::EndsLoop;
        }
        Pass {
            programs: Programs::new(root, semantics, self.tuning),
            goal,
        }
    }

    /// The pass that finds a match's span.
    pub fn span(&self) -> Pass {
        let want = self.want();
        let keep = want.map_or(Keep::Order, Keep::Language);
        self.pass(
            self.simplified(keep, Captures::Only(&self.referenced)),
            want,
        )
    }

    /// The pass that finds every span of a match and more, in linear time, as it has no references.
    pub fn wide_span(&self) -> Pass {
        let root = superset::without_references(&self.root, self.semantics.unit);
        self.pass(root, self.want())
    }

    pub fn groups(&self) -> Groups {
        let want = self.want();
        if matches!(
            self.semantics.selection,
            Selection::First | Selection::LongestFirstPath
        ) {
            return Groups::Direct(self.pass(self.simplified(Keep::Order, Captures::All), want));
        }
        if self.tuning == Tuning::Off || (self.may_reject_span() && self.has_reference_quirks()) {
            return Groups::Divide;
        }
        // Simplifying forgets which nodes had a preference, which is harmless if all agree.
        let root = if self.has_lazy_repeat() {
            Node::clone(&self.root)
        } else {
            self.simplified(Keep::Parts, Captures::All)
        };
        let order = self.order();
        match want {
            _ if !order.first_path_divides(&root) => Groups::Divide,
            Some(Want::Shortest) if !order.first_is_wanted(&root, Want::Shortest) => {
                Groups::Retrace(self.pass(root, None))
            }
            _ => Groups::Direct(self.pass(root, want)),
        }
    }

    fn has_lazy_repeat(&self) -> bool {
        let is_lazy = |node: &Node| matches!(node.kind(), Kind::Repeat(repeat) if repeat.greed == Greed::Lazy);
        self.root.descendants().any(is_lazy)
    }

    /// Whether a reference is repeated or has an echo, which only the divider treats specially.
    fn has_reference_quirks(&self) -> bool {
        !echo::patterns(&self.root).is_empty()
            || self.root.descendants().any(|node| match node.kind() {
                Kind::Repeat(repeat) => repeat.body.has_references(),
                _ => false,
            })
    }
}
