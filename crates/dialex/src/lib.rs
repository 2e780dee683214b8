//! Racket, Emacs, POSIX, Spencer and Tcl regular expressions, each with its own tool's answers.
pub mod emacs;
pub mod posix;
pub mod racket;
pub mod spencer;
pub mod tcl;
pub mod translate;
