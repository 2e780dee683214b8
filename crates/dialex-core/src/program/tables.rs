//! Numbers the sets and word edges of a pattern, so that each is compiled once.

use std::collections::HashMap;

use dialex_ir::{Boundary, CharSet, Unit};

use super::{Index, Set, WordEdge};

pub struct Tables {
    pub sets: Vec<Set>,
    pub word_edges: Vec<WordEdge>,
    set_indexes: HashMap<CharSet, Index>,
    unit: Unit,
}

impl Tables {
    pub fn new(unit: Unit) -> Self {
        Self {
            sets: Vec::new(),
            word_edges: Vec::new(),
            set_indexes: HashMap::new(),
            unit,
        }
    }

    pub fn set(&mut self, set: &CharSet) -> Index {
        *self.set_indexes.entry(set.clone()).or_insert_with(|| {
            self.sets.push(Set::new(set, self.unit));
            self.sets.len() as Index - 1
        })
    }

    /// A pattern has only a few distinct edges.
    pub fn word_edge(&mut self, boundary: &Boundary) -> Index {
        let edges = &mut self.word_edges;
        let known = edges.iter().position(|edge| edge.source == *boundary);
        known.unwrap_or_else(|| {
            edges.push(WordEdge::new(boundary, self.unit));
            edges.len() - 1
        }) as Index
    }
}
