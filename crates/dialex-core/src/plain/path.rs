//! One way to match, and what the rest of a match can see of it.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use dialex_ir::{Count, Repeat};

use crate::input::GroupSpan;

/// A repeat of the tree, with the number of rounds that is asked of it.
pub type LoopId = (*const Repeat, Count);

/// The paths through the rest of a loop, from each state in which they have been asked for.
pub type Memo = RefCell<HashMap<(Progress, State), Rc<[Path]>>>;

/// A loop, the rounds that it has behind it, and where it must end if it knows that.
pub type Progress = (LoopId, u32, Option<usize>);

/// All that decides how a path can go on.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct State {
    pub at: usize,
    /// The span of each group that a reference or a condition reads.
    pub referenced: BTreeMap<usize, GroupSpan>,
    /// The loops that have begun an optional round at this very position.
    pub began: Vec<LoopId>,
}

/// One way to match so far.
#[derive(Clone)]
pub struct Path {
    pub state: State,
    /// What it last wrote to each group.
    pub written: BTreeMap<usize, GroupSpan>,
    /// How good each choice was, from the outside in and from left to right. Less is better.
    pub rank: Vec<isize>,
}

impl Path {
    /// A path with no past.
    pub fn starting_in(state: State) -> Self {
        Self {
            state,
            written: BTreeMap::new(),
            rank: Vec::new(),
        }
    }

    /// This path and then `rest`, which started in this one's state.
    pub fn followed_by(&self, rest: &Path) -> Self {
        let mut written = self.written.clone();
        written.extend(&rest.written);
        Self {
            state: rest.state.clone(),
            written,
            rank: [&self.rank[..], &rest.rank].concat(),
        }
    }

    pub fn at(&self) -> usize {
        self.state.at
    }

    pub fn moved(mut self, to: usize) -> Self {
        if to != self.at() {
            (self.state.at, self.state.began) = (to, Vec::new());
        }
        self
    }

    pub fn ranked(mut self, rank: isize) -> Self {
        self.rank.push(rank);
        self
    }

    /// The span of a group that the pattern refers to.
    pub fn span(&self, group: usize) -> GroupSpan {
        self.state.referenced[&group]
    }

    pub fn write(&mut self, group: usize, span: GroupSpan) {
        self.written.insert(group, span);
        if let Some(referenced) = self.state.referenced.get_mut(&group) {
            *referenced = span;
        }
    }
}
