//! Characters, and how they are read from bytes.
//!
//! Invalid UTF-8 is ordinary input: each byte that is no part of a valid sequence is one *stray*
//! character, with a code point just above Unicode's.

/// A Unicode scalar value or a stray byte; under [`Unit::Byte`], a byte's value.
pub type CodePoint = u32;

/// The code point of the stray byte `0x80`.
pub const FIRST_STRAY: CodePoint = 0x11_0000;
/// The code point of the stray byte `0xFF`, and the highest of all.
pub const LAST_STRAY: CodePoint = FIRST_STRAY + 0x7F;

/// The code point of a non-ASCII `byte` that is no part of a valid sequence.
#[inline]
pub const fn stray(byte: u8) -> CodePoint {
    FIRST_STRAY + (byte & 0x7F) as u32
}

/// The byte that `code` stands for, if it is a stray one.
#[inline]
pub fn stray_byte(code: CodePoint) -> Option<u8> {
    (FIRST_STRAY..=LAST_STRAY)
        .contains(&code)
        .then_some(code as u8 | 0x80)
}

/// What one character of a pattern and its texts is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unit {
    /// A UTF-8 sequence, or a stray byte.
    Char,
    /// A byte.
    Byte,
}

/// The character of two bytes. Most alphabets have those, so they are decoded with no call.
#[inline(always)]
fn pair(lead: u8, last: u8) -> CodePoint {
    CodePoint::from(lead & 0x1F) << 6 | CodePoint::from(last & 0x3F)
}

impl Unit {
    /// The first character of `bytes`, and its length.
    #[inline]
    pub fn first(self, bytes: &[u8]) -> Option<(CodePoint, usize)> {
        let &lead = bytes.first()?;
        if lead.is_ascii() || self == Unit::Byte {
            return Some((lead.into(), 1));
        }
        Some(match *bytes {
            [lead @ 0xC2..=0xDF, last @ 0x80..=0xBF, ..] => (pair(lead, last), 2),
            _ => sequence(bytes).unwrap_or((stray(lead), 1)),
        })
    }

    /// The last character of `bytes`, and its length.
    #[inline]
    pub fn last(self, bytes: &[u8]) -> Option<(CodePoint, usize)> {
        let &last = bytes.last()?;
        if last.is_ascii() || self == Unit::Byte {
            return Some((last.into(), 1));
        }
        if let [.., lead @ 0xC2..=0xDF, 0x80..=0xBF] = *bytes {
            return Some((pair(lead, last), 2));
        }
        let whole = (3..=bytes.len().min(4)).find_map(|length| {
            sequence(&bytes[bytes.len() - length..]).filter(|found| found.1 == length)
        });
        Some(whole.unwrap_or((stray(last), 1)))
    }

    /// The first position in `bytes`, from `at` on, that is not inside a character.
    #[inline]
    pub fn boundary_from(self, bytes: &[u8], at: usize) -> usize {
        if !bytes.get(at).copied().is_some_and(is_continuation) {
            return at;
        }
        let end_of = |start: usize| Some(start + self.first(&bytes[start..])?.1);
        (at.saturating_sub(3)..at)
            .filter_map(end_of)
            .fold(at, usize::max)
    }

    /// The characters of `bytes`.
    pub fn chars(self, mut bytes: &[u8]) -> impl Iterator<Item = CodePoint> {
        std::iter::from_fn(move || {
            let (code, length) = self.first(bytes)?;
            bytes = &bytes[length..];
            Some(code)
        })
    }

    /// Appends the bytes of `code`. A surrogate, which no text holds, becomes U+FFFD.
    pub fn encode(self, code: CodePoint, out: &mut Vec<u8>) {
        match (self, stray_byte(code)) {
            (_, Some(byte)) => out.push(byte),
            (Unit::Byte, None) => out.push(code as u8),
            (Unit::Char, None) => {
                let scalar = char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER);
                out.extend_from_slice(scalar.encode_utf8(&mut [0; 4]).as_bytes());
            }
        }
    }
}

/// Whether `byte` can only continue a UTF-8 sequence.
#[inline]
pub const fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

#[inline]
fn sequence(bytes: &[u8]) -> Option<(CodePoint, usize)> {
    let tail = |index: usize| {
        let byte = *bytes.get(index)?;
        is_continuation(byte).then_some(u32::from(byte & 0x3F))
    };
    let lead = u32::from(bytes[0]);
    let (code, length, least) = match lead {
        0xC2..=0xDF => return Some(((lead & 0x1F) << 6 | tail(1)?, 2)),
        0xE0..=0xEF => ((lead & 0x0F) << 12 | tail(1)? << 6 | tail(2)?, 3, 0x800),
        0xF0..=0xF4 => {
            let low = tail(1)? << 12 | tail(2)? << 6 | tail(3)?;
            ((lead & 0x07) << 18 | low, 4, 0x1_0000)
        }
        _ => return None,
    };
    (code >= least && char::from_u32(code).is_some()).then_some((code, length))
}
