//! The patterns of the sed scripts in a shell program.

use std::iter::Peekable;
use std::str::Chars;

/// The patterns of each quoted sed script on a line that mentions sed. A script in double quotes
/// counts only if the shell would leave it as it is.
pub fn patterns(line: &str) -> Vec<String> {
    if !line.to_lowercase().contains("sed") || line.trim_start().starts_with('#') {
        return Vec::new();
    }
    let between = |quote| line.split(quote).skip(1).step_by(2);
    let constant = between('"').filter(|word: &&str| !word.contains(['$', '`', '\\']));
    between('\'').chain(constant).flat_map(of_script).collect()
}

/// The patterns of addresses and `s` commands, up to the first command that is not understood.
fn of_script(script: &str) -> Vec<String> {
    let (mut rest, mut found) = (script.chars().peekable(), Vec::new());
    while read_command(&mut rest, &mut found).is_some() {}
    found.retain(|pattern| !pattern.is_empty());
    found
}

fn read_command(rest: &mut Peekable<Chars<'_>>, found: &mut Vec<String>) -> Option<()> {
    match rest.next()? {
        '/' => found.push(delimited(rest, '/')?),
        's' => {
            let delimiter = rest.next_if(char::is_ascii_punctuation)?;
            let pattern = delimited(rest, delimiter)?;
            delimited(rest, delimiter)?;
            found.push(pattern);
        }
        other if other.is_ascii_digit() || " \t;,!${}dgGhHnNpPqx".contains(other) => {}
        _ => return None,
    }
    Some(())
}

/// The text up to `delimiter`, in which an escaped delimiter stands for itself.
fn delimited(rest: &mut Peekable<Chars<'_>>, delimiter: char) -> Option<String> {
    let mut text = String::new();
    loop {
        match rest.next()? {
            end if end == delimiter => return Some(text),
            '\\' if rest.next_if_eq(&delimiter).is_some() => text.push(delimiter),
            '\\' => text.extend(['\\', rest.next()?]),
            other => text.push(other),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::patterns;

    #[test]
    fn addresses_and_substitutions_are_found() {
        let line =
            r#"$SED -e '/^\./d;s%/[^/]*$%%g' -e 's/\/x/y/' -e "s/^a://" "s/$b//" 'some file'"#;
        assert_eq!(patterns(line), [r"^\.", "/[^/]*$", "/x", "^a:"]);
        assert!(patterns("echo 's/a/b/'").is_empty());
    }
}
