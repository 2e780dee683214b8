use std::process::Command;

use dialex::Dialect;
use dialex::translate::{Assume, Style};
use dialex_port::{Language, Module, assess, scan_source};

fn module(file: &str, language: Language, source: &str) -> String {
    let patterns = scan_source(file.as_ref(), language, source.as_bytes()).patterns;
    let outcomes = assess(
        &patterns,
        Dialect::Rust,
        Assume::empty(),
        Style::Exact,
        |_| {},
    );
    Module::new(&patterns, &outcomes, Assume::empty(), Style::Exact).to_string()
}

#[test]
fn each_pattern_gets_the_engine_that_it_needs() {
    let source = r#"
(defconst 2nd-re "^\\(a+\\)$")
(defun f (x)
  (let ((case-fold-search nil))
    (looking-at "\\(?2:a\\)b")
    (looking-at (concat x "*/")))
  (looking-at "\\(.\\)\\1")
  (looking-at "\\("))
(defconst f-2-re "x")
(defun f-2 () (looking-at "y") (looking-at "x") (looking-at "\\_<\\w+"))
(define-derived-mode f-mode nil "" (modify-syntax-entry ?_ "w"))"#;
    insta::assert_snapshot!(module("a.el", Language::EmacsLisp, source));
}

#[test]
fn rustfmt_leaves_a_module_as_it_is() {
    let definition = |length: usize| {
        let (name, word) = (
            "n".repeat(length / 2),
            "ab界|".chars().cycle().take(length).collect::<String>(),
        );
        let bytes = "a".repeat(length);
        format!(
            r#"(define {name} (list #rx"{word}" #px"(a)\\1{word}" #px#"(\377)\\1{bytes}" #rx#"{bytes}"))"#
        )
    };
    let written = module(
        "a.rkt",
        Language::Racket,
        &String::from_iter((2..130).map(definition)),
    );
    let file = tempfile::NamedTempFile::with_suffix(".rs").unwrap();
    std::fs::write(&file, written).unwrap();
    match Command::new("rustfmt")
        .args(["--edition=2024", "--check"])
        .arg(file.path())
        .output()
    {
        Ok(output) if output.stderr.is_empty() => assert!(
            output.status.success(),
            "{}",
            String::from_utf8_lossy(&output.stdout)
        ),
        _ => eprintln!("skipped: rustfmt is not installed"),
    }
}

/// The module is compiled against stand-ins that print the patterns which they are given.
#[test]
fn no_text_breaks_out_of_its_string_or_comment() {
    const STAND_IN: &str = r#"
        mod dialex {
            #[derive(Debug)] pub struct Regex;
            pub enum Dialect { RacketPx }
            pub struct RegexBuilder;
            impl RegexBuilder {
                pub fn new(_: Dialect, pattern: &str) -> Self { print!("{pattern}"); Self }
                pub fn build(&self) -> Option<Regex> { Some(Regex) }
            }
        }
        fn main() { let _ = &*PATTERN; }
    "#;
    let hashes = "#".repeat(300);
    let text = format!("\"{hashes}\n\r\u{202E}\u{2028}\0fn main() -/- \"#");
    let escaped = text.replace('"', "\\\"").replace('\r', "\\r");
    let source = format!("#px\"(a)\\\\1{escaped}\" #px\"({escaped}\" (regexp (f \"{escaped}\"))");
    let written = module("\n\u{202E}*/.rkt", Language::Racket, &source);

    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("main.rs"), written + STAND_IN).unwrap();
    let mut rustc = Command::new("rustc");
    rustc.args(["--edition=2024", "-Dwarnings", "--out-dir"]);
    let compiled = rustc
        .arg(folder.path())
        .arg(folder.path().join("main.rs"))
        .output()
        .unwrap();
    assert!(
        compiled.status.success(),
        "{}",
        String::from_utf8_lossy(&compiled.stderr)
    );
    let printed = Command::new(folder.path().join("main"))
        .output()
        .unwrap()
        .stdout;
    assert_eq!(String::from_utf8(printed).unwrap(), format!(r"(a)\1{text}"));
}
