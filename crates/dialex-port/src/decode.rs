//! From a file's bytes to its text, with `\n` at the end of each line.

use std::path::Path;

use dialex_inspect::Edit;
use dialex_ir::unit::is_continuation;

use crate::Problem;

#[derive(Debug)]
pub(crate) struct Source {
    pub text: String,
    /// The text with its byte-order mark and its own line endings.
    original: String,
    encoding: Encoding,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Encoding {
    Utf8,
    /// UTF-8, where U+FFFD stands in for bytes that are no character.
    BrokenUtf8,
    Latin1,
    Utf16Le,
    Utf16Be,
}

impl Source {
    pub(crate) fn is_lossy(&self) -> bool {
        self.encoding == Encoding::BrokenUtf8
    }

    /// The file's bytes with `edits` to its text made, unless some of them were lost in reading.
    /// The edits are in order, and each is within a line.
    pub(crate) fn edited(&self, edits: &[Edit]) -> Option<Vec<u8>> {
        let (mut edited, mut edits) = (String::new(), edits.iter().peekable());
        let (mut at, mut characters) = (0, self.original.chars().peekable());
        edited.extend(characters.next_if_eq(&'\u{FEFF}'));
        while let Some(character) = characters.next() {
            match edits.peek() {
                Some(edit) if edit.span.start == at => edited.push_str(&edit.text),
                Some(edit) if edit.span.contains(&at) => {}
                _ => edited.push(character),
            }
            if character != '\r' || characters.peek() != Some(&'\n') {
                at += character.len_utf8();
            }
            edits.next_if(|edit| edit.span.end <= at);
        }
        match self.encoding {
            Encoding::Utf8 => Some(edited.into()),
            Encoding::BrokenUtf8 => None,
            Encoding::Latin1 => edited
                .chars()
                .map(|character| character.try_into().ok())
                .collect(),
            Encoding::Utf16Le => Some(edited.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            Encoding::Utf16Be => Some(edited.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        }
    }
}

pub(crate) fn decode(file: &Path, bytes: &[u8]) -> Result<Source, Problem> {
    let (original, encoding) = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            return Err(Problem::new(
                file,
                None,
                "it is in UTF-32; convert it to UTF-8",
            ));
        }
        [0xFF, 0xFE, ..] | [1..0x80, 0, 1..0x80, 0, ..] => {
            (utf16(file, bytes, u16::from_le_bytes)?, Encoding::Utf16Le)
        }
        [0xFE, 0xFF, ..] | [0, 1..0x80, 0, 1..0x80, ..] => {
            (utf16(file, bytes, u16::from_be_bytes)?, Encoding::Utf16Be)
        }
        _ => match str::from_utf8(bytes) {
            Ok(text) => (text.into(), Encoding::Utf8),
            Err(_) if is_latin1(bytes) => (
                bytes.iter().copied().map(char::from).collect(),
                Encoding::Latin1,
            ),
            Err(_) => (replace_invalid(bytes), Encoding::BrokenUtf8),
        },
    };
    let text = original.strip_prefix('\u{FEFF}').unwrap_or(&original);
    let text = match text.contains('\n') {
        true => text.replace("\r\n", "\n"),
        false => text.replace('\r', "\n"),
    };
    Ok(Source {
        text,
        original,
        encoding,
    })
}

fn utf16(file: &Path, bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Problem> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut text = String::new();
    let broken = |text: &str, cause| Problem::new(file, Some(text.split('\n').count()), cause);
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        text.push(character.map_err(|_| broken(&text, "its UTF-16 has half a surrogate pair"))?);
    }
    match odd_byte {
        [] => Ok(text),
        _ => Err(broken(&text, "its UTF-16 ends in half a character")),
    }
}

/// Whether invalid UTF-8 is best read as Latin-1: it says so, or it says nothing and has no valid
/// sequence of UTF-8 either.
fn is_latin1(bytes: &[u8]) -> bool {
    match declared_coding(bytes) {
        Some(coding) => {
            let plain = ["-unix", "-dos", "-mac"].into_iter();
            let coding = plain.fold(coding.as_str(), str::trim_end_matches);
            matches!(coding, "latin-1" | "iso-latin-1" | "iso-8859-1")
        }
        None => bytes.utf8_chunks().all(|chunk| chunk.valid().is_ascii()),
    }
}

/// The `coding:` of an editor's `-*-` line, or of the local variables at the end.
fn declared_coding(bytes: &[u8]) -> Option<String> {
    const REACH: usize = 3000;
    let opening = String::from_utf8_lossy(&bytes[..bytes.len().min(REACH)]);
    let ending = String::from_utf8_lossy(&bytes[bytes.len().saturating_sub(REACH)..]);
    let mode_line = opening.lines().take(2).find(|line| line.contains("-*-"));
    let locals = ending
        .split_once("Local Variables:")
        .map(|(_, locals)| locals);
    let settings = mode_line.into_iter().chain(locals);
    let (_, rest) = settings
        .filter_map(|setting| setting.split_once("coding:"))
        .next()?;
    let name = rest.trim_start().split([' ', ';', '\r', '\n']).next()?;
    Some(name.to_ascii_lowercase())
}

/// Makes one U+FFFD of each invalid sequence. Emacs writes its characters beyond Unicode as longer
/// sequences of the same shape, and `?` must still be followed by one character.
fn replace_invalid(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        let Some(&first) = chunk.invalid().first() else {
            continue;
        };
        if !(is_continuation(first) && text.ends_with(char::REPLACEMENT_CHARACTER)) {
            text.push(char::REPLACEMENT_CHARACTER);
        }
    }
    text
}
