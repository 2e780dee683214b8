//! How much the library adds to a program.

use std::fs;
use std::path::Path;

use crate::project;

/// The bytes that one POSIX search with groups adds to a stripped release binary, with only these
/// `features`.
pub fn with_features(features: &[&str], folder: &Path) -> anyhow::Result<u64> {
    let library = project::path("crates/dialex");
    let dependency = format!(
        "dialex = {{ path = {library:?}, default-features = false, features = {features:?} }}"
    );
    let search = "dialex::Regex::new(dialex::Dialect::Ere, &words[1]).map(|re| re.captures(&words[2]).map(|m| m.is_some()))";
    let package = folder.join("probe");
    let bare = built_size(&package, "", "words")?;
    Ok(built_size(&package, &dependency, search)? - bare)
}

/// The size of a program that prints `answer`.
fn built_size(package: &Path, dependency: &str, answer: &str) -> anyhow::Result<u64> {
    let main = format!(
        "fn main() {{ let words: Vec<String> = std::env::args().collect(); println!(\"{{:?}}\", {answer}); }}"
    );
    project::write_package(
        package,
        &format!("{dependency}\n[profile.release]\nstrip = true"),
        &main,
    )?;
    project::run(
        project::cargo()
            .args(["build", "--release", "--target-dir=target"])
            .current_dir(package),
    )?;
    Ok(fs::metadata(package.join("target/release/probe"))?.len())
}
