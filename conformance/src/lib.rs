//! Checks regex engines against Emacs, Tcl, Racket, glibc, sed and CMake.
