//! Finds what POSIX.1-2017 leaves undefined and glibc accepts.
//!
//! This is a second reading of the standard, which shares nothing with the frontend. It need not
//! notice what glibc rejects.

/// What came just before, as far as it decides what may follow.
#[derive(Clone, Copy, PartialEq, Eq)]
enum After {
    /// The start of the pattern, of a group or of an alternative.
    Start,
    Atom,
    Repeat,
}

/// Whether a basic expression is defined throughout.
pub fn defines_basic(mut rest: &[u8]) -> bool {
    let mut after = After::Start;
    while !rest.is_empty() {
        let length;
        (after, length) = match (rest, after) {
            ([b'\\', b'(', b'^', ..] | [b'$', b'\\', b')', ..], _) => return false,
            ([b'\\', b')', ..], After::Start) => return false,
            ([b'\\', b'(', ..], _) => (After::Start, 2),
            ([b'\\', b'{', counts @ ..], _) => match interval(counts, br"\}") {
                Some(length) => (After::Repeat, 2 + length),
                None => return false,
            },
            ([b'\\', next, ..], _) if br".[\*^$)123456789".contains(next) => (After::Atom, 2),
            ([b'\\', ..], _) => return false,
            ([b'[', ..], _) => (After::Atom, bracket(rest)),
            _ => (After::Atom, 1),
        };
        rest = &rest[length..];
    }
    after != After::Start
}

/// Whether an extended expression is defined throughout.
pub fn defines_extended(mut rest: &[u8]) -> bool {
    let (mut after, mut depth) = (After::Start, 0_usize);
    while !rest.is_empty() {
        let length;
        (after, length) = match (rest, after) {
            ([b'|', ..], After::Start) => return false,
            ([b')', ..], After::Start) if depth > 0 => return false,
            ([b'*' | b'+' | b'?' | b'{', ..], After::Repeat) => return false,
            ([b'*' | b'+' | b'?', ..], _) => (After::Repeat, 1),
            ([b'{', counts @ ..], _) => match interval(counts, b"}") {
                Some(length) => (After::Repeat, 1 + length),
                None => return false,
            },
            ([b'|', ..], _) => (After::Start, 1),
            ([b'(', ..], _) => {
                depth += 1;
                (After::Start, 1)
            }
            ([b')', ..], _) => {
                depth = depth.saturating_sub(1);
                (After::Atom, 1)
            }
            ([b'\\', next, ..], _) if br"^.[$()|*+?{\".contains(next) => (After::Atom, 2),
            ([b'\\', ..], _) => return false,
            ([b'[', ..], _) => (After::Atom, bracket(rest)),
            _ => (After::Atom, 1),
        };
        rest = &rest[length..];
    }
    after != After::Start
}

/// The length of the counts at the start of `rest`, with the brace that closes them.
fn interval(rest: &[u8], close: &[u8]) -> Option<usize> {
    let is_count = |byte: &&u8| byte.is_ascii_digit() || **byte == b',';
    let length = rest.iter().take_while(is_count).count();
    let is_valid = rest.first()?.is_ascii_digit() && rest[length..].starts_with(close);
    is_valid.then_some(length + close.len())
}

/// The length of the bracket expression at the start of `source`; all of it, if that never ends.
pub fn bracket(source: &[u8]) -> usize {
    let first = if source.starts_with(b"[^") { 2 } else { 1 };
    let mut at = first;
    while let Some(rest @ [_, ..]) = source.get(at..) {
        at += match rest {
            [b']', ..] if at > first => return at + 1,
            [b'[', mark @ (b'.' | b':' | b'='), name @ ..] => {
                let end = name.windows(2).position(|pair| pair == [*mark, b']']);
                end.map_or(rest.len(), |length| length + 4)
            }
            _ => 1,
        };
    }
    source.len()
}
