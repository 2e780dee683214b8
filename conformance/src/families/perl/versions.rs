//! One installed PCRE2 as the judge of both `pcre` and `pcre@10.46`.
//!
//! It judges its own version on every case, and the other on the cases that both read alike.

use dialex::internal::frontend;
use dialex_ir::{CharSet, Node};

use super::PCRE2;
use crate::engine::dispatch;
use crate::{Dialect, Engine, Reply, Request, Script, Trouble};

pub(super) fn answer_all(library: &mut Script, requests: &[Request]) -> Vec<Reply> {
    let installed = match PCRE2.find() {
        Ok(found) if found.release.version.is_at_least(&[10, 45]) => Some(Dialect::Pcre10_46),
        Ok(found) if found.release.version.is_at_least(&[10, 43]) => None,
        Ok(_) => Some(Dialect::Pcre),
        Err(trouble) => return vec![Err(trouble); requests.len()],
    };
    let can_judge = |request: &Request| Some(request.dialect) == installed || reads_alike(request);
    dispatch(requests, can_judge, |can_judge, batch| {
        if can_judge {
            return library.answer_all(batch);
        }
        let reason = "the installed PCRE2 is of a version that reads this otherwise";
        vec![Err(Trouble::skipped(reason)); batch.len()]
    })
}

/// Whether `pcre` has no note on `request`, and both versions accept it or both refuse it.
fn reads_alike(request: &Request) -> bool {
    // What dialex lacks in one version, it cannot tell to be valid there.
    let reading = |dialect| {
        let request = request.changed(|changed| changed.dialect = dialect);
        let template = |pattern| {
            frontend(dialect)
                .parse_template(&request.with, &pattern)
                .ok()
        };
        request.parse().map(template).map_err(|error| error.kind())
    };
    let flags = request.flags.of_pattern();
    frontend(Dialect::Pcre)
        .version_notes(&request.pattern, flags)
        .is_empty()
        && reading(Dialect::Pcre) == reading(Dialect::Pcre10_46)
        && !meets_newer_unicode(request)
}

/// Whether a class of the pattern takes a character of the text in one version's Unicode alone.
fn meets_newer_unicode(request: &Request) -> bool {
    if request.text.is_ascii() {
        return false;
    }
    let members = |dialect| {
        let pattern = request
            .changed(|changed| changed.dialect = dialect)
            .parse()
            .ok()?;
        let in_text: CharSet = pattern.semantics().unit.chars(&request.text).collect();
        let sets = pattern.root().descendants().filter_map(Node::as_set);
        Some(Vec::from_iter(sets.map(|set| set.intersection(&in_text))))
    };
    members(Dialect::Pcre) != members(Dialect::Pcre10_46)
}
