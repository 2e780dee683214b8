//! `dialex::emacs`, as its users see it. Expected values are GNU Emacs 28.2's unless a test says so.

#![cfg(feature = "emacs")]

mod buffers;
mod editing;
mod editing_live;
mod font_lock;
mod manual;
mod replacing;
mod tables;
#[path = "../../examples/delete_trailing_whitespace/port.rs"]
mod trailing_whitespace;

use dialex::emacs::Context;

/// The text of the first match, with case significant.
fn matched<'t>(regexp: &str, text: &'t str) -> Option<&'t str> {
    matched_in(&Context::new().with_case_fold_search(false), regexp, text)
}

fn matched_in<'t>(emacs: &Context, regexp: &str, text: &'t str) -> Option<&'t str> {
    let found = emacs.string_match(regexp, text, None).unwrap();
    found?.match_string(0, text)
}
