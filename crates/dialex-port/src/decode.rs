//! From a file's bytes to its text, with `\n` at the end of each line.

use std::path::Path;

use dialex_ir::unit::is_continuation;

use crate::Problem;

pub(crate) struct Source {
    pub text: String,
    pub fidelity: Fidelity,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Fidelity {
    Exact,
    /// U+FFFD stands in for bytes that are no Unicode character.
    Replaced,
}

pub(crate) fn decode(file: &Path, bytes: &[u8]) -> Result<Source, Problem> {
    let mut fidelity = Fidelity::Exact;
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            return Err(Problem::new(
                file,
                None,
                "it is in UTF-32; convert it to UTF-8",
            ));
        }
        [0xFF, 0xFE, ..] | [1..0x80, 0, 1..0x80, 0, ..] => utf16(file, bytes, u16::from_le_bytes)?,
        [0xFE, 0xFF, ..] | [0, 1..0x80, 0, 1..0x80, ..] => utf16(file, bytes, u16::from_be_bytes)?,
        _ => match str::from_utf8(bytes) {
            Ok(text) => text.into(),
            Err(_) if is_latin1(bytes) => bytes.iter().copied().map(char::from).collect(),
            Err(_) => {
                fidelity = Fidelity::Replaced;
                replace_invalid(bytes)
            }
        },
    };
    let text = text.strip_prefix('\u{FEFF}').unwrap_or(&text);
    let text = match text.contains('\n') {
        true => text.replace("\r\n", "\n"),
        false => text.replace('\r', "\n"),
    };
    Ok(Source { text, fidelity })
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
    let locals = ending.split_once("Local Variables:").map(|it| it.1);
    let settings = mode_line.into_iter().chain(locals);
    let (_, rest) = settings.filter_map(|it| it.split_once("coding:")).next()?;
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
