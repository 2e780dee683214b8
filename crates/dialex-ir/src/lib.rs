//! The intermediate representation that every dialex frontend emits.
//!
//! A [`Frontend`] turns a pattern into a [`Pattern`]: a tree of [`Node`]s with the [`Semantics`]
//! to run it by. Flags and case folding are resolved by then, and whatever else differs between
//! dialects is data, named for its behaviour. Nothing here knows a dialect's name.

mod assertion;
mod charset;
mod class;
mod cursor;
mod derived;
mod error;
mod escape;
mod fold;
mod frontend;
mod iteration;
mod kind;
mod length;
mod limits;
mod node;
mod outline;
mod pattern;
mod semantics;
mod set_table;
mod template;
pub mod unit;

pub use assertion::{Assertion, Boundary, BoundaryKind, Edges, Side, WordBreaks};
pub use charset::CharSet;
pub use class::{Class, Formula, TableEntry, Tables};
pub use cursor::{Cursor, Interval};
pub use error::{Error, ErrorKind, Span};
pub use escape::escaped;
pub use fold::Fold;
pub use frontend::{Flags, Frontend, NoteScope, VersionNote};
pub use iteration::{AdjacentEmpty, AfterEmpty, AtEnd, Iteration, Origin, PastEnd, Purpose};
pub use kind::{
    Backref, Capture, Condition, Conditional, Count, Direction, Greed, Kind, Look, Polarity, Repeat,
};
pub use length::Length;
pub use limits::{Limit, Limits};
pub use node::Node;
pub use pattern::Pattern;
pub use semantics::{
    CountedRounds, EmptyRound, GroupsInLoops, LastRound, Lookbehind, Padding, Redivision, Reentry,
    ReferenceMatch, Selection, Semantics, StrayBytes, UnsetReference,
};
pub use set_table::SetTable;
pub use template::{CaseChange, Part, Template, TemplateCheck};
pub use unit::{CodePoint, Unit};
