//! What can be told of a pattern's groups without a search.

use std::iter::FusedIterator;

use dialex_ir::{Kind, Node, Pattern, Polarity};

/// See [`RegexOver::capture_names`](crate::RegexOver::capture_names).
#[derive(Clone, Debug)]
pub struct CaptureNames<'r>(std::vec::IntoIter<Option<&'r str>>);

impl<'r> CaptureNames<'r> {
    pub(crate) fn new(pattern: &'r Pattern) -> Self {
        let mut names = vec![None; pattern.group_count() + 1];
        for (name, group) in pattern.names() {
            if let Some(slot) = names.get_mut(*group) {
                slot.get_or_insert(&**name);
            }
        }
        Self(names.into_iter())
    }
}

impl<'r> Iterator for CaptureNames<'r> {
    type Item = Option<&'r str>;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl ExactSizeIterator for CaptureNames<'_> {}

impl FusedIterator for CaptureNames<'_> {}

/// How many groups, without group 0, take part in every match, if that is always the same number.
pub(crate) fn static_count(pattern: &Pattern) -> Option<usize> {
    // Emacs and PCRE let two groups have one number, and counting would take them for two.
    let mut is_seen = vec![false; pattern.group_count() + 1];
    for node in pattern.root().descendants() {
        if let Kind::Capture(capture) = node.kind()
            && std::mem::replace(&mut is_seen[capture.group], true)
        {
            return None;
        }
    }
    count(pattern.root())
}

fn count(node: &Node) -> Option<usize> {
    if !node.has_captures() {
        return Some(0);
    }
    let mut counts = node.children().map(count);
    match node.kind() {
        Kind::Capture(capture) => Some(1 + count(&capture.body)?),
        Kind::Alternation(_) => {
            let first = counts.next()?;
            first.filter(|_| counts.all(|other| other == first))
        }
        Kind::Repeat(repeat) if repeat.count.max == Some(0) => Some(0),
        Kind::Repeat(repeat) if repeat.count.min == 0 => {
            count(&repeat.body).filter(|&set| set == 0)
        }
        Kind::Look(look) if look.polarity == Polarity::Negative => None,
        Kind::Conditional(_) => None,
        _ => counts.sum(),
    }
}
