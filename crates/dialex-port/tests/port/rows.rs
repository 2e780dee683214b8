//! Small sources, with what the real tools do on each line of them.

use std::path::Path;

use dialex::Flags;
use dialex_port::{Selection, lint_files, scan_file};
use serde_json::Value;

#[test]
fn every_row_holds() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/port/rows");
    for line in include_str!("rows/expected.jsonl").lines() {
        let row: Value = serde_json::from_str(line).unwrap();
        let file = folder.join(row["file"].as_str().unwrap());
        if let Some(warns) = row["warns"].as_bool() {
            let linted = &lint_files(&[Ok(file)], &Selection::default(), || {})[0];
            let mut diagnostics = linted.diagnostics.iter();
            assert_eq!(
                diagnostics.any(|diagnostic| row["line"] == diagnostic.start.0),
                warns,
                "{line}"
            );
            continue;
        }
        let flags = if row["flags"][0] == "icase" {
            Flags::ICASE
        } else {
            Flags::empty()
        };
        let pattern = row["pattern"].as_str().map(str::as_bytes);
        let mut patterns = scan_file(&file).patterns.into_iter();
        assert!(
            patterns.any(|found| row["line"] == found.line
                && (found.literal(), found.flags) == (pattern, flags)),
            "{line}"
        );
    }
}
