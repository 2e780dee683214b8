//! Tcl's `regexp` and `regsub`, with its switches, character indices, messages and error codes.
//!
//! ```
//! use dialex::tcl::{Switches, regexp, regsub};
//!
//! // regexp -all -inline {\w(\w)} " inlined "
//! let found = regexp(Switches::new().all(), r"\w(\w)", " inlined ")?;
//! assert_eq!(found.inline(), ["in", "n", "li", "i", "ne", "e"]);
//!
//! // regsub -nocase {\yinteresting\y} $string {"&"}
//! let changed = regsub(Switches::new().nocase(), r"\yinteresting\y", "Interesting!", r#""&""#)?;
//! assert_eq!(changed.text(), r#""Interesting"!"#);
//! # Ok::<(), dialex::tcl::Error>(())
//! ```
//!
//! These functions compile their pattern at each call; a [`Regexp`] keeps it. An interpreter can
//! hand the words of a command to [`Commands`] instead.

mod commands;
mod error;
mod found;
mod index;
mod offsets;
mod regexp;
mod switches;
mod value;
mod words;

pub use commands::{Commands, Outcome};
pub use error::Error;
pub use found::{About, Found, Substituted};
pub use index::Index;
pub use regexp::Regexp;
pub use switches::Switches;
pub use value::Value;

/// `regexp ?switches? exp string`. The result serves match variables, `-inline` and `-indices`.
pub fn regexp<'t>(switches: Switches, exp: &str, string: &'t str) -> Result<Found<'t>, Error> {
    Regexp::new(switches, exp)?.regexp(string)
}

/// `regexp -about ?switches? exp`.
///
/// ```
/// use dialex::tcl::{Switches, regexp_about};
///
/// let about = regexp_about(Switches::new(), r"(a*?)\1")?;
/// assert_eq!(about.subexpressions(), 1);
/// assert!(about.properties().any(|name| name == "REG_USHORTEST"));
/// # Ok::<(), dialex::tcl::Error>(())
/// ```
pub fn regexp_about(switches: Switches, exp: &str) -> Result<About, Error> {
    if switches.is_classic() {
        return Err(Error::classic_lacks("-about"));
    }
    let limits = dialex_ir::Limits::default();
    let (subexpressions, properties) = dialex_tcl::about(exp.as_bytes(), switches.flags, &limits)?;
    Ok(About {
        subexpressions,
        properties,
    })
}

/// `regsub ?switches? exp string subSpec`.
pub fn regsub(
    switches: Switches,
    exp: &str,
    string: &str,
    sub_spec: &str,
) -> Result<Substituted, Error> {
    Regexp::new(switches, exp)?.regsub(string, sub_spec)
}

/// Tcl 9's `regsub -command`: each match gives way to what `command` makes of it and its groups.
///
/// ```
/// use dialex::tcl::{Switches, regsub_command};
///
/// let changed = regsub_command(Switches::new().all(), r"(\w)(\w*)", "ab cd", |groups| {
///     groups[1].to_uppercase() + groups[2]
/// })?;
/// assert_eq!((changed.text(), changed.count()), ("Ab Cd", 2));
/// # Ok::<(), dialex::tcl::Error>(())
/// ```
pub fn regsub_command(
    switches: Switches,
    exp: &str,
    string: &str,
    mut command: impl FnMut(&[&str]) -> String,
) -> Result<Substituted, Error> {
    Regexp::new(switches, exp)?.regsub_command(string, |groups| Ok(command(groups)))
}
