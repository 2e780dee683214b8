//! One installed PCRE2 as the judge of both `pcre` and `pcre@10.46`.
//!
//! It judges its own version on every case, and the other on the cases that both read alike.

use dialex::internal::frontend;
use dialex_ir::{CharSet, ErrorKind, Node, Template};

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

/// Whether `pcre` has no note on `request`, and both versions read it the same way.
fn reads_alike(request: &Request) -> bool {
    let flags = request.flags.of_pattern();
    let notes = frontend(Dialect::Pcre).version_notes(&request.pattern, flags);
    notes.is_empty() && reading(request, Dialect::Pcre) == reading(request, Dialect::Pcre10_46)
}

/// The template as `dialect` reads it, and what each class takes of a text beyond ASCII, where
/// versions of Unicode differ. An error keeps its kind, as what dialex lacks may well be valid.
fn reading(
    request: &Request,
    dialect: Dialect,
) -> Result<(Option<Template>, Vec<CharSet>), ErrorKind> {
    let in_dialect = request.changed(|changed| changed.dialect = dialect);
    let pattern = in_dialect.parse().map_err(|error| error.kind())?;
    let template = frontend(dialect)
        .parse_template(&request.with, &pattern)
        .ok();
    if request.text.is_ascii() {
        return Ok((template, Vec::new()));
    }
    let in_text: CharSet = pattern.semantics().unit.chars(&request.text).collect();
    let sets = pattern.root().descendants().filter_map(Node::as_set);
    Ok((
        template,
        sets.map(|set| set.intersection(&in_text)).collect(),
    ))
}
