//! Sources that would take too much time, memory or stack.

use dialex_port::{Findings, Language, Text, scan_file, scan_source};

fn scanned(language: Language, source: &str) -> Findings {
    scan_source("source".as_ref(), language, source.as_bytes())
}

fn messages(findings: &Findings) -> Vec<&str> {
    findings
        .problems
        .iter()
        .map(|problem| &*problem.message)
        .collect()
}

/// `c0`, and `count` more constants, each of which is `value` with the one before for `@`.
fn constants(count: usize, value: &str) -> String {
    let next = |index| {
        let value = value.replace('@', &format!("c{index}"));
        format!("(defconst c{} {value})\n", index + 1)
    };
    (0..count)
        .map(next)
        .fold(r#"(defconst c0 "ab")"#.into(), |all, line| all + &line)
}

#[test]
fn constants_that_double_pass_a_limit() {
    for value in ["(concat @ @)", "(list 'seq @ @)"] {
        let source = constants(64, value) + "(rx (eval c64))";
        let findings = scanned(Language::EmacsLisp, &source);
        assert!(matches!(findings.patterns[0].text, Text::RunTime(_)));
        assert!(messages(&findings)[0].contains("limit on the size of constants"));
    }
}

#[test]
fn a_constant_does_not_nest_without_end() {
    let source = constants(20_000, "(list 'seq @)") + "(rx (eval c3)) (rx (eval c20000))";
    let findings = scanned(Language::EmacsLisp, &source);
    let patterns = findings.patterns.iter().map(|found| found.literal());
    assert_eq!(Vec::from_iter(patterns), [Some(&b"ab"[..]), None]);
}

#[test]
fn definitions_are_not_copied_without_end() {
    let define = |index| format!("(rx-define d{index} nonl)");
    let source = String::from_iter((0..2000).map(define)) + &"(rx-let () (rx d1))".repeat(2000);
    let findings = scanned(Language::EmacsLisp, &source);
    assert_eq!(findings.patterns[0].literal(), Some(&b"."[..]));
    assert!(messages(&findings)[0].contains("limit on the size of constants"));
}

#[test]
fn a_source_of_faults_is_given_up() {
    for (language, fault) in [
        (Language::Tcl, "if 1 {\"}\n"),
        (Language::EmacsLisp, "(a . )\n"),
    ] {
        let findings = scanned(language, &fault.repeat(100));
        assert_eq!(
            messages(&findings)[10..],
            ["too many faults; the rest is not read"]
        );
    }
}

#[test]
fn a_huge_name_is_not_repeated_for_each_pattern() {
    let definition = |name: String| {
        let source = format!("proc {name} {{}} {{regexp a $x}}");
        scanned(Language::Tcl, &source)
            .patterns
            .remove(0)
            .definition
    };
    assert_eq!(definition("n".repeat(200)), Some("n".repeat(200)));
    assert_eq!(definition("n".repeat(2000)), None);
}

#[test]
fn a_huge_file_passes_a_limit() {
    let file = tempfile::NamedTempFile::with_suffix(".el").unwrap();
    file.as_file().set_len(9 << 20).unwrap();
    let findings = scan_file(file.path());
    assert_eq!(
        messages(&findings),
        ["the limit on file size (8 MB) was passed"]
    );
}
