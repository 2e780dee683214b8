//! Each link leads to a file of the project, and to a heading if it names one.

use std::fs;

use dialex::{Dialect, Regex};

use super::pages;

/// The name that a link gives `heading`.
fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase();
    let is_kept = |character: &char| character.is_alphanumeric() || "-_ ".contains(*character);
    String::from_iter(words.chars().filter(is_kept)).replace(' ', "-")
}

#[test]
fn no_link_is_broken() {
    // The first two alternatives pass over code, where a pattern may look like a link.
    let link = r"(?s)\n```.*?\n```|`[^`\n]*`|\]\(([\w./-]*)(?:#([\w-]+))?\)";
    let link = Regex::new(Dialect::Rust, link).unwrap();
    let (mut checked, mut broken) = (0, Vec::new());
    for (path, page) in pages() {
        for groups in link.captures_iter(&page).map(Result::unwrap) {
            let target = match groups.get(1).map(|file| file.as_str()) {
                None => continue,
                Some("") => path.clone(),
                Some(file) => path.with_file_name(file),
            };
            let has_heading = |wanted: &str| {
                let text = fs::read_to_string(&target).unwrap();
                let mut headings = text.lines().filter(|line| line.starts_with('#'));
                headings.any(|heading| anchor(heading) == wanted)
            };
            let wanted = groups.get(2).map(|name| name.as_str());
            if !(target.exists() && wanted.is_none_or(has_heading)) {
                broken.push(format!("{}: {}", path.display(), &groups[0]));
            }
            checked += 1;
        }
    }
    assert!(checked > 50);
    assert!(broken.is_empty(), "{}", broken.join("\n"));
}
