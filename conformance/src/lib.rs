//! Checks regex engines against Emacs, Tcl, Racket, glibc, sed and CMake.
//!
//! An [`Engine`] answers [`Request`]s. [`Dialex`] is one, each [`Family`] of dialects has one for
//! its reference tool, and a [`ShellCommand`] makes one of anyone's program. The requests come
//! from case files or from the [`Generator`], and the [`ledger`] says where a tool is wrong.
//!
//! This crate serves the `dialex` command. The case format is stable; these Rust items are not.

pub mod check;
pub mod engine;
pub mod families;
pub mod generate;
pub mod ledger;

pub use dialex::Dialect;
pub use dialex_cases as case;
pub use dialex_cases::{
    Answer, Case, Dialex, Failure, FailureKind, Flags, Groups, Op, Request, Stage,
};
pub use engine::wire::Offsets;
pub use engine::{
    Adapter, Engine, Launch, Probe, Release, Reply, Script, ShellCommand, Tool, Trouble, Version,
};
pub use families::{Family, References, TableOrigin};
pub use generate::{Generator, Grammar};
pub use ledger::{Dispute, KnownBug};
