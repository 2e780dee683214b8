//! Why an attempt at a translation gave no pattern.

use dialex_print::Loss;

pub(crate) enum Failure {
    /// The target cannot express these.
    Lacks(Vec<Loss>),
    /// It would take more work than one translation is allowed.
    TooLarge,
}
