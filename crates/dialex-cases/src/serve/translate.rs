//! The operation `translate`.

use dialex::translate::{Assume, Reason, Source, translate};
use serde_json::{Value, json};

use super::pattern_flags;
use crate::{Answer, Assumption, Failure, FailureKind, Flags, Object, Request, put_bytes};

pub(super) fn answer(request: &Request) -> Result<Answer, Failure> {
    let no_target = || Failure::new(FailureKind::Request, "`to` is missing");
    let to = request.to.ok_or_else(no_target)?;
    if !request.syntax.is_empty() {
        let message = "a translation knows only the standard syntax table";
        return Err(Failure::new(FailureKind::Unsupported, message));
    }
    let assume = request.assume.iter().map(|assumption| match assumption {
        Assumption::Ascii => Assume::ASCII,
        Assumption::OneLine => Assume::ONE_LINE,
    });
    let source = Source::new(request.dialect, &request.pattern).flags(pattern_flags(request)?);
    let translation = translate(source, to, assume.collect())?;

    let mut keys = Object::new();
    keys.insert("verdict".into(), translation.verdict().name().into());
    if let Some(pattern) = translation.pattern_bytes() {
        put_bytes(&mut keys, "pattern", pattern);
        keys.insert(
            "flags".into(),
            Flags::from(translation.flags()).names().into(),
        );
        keys.insert("group_map".into(), translation.group_map().into());
    }
    if !translation.reasons().is_empty() {
        keys.insert(
            "reasons".into(),
            translation.reasons().iter().map(reason).collect(),
        );
    }
    if let Some(witness) = translation.witness() {
        put_bytes(&mut keys, "witness", witness.text());
    }
    Ok(Answer::Translation(keys))
}

fn reason(reason: &Reason) -> Value {
    let mut keys = json!({"message": reason.message()});
    if let Some(span) = reason.span() {
        keys["span"] = json!([span.start, span.end]);
    }
    keys
}
