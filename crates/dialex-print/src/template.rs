//! What the templates of most dialects share.

use dialex_ir::Part;

/// A part of a template in the style of sed: `whole` is the match, `\1` to `\9` are groups, and
/// `specials` take a backslash.
pub fn backslash_part(part: &Part, whole: &str, specials: &[u8]) -> Option<Vec<u8>> {
    match part {
        Part::Text(text) => {
            let quoted = |&byte| {
                specials
                    .contains(&byte)
                    .then_some(b'\\')
                    .into_iter()
                    .chain([byte])
            };
            Some(text.iter().flat_map(quoted).collect())
        }
        Part::Group(0) => Some(whole.into()),
        Part::Group(group @ 1..=9) => Some(format!("\\{group}").into()),
        Part::Group(_) | Part::Before | Part::After | Part::Case(_) => None,
    }
}
