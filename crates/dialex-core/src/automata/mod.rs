//! Finite automata over characters: one NFA, and what is built on it.
//!
//! The same [`Nfa`] serves the lazy [`Dfa`], the proof of [`ends_come_in_order`], the division of a
//! match among its groups, and streams. All of them walk it with a [`Closure`].

mod alphabet;
mod closure;
mod determinize;
mod dfa;
mod nfa;
mod order;

pub use closure::{Closure, Visit};
pub use determinize::Mode;
pub use dfa::{Dfa, Forward, Scan};
pub use nfa::{Inexact, LookId, Nfa, State, StateId, Thompson};
pub use order::ends_come_in_order;
