use std::fs;
use std::io::Write;

use dialex_port::{Language, find_patterns, scan_source};
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::{listing, sources};

#[test]
fn every_encoding_gives_the_same_patterns() {
    for (name, language) in [
        ("sample.el", Language::EmacsLisp),
        ("sample.tcl", Language::Tcl),
        ("sample.rkt", Language::Racket),
        ("CMakeLists.txt", Language::CMake),
    ] {
        let scanned = |bytes: &[u8]| listing(&scan_source(name.as_ref(), language, bytes));
        let clean = fs::read_to_string(sources().join(name)).unwrap();
        let marked = format!("\u{FEFF}{clean}");
        let variants: [Vec<u8>; 8] = [
            marked.clone().into(),
            clean.replace('\n', "\r\n").into(),
            clean.replace('\n', "\r").into(),
            clean.trim_end().into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            clean.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            clean
                .chars()
                .map(|character| u8::try_from(character).unwrap())
                .collect(),
        ];
        for (index, variant) in variants.iter().enumerate() {
            assert_eq!(
                scanned(variant),
                scanned(clean.as_bytes()),
                "{name}, variant {index}"
            );
        }
    }
}

#[test]
fn an_encoding_that_cannot_be_read_is_named() {
    let scanned = |bytes: &[u8]| listing(&scan_source("a.el".as_ref(), Language::EmacsLisp, bytes));
    assert!(scanned(b"\xFF\xFE\0\0a\0\0\0").contains("UTF-32"));
    assert!(scanned(b"\xFF\xFEa\0\n\0b").contains("Some(2): its UTF-16 ends in half a character"));
    let mixed = scanned(b"(looking-at \"\xC3\xA9\") (looking-at \"\xE9\")");
    assert!(
        mixed.contains("\"é\"") && mixed.contains("not valid UTF-8"),
        "{mixed}"
    );
    let declared = scanned(b";; -*- coding: euc-jp -*-\n(looking-at \"\xA4\xA2\")");
    assert!(declared.contains("not valid UTF-8"), "{declared}");
}

#[test]
fn a_bad_file_does_not_end_the_walk() {
    let folder = tempfile::tempdir().unwrap();
    let write =
        |name: &str, contents: &[u8]| fs::write(folder.path().join(name), contents).unwrap();
    let mut packed = GzEncoder::new(Vec::new(), Compression::fast());
    packed.write_all(b"(looking-at \"packed\")").unwrap();
    let packed = packed.finish().unwrap();
    write("a.el.gz", &packed[..packed.len() / 2]);
    write("b.el.gz", &packed);
    write("notes.txt", b"regexp ignored $x");
    write("script", b"#!/usr/bin/tclsh\nregexp named $x");

    let paths = ["", "script", "notes.txt", "missing.el"].map(|name| folder.path().join(name));
    let findings = find_patterns(&paths);
    let patterns = findings.patterns.iter().filter_map(|found| found.literal());
    assert_eq!(Vec::from_iter(patterns), [&b"packed"[..], b"named"]);
    let blamed = findings
        .problems
        .iter()
        .filter_map(|found| found.file.file_name());
    assert_eq!(
        Vec::from_iter(blamed),
        ["a.el.gz", "notes.txt", "missing.el"]
    );
}
