//! [`Dialect`], made from the list in `dialex-dialects`.

use std::fmt;
use std::str::FromStr;

use dialex_ir::{Error, Flags, Frontend};

macro_rules! define_dialect {
    ($($(#[$doc:meta])* $variant:ident = $name:literal, $feature:literal, $syntax:expr;)*) => {
        /// A syntax for patterns and templates, with the matching rules of its tool.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Dialect {
            $($(#[$doc])* #[cfg(feature = $feature)] $variant,)*
        }

        impl Dialect {
            /// Every dialect whose Cargo feature is on.
            pub const NAMED: &[Dialect] = &[$(#[cfg(feature = $feature)] Dialect::$variant,)*];

            /// The name that the command line and case files use, such as `racket-px`.
            pub fn name(self) -> &'static str {
                match self {
                    $(#[cfg(feature = $feature)] Dialect::$variant => $name,)*
                }
            }

            pub(crate) fn frontend(self) -> &'static dyn Frontend {
                match self {
                    $(#[cfg(feature = $feature)] Dialect::$variant => &$syntax,)*
                }
            }

            #[cfg(feature = "translate")]
            pub(crate) fn printer(self) -> &'static dyn dialex_print::Printer {
                match self {
                    $(#[cfg(feature = $feature)] Dialect::$variant => &$syntax,)*
                }
            }
        }
    };
}

dialex_dialects::with_dialects!(define_dialect);

/// [`Dialect::NAMED`], with those that search within a text moved to the front, and their number.
const SEARCHING: ([Dialect; Dialect::NAMED.len()], usize) = {
    let mut list = *Dialect::NAMED.first_chunk().expect("it has that length");
    let (mut index, mut kept) = (0, 0);
    while index < Dialect::NAMED.len() {
        list[kept] = Dialect::NAMED[index];
        (index, kept) = (index + 1, kept + 1);
        #[cfg(feature = "posix")]
        if matches!(list[kept - 1], Dialect::Find) {
            kept -= 1;
        }
    }
    (list, kept)
};

impl Dialect {
    /// Every dialect whose Cargo feature is on, and whose patterns search within a text. That leaves
    /// out `find`, which matches only a whole text; [`Dialect::NAMED`] has it too.
    pub const ALL: &[Dialect] = SEARCHING.0.split_at(SEARCHING.1).0;

    /// The flags that the dialect has.
    pub fn flags(self) -> Flags {
        self.frontend().flags()
    }

    pub(crate) fn check_flags(self, flags: Flags) -> Result<(), Error> {
        let missing = flags - self.flags();
        let both = missing.contains(Flags::NEWLINE).then_some("newline");
        if let Some(flag) = both.or(missing.iter_names().next().map(|named| named.0)) {
            let message = format!(
                "the {self} dialect has no {} flag",
                flag.to_ascii_lowercase()
            );
            return Err(Error::unsupported(message, 0..0));
        }
        Ok(())
    }
}

/// A pattern of `dialect` that matches `text` and nothing else.
///
/// ```
/// use dialex::{Dialect, escape};
///
/// assert_eq!(escape(Dialect::Ere, "f(x)*"), r"f\(x\)\*");
/// assert_eq!(escape(Dialect::Emacs, "f(x)*"), r"f(x)\*");
/// ```
pub fn escape(dialect: Dialect, text: &str) -> String {
    dialect.frontend().escape(text)
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Dialect {
    type Err = UnknownDialect;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let named = Dialect::NAMED.iter().find(|dialect| dialect.name() == name);
        named.copied().ok_or_else(|| UnknownDialect(name.into()))
    }
}

/// A name that no [`Dialect`] has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownDialect(String);

impl fmt::Display for UnknownDialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = Dialect::NAMED
            .iter()
            .map(|dialect| dialect.name())
            .collect();
        write!(
            f,
            "unknown dialect {:?}; the dialects are {}",
            self.0,
            names.join(", ")
        )
    }
}

impl std::error::Error for UnknownDialect {}
