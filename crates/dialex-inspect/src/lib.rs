//! Explains, draws and lints patterns.
//!
//! All of it works on a pattern's tree, so it serves every dialect alike; the source is consulted
//! only to learn how a node was spelled.
//!
//! ```
//! use dialex::{Dialect, bytes::Regex};
//! use dialex_inspect::{Rule, Subject};
//!
//! let regex = Regex::new(Dialect::Emacs, r"v\d+")?;
//! let warnings = Subject::new(&regex).bugs();
//! assert_eq!((warnings[0].rule, warnings[0].span.clone()), (Rule::ForeignEscape, 1..3));
//! # Ok::<(), dialex::Error>(())
//! ```

mod examples;
mod explain;
mod lint;
mod sample;

use dialex::Dialect;
use dialex::bytes::Regex;
use dialex_ir::{Pattern, Span, Unit};

pub use explain::Part;
pub use lint::{Eaten, Edit, Notation, Rule, Severity, Usage, Warning};

/// A pattern under inspection.
#[derive(Clone, Copy, Debug)]
pub struct Subject<'a> {
    regex: &'a Regex,
    dialect: Dialect,
    source: &'a [u8],
    pattern: &'a Pattern,
}

impl<'a> Subject<'a> {
    /// The pattern of `regex`.
    pub fn new(regex: &'a Regex) -> Self {
        Self {
            regex,
            dialect: regex.dialect(),
            source: regex.as_bytes(),
            pattern: dialex::internal::pattern(regex).as_written(),
        }
    }

    /// The compiled form and the chosen prefilter.
    pub fn program(&self) -> String {
        dialex::internal::matcher(self.regex).describe()
    }

    fn unit(&self) -> Unit {
        self.pattern.semantics().unit
    }

    fn written(&self, span: Span) -> &'a [u8] {
        self.source.get(span.range()).unwrap_or_default()
    }
}
