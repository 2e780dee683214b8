//! Comments that turn a rule off for one line: `; dialex: allow(file-name, skip-set)`.

use dialex_inspect::Rule;

const MARK: &str = "dialex: allow(";
const COMMENT_STARTS: [char; 2] = [';', '#'];

/// Whether a comment on the line of `offset`, or alone on the line before, allows `rule`.
pub(super) fn is_allowed(text: &str, offset: usize, rule: Rule) -> bool {
    let start = text[..offset].rfind('\n').map_or(0, |newline| newline + 1);
    let line = text[start..].lines().next().unwrap_or_default();
    let previous = text[..start].lines().next_back().unwrap_or_default();
    allows(line, rule)
        || previous.trim_start().starts_with(COMMENT_STARTS) && allows(previous, rule)
}

fn allows(line: &str, rule: Rule) -> bool {
    let names = line
        .split_once(MARK)
        .filter(|(before, _)| before.contains(COMMENT_STARTS));
    let names = names.and_then(|(_, rest)| rest.split_once(')'));
    names.is_some_and(|(names, _)| names.split(',').any(|name| name.trim() == rule.name()))
}
