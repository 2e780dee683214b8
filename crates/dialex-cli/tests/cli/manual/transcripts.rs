//! Runs each `$ command` of each `console` block, and compares what it prints.
//!
//! Plain blocks run at the top of the project. Those marked `console tools` need Debian's packages:
//! they run in an empty folder for each page, and in them `…` stands for any text.

use std::env;
use std::path::Path;
use std::process::Command;

use super::pages;
use crate::{DIALEX, Folder, project};

/// The blocks of `page` with this `label`. Each starts with a newline.
fn blocks<'a>(page: &'a str, label: &str) -> impl Iterator<Item = &'a str> {
    let fenced = page.split("\n```").skip(1).step_by(2);
    fenced.filter_map(move |block| {
        block
            .strip_prefix(label)
            .filter(|rest| rest.starts_with('\n'))
    })
}

/// Each command, with the output that is shown for it.
fn exchanges<'a>(page: &'a str, label: &str) -> impl Iterator<Item = (&'a str, String)> {
    let exchanges = blocks(page, label).flat_map(|block| block.split("\n$ ").skip(1));
    exchanges.map(|exchange| {
        let (command, shown) = exchange.split_once('\n').unwrap_or((exchange, ""));
        (command, trimmed(shown))
    })
}

fn trimmed(text: &str) -> String {
    let lines: Vec<_> = text.trim_end().lines().map(str::trim_end).collect();
    lines.join("\n")
}

/// Both output streams of `command`.
fn output_of(command: &str, folder: &Path) -> String {
    let binaries = Path::new(DIALEX).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), env::var("PATH").unwrap());
    let command = command.replace("cargo run -q --", "dialex");
    let output = Command::new("bash")
        .args(["-c", &format!("exec 2>&1\n{command}")])
        .env("PATH", path)
        .env("NO_COLOR", "1")
        .current_dir(folder)
        .output();
    trimmed(str::from_utf8(&output.unwrap().stdout).unwrap())
}

fn fits(printed: &str, shown: &str) -> bool {
    let Some((start, later)) = shown.split_once('…') else {
        return printed == shown;
    };
    printed.strip_prefix(start).is_some_and(|rest| {
        (0..=rest.len()).any(|cut| rest.get(cut..).is_some_and(|rest| fits(rest, later)))
    })
}

#[test]
fn each_command_prints_what_its_page_shows() {
    let mut checked = 0;
    for (path, page) in pages() {
        for (command, shown) in exchanges(&page, "console") {
            let printed = output_of(command, &project());
            assert_eq!(printed, shown, "{}: {command}", path.display());
            checked += 1;
        }
    }
    assert!(checked > 10);
}

#[test]
#[ignore = "needs the reference tools, tcllib and Python"]
fn so_does_each_command_that_needs_tools() {
    let mut checked = 0;
    for (path, page) in pages() {
        let engine = blocks(&page, "python").next().unwrap_or_default();
        let folder = Folder::with(&[("engine.py", engine.as_bytes())]);
        for (command, shown) in exchanges(&page, "console tools") {
            let printed = output_of(command, folder.0.path());
            assert!(
                fits(&printed, &shown),
                "{}: {command}\n{printed}",
                path.display()
            );
            checked += 1;
        }
    }
    assert!(checked > 4);
}
