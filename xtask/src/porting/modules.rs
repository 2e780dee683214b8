//! Compiles the module for a package, and compares its statics with the package's own tool.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Result, ensure};
use dialex::Dialect;
use dialex::translate::{Assume, Style};
use dialex_conformance::{Answer, Engine, Generator, Groups, References, Request};
use dialex_port::{Found, Module, Static, assess};

use crate::project;

const TEXTS_PER_PATTERN: usize = 20;

/// A text for the static of this index.
struct Trial {
    index: usize,
    request: Request,
}

pub fn check(package: &Path, patterns: &[Found], seed: u64) -> Result<()> {
    let outcomes = assess(
        patterns,
        Dialect::Rust,
        Assume::empty(),
        Style::Exact,
        |_| {},
    );
    let module = Module::new(patterns, &outcomes, Assume::empty(), Style::Exact).with_tests();
    let statics: Vec<_> = module.statics().collect();
    let trials = trials(package, &statics, seed)?;
    let project = write_project(&module)?;
    check_quality(&project)?;
    let ours = probe(&project, &trials)?;
    let requests: Vec<_> = trials.iter().map(|trial| trial.request.clone()).collect();
    let theirs = References::default().answer_all(&requests);

    let (mut matches, mut skipped, mut disagreements) = (0, 0, 0);
    for ((trial, ours), theirs) in trials.iter().zip(ours).zip(theirs) {
        let Ok(theirs) = theirs else {
            skipped += 1;
            continue;
        };
        matches += usize::from(!ours.is_empty());
        let (definition, text) = (statics[trial.index], &trial.request.text);
        let ours = as_original(definition, &ours);
        if !ours.agrees_with(&theirs, text) {
            disagreements += 1;
            println!(
                "  {} on \"{}\": {ours:?}, not {theirs:?}",
                definition.name,
                text.escape_ascii()
            );
        }
    }
    let on_regex = statics
        .iter()
        .filter(|definition| matches!(definition.engine, dialex_port::Engine::Regex(_)))
        .count();
    println!(
        "module for {}: {} statics, {on_regex} on the regex crate; {} texts, {matches} matching, \
         {skipped} that the tool did not answer; {disagreements} disagreements",
        package.display(),
        statics.len(),
        trials.len(),
    );
    ensure!(
        matches > 0 && skipped * 100 <= trials.len(),
        "too little was compared"
    );
    ensure!(
        disagreements == 0,
        "the module does not match as the tool does"
    );
    Ok(())
}

/// The classes of ASCII in the table that Emacs itself has for the mode or variable `name`.
fn real_table(package: &Path, name: &str) -> Result<BTreeMap<char, String>> {
    const SCRIPT: &str = "(let ((name (intern (pop command-line-args-left))))
        (if (fboundp name) (funcall name) (set-syntax-table (symbol-value name)))
        (princ (concat (mapcar #'char-syntax (number-sequence 0 127)))))";
    let mut emacs = Command::new("emacs");
    emacs
        .args(["--quick", "--batch", "--load"])
        .arg(package)
        .args(["--eval", SCRIPT, name]);
    Ok(('\0'..)
        .zip(project::run(&mut emacs)?.chars().map(String::from))
        .collect())
}

fn trials(package: &Path, statics: &[&Static], seed: u64) -> Result<Vec<Trial>> {
    let (mut trials, mut tables) = (Vec::new(), BTreeMap::new());
    for (index, Static { found, .. }) in statics.iter().enumerate() {
        let mut generator = Generator::new(found.dialect, seed.wrapping_add(index as u64));
        let mut request = Request::find(found.dialect, found.literal().unwrap_or_default(), "");
        request.flags = found.flags.into();
        if let Some(table) = found.own_table() {
            if !tables.contains_key(&table.name) {
                tables.insert(&table.name, real_table(package, &table.name)?);
            }
            request.syntax = tables[&table.name].clone();
        }
        let parsed = request.parse().ok();
        for _ in 0..TEXTS_PER_PATTERN {
            let text = generator.text(&request, parsed.as_ref());
            let mut text = String::from_utf8_lossy(&text).into_owned();
            // Tcl 8.6 splits a character above U+FFFF in two, which is in the ledger.
            text.retain(|character| found.dialect != Dialect::Tcl || character <= '\u{FFFF}');
            let request = request.changed(|request| request.text = text.into());
            trials.push(Trial { index, request });
        }
    }
    Ok(trials)
}

/// The static's answer, by the group numbers of its original.
fn as_original(definition: &Static, groups: &Groups) -> Answer {
    let group = |&number: &usize| groups.get(number).copied().flatten();
    Answer::Groups((!groups.is_empty()).then(|| match definition.engine {
        dialex_port::Engine::Regex(translation) => {
            translation.group_map().iter().map(group).collect()
        }
        dialex_port::Engine::Dialex => groups.clone(),
    }))
}

/// Writes a crate around `module`, and gives its folder. That is kept, so that it builds once.
fn write_project(module: &Module) -> Result<PathBuf> {
    let project = project::path("target/porting");
    let manifest = r#"
        package = { name = "probe", edition = "2024" }
        dependencies = { dialex.path = "../../crates/dialex", regex = "1" }
        profile.dev.debug = false
        workspace = {}
    "#;
    let statics = module
        .statics()
        .map(|definition| format!("&*patterns::{},", definition.name));
    fs::create_dir_all(project.join("src"))?;
    fs::write(project.join("Cargo.toml"), manifest)?;
    fs::copy(project::path("Cargo.lock"), project.join("Cargo.lock"))?;
    fs::write(project.join("src/main.rs"), include_str!("probe.rs.in"))?;
    fs::write(project.join("src/patterns.rs"), module.to_string())?;
    fs::write(
        project.join("src/statics.rs"),
        format!("[{}]", String::from_iter(statics)),
    )?;
    Ok(project)
}

/// Fails unless the module is formatted, has no lint and passes its own tests.
fn check_quality(folder: &Path) -> Result<()> {
    project::run(
        Command::new("rustfmt")
            .args(["--edition=2024", "--check", "src/patterns.rs"])
            .current_dir(folder),
    )?;
    for step in [&["clippy", "--all-targets"][..], &["test"]] {
        project::run(
            project::cargo()
                .args(step)
                .args(["--offline", "--target-dir", ".."])
                .current_dir(folder),
        )?;
    }
    Ok(())
}

fn probe(project: &Path, trials: &[Trial]) -> Result<Vec<Groups>> {
    let input = project.join("trials.txt");
    let mut file = File::create(&input)?;
    for Trial { index, request } in trials {
        writeln!(file, "{index} {}", hex::encode(&request.text))?;
    }
    let output = Command::new(env!("CARGO"))
        .args(["run", "--quiet", "--offline", "--target-dir", ".."])
        .current_dir(project)
        .stdin(File::open(input)?)
        .stderr(Stdio::inherit())
        .output()?;
    ensure!(
        output.status.success(),
        "the module in {} failed",
        project.display()
    );
    let lines = str::from_utf8(&output.stdout)?.lines();
    let answers: Vec<Groups> = lines.map(serde_json::from_str).collect::<Result<_, _>>()?;
    ensure!(
        answers.len() == trials.len(),
        "the module left texts unanswered"
    );
    Ok(answers)
}
