//! Compiles the module for a package, and compares its statics with the package's own tool.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Result, ensure};
use dialex::Dialect;
use dialex::translate::Assume;
use dialex_conformance::{Answer, Engine, Generator, Groups, References, Request};
use dialex_port::{Found, Module, Static, assess};

const TEXTS_PER_PATTERN: usize = 20;

/// A text for the static of this index.
struct Trial {
    index: usize,
    request: Request,
}

pub fn check(package: &Path, patterns: &[Found], seed: u64) -> Result<()> {
    let outcomes = assess(patterns, Dialect::Rust, Assume::empty(), |_| {});
    let module = Module::new(patterns, &outcomes, Assume::empty());
    let statics: Vec<_> = module.statics().collect();
    let trials = trials(&statics, seed);
    let ours = probe(&write_project(&module)?, &trials)?;
    let requests: Vec<_> = trials.iter().map(|it| it.request.clone()).collect();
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
    let on_regex = statics.iter().filter(|it| it.translation.is_some()).count();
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

fn trials(statics: &[&Static], seed: u64) -> Vec<Trial> {
    let mut trials = Vec::new();
    for (index, Static { found, .. }) in statics.iter().enumerate() {
        let mut generator = Generator::new(found.dialect, seed.wrapping_add(index as u64));
        let mut request = Request::find(found.dialect, found.literal().unwrap_or_default(), "");
        request.flags = found.flags.into();
        let parsed = request.parse().ok();
        for _ in 0..TEXTS_PER_PATTERN {
            let text = generator.text(&request, parsed.as_ref());
            let mut text = String::from_utf8_lossy(&text).into_owned();
            // Tcl 8.6 splits a character above U+FFFF in two, which is in the ledger.
            text.retain(|it| found.dialect != Dialect::Tcl || it <= '\u{FFFF}');
            let request = request.changed(|it| it.text = text.into());
            trials.push(Trial { index, request });
        }
    }
    trials
}

/// The static's answer, by the group numbers of its original.
fn as_original(definition: &Static, groups: &Groups) -> Answer {
    let group = |&number: &usize| groups.get(number).copied().flatten();
    Answer::Groups((!groups.is_empty()).then(|| match definition.translation {
        Some(translation) => translation.group_map().iter().map(group).collect(),
        None => groups.clone(),
    }))
}

/// Writes a crate around `module`, and gives its folder. That is kept, so that it builds once.
fn write_project(module: &Module) -> Result<PathBuf> {
    let project = crate::project::path("target/porting");
    let manifest = r#"
        package = { name = "probe", edition = "2024" }
        dependencies = { dialex.path = "../../crates/dialex", regex = "1" }
        profile.dev.debug = false
        workspace = {}
    "#;
    let statics = module
        .statics()
        .map(|it| format!("&*patterns::{},", it.name));
    fs::create_dir_all(project.join("src"))?;
    fs::write(project.join("Cargo.toml"), manifest)?;
    fs::copy(
        crate::project::path("Cargo.lock"),
        project.join("Cargo.lock"),
    )?;
    fs::write(project.join("src/main.rs"), include_str!("probe.rs.in"))?;
    fs::write(project.join("src/patterns.rs"), module.to_string())?;
    fs::write(
        project.join("src/statics.rs"),
        format!("[{}]", String::from_iter(statics)),
    )?;
    Ok(project)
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
