//! The case format: [`Request`]s and [`Answer`]s as JSON Lines, and [`Dialex`], which answers them.
//!
//! ```
//! let request = br#"{"dialect":"ere","pattern":"a|ab","text":"abc"}"#;
//! let answer = dialex_cases::Dialex::default().serve_json(request);
//! assert_eq!(answer, r#"{"groups":[[0,2]]}"#);
//! ```
//!
//! The crate starts no process and builds for WebAssembly. It serves the `dialex` command and the
//! playground. The format, which docs/cases.md describes, is stable; these Rust items are not.

mod answer;
mod case;
mod fields;
mod file;
pub mod literal;
mod request;
mod serve;

pub use answer::{Answer, Failure, FailureKind, Groups, Span};
pub use case::Case;
pub use fields::{Fields, FormatError, Object, put_bytes};
pub use file::{Line, Lines, parse_object};
pub use request::{Assumption, Flags, Op, Request, Style};
pub use serve::{Dialex, Stage};
