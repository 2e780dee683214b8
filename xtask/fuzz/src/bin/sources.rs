//! Any file is read for its patterns, linted and repaired without a panic.

#![no_main]

use std::path::Path;

use dialex_port::{Language, Selection, lint_source, scan_source};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    for language in [
        Language::EmacsLisp,
        Language::Tcl,
        Language::Racket,
        Language::CMake,
    ] {
        let findings = scan_source(Path::new("source"), language, data);
        assert!(
            findings
                .patterns
                .iter()
                .all(|found| (1..=data.len() + 1).contains(&found.line))
        );
        let selection = Selection {
            pedantic: true,
            ..Selection::default()
        };
        let _ = lint_source(Path::new("source"), language, data.into(), &selection).fix(&selection);
    }
});
