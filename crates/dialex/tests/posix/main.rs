//! `dialex::posix`.
#![cfg(feature = "posix")]

mod functions;
mod manual;
mod minimal;
mod presets;
mod programs;
mod sed;

use std::ops::Range;

use dialex::posix::{CompileFlags, ExecFlags, Options, regexec};

/// The first match of `pattern` in `text`.
fn find(
    options: &Options,
    cflags: CompileFlags,
    pattern: &str,
    text: &str,
) -> Option<Range<usize>> {
    let regex = options.regcomp(pattern, cflags).expect(pattern);
    let mut pmatch = [None];
    regexec(&regex, text, &mut pmatch, ExecFlags::empty()).unwrap();
    pmatch[0].take()
}
