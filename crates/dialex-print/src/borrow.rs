//! Keeping a class as the source wrote it.

use dialex_ir::{CharSet, CodePoint, Node, Unit};

use crate::bracket::text_char;
use crate::mode::Mode;

/// Past this length no reader knows a spelling again, and it is slow to parse.
const LONGEST: usize = 2000;

/// The source's own spelling of a class, if the dialect of `mode` reads it as one atom.
pub(crate) fn borrowed(mode: &Mode, written: &str) -> Option<String> {
    let is_class = written.starts_with(['[', '\\']) && written.len() <= LONGEST;
    if !is_class || !is_portable(mode, written) {
        return None;
    }
    let codes = mode.semantics().unit.chars(written.as_bytes());
    let text: String = codes.map(text_char).collect();
    let twice = mode.parse(&text.repeat(2))?;
    let is_atom = matches!(twice.items(), [a, b] if a == b && a.as_set().is_some());
    let is_trusted = |item: &Node| {
        item.as_set()
            .is_some_and(|set| !misreads_bytes(mode, written, &set))
    };
    (is_atom && twice.items().iter().all(is_trusted)).then_some(text)
}

/// Whether `written` gives characters beyond ASCII by number, where a number is a byte. gawk
/// refuses `[\x80-\xff]` in UTF-8, and sed reads it as Latin-1 only by an accident of glibc's.
fn misreads_bytes(mode: &Mode, written: &str, set: &CharSet) -> bool {
    let is_number = |pair: &[u8]| matches!(pair, [b'\\', b'x' | b'o' | b'd' | b'0'..=b'7']);
    let wide = CharSet::valid(Unit::Char).difference(&CharSet::ascii());
    mode.semantics().unit == Unit::Char
        && mode.printer().escape_code(0x80).is_none()
        && written.as_bytes().windows(2).any(is_number)
        && !(set.is_disjoint(&wide) || wide.is_subset(set))
}

/// Whether the dialect's tool can be trusted with a class as the source wrote it.
fn is_portable(mode: &Mode, written: &str) -> bool {
    let highest = if mode.has_wide_ranges() {
        '\u{FFFF}'
    } else {
        '\x7F'
    };
    let has_escape = |c: char| c.is_control() && mode.printer().escape_code(c.into()).is_some();
    // Some tools fold the ends of a range, rather than its members.
    let case = |byte: u8| (byte.is_ascii_lowercase(), byte.is_ascii_uppercase());
    let is_mixed_range = |window: &[u8]| {
        matches!(*window, [low, b'-', high] if high != b']'
            && (case(low) != case(high) || hides_letters(&(low.into(), high.into()))))
    };
    let mut shunned = mode.notation().shunned.iter();
    written.chars().all(|c| c <= highest && !has_escape(c))
        && !shunned.any(|spelling| written.contains(spelling))
        && !(mode.ignores_case() && written.as_bytes().windows(3).any(is_mixed_range))
}

/// Whether a range holds the small letters alone, between ends that are not letters. A tool that
/// folds just the ends would miss their capitals.
pub(crate) fn hides_letters(&(low, high): &(CodePoint, CodePoint)) -> bool {
    ('['..'a').contains(&text_char(low)) && high > 'z'.into()
}
