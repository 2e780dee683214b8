//! Runs each `$ command` of each `console` block, and compares what it prints.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

fn pages() -> Vec<PathBuf> {
    let docs = fs::read_dir(crate::project().join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|ending| ending == "md"))
        .chain([crate::project().join("README.md")])
        .collect()
}

/// Both output streams of `command`, run at the top of the project.
fn output_of(command: &str) -> String {
    let binary = Path::new(env!("CARGO_BIN_EXE_dialex"));
    let path = format!(
        "{}:{}",
        binary.parent().unwrap().display(),
        env::var("PATH").unwrap()
    );
    let script = format!(
        "exec 2>&1\n{}",
        command.replace("cargo run -q --", "dialex")
    );
    let output = Command::new("bash")
        .args(["-c", &script])
        .env("PATH", path)
        .env("NO_COLOR", "1")
        .current_dir(crate::project())
        .output();
    String::from_utf8(output.unwrap().stdout).unwrap()
}

#[test]
fn each_command_prints_what_its_page_shows() {
    let mut checked = 0;
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        for block in text
            .split("```console")
            .skip(1)
            .map(|rest| rest.split("\n```").next().unwrap())
        {
            for exchange in block.split("\n$ ").skip(1) {
                let (command, shown) = exchange.split_once('\n').unwrap_or((exchange, ""));
                let lines = |text: &str| {
                    text.trim_end()
                        .lines()
                        .map(str::trim_end)
                        .collect::<Vec<_>>()
                        .join("\n")
                };
                assert_eq!(
                    lines(&output_of(command)),
                    lines(shown),
                    "{}: {command}",
                    page.display()
                );
                checked += 1;
            }
        }
    }
    assert!(checked > 10);
}
