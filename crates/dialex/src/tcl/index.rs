//! Tcl's index forms, such as `7`, `end-1` and `2+3`.

use std::str::FromStr;

use super::Error;

/// Where `-start` begins a search, in characters.
///
/// Here `end` is the length of the string, as in `tclsh`, and not its last character.
///
/// ```
/// use dialex::tcl::Index;
///
/// assert_eq!("end-1".parse::<Index>()?, Index::end(-1));
/// assert_eq!("0x10+2".parse::<Index>()?, Index::from(18));
/// # Ok::<(), dialex::tcl::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Index {
    from_end: bool,
    offset: isize,
}

impl Index {
    /// `end` plus `offset`.
    pub const fn end(offset: isize) -> Self {
        Self {
            from_end: true,
            offset,
        }
    }

    /// The position in a string of this `length`. It may be past the end, but is never negative.
    pub(super) fn resolve(self, length: impl FnOnce() -> usize) -> usize {
        let origin = if self.from_end { length() } else { 0 };
        origin.saturating_add_signed(self.offset)
    }

    fn of_integer(from_end: bool, offset: i32) -> Self {
        Self {
            from_end,
            offset: offset as isize,
        }
    }

    fn read(word: &str) -> Option<Self> {
        if let "e" | "en" | "end" = word {
            return Some(Self::end(0));
        }
        if let Some(change) = word.trim_end_matches(is_space).strip_prefix("end") {
            return Some(Self::of_integer(true, addend(change)?));
        }
        let word = word.trim_matches(is_space);
        let operator = word.match_indices(['+', '-']).find(|&(at, _)| at > 0);
        let offset = match operator {
            Some((at, _)) => integer(&word[..at])?.wrapping_add(addend(&word[at..])?),
            None => integer(word)?,
        };
        Some(Self::of_integer(false, offset))
    }
}

impl From<usize> for Index {
    fn from(position: usize) -> Self {
        Self {
            from_end: false,
            offset: position.try_into().unwrap_or(isize::MAX),
        }
    }
}

impl FromStr for Index {
    type Err = Error;

    fn from_str(word: &str) -> Result<Self, Error> {
        Self::read(word).ok_or_else(|| {
            let forms = "integer?[+-]integer? or end?[+-]integer?";
            let hint = if looks_octal(word) {
                " (looks like invalid octal number)"
            } else {
                ""
            };
            let message = format!("bad index \"{word}\": must be {forms}{hint}");
            Error::new(message, &["TCL", "VALUE", "INDEX"])
        })
    }
}

fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t'..='\r')
}

/// An operator and the integer after it.
fn addend(text: &str) -> Option<i32> {
    match text.split_at_checked(1)? {
        ("+", operand) => integer(operand),
        ("-", operand) => integer(operand).map(i32::wrapping_neg),
        _ => None,
    }
}

/// An integer as Tcl 8.6 reads one: a leading zero means octal, and 32 bits wrap around.
fn integer(text: &str) -> Option<i32> {
    let digits = unsigned(text);
    let (radix, digits) = match digits.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &digits[2..]),
        [b'0', b'o' | b'O', ..] => (8, &digits[2..]),
        [b'0', b'b' | b'B', ..] => (2, &digits[2..]),
        [b'0', ..] => (8, digits),
        _ => (10, digits),
    };
    if digits.starts_with('+') {
        return None;
    }
    let magnitude = u32::from_str_radix(digits, radix).ok()?.cast_signed();
    Some(if text.starts_with('-') {
        magnitude.wrapping_neg()
    } else {
        magnitude
    })
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

fn looks_octal(word: &str) -> bool {
    let number = word
        .strip_prefix("end-")
        .unwrap_or(word)
        .trim_matches(is_space);
    unsigned(number).strip_prefix('0').is_some_and(|rest| {
        let digits = rest.strip_prefix(['o', 'O']).unwrap_or(rest);
        digits.bytes().all(|byte| byte.is_ascii_digit())
    })
}
