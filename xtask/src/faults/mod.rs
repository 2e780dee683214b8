//! `cargo xtask faults`: shows that the conformance harness can say no.
//!
//! Each fault replaces one expression. All of them go into one copy of the sources, each behind a
//! test of an environment variable, so one build serves them all and one is on at a time. The
//! harness is built from the same copy: where it leans on dialex's parsers, it has the fault too.

#[rustfmt::skip]
mod list;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, thread};

use anyhow::{Context, ensure};
use dialex::Dialect;
use serde_json::Value;

use crate::project;

/// Seed faults in the frontends and the core, and check that `conform --generate` reports each
#[derive(clap::Args)]
pub struct Args {
    /// Only the faults whose name or file holds this text
    filter: Option<String>,
    /// The seed of the generated cases
    #[arg(long, default_value_t = 1)]
    seed: u64,
}

const SWITCH: &str = "DIALEX_FAULT";

/// A fault is tried on each of these numbers of cases, until it is reported.
const EFFORTS: [usize; 3] = [1_000, 5_000, 25_000];

struct Fault {
    /// What goes wrong.
    name: &'static str,
    /// The dialect whose generated cases must show it.
    dialect: Dialect,
    file: &'static str,
    /// Text that occurs once in the file, with the right expression between `«` and `»`.
    site: &'static str,
    /// The expression that takes its place.
    wrong: &'static str,
}

impl Fault {
    /// `source`, with this fault behind the switch.
    fn seeded_in(&self, source: &str) -> anyhow::Result<String> {
        let Self {
            name, file, wrong, ..
        } = self;
        let [before, right, after] = self.site.split(['«', '»']).collect::<Vec<_>>()[..] else {
            anyhow::bail!("the site of {name:?} must mark one expression");
        };
        let site = [before, right, after].concat();
        let places = source.matches(&site).count();
        ensure!(
            places == 1,
            "{file} has the site of {name:?} {places} times: {site}"
        );
        let is_on = format!(
            "{{ static ON: std::sync::LazyLock<bool> = std::sync::LazyLock::new(|| \
             std::env::var({SWITCH:?}).is_ok_and(|fault| fault == {name:?})); *ON }}"
        );
        let either = format!("{before}(if {is_on} {{ {wrong} }} else {{ {right} }}){after}");
        Ok(source.replace(&site, &either))
    }
}

pub fn run(args: Args) -> anyhow::Result<()> {
    check_sites()?;
    let filter = args.filter.unwrap_or_default();
    let is_wanted = |fault: &&Fault| fault.name.contains(&filter) || fault.file.contains(&filter);
    let faults: Vec<_> = list::FAULTS.iter().filter(is_wanted).collect();
    ensure!(
        !faults.is_empty(),
        "no fault has {filter:?} in its name or file"
    );
    let program = build()?;

    println!("| fault | dialect | cases | reported | more in the ledger |");
    println!("| --- | --- | ---: | ---: | ---: |");
    // A run mostly waits for its tool, so each dialect gets a thread.
    let missed = thread::scope(|scope| {
        let hunts = Dialect::NAMED.iter().map(|&dialect| {
            let own = faults.iter().filter(move |fault| fault.dialect == dialect);
            let mut harness = Harness {
                program: &program,
                dialect,
                seed: args.seed,
                excused_when_sound: BTreeMap::new(),
            };
            scope.spawn(move || harness.missed(own.copied()))
        });
        let hunts = Vec::from_iter(hunts).into_iter();
        let missed = hunts.map(|hunt| hunt.join().expect("a hunt does not panic"));
        missed.collect::<anyhow::Result<Vec<_>>>()
    })?
    .concat();
    let count = faults.len();
    println!("\n{} of {count} faults were reported", count - missed.len());
    ensure!(missed.is_empty(), "not reported: {missed:?}");
    Ok(())
}

/// Names every fault whose site the sources no longer have.
fn check_sites() -> anyhow::Result<()> {
    let check = |fault: &Fault| {
        let source = fs::read_to_string(project::path(fault.file));
        let Fault { name, file, .. } = fault;
        fault.seeded_in(&source.with_context(|| format!("cannot read {file}, for {name:?}"))?)
    };
    let stale = list::FAULTS.iter().filter_map(|fault| check(fault).err());
    let stale: Vec<_> = stale.map(|cause| format!("  {cause:#}")).collect();
    ensure!(
        stale.is_empty(),
        "these faults no longer apply; mend them in xtask/src/faults/list.rs:\n{}",
        stale.join("\n")
    );
    Ok(())
}

/// Builds the command from a copy of the sources with every fault in it.
fn build() -> anyhow::Result<PathBuf> {
    let folder = project::path("target/faults");
    let listing = [
        "ls-files",
        "-z",
        "--cached",
        "--others",
        "--exclude-standard",
    ];
    let files = project::run(
        Command::new("git")
            .args(listing)
            .current_dir(project::path("")),
    )?;
    let files = files.split_terminator('\0');
    for file in files.filter(|file| project::path(file).is_file()) {
        let mut content = fs::read(project::path(file))?;
        for fault in list::FAULTS.iter().filter(|fault| fault.file == file) {
            content = fault.seeded_in(str::from_utf8(&content)?)?.into();
        }
        write_if_changed(&folder.join(file), &content)?;
    }
    let mut cargo = project::cargo();
    cargo
        .args(["build", "--quiet", "--locked", "--target-dir"])
        .arg(folder.join("target"));
    // One line for each complaint, as every switch draws a warning.
    cargo.arg("--message-format=short");
    cargo.arg("--manifest-path").arg(folder.join("Cargo.toml"));
    project::run(&mut cargo)?;
    Ok(folder.join("target/debug/dialex"))
}

/// Cargo rebuilds by the time at which a file was written.
fn write_if_changed(path: &Path, content: &[u8]) -> anyhow::Result<()> {
    if fs::read(path).is_ok_and(|old| old == content) {
        return Ok(());
    }
    fs::create_dir_all(path.parent().context("a file has a folder")?)?;
    Ok(fs::write(path, content)?)
}

/// Runs the seeded program on one dialect.
struct Harness<'a> {
    program: &'a Path,
    dialect: Dialect,
    seed: u64,
    /// How many cases the ledger excuses with no fault on, by number of cases.
    excused_when_sound: BTreeMap<usize, u64>,
}

struct Tally {
    reported: u64,
    excused: u64,
}

impl Harness<'_> {
    /// Prints a row for each fault, and names those that were not reported.
    fn missed(
        &mut self,
        faults: impl Iterator<Item = &'static Fault>,
    ) -> anyhow::Result<Vec<&'static str>> {
        let mut missed = Vec::new();
        for fault @ Fault { name, dialect, .. } in faults {
            let (cases, Tally { reported, excused }) = self.hunt(fault)?;
            println!("| {name} | {dialect} | {cases} | {reported} | {excused} |");
            missed.extend((reported == 0).then_some(*name));
        }
        Ok(missed)
    }

    /// The number of cases that it took, and what `fault` adds to the tally of a sound run.
    fn hunt(&mut self, fault: &Fault) -> anyhow::Result<(usize, Tally)> {
        let mut last = None;
        for cases in EFFORTS {
            let mut tally = self.conform(cases, fault.name)?;
            tally.excused = tally.excused.saturating_sub(self.baseline(cases)?);
            if last.insert((cases, tally)).1.reported > 0 {
                break;
            }
        }
        last.context("no effort was made")
    }

    fn baseline(&mut self, cases: usize) -> anyhow::Result<u64> {
        if let Some(&excused) = self.excused_when_sound.get(&cases) {
            return Ok(excused);
        }
        let Tally { reported, excused } = self.conform(cases, "")?;
        ensure!(
            reported == 0,
            "{} disagrees on {cases} cases with no fault on",
            self.dialect
        );
        self.excused_when_sound.insert(cases, excused);
        Ok(excused)
    }

    fn conform(&self, cases: usize, fault: &str) -> anyhow::Result<Tally> {
        let output = Command::new(self.program)
            .args(["conform", "--format=json", "--shrink-limit=0"])
            .arg(format!("--dialect={}", self.dialect))
            .arg(format!("--generate={cases}"))
            .arg(format!("--seed={}", self.seed))
            .env(SWITCH, fault)
            .output()?;
        let report: Value = serde_json::from_slice(&output.stdout)
            .with_context(|| String::from_utf8_lossy(&output.stderr).into_owned())?;
        let tally = &report["reports"][0]["tally"];
        let by_bug = tally["ledger"]
            .as_object()
            .context("the report has no ledger")?;
        Ok(Tally {
            reported: tally["disagreed"]
                .as_u64()
                .context("the report has no tally")?,
            excused: by_bug.values().filter_map(Value::as_u64).sum(),
        })
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_fault_still_has_its_site() {
        super::check_sites().unwrap();
    }
}
