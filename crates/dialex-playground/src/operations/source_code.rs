//! A pattern as it is written in a program.

use dialex::Flags;
use dialex_cases::Request;
use dialex_cases::literal::write_pattern;
use dialex_translate::literal::Host;
use serde_json::{Value, json};

/// The operation `quote`: the pattern as a string literal of each language.
pub fn literals(request: &Request) -> Value {
    let (pattern, flags) = (&request.pattern, request.flags.of_pattern());
    let literal = |&host: &Host| {
        (
            host.name(),
            write_pattern(host, request.dialect, pattern, flags),
        )
    };
    json!({"literals": Host::ALL.iter().map(literal).collect::<Value>()})
}

/// A Rust program that prints each match in standard input.
pub fn program(request: &Request) -> String {
    let (dialect, pattern) = (request.dialect, Host::Rust.write(&request.pattern));
    let flags = request.flags.of_pattern();
    let mut names: Vec<_> = flags.iter_names().map(|(name, _)| name).collect();
    if flags.contains(Flags::NEWLINE) {
        names.retain(|name| !matches!(*name, "LINESTOP" | "LINEANCHOR" | "NEWLINE"));
        names.push("NEWLINE");
    }
    // A match of bytes may split a character, which a `str` cannot hold.
    let reads_bytes = flags.contains(Flags::BYTES);
    let (build, text, shown) = match reads_bytes {
        true => (
            "build_bytes",
            "text.as_bytes()",
            "String::from_utf8_lossy(&groups[0])",
        ),
        false => ("build", "&text", "&groups[0]"),
    };
    let (imports, regex) = match &names[..] {
        [] => (
            "Regex",
            format!("Regex::new(Dialect::{dialect:?}, {pattern})"),
        ),
        _ => (
            "Flags, RegexBuilder",
            format!(
                "RegexBuilder::new(Dialect::{dialect:?}, {pattern})
        .flags(Flags::{})
        .{build}()",
                names.join(" | Flags::")
            ),
        ),
    };
    format!(
        r#"use dialex::{{Dialect, {imports}}};

fn main() -> Result<(), Box<dyn std::error::Error>> {{
    let re = {regex}?;
    let text = std::io::read_to_string(std::io::stdin())?;
    for groups in re.captures_iter({text}) {{
        let groups = groups?;
        println!("{{}}", {shown});
    }}
    Ok(())
}}
"#
    )
}
