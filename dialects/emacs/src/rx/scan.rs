//! The quick look that `rx` takes at a string regexp, without parsing it.

/// Whether Emacs sees that `regexp`, given with one byte for each character, needs no group before
/// a postfix operator.
pub(super) fn is_atom(regexp: &[u8]) -> bool {
    match regexp {
        [only] => !br"*+?[\^$".contains(only),
        [b'\\', _] | [b'\\', b's' | b'S' | b'c' | b'C' | b'_', _] => true,
        [b'[', members @ .., b']'] => stays_in_brackets(members),
        [b'\\', b'(', body @ .., b'\\', b')'] => stays_in_group(body),
        _ => false,
    }
}

fn stays_in_brackets(members: &[u8]) -> bool {
    let members = members.strip_prefix(b"^").unwrap_or(members);
    let members = members.strip_prefix(b"]").unwrap_or(members);
    let ends_with_class = |before: &[u8]| {
        let name = before.strip_suffix(b":").unwrap_or_default();
        let letters = name
            .iter()
            .rev()
            .take_while(|letter| letter.is_ascii_lowercase());
        name[..name.len() - letters.count()].ends_with(b"[:")
    };
    let mut before_each_closer = members.rsplit(|&byte| byte == b']').skip(1);
    before_each_closer.all(ends_with_class)
}

fn stays_in_group(mut body: &[u8]) -> bool {
    loop {
        body = match body {
            [] => return true,
            [b'\\'] | [b'\\', b')', ..] => return false,
            [b'\\', _, rest @ ..] | [_, rest @ ..] => rest,
        };
    }
}
