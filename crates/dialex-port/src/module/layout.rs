//! Rust source, laid out as rustfmt lays it out with its default settings.

use std::fmt::{self, Write};

use dialex_ir::Unit;
use dialex_print::is_legible;
use dialex_translate::literal::Host;
use unicode_width::UnicodeWidthStr;

/// rustfmt's `max_width`.
const LINE: usize = 100;
/// rustfmt's `chain_width`.
const CHAIN: usize = 60;
/// A longer pattern is cut into pieces of about this width.
const PIECE: usize = 72;
const INDENT: &str = "    ";

/// Writes a plain comment, which unlike a doc comment holds no tests. Nothing in `text` can end it.
pub(super) fn comment(f: &mut impl Write, text: &str) -> fmt::Result {
    let mut line = String::new();
    for word in legible(text).split(' ') {
        if !line.is_empty() && line.width() + word.width() + 3 > LINE {
            writeln!(f, "//{}", line.trim_end())?;
            line.clear();
        }
        line.extend([" ", word]);
    }
    writeln!(f, "//{}", line.trim_end())
}

/// Writes `code` as a comment of one line, and cuts it short if it is long.
pub(super) fn code_comment(f: &mut impl Write, code: &str) -> fmt::Result {
    let code = legible(code);
    match code.char_indices().nth(LINE - 5) {
        Some((end, _)) => writeln!(f, "// {}…", &code[..end]),
        None => writeln!(f, "{}", format!("// {code}").trim_end()),
    }
}

fn legible(text: &str) -> String {
    let mut legible = String::new();
    for character in text.chars() {
        match is_legible(character.into(), Unit::Char) {
            true => legible.push(character),
            false => legible.extend(character.escape_default()),
        }
    }
    legible
}

/// The body of a block, as lines that are not indented yet.
pub(super) struct Block {
    lines: Vec<String>,
    depth: usize,
}

impl Block {
    pub(super) fn line(&mut self, line: impl Into<String>) {
        self.lines.push(line.into());
    }

    /// Adds `let pattern = …;`.
    pub(super) fn pattern(&mut self, pattern: &[u8]) {
        let literal = Host::Rust.write(pattern);
        let (statement, room) = (
            format!("let pattern = {literal};"),
            LINE - self.depth * INDENT.len(),
        );
        match str::from_utf8(pattern) {
            _ if statement.width() <= room => self.line(statement),
            Ok(text) => {
                self.line("let pattern = concat!(");
                let pieces = pieces(text)
                    .into_iter()
                    .map(|piece| Host::Rust.write(piece));
                self.lines
                    .extend(pieces.map(|piece| format!("{INDENT}{piece},")));
                self.line(");");
            }
            // `concat!` takes no byte strings. A space that starts a continued line would be lost.
            Err(_) => {
                self.line(r#"let pattern = b"\"#);
                for piece in pattern.chunks(PIECE / r"\xFF".len()) {
                    let piece = piece.escape_ascii().to_string().replace(' ', r"\x20");
                    self.line(format!(r"{INDENT}{piece}\"));
                }
                self.line(r#"";"#);
            }
        }
    }

    /// Adds a chain of method `calls` on `receiver`, then `end`.
    pub(super) fn chain(&mut self, receiver: &str, calls: &[String], end: &str) {
        let whole = format!("{receiver}{}", calls.concat());
        if calls.len() == 1 || whole.width() <= CHAIN {
            return self.line(whole + end);
        }
        self.line(receiver);
        self.lines
            .extend(calls.iter().map(|call| format!("{INDENT}{call}")));
        self.lines
            .last_mut()
            .into_iter()
            .for_each(|last| last.push_str(end));
    }
}

/// Cuts `pattern` for a `concat!`, where it can before a branch, a group or a space.
fn pieces(mut pattern: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    while !pattern.is_empty() {
        let fits = |&end: &usize| Host::Rust.write(&pattern[..end]).width() <= PIECE;
        let ends = pattern
            .char_indices()
            .map(|(start, character)| start + character.len_utf8());
        let ends: Vec<_> = ends.take(PIECE).take_while(fits).collect();
        let is_unescaped = |end: &&usize| {
            pattern[..**end]
                .bytes()
                .rev()
                .take_while(|&byte| byte == b'\\')
                .count()
                % 2
                == 0
        };
        let before = |marks: &[&str]| {
            let mut late = ends[ends.len() / 2..].iter().rev().filter(is_unescaped);
            late.find(|&&end| {
                end == pattern.len() || marks.iter().any(|mark| pattern[end..].starts_with(mark))
            })
        };
        let end = before(&["|", r"\|"])
            .or_else(|| before(&["(", r"\(", "["]))
            .or_else(|| before(&[" "]))
            .or_else(|| before(&[""]));
        let (piece, rest) = pattern.split_at(end.copied().unwrap_or(pattern.len()));
        pieces.push(piece);
        pattern = rest;
    }
    pieces
}

/// Writes a static of this `kind`, whose value the block that `fill` writes gives on first use.
pub(super) fn lazy_static(
    f: &mut impl Write,
    name: &str,
    kind: &str,
    fill: impl FnOnce(&mut Block),
) -> fmt::Result {
    const OPENING: &str = "LazyLock::new(|| {";
    let head = format!("pub static {name}: LazyLock<{kind}> =");
    // rustfmt keeps this much room at the end of the line for what closes the call.
    const CLOSING: usize = 4;
    let is_wrapped = head.len() + 1 + OPENING.len() + CLOSING > LINE;
    let outer = if is_wrapped { INDENT } else { "" };
    let mut block = Block {
        lines: Vec::new(),
        depth: 1 + usize::from(is_wrapped),
    };
    fill(&mut block);
    writeln!(
        f,
        "{head}{}{outer}{OPENING}",
        if is_wrapped { "\n" } else { " " }
    )?;
    block
        .lines
        .iter()
        .try_for_each(|line| writeln!(f, "{outer}{INDENT}{line}"))?;
    writeln!(f, "{outer}}});")
}
