//! The dialects, until the library names them.
#![allow(missing_docs)]

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Dialect {
    Racket,
    RacketPx,
    Emacs,
    EmacsRx,
    Bre,
    Ere,
    GnuBre,
    GnuEre,
    Spencer,
    Tcl,
    TclClassic,
    Rust,
    Pcre,
}

impl Dialect {
    pub const ALL: &[Self] = &[
        Self::Racket,
        Self::RacketPx,
        Self::Emacs,
        Self::EmacsRx,
        Self::Bre,
        Self::Ere,
        Self::GnuBre,
        Self::GnuEre,
        Self::Spencer,
        Self::Tcl,
        Self::TclClassic,
        Self::Rust,
        Self::Pcre,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Racket => "racket",
            Self::RacketPx => "racket-px",
            Self::Emacs => "emacs",
            Self::EmacsRx => "emacs-rx",
            Self::Bre => "bre",
            Self::Ere => "ere",
            Self::GnuBre => "gnu-bre",
            Self::GnuEre => "gnu-ere",
            Self::Spencer => "spencer",
            Self::Tcl => "tcl",
            Self::TclClassic => "tcl-classic",
            Self::Rust => "rust",
            Self::Pcre => "pcre",
        }
    }

    pub fn frontend(self) -> &'static dyn dialex_ir::Frontend {
        match self {
            Self::Racket => &dialex_racket::Syntax::Regexp,
            Self::RacketPx => &dialex_racket::Syntax::Pregexp,
            Self::Emacs => &dialex_emacs::Syntax::String,
            Self::EmacsRx => &dialex_emacs::Syntax::Rx,
            Self::Bre => &dialex_posix::Syntax::Bre,
            Self::Ere => &dialex_posix::Syntax::Ere,
            Self::GnuBre => &dialex_posix::Syntax::GnuBre,
            Self::GnuEre => &dialex_posix::Syntax::GnuEre,
            Self::Spencer => &dialex_spencer::Syntax::V8,
            Self::Tcl => &dialex_tcl::Syntax::Advanced,
            Self::TclClassic => &dialex_spencer::Syntax::TclClassic,
            Self::Rust => &dialex_perl::Syntax::Rust,
            Self::Pcre => &dialex_perl::Syntax::Pcre,
        }
    }
}

impl std::fmt::Display for Dialect {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name())
    }
}

impl std::str::FromStr for Dialect {
    type Err = String;
    fn from_str(name: &str) -> Result<Self, String> {
        Self::ALL
            .iter()
            .copied()
            .find(|it| it.name() == name)
            .ok_or_else(|| format!("unknown dialect {name:?}"))
    }
}
