//! Several patterns in place of one that the target cannot express.

use std::fmt;

use dialex_ir::Polarity;

use crate::Flags;

/// A pattern that a text must match, or must not.
///
/// ```
/// use dialex::Dialect;
/// use dialex::translate::{Assume, Source, translate};
///
/// let source = Source::new(Dialect::Pcre, r"^(?!.*--)[a-z-]+\z");
/// let translation = translate(source, Dialect::Rust, Assume::empty())?;
/// let conditions: Vec<_> = (translation.conditions().iter())
///     .map(|condition| (condition.must_match(), condition.pattern()))
///     .collect();
/// assert_eq!(conditions, [(false, Some("^.*--")), (true, Some("^[a-z-]+$"))]);
/// # Ok::<(), dialex::Error>(())
/// ```
#[derive(Clone)]
pub struct Condition(pub(super) dialex_translate::Condition);

impl Condition {
    /// Whether the text must match the pattern. Otherwise it must not.
    pub fn must_match(&self) -> bool {
        self.0.polarity == Polarity::Positive
    }

    /// The pattern, unless it is not UTF-8.
    pub fn pattern(&self) -> Option<&str> {
        str::from_utf8(self.pattern_bytes()).ok()
    }

    /// The pattern.
    pub fn pattern_bytes(&self) -> &[u8] {
        &self.0.output.text
    }

    /// The flags that the pattern must be given.
    pub fn flags(&self) -> Flags {
        self.0.output.flags
    }
}

impl fmt::Debug for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Condition")
            .field("must_match", &self.must_match())
            .field("pattern", &String::from_utf8_lossy(self.pattern_bytes()))
            .field("flags", &self.flags())
            .finish()
    }
}
