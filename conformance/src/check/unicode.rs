//! Tells when a tool disagrees only because it follows another version of Unicode.

use std::collections::BTreeSet;

use dialex_ir::{Assertion, Kind, Node, Unit};

use crate::{Engine, Op, Request, families};

/// Whether the tool is not the version that dialex's tables came from, and classes a rare character
/// of the text otherwise: the two disagree on that character alone, with one class or boundary of
/// the pattern. Latin-1 and the grammar's alphabet are not rare, so a wrong class still shows.
pub(super) fn explains(
    request: &Request,
    subject: &mut dyn Engine,
    tools: &mut dyn Engine,
) -> bool {
    let family = families::of(request.dialect);
    let is_another_version =
        family
            .origin_of_tables(request.dialect)
            .is_some_and(|(tool, numbers)| {
                tool.find()
                    .is_ok_and(|found| !found.release.version.starts_with(numbers))
            });
    let alphabet = family.grammar(request.dialect).alphabet;
    is_another_version
        && probes(request, alphabet).iter().any(|probe| {
            matches!((subject.answer(probe), tools.answer(probe)), (Ok(ours), Ok(theirs))
                if theirs.failure_kind().is_none()
                    && ours.failure_kind().is_none()
                    && !theirs.agrees_with(&ours, &probe.text))
        })
}

/// A search for each class and boundary of the pattern, in each rare character of the text.
fn probes(request: &Request, alphabet: &str) -> Vec<Request> {
    let (Ok(pattern), Unit::Char) = (request.parse(), request.unit()) else {
        return Vec::new();
    };
    let uses_tables = |node: &&Node| {
        matches!(
            node.kind(),
            Kind::Class(_) | Kind::Assertion(Assertion::Boundary(_))
        )
    };
    let leaves = pattern.root().descendants().filter(uses_tables);
    let sources = BTreeSet::from_iter(leaves.map(|leaf| &request.pattern[leaf.span().range()]));
    let is_rare = |letter: &char| *letter > '\u{FF}' && !alphabet.contains(*letter);
    let letters = request
        .text
        .utf8_chunks()
        .flat_map(|chunk| chunk.valid().chars());
    let letters = BTreeSet::from_iter(letters.filter(is_rare));
    let probe = |source: &[u8], letter: char| {
        request.changed(|probe| {
            (probe.op, probe.start) = (Op::Find, None);
            (probe.pattern, probe.text) = (source.into(), letter.to_string().into());
        })
    };
    let with_each = |&letter| sources.iter().map(move |source| probe(source, letter));
    letters.iter().flat_map(with_each).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Dialect;

    #[test]
    fn only_classes_and_rare_characters_are_probed() {
        let request = Request::find(Dialect::GnuEre, r"a[[:print:]]+\b", "aé中🛜🛜");
        let probes = probes(&request, "中");
        let pairs = probes
            .iter()
            .map(|probe| [&probe.pattern[..], &probe.text].concat());
        assert!(pairs.eq(["[[:print:]]🛜", r"\b🛜"].map(Vec::from)));
    }
}
