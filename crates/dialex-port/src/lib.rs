//! Finds the regular expressions in Emacs Lisp, Tcl, Racket and CMake sources.
