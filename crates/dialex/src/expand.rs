//! Turns a template and a match into the replacement.

use dialex_core::GroupSpan;
use dialex_ir::{CaseChange, Part, Template};

use crate::engine::Engine;

/// Appends what `template` stands for, given the `groups` of a match in `text`.
pub(crate) fn expand(
    engine: &Engine,
    template: &Template,
    text: &[u8],
    groups: &[GroupSpan],
    out: &mut Vec<u8>,
) {
    let (mut lasting, mut once) = (CaseChange::End, None);
    for part in template.parts() {
        let piece = match part {
            Part::Text(literal) => literal,
            Part::Group(group) => groups
                .get(*group)
                .copied()
                .flatten()
                .map_or(&[][..], |span| &text[span.0..span.1]),
            Part::Before => groups[0].map_or(&[][..], |(start, _)| &text[..start]),
            Part::After => groups[0].map_or(&[][..], |(_, end)| &text[end..]),
            Part::Case(change @ (CaseChange::UpperNext | CaseChange::LowerNext)) => {
                once = Some(*change);
                continue;
            }
            Part::Case(change) => {
                (lasting, once) = (*change, None);
                continue;
            }
        };
        if lasting == CaseChange::End && once.is_none() {
            out.extend_from_slice(piece);
            continue;
        }
        let (frontend, unit) = (engine.frontend(), engine.unit());
        for code in unit.chars(piece) {
            let code = match once.take().unwrap_or(lasting) {
                CaseChange::Upper | CaseChange::UpperNext => frontend.to_upper(code, unit),
                CaseChange::Lower | CaseChange::LowerNext => frontend.to_lower(code, unit),
                CaseChange::End => code,
            };
            unit.encode(code, out);
        }
    }
}

/// Makes the replacement in `out[from..]` follow the case of the `replaced` text, if the dialect does.
pub(crate) fn adapt_case(engine: &Engine, replaced: &[u8], out: &mut Vec<u8>, from: usize) {
    let options = engine.options();
    if options.fixed_case {
        return;
    }
    let tables = options.tables.as_deref().map(|tables| tables as _);
    if let Some(adapted) =
        engine
            .frontend()
            .adapt_case(replaced, &out[from..], engine.unit(), tables)
    {
        out.truncate(from);
        out.extend(adapted);
    }
}
