//! Reports as JUnit XML: a suite for each file or dialect.

use std::fmt;
use std::io::{self, Write};

use dialex_conformance::check::{Report, Status};

use crate::report::printable;

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Failure,
    Error,
    Skipped,
}

struct TestCase {
    name: String,
    outcome: Option<(Mark, String)>,
}

/// A recorded case is a test case. Generated ones are too many, so those that agree make one.
fn test_cases(report: &Report) -> Vec<TestCase> {
    let tally = &report.tally;
    let mut all = Vec::new();
    let mut add = |name: String, outcome| all.push(TestCase { name, outcome });
    report
        .passed
        .iter()
        .for_each(|name| add(name.clone(), None));
    if tally.agreed > report.passed.len() {
        add(format!("{} generated cases", tally.agreed), None);
    }
    for disagreement in &report.disagreements {
        let name = disagreement
            .name
            .clone()
            .unwrap_or_else(|| disagreement.case.request.to_string());
        add(name, Some((Mark::Failure, disagreement.to_string())));
    }
    if let count @ 1.. = report.unlisted() {
        let text = "they disagree, and were not shrunk".into();
        add(format!("{count} more cases"), Some((Mark::Failure, text)));
    }
    for fault in &report.stale_ledger {
        add("ledger".into(), Some((Mark::Failure, fault.clone())));
    }
    let mark = if report.status() == Status::Trouble {
        Mark::Error
    } else {
        Mark::Skipped
    };
    for unanswered in &report.unanswered {
        add(
            unanswered.request.to_string(),
            Some((mark, unanswered.trouble.to_string())),
        );
    }
    for (reason, count) in tally.ledger.iter().chain(&tally.skipped) {
        add(
            format!("{count} cases: {reason}"),
            Some((Mark::Skipped, reason.clone())),
        );
    }
    all
}

pub fn write(out: &mut impl Write, reports: &[Report]) -> io::Result<()> {
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<testsuites name="dialex conform">"#)?;
    reports
        .iter()
        .try_for_each(|report| write_suite(out, report))?;
    writeln!(out, "</testsuites>")
}

fn write_suite(out: &mut impl Write, report: &Report) -> io::Result<()> {
    let (suite, cases) = (Escaped(&report.name), test_cases(report));
    let marks = || {
        cases
            .iter()
            .flat_map(|case| &case.outcome)
            .map(|outcome| outcome.0)
    };
    let [failures, errors, skipped] = [Mark::Failure, Mark::Error, Mark::Skipped]
        .map(|mark| marks().filter(|&other| other == mark).count());
    writeln!(
        out,
        r#"  <testsuite name="{suite}" tests="{}" failures="{failures}" errors="{errors}" skipped="{skipped}">"#,
        cases.len()
    )?;
    if !report.tools.is_empty() {
        writeln!(out, "    <properties>")?;
        for tool in report.tools.iter().map(|tool| Escaped(tool)) {
            writeln!(out, r#"      <property name="tool" value="{tool}"/>"#)?;
        }
        writeln!(out, "    </properties>")?;
    }
    for TestCase { name, outcome } in &cases {
        write!(
            out,
            r#"    <testcase classname="{suite}" name="{}""#,
            Escaped(name)
        )?;
        let Some((mark, text)) = outcome else {
            writeln!(out, "/>")?;
            continue;
        };
        let tag = match mark {
            Mark::Failure => "failure",
            Mark::Error => "error",
            Mark::Skipped => "skipped",
        };
        let message = Escaped(text.lines().last().unwrap_or_default().trim());
        writeln!(
            out,
            r#"><{tag} message="{message}">{}</{tag}></testcase>"#,
            Escaped(text)
        )?;
    }
    writeln!(out, "  </testsuite>")
}

/// Text for an element or an attribute. XML has no way to hold most control characters, U+FFFE or
/// U+FFFF, so they are spelled out.
struct Escaped<'a>(&'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<_> = self.0.split('\n').map(printable).collect();
        lines
            .join("\n")
            .chars()
            .try_for_each(|letter| match letter {
                '&' => f.write_str("&amp;"),
                '<' => f.write_str("&lt;"),
                '>' => f.write_str("&gt;"),
                '"' => f.write_str("&quot;"),
                '\u{FFFE}' | '\u{FFFF}' => write!(f, "{}", letter.escape_unicode()),
                _ => write!(f, "{letter}"),
            })
    }
}
