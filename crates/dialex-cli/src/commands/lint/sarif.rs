//! Warnings in SARIF 2.1.0, the format that code-scanning services read.

use std::path::Path;

use dialex_inspect::{Rule, Warning};
use dialex_port::Diagnostic;
use serde_json::{Value, json};

/// One result, at its `place` in a file unless its pattern was given on the command line.
pub fn result(warning: &Warning, level: &str, place: Option<(&Path, &Diagnostic)>) -> Value {
    let location = |(file, diagnostic): (&Path, &Diagnostic)| {
        let (start, end) = (diagnostic.start, diagnostic.end);
        json!({"physicalLocation": {
            "artifactLocation": {"uri": uri(file)},
            "region": {"startLine": start.0, "startColumn": start.1, "endLine": end.0, "endColumn": end.1},
        }})
    };
    json!({
        "ruleId": warning.rule.name(),
        "ruleIndex": Rule::ALL.iter().position(|&rule| rule == warning.rule),
        "level": level,
        "message": {"text": format!("{}; {}", warning.message, warning.help)},
        "locations": Vec::from_iter(place.map(location)),
    })
}

pub fn log(results: &[Value]) -> Value {
    let rule =
        |rule: &Rule| json!({"id": rule.name(), "shortDescription": {"text": rule.summary()}});
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": {"driver": {
                "name": "dialex",
                "version": env!("CARGO_PKG_VERSION"),
                "rules": Vec::from_iter(Rule::ALL.iter().map(rule)),
            }},
            "columnKind": "unicodeCodePoints",
            "results": results,
        }],
    })
}

fn uri(file: &Path) -> String {
    let file = file.strip_prefix(".").unwrap_or(file);
    let encode = |&byte: &u8| match char::from(byte) {
        separator if std::path::is_separator(separator) => "/".into(),
        plain if plain.is_ascii_alphanumeric() || "-._~".contains(plain) => plain.to_string(),
        _ => format!("%{byte:02X}"),
    };
    let scheme = if file.is_absolute() { "file://" } else { "" };
    scheme.to_owned() + &String::from_iter(file.as_os_str().as_encoded_bytes().iter().map(encode))
}
