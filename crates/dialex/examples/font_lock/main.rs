//! Highlights an Emacs Lisp file as Font Lock mode would.
//!
//! `cargo run -p dialex --example font_lock FILE` shows the file in colour on a terminal. Into a
//! pipe it prints each span as `START END FACE`, which is also what real Font Lock prints for
//! `emacs --batch -l font-lock-spans.el FILE`.

mod highlight;

use std::error::Error;
use std::io::{self, IsTerminal, Write};

use dialex::emacs::Buffer;

use highlight::{Face, highlight, spans};

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).ok_or("usage: font_lock FILE")?;
    let source = std::fs::read(&path).map_err(|cause| format!("{}: {cause}", path.display()))?;
    let mut buffer = Buffer::new(&source[..]);
    let faces = highlight(&mut buffer)?;
    let mut out = io::stdout().lock();
    for (range, face) in spans(&faces) {
        if out.is_terminal() {
            let text = buffer.buffer_substring(range.start, range.end)?;
            let is_hidden = |c: char| c.is_control() && !matches!(c, '\n' | '\t');
            let text = String::from_utf8_lossy(&text).replace(is_hidden, "\u{FFFD}");
            write!(out, "\x1b[{}m{text}\x1b[0m", face.map_or(0, colour))?;
        } else if let Some(face) = face {
            writeln!(out, "{} {} {face:?}", range.start, range.end)?;
        }
    }
    Ok(())
}

fn colour(face: Face) -> u8 {
    match face {
        Face::Comment => 31,
        Face::String => 32,
        Face::Variable => 33,
        Face::Function => 34,
        Face::Keyword => 35,
        Face::Builtin | Face::Constant => 36,
    }
}
