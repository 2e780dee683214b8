//! The strings that the text body of an `@` form reads as.

use std::ops::Range;

use super::reader::{Datum, Value};
use super::strings::Literal;
use crate::written::{Origin, Quoting, Written};

/// One stretch of a body, as it was written.
pub(super) enum Piece {
    Text(Range<usize>),
    /// `@"…"`, which joins the text around it.
    Joined(Datum),
    Form(Datum),
}

#[derive(Default)]
struct Line {
    /// The newline before it.
    newline: Option<usize>,
    /// The column of its first item.
    column: usize,
    pieces: Vec<Piece>,
}

const BLANKS: [char; 2] = [' ', '\t'];

/// The arguments for a body of `pieces`, which starts at the offset `start`.
///
/// Each line gives its indentation beyond that of the leftmost line, then its text without the
/// blanks at its end, and each newline is a string of its own. A first or last line that is blank
/// is left out with its newline.
pub(super) fn arguments(source: &str, start: usize, pieces: Vec<Piece>) -> Vec<Datum> {
    let mut lines = lines(source, start, pieces);
    let (count, has_text) = (
        lines.len(),
        lines.iter().any(|line| !line.pieces.is_empty()),
    );
    if count > 1 && has_text {
        lines.pop_if(|line| line.pieces.is_empty());
        if lines[0].pieces.is_empty() {
            lines[1].newline = None;
        }
    }
    let filled = lines.iter().filter(|line| !line.pieces.is_empty());
    let margin = filled.map(|line| line.column).min().unwrap_or(0);
    let mut arguments = Vec::new();
    for (index, line) in lines.into_iter().enumerate() {
        let at = line.newline.unwrap_or(start);
        arguments.extend(
            line.newline
                .map(|at| string(at..at + 1, Written::verbatim(source, at..at + 1))),
        );
        if index > 0 && !line.pieces.is_empty() && line.column > margin {
            let mut indentation = Written::default();
            indentation.push_bytes(
                &vec![b' '; line.column - margin],
                Origin::new(at..at, Quoting::Computed),
            );
            arguments.push(string(at..at, indentation));
        }
        let mut is_open = false;
        for piece in line.pieces {
            let (datum, joins) = match piece {
                Piece::Text(span) => (string(span.clone(), Written::verbatim(source, span)), true),
                Piece::Joined(datum) => (datum, true),
                Piece::Form(datum) => (datum, false),
            };
            match (
                arguments.last_mut().filter(|_| is_open && joins),
                &datum.value,
            ) {
                (
                    Some(Datum {
                        span,
                        value: Value::String(last),
                    }),
                    Value::String(next),
                ) => {
                    last.text.append(&next.text);
                    span.end = datum.span.end;
                }
                _ => arguments.push(datum),
            }
            is_open = joins;
        }
    }
    arguments
}

fn string(span: Range<usize>, text: Written) -> Datum {
    let value = Value::String(Literal::characters(text));
    Datum { span, value }
}

/// Cuts `pieces` at their newlines, and drops the blanks beside those.
fn lines(source: &str, start: usize, pieces: Vec<Piece>) -> Vec<Line> {
    let column = |offset: usize| {
        let line = source[..offset].rsplit('\n').next().unwrap_or_default();
        line.chars().fold(0, |column, character| {
            if character == '\t' {
                column / 8 * 8 + 8
            } else {
                column + 1
            }
        })
    };
    let mut lines = vec![Line::default()];
    for piece in pieces {
        let Piece::Text(span) = piece else {
            lines
                .last_mut()
                .expect("there is a first line")
                .pieces
                .push(piece);
            continue;
        };
        let mut at = span.start;
        for (index, whole) in source[span.clone()].split('\n').enumerate() {
            let end = at + whole.len();
            let mut text = at..end;
            if index > 0 {
                text.start = end - whole.trim_start_matches(BLANKS).len();
                let (newline, column) = (Some(at - 1), column(text.start));
                lines.push(Line {
                    newline,
                    column,
                    pieces: Vec::new(),
                });
            }
            if end < span.end {
                text.end = text.start + source[text.clone()].trim_end_matches(BLANKS).len();
            }
            let line = lines.last_mut().expect("there is a first line");
            line.pieces
                .extend((!text.is_empty()).then_some(Piece::Text(text)));
            at = end + 1;
        }
    }
    if lines.len() > 1 {
        lines[0].column = column(start);
    }
    lines
}
