//! The programs that the backtracker runs, and their compiler.
//!
//! Compiling takes time in proportion to the program, in which counted repeats are written out. The
//! caller has checked that size against the limit.

mod code;
mod compile;
mod inst;
mod listing;
mod next_byte;

use std::sync::OnceLock;

use dialex_ir::{Node, Semantics};

pub use code::{Keeps, MemoPoint, Program, Style};
pub use inst::{BackrefId, BodySlots, IfEmpty, Inst, Leave, MemoId, Pc, Place, Rare, Run, Slot};

use crate::input::Tuning;

/// The two programs for one tree. Few searches ever need the memoised one.
pub struct Programs {
    /// The one that a search begins with.
    pub first: Program,
    memoised: OnceLock<Box<Program>>,
    root: Node,
    tuning: Tuning,
}

impl Programs {
    pub fn new(root: Node, semantics: Semantics, tuning: Tuning) -> Self {
        // Untuned, the memoised program runs from the start, so that tests cover it on short texts.
        let style = match tuning {
            Tuning::On => Style::Quick,
            Tuning::Off => Style::Memoised,
        };
        Self {
            first: build(&root, semantics, style, tuning),
            memoised: OnceLock::new(),
            root,
            tuning,
        }
    }

    pub fn root(&self) -> &Node {
        &self.root
    }

    pub fn memoised(&self) -> &Program {
        let build = || {
            build(
                &self.root,
                self.first.semantics,
                Style::Memoised,
                self.tuning,
            )
        };
        self.memoised.get_or_init(|| Box::new(build()))
    }
}

fn build(root: &Node, semantics: Semantics, style: Style, tuning: Tuning) -> Program {
    let mut program = compile::compile(root, semantics, style, tuning);
    program.allowance = program.linear_allowance();
    if tuning == Tuning::On {
        program.reads_unset_slots = program.has_unmarked_slots();
        next_byte::optimise(&mut program);
    }
    program
}
