//! The versions of reference tools.

use std::fmt;

use serde::{Deserialize, Serialize, Serializer};

/// A version such as `30.1`. Versions are ordered by their numbers, so `8.7` is before `8.16`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(try_from = "String")]
pub struct Version(Vec<u32>);

impl Version {
    /// The first run of numbers with dots between them in `text`, as `--version` prints it.
    pub fn find_in(text: &str) -> Option<Self> {
        let runs = text.split(|letter: char| !letter.is_ascii_digit() && letter != '.');
        runs.filter_map(|run| Self::try_from(run.trim_matches('.').to_owned()).ok())
            .find(|version| version.0.len() > 1)
    }

    /// Whether this is the version with these numbers, or a later one.
    pub fn is_at_least(&self, numbers: &[u32]) -> bool {
        self.0[..] >= *numbers
    }

    /// Whether this is the version with these numbers, or one of its minor releases.
    pub fn starts_with(&self, numbers: &[u32]) -> bool {
        self.0.starts_with(numbers)
    }
}

impl TryFrom<String> for Version {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let numbers: Result<_, _> = text.split('.').map(str::parse).collect();
        numbers
            .map(Self)
            .map_err(|_| format!("{text:?} is not a version such as \"30.1\""))
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let numbers: Vec<_> = self.0.iter().map(u32::to_string).collect();
        f.write_str(&numbers.join("."))
    }
}

impl Serialize for Version {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// A tool at one version. It is shown as `GNU Emacs 30.1`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Release {
    /// The tool's name.
    pub name: &'static str,
    /// Its version.
    pub version: Version,
}

impl fmt::Display for Release {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.name, self.version)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_version_is_found_in_a_banner() {
        let found = |banner| Version::find_in(banner).map(|version| version.to_string());
        assert_eq!(found("Welcome to Racket v8.16 [cs].").unwrap(), "8.16");
        assert_eq!(found("PCRE2 10.46 2025-08-27").unwrap(), "10.46");
        assert_eq!(found("cmake version 4.1.0-rc2").unwrap(), "4.1.0");
        assert_eq!(found("GNU Awk 5.2.1, API 3.2").unwrap(), "5.2.1");
        assert_eq!(found("usage: sed -n 1p ..."), None);
    }

    #[test]
    fn versions_are_ordered_by_their_numbers() {
        assert!(Version::find_in("8.7") < Version::find_in("8.16"));
        assert!(Version::find_in("9.0.1").unwrap().is_at_least(&[9]));
        assert!(!Version::find_in("8.6.13").unwrap().is_at_least(&[9]));
    }
}
