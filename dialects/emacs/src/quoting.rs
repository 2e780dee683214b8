//! From a string to the regexp that matches it alone, and back.

/// Whether `regexp-quote` puts a backslash before `character`.
pub(crate) fn is_special(character: impl Into<u32>) -> bool {
    u8::try_from(character.into()).is_ok_and(|byte| br"[*.\?+^$".contains(&byte))
}

/// `regexp-quote`, of bytes or of Emacs's characters.
pub fn quote<T: Copy + From<u8> + Into<u32>>(text: &[T]) -> impl Iterator<Item = T> {
    text.iter().flat_map(|&item| {
        let backslash = is_special(item).then(|| b'\\'.into());
        backslash.into_iter().chain([item])
    })
}

/// The string that [`quote`] makes `regexp` of, if there is one.
pub fn unquote(regexp: &[u8]) -> Option<Vec<u8>> {
    let (mut string, mut bytes) = (Vec::new(), regexp.iter().copied());
    while let Some(byte) = bytes.next() {
        string.push(match byte {
            b'\\' => bytes.next().filter(|&next| is_special(next))?,
            _ if is_special(byte) => return None,
            _ => byte,
        });
    }
    Some(string)
}
