//! The case format's operations, and those that only the page needs. docs/playground.md lists them.

mod bounds;
mod catalogue;
mod inspect;
mod matches;
mod source_code;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use dialex::RegexBuilder;
use dialex_cases::{
    Answer, Dialex, Failure, FailureKind, Fields, Flags, FormatError, Lines, Object, Request,
};
use serde_json::Value;

/// Answers each line of `requests` with a line. It stops early once `cancel` is set.
pub fn answer_batch(requests: &[u8], cancel: &Arc<AtomicBool>) -> String {
    let mut dialex = Dialex::default().cancel_on(Arc::clone(cancel));
    let mut answers = String::new();
    for line in Lines::new(requests) {
        let is_unreadable = line.is_err();
        let object = line
            .map_err(refusal)
            .and_then(|line| line.object.map_err(refusal));
        let id = object.iter().filter_map(|object| object.get("id"));
        let mut reply: Object = id.map(|id| ("id".into(), id.clone())).collect();
        let is_full = answers.len() > bounds::ANSWER_BYTES;
        let answer = match object {
            Ok(_) if is_full => Err(bounds::too_large()),
            Ok(object) => answer(&object, &mut dialex, cancel),
            Err(failure) => Err(failure),
        };
        reply.extend(answer.unwrap_or_else(|failure| Answer::Error(failure).to_json()));
        answers += &format!("{}\n", Value::Object(reply));
        if is_unreadable || cancel.load(Ordering::Relaxed) {
            break;
        }
    }
    answers
}

fn answer(object: &Object, dialex: &mut Dialex, cancel: &AtomicBool) -> Result<Object, Failure> {
    if object.contains_key("file") {
        return Err(refusal("the playground reads no `file`; give a `text`"));
    }
    let answer = match object.get("op").and_then(Value::as_str) {
        Some("dialects") => catalogue::answer(),
        Some("highlight") => matches::highlight(&subject(object).map_err(refusal)?, cancel)?,
        Some("compare") => matches::compare(&subject(object).map_err(refusal)?, cancel),
        Some("inspect") => inspect::answer(&subject(object).map_err(refusal)?),
        Some("quote") => source_code::literals(&subject(object).map_err(refusal)?),
        _ => {
            let request = Request::from_json(object).map_err(refusal)?;
            bounds::check_answer_size(&request, dialex, cancel)?;
            return Ok(dialex.serve(&request).to_json());
        }
    };
    match answer {
        Value::Object(keys) => Ok(keys),
        _ => unreachable!("each operation answers with an object"),
    }
}

fn refusal(cause: impl std::fmt::Display) -> Failure {
    Failure::new(FailureKind::Request, cause)
}

/// The keys that the page's own operations read: a pattern, and perhaps a text.
fn subject(object: &Object) -> Result<Request, FormatError> {
    let fields = Fields(object);
    let mut request = Request::find(
        fields.required("dialect", Fields::parsed)?,
        fields.required("pattern", Fields::bytes)?,
        fields.bytes("text")?.unwrap_or_default(),
    );
    request.flags = Flags::named(fields.get::<Vec<&str>>("flags")?.unwrap_or_default())?;
    Ok(request)
}

fn builder(request: &Request) -> RegexBuilder {
    let mut builder = RegexBuilder::new(request.dialect, &request.pattern);
    builder.flags(request.flags.of_pattern());
    builder
}
