//! `Regex` itself: its searches, its time and its limits.

#![cfg(all(
    feature = "emacs",
    feature = "racket",
    feature = "posix",
    feature = "spencer",
    feature = "tcl",
    feature = "perl"
))]

mod answers;
mod drop_in;
mod growth;
mod iteration;
mod limits;
mod sets;
