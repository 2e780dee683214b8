//! The operation `translate`.

use dialex::translate::{self, Assume, Condition, Reason, Source, Verdict, translate_with_style};
use serde_json::{Value, json};

use super::pattern_flags;
use crate::{Answer, Assumption, Failure, FailureKind, Flags, Object, Request, Style, put_bytes};

const ASSUMPTIONS: [(Assumption, Assume); 2] = [
    (Assumption::Ascii, Assume::ASCII),
    (Assumption::OneLine, Assume::ONE_LINE),
];

pub(super) fn answer(request: &Request) -> Result<Answer, Failure> {
    let no_target = || Failure::new(FailureKind::Request, "`to` is missing");
    let to = request.to.ok_or_else(no_target)?;
    if !request.syntax.is_empty() {
        let message = "a translation knows only the standard syntax table";
        return Err(Failure::new(FailureKind::Unsupported, message));
    }
    let assumed = ASSUMPTIONS
        .iter()
        .filter(|(name, _)| request.assume.contains(name));
    let assume: Assume = assumed.map(|(_, assume)| *assume).collect();
    let style = match request.style {
        Style::Exact => translate::Style::Exact,
        Style::Idiomatic => translate::Style::Idiomatic,
    };
    let source = Source::new(request.dialect, &request.pattern).flags(pattern_flags(request)?);
    let translation = translate_with_style(source, to, assume, style)?;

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
    if request.style == Style::Idiomatic
        && translation.verdict() != Verdict::Exact
        && let Some(enough) = translation.exact_assuming()
    {
        keys.insert("exact_assuming".into(), names(enough));
    }
    if translation.assumptions() != assume {
        keys.insert("assuming".into(), names(translation.assumptions()));
    }
    if let Some(versions) = translation.version_note() {
        keys.insert("versions".into(), versions.into());
    }
    if !translation.conditions().is_empty() {
        let conditions = translation.conditions().iter().map(condition);
        keys.insert("conditions".into(), conditions.collect());
    }
    Ok(Answer::Translation(keys))
}

fn names(assumed: Assume) -> Value {
    let held = ASSUMPTIONS
        .iter()
        .filter(|(_, assume)| assumed.contains(*assume));
    held.map(|(name, _)| json!(name)).collect()
}

fn condition(condition: &Condition) -> Value {
    let mut keys = Object::new();
    put_bytes(&mut keys, "pattern", condition.pattern_bytes());
    keys.insert(
        "flags".into(),
        Flags::from(condition.flags()).names().into(),
    );
    keys.insert("matches".into(), condition.must_match().into());
    keys.into()
}

fn reason(reason: &Reason) -> Value {
    let mut keys = json!({"message": reason.message()});
    if let Some(span) = reason.span() {
        keys["span"] = json!([span.start, span.end]);
    }
    keys
}
