//! Diagnostics on standard error. Users' text passes through here with its controls escaped.

use std::fmt::{self, Write as _};
use std::io::Write as _;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use clap::error::{ContextKind, ContextValue};

/// `bytes` with control characters and invalid UTF-8 written as escapes.
pub fn printable(bytes: impl AsRef<[u8]>) -> String {
    let mut shown = String::new();
    for chunk in bytes.as_ref().utf8_chunks() {
        for character in chunk.valid().chars() {
            let reorders = matches!(character, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
            if character.is_control() || reorders {
                shown.extend(character.escape_default());
            } else {
                shown.push(character);
            }
        }
        for byte in chunk.invalid() {
            let _ = write!(shown, "\\x{byte:02X}");
        }
    }
    shown
}

/// `bytes` as a printable string in double quotes.
pub fn quoted(bytes: impl AsRef<[u8]>) -> String {
    let mut escaped = Vec::new();
    for &byte in bytes.as_ref() {
        if matches!(byte, b'"' | b'\\') {
            escaped.push(b'\\');
        }
        escaped.push(byte);
    }
    format!("\"{}\"", printable(escaped))
}

/// A message with a caret under `span` of `source`, in colour. Print it through `anstream`.
pub fn caret(
    level: Level<'_>,
    message: &str,
    source: &[u8],
    span: Range<usize>,
    help: Option<&str>,
) -> String {
    caret_on_line(level, message, (1, source), span, help)
}

/// As [`caret`], where `source` is the line of this `number` in a file.
pub fn caret_on_line(
    level: Level<'_>,
    message: &str,
    (number, source): (usize, &[u8]),
    span: Range<usize>,
    help: Option<&str>,
) -> String {
    const CONTEXT: usize = 60;
    let boundary = |at: usize| {
        let at = at.min(source.len());
        let continues = |at: &usize| {
            source
                .get(*at)
                .is_some_and(|&byte| dialex_ir::unit::is_continuation(byte))
        };
        (at.saturating_sub(3)..=at)
            .rev()
            .find(|at| !continues(at))
            .unwrap_or(at)
    };
    let (start, end) = (
        boundary(span.start),
        boundary(span.end.clamp(span.start, span.start + 2 * CONTEXT)),
    );
    let (from, to) = (
        boundary(start.saturating_sub(CONTEXT)),
        boundary(end + CONTEXT),
    );
    let ellipsis = |is_cut: bool| if is_cut { "…" } else { "" };
    let before = format!("{}{}", ellipsis(from > 0), printable(&source[from..start]));
    let fault = printable(&source[start..end]);
    let line = format!(
        "{before}{fault}{}{}",
        printable(&source[end..to]),
        ellipsis(to < source.len())
    );
    let mark = AnnotationKind::Primary.span(before.len()..before.len() + fault.len());
    let mut group = level
        .primary_title(printable(message))
        .element(Snippet::source(line).line_start(number).annotation(mark));
    if let Some(help) = help {
        group = group.element(Level::HELP.message(printable(help)));
    }
    Renderer::styled()
        .term_width(usize::from(u16::MAX))
        .render(&[group])
}

/// An error in a pattern or template, with that source. Return it from a subcommand to have it shown
/// with a caret.
#[derive(Debug)]
pub struct Fault {
    error: dialex::Error,
    source: Vec<u8>,
}

impl Fault {
    pub fn new(error: dialex::Error, source: &[u8]) -> Self {
        Self {
            error,
            source: source.to_vec(),
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.error.fmt(f)
    }
}

impl std::error::Error for Fault {}

/// `error` with the arguments that it repeats made printable.
pub fn with_printable_arguments(mut error: clap::Error) -> clap::Error {
    for kind in [
        ContextKind::InvalidArg,
        ContextKind::InvalidSubcommand,
        ContextKind::InvalidValue,
    ] {
        if let Some(ContextValue::String(given)) = error.get(kind)
            && printable(given) != *given
        {
            error.insert(kind, ContextValue::String(printable(given)));
            // The tip repeats the argument among its own colour codes.
            error.remove(ContextKind::Suggested);
        }
    }
    error
}

/// Prints one line on standard error.
pub fn note(message: impl AsRef<[u8]>) {
    // With standard error closed there is nowhere left to complain.
    let _ = writeln!(std::io::stderr(), "{}", printable(message));
}

/// Prints `error` with its causes.
pub fn error(error: &anyhow::Error) {
    let Some(Fault {
        error: fault,
        source,
    }) = error.downcast_ref()
    else {
        return note(format!("dialex: {error:#}"));
    };
    let context = error.chain().take_while(|cause| !cause.is::<Fault>());
    let message =
        context.fold(String::new(), |text, cause| format!("{text}{cause}: ")) + &fault.message();
    let text = caret(Level::ERROR, &message, source, fault.span(), fault.help());
    let _ = writeln!(anstream::stderr(), "{text}");
}
