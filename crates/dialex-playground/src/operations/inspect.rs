//! The operation `inspect`: all that can be said of a pattern without a text.

use dialex_cases::{Failure, Request};
use dialex_inspect::{Part, Subject, Warning};
use serde_json::{Value, json};

use super::{builder, source_code};

/// A longer pattern gets no outline or diagram, which nobody could read and a browser draws slowly.
const LONGEST_EXPLAINED: usize = 5000;

pub fn answer(request: &Request) -> Value {
    let regex = match builder(request).build_bytes() {
        Ok(regex) => regex,
        Err(error) => {
            let mut failure = json!(Failure::from(error.clone()));
            failure["help"] = error.help().into();
            return json!({"error": failure});
        }
    };
    let subject = Subject::new(&regex);
    let mut answer = json!({
        "warnings": subject.bugs().iter().map(warning).collect::<Value>(),
        "version_notes": version_notes(request),
        "selection": subject.selection_rule(),
        "time": subject.running_time(),
        "rust": source_code::program(request),
    });
    if request.pattern.len() <= LONGEST_EXPLAINED {
        answer["outline"] = outline(&subject.outline());
        answer["diagram"] = without_stylesheet(&subject.diagram()).into();
    }
    answer
}

fn warning(warning: &Warning) -> Value {
    json!({
        "rule": warning.rule.name(),
        "span": [warning.span.start, warning.span.end],
        "message": warning.message,
        "help": warning.help,
    })
}

/// The parts that a newer version of the dialect's tool reads otherwise.
fn version_notes(request: &Request) -> Value {
    let frontend = dialex::internal::frontend(request.dialect);
    let notes = frontend.version_notes(&request.pattern, request.flags.of_pattern());
    let notable = notes.into_iter().filter(|note| note.is_general());
    notable
        .map(|note| {
            json!({
                "span": [note.span.start, note.span.end],
                "message": note.message,
                "help": note.help,
            })
        })
        .collect()
}

fn outline(part: &Part) -> Value {
    let mut keys =
        json!({"words": part.words, "span": part.span.map(|span| [span.start, span.end])});
    keys["children"] = part.children.iter().map(outline).collect();
    keys
}

/// The page styles the diagram itself, for light and dark, and allows no inline styles.
fn without_stylesheet(svg: &str) -> String {
    match (svg.split_once("<style"), svg.rsplit_once("</style>")) {
        (Some((before, _)), Some((_, after))) => [before, after].concat(),
        _ => svg.into(),
    }
}
