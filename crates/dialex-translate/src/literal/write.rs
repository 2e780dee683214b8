//! Writing a literal.

use dialex_ir::Unit;
use dialex_ir::unit::stray_byte;
use dialex_print::{is_legible, text_char};

use super::Host;
use super::escapes::{self, CONTROLS, Escapes};

/// The most that rustc allows around a raw string.
const MOST_HASHES: usize = 255;

/// Strict mode has no octal escapes.
const JAVASCRIPT_STRICT: Escapes = Escapes {
    octal: false,
    ..escapes::JAVASCRIPT
};

pub(super) fn write(host: Host, text: &[u8], unit: Unit) -> String {
    let has_byte_strings = matches!(host, Host::Lisp | Host::Racket | Host::Rust);
    let unit = if has_byte_strings { unit } else { Unit::Char };
    let unicode = str::from_utf8(text).ok().filter(|_| unit == Unit::Char);
    let legible = unicode.filter(|text| text.chars().all(|c| is_legible(c.into(), Unit::Char)));
    let quoted = |specials, escapes| escaped(host, text, unit, specials, escapes);
    let prefix = |bytes: &'static str| if unicode.is_some() { "" } else { bytes };
    match (host, legible) {
        (Host::Rust, Some(text)) if hashes_for(text) <= MOST_HASHES => {
            let hashes = "#".repeat(hashes_for(text));
            format!("r{hashes}\"{text}\"{hashes}")
        }
        (Host::Tcl, Some(text)) if fits_braces(text) => format!("{{{text}}}"),
        (Host::Shell, Some(text)) => format!("'{}'", text.replace('\'', r"'\''")),
        (Host::Shell, None) => format!("$'{}'", quoted(r"\'", &escapes::SHELL_DOLLAR)),
        (Host::Postgres, Some(text)) => format!("'{}'", text.replace('\'', "''")),
        (Host::Postgres, None) => format!("E'{}'", quoted(r"\'", &escapes::POSTGRES)),
        (Host::Python, _) => (legible.and_then(python_raw))
            .unwrap_or_else(|| format!("\"{}\"", quoted("\\\"", &escapes::PYTHON))),
        (Host::JavaScript, _) => format!("\"{}\"", quoted("\\\"", &JAVASCRIPT_STRICT)),
        (Host::Lisp, _) => format!("\"{}\"", quoted("\\\"", &escapes::LISP)),
        (Host::Tcl, _) => format!("\"{}\"", quoted("\\\"$[]{}", &escapes::TCL)),
        (Host::Racket, _) => format!("{}\"{}\"", prefix("#"), quoted("\\\"", &escapes::RACKET)),
        (Host::Rust, _) => format!("{}\"{}\"", prefix("b"), quoted("\\\"", &escapes::RUST)),
        (Host::C, _) => format!("\"{}\"", quoted("\\\"", &escapes::C)),
    }
}

fn hashes_for(text: &str) -> usize {
    let after_quotes = text.split('"').skip(1);
    let needed = after_quotes.map(|piece| piece.len() - piece.trim_start_matches('#').len() + 1);
    needed.max().unwrap_or(0)
}

/// The raw string for `text`, in the first quotes that can hold it.
fn python_raw(text: &str) -> Option<String> {
    let mut literals = ["\"", "'", "\"\"\"", "'''"]
        .iter()
        .map(|quote| format!("r{quote}{text}{quote}"));
    literals.find(|literal| Host::Python.read(literal).as_deref() == Ok(text.as_bytes()))
}

fn fits_braces(text: &str) -> bool {
    Host::Tcl.read(&format!("{{{text}}}")).as_deref() == Ok(text.as_bytes())
}

fn escaped(host: Host, text: &[u8], unit: Unit, specials: &str, escapes: &Escapes) -> String {
    let mut out = String::new();
    for code in unit.chars(text) {
        let c = text_char(code);
        let byte = stray_byte(code).or((code < 0x80 || unit == Unit::Byte).then_some(code as u8));
        let control = (CONTROLS.iter())
            .find(|&&(letter, value)| Some(value) == byte && escapes.controls.contains(letter));
        // Two question marks would start a trigraph.
        let is_trigraph = host == Host::C && c == '?' && out.ends_with('?');
        match (control, byte) {
            _ if specials.contains(c) || is_trigraph => out.extend(['\\', c]),
            _ if stray_byte(code).is_none() && is_legible(code, unit) => out.push(c),
            (Some(&(letter, _)), _) => out.extend(['\\', letter]),
            (_, Some(byte)) if escapes.octal => out += &format!("\\{byte:03o}"),
            (_, Some(byte)) => out += &format!("\\x{byte:02X}"),
            _ if escapes.braced_unicode => out += &format!("\\u{{{code:X}}}"),
            // C forbids `\u` for some controls, and a shell's depends on the locale.
            _ if matches!(host, Host::C | Host::Shell) => {
                out.extend(c.to_string().bytes().map(|byte| format!("\\{byte:03o}")));
            }
            _ if code <= 0xFFFF => out += &format!("\\u{code:04X}"),
            _ => out += &format!("\\U{code:08X}"),
        }
    }
    out
}
