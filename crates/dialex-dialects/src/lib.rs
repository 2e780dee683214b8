//! The list of dialects. `dialex::Dialect` and `regex!` are both made from it.

#[cfg(feature = "emacs")]
pub use dialex_emacs as emacs;
#[cfg(feature = "javascript")]
pub use dialex_javascript as javascript;
#[cfg(feature = "perl")]
pub use dialex_perl as perl;
#[cfg(feature = "posix")]
pub use dialex_posix as posix;
#[cfg(feature = "python")]
pub use dialex_python as python;
#[cfg(feature = "racket")]
pub use dialex_racket as racket;
#[cfg(any(feature = "spencer", feature = "tcl"))]
pub use dialex_spencer as spencer;
#[cfg(feature = "tcl")]
pub use dialex_tcl as tcl;

/// Calls the macro `$callback` with one entry for each dialect, of the form
/// `Variant = "name", "Cargo feature", syntax;`.
///
/// The order is that of `dialex::Dialect`, which is public, so a new entry goes at the end.
#[macro_export]
macro_rules! with_dialects {
    ($callback:ident) => {
        $callback! {
            /// Racket's `regexp` and `#rx`.
            Racket = "racket", "racket", $crate::racket::Syntax::Regexp;
            /// Racket's `pregexp` and `#px`.
            RacketPx = "racket-px", "racket", $crate::racket::Syntax::Pregexp;
            /// Emacs's string regexps.
            Emacs = "emacs", "emacs", $crate::emacs::Syntax::String;
            /// One form of Emacs's `rx`, such as `(seq bol (+ digit))`.
            EmacsRx = "emacs-rx", "emacs", $crate::emacs::Syntax::Rx;
            /// POSIX basic regular expressions. What the standard leaves undefined is an error.
            Bre = "bre", "posix", $crate::posix::Syntax::Bre;
            /// POSIX extended regular expressions. What the standard leaves undefined is an error.
            Ere = "ere", "posix", $crate::posix::Syntax::Ere;
            /// Basic regular expressions as glibc's `regcomp` reads them.
            GnuBre = "gnu-bre", "posix", $crate::posix::Syntax::GnuBre;
            /// Extended regular expressions as glibc's `regcomp` reads them.
            GnuEre = "gnu-ere", "posix", $crate::posix::Syntax::GnuEre;
            /// Henry Spencer's regexp(3) of 1986, as in Eighth Edition Unix and CMake. It matches bytes.
            Spencer = "spencer", "spencer", $crate::spencer::Syntax::V8;
            /// The advanced regular expressions of Tcl 8.1 and later.
            Tcl = "tcl", "tcl", $crate::tcl::Syntax::Advanced;
            /// The regular expressions of Tcl 8.0 and earlier.
            TclClassic = "tcl-classic", "tcl", $crate::spencer::Syntax::TclClassic;
            /// The syntax of the `regex` crate.
            Rust = "rust", "perl", $crate::perl::Syntax::Rust;
            /// Perl-compatible syntax, as PCRE2 reads it with UTF on.
            Pcre = "pcre", "perl", $crate::perl::Syntax::Pcre;
            /// Perl-compatible syntax, as PCRE2 10.46 reads it with UTF on.
            Pcre10_46 = "pcre@10.46", "perl", $crate::perl::Syntax::Pcre10_46;
            /// JavaScript's `RegExp`, with the `u` flag.
            JavaScript = "javascript", "javascript", $crate::javascript::Syntax::Unicode;
            /// The `re` module of Python 3.11, on `str`.
            Python = "python", "python", $crate::python::Syntax::Str;
            /// The extended regular expressions of POSIX.1-2024, which have minimal (lazy) repeats.
            Ere2024 = "ere@2024", "posix", $crate::posix::Syntax::Ere2024;
            /// GNU grep's patterns. Each line of a text is searched on its own.
            Grep = "grep", "posix", $crate::posix::Syntax::Grep;
            /// The patterns of `grep -E`.
            Egrep = "egrep", "posix", $crate::posix::Syntax::Egrep;
            /// GNU sed's patterns. A text is one pattern space.
            Sed = "sed", "posix", $crate::posix::Syntax::Sed;
            /// The patterns of `sed -E`.
            SedE = "sed-e", "posix", $crate::posix::Syntax::SedE;
            /// GNU awk's patterns, with the templates of its `gensub`.
            Awk = "awk", "posix", $crate::posix::Syntax::Awk;
            /// The patterns of GNU `find -regex`, which match a whole text.
            Find = "find", "posix", $crate::posix::Syntax::Find;
            /// Spencer's syntax as CMake 4.1 runs it: `^` matches once in repeated searches.
            Spencer4_1 = "spencer@4.1", "spencer", $crate::spencer::Syntax::Cmake4_1;
            /// PostgreSQL's advanced regular expressions, in a database with the C.UTF-8 locale.
            Postgres = "postgres", "tcl", $crate::tcl::Syntax::Postgres;
        }
    };
}

/// One entry of the list, for crates that cannot depend on `dialex`.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    /// The name that the command line uses, such as `racket-px`.
    pub name: &'static str,
    /// The name of its variant of `dialex::Dialect`.
    pub variant: &'static str,
    /// What reads its patterns.
    pub frontend: &'static dyn dialex_ir::Frontend,
}

macro_rules! define_all {
    ($($(#[$doc:meta])* $variant:ident = $name:literal, $feature:literal, $syntax:expr;)*) => {
        /// Every dialect whose Cargo feature is on.
        pub const ALL: &[Entry] = &[$(
            #[cfg(feature = $feature)]
            Entry { name: $name, variant: stringify!($variant), frontend: &$syntax },
        )*];
    };
}

with_dialects!(define_all);

/// The dialect called `name`.
pub fn named(name: &str) -> Option<&'static Entry> {
    ALL.iter().find(|entry| entry.name == name)
}
