//! From a string to the regexp that matches it alone, and back.

/// The characters that `regexp-quote` puts a backslash before.
const SPECIAL: &[u8] = br"[*.\?+^$";

/// `regexp-quote`, of bytes or of Emacs's characters.
pub fn quote<T: Copy + From<u8> + Into<u32>>(text: &[T]) -> impl Iterator<Item = T> {
    text.iter().flat_map(|&item| {
        let is_special = u8::try_from(item.into()).is_ok_and(|byte| SPECIAL.contains(&byte));
        is_special.then(|| b'\\'.into()).into_iter().chain([item])
    })
}

/// The string that [`quote`] makes `regexp` of, if there is one.
pub fn unquote(regexp: &[u8]) -> Option<Vec<u8>> {
    let (mut string, mut bytes) = (Vec::new(), regexp.iter().copied());
    while let Some(byte) = bytes.next() {
        string.push(match byte {
            b'\\' => bytes.next().filter(|next| SPECIAL.contains(next))?,
            _ if SPECIAL.contains(&byte) => return None,
            _ => byte,
        });
    }
    Some(string)
}
