//! `cargo xtask emacs-tables`: dumps Emacs's standard tables into the frontend's data file.

use std::ffi::OsStr;
use std::process::Command;

use anyhow::{Context, Result};
use dialex_ir::unit::{FIRST_STRAY, LAST_STRAY};
use dialex_ir::{CharSet, CodePoint, SetTable, Unit};

use crate::project::{self, Dumped};

const SCRIPT: &str = "xtask/src/emacs_tables/dump.el";
const DATA: &str = "dialects/emacs/src/tables/standard.txt";

/// Emacs's character for the raw byte `0x80`.
const FIRST_RAW_BYTE: CodePoint = 0x3F_FF80;

/// Dump the standard syntax, category, script and case tables from the installed Emacs
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    dumped: Dumped,
}

pub fn run(args: Args) -> Result<()> {
    let version = emacs("--eval", "(princ emacs-version)")?;
    let mut data = format!("Written by `cargo xtask emacs-tables` from GNU Emacs {version}.\n");
    for line in emacs("--load", project::path(SCRIPT))?.lines() {
        data += &convert(line).with_context(|| format!("Emacs printed {line:.60}"))?;
    }
    args.dumped.keep(DATA, &data)
}

fn emacs(option: &str, value: impl AsRef<OsStr>) -> Result<String> {
    let mut emacs = Command::new("emacs");
    project::run(emacs.args(["--quick", "--batch", option]).arg(value))
        .context("the dump needs the Debian package emacs-nox")
}

/// A line of the script's output, as a line of a [`SetTable`].
fn convert(line: &str) -> Option<String> {
    let (kind, rest) = line.split_once('\t')?;
    let (name, numbers) = rest.split_once('\t')?;
    let numbers: Vec<_> = numbers
        .split_whitespace()
        .map(|number| number.parse().ok().map(code_point))
        .collect::<Option<_>>()?;
    let pairs: Vec<_> = numbers.chunks_exact(2).map(|p| (p[0], p[1])).collect();
    Some(match kind {
        "set" => {
            let set = CharSet::from_ranges(pairs).intersection(&CharSet::all(Unit::Char));
            SetTable::format_line(name, set.ranges())
        }
        _ => SetTable::format_line(name, &pairs),
    })
}

/// Raw bytes become stray ones. Emacs's other characters beyond Unicode move out of range.
fn code_point(character: CodePoint) -> CodePoint {
    match character {
        ..FIRST_STRAY => character,
        FIRST_STRAY..FIRST_RAW_BYTE => LAST_STRAY + 1,
        FIRST_RAW_BYTE.. => character - FIRST_RAW_BYTE + FIRST_STRAY,
    }
}
