//! One line of a ledger, and the versions of the tool that it speaks of.

use std::io::{self, BufRead};

use serde_json::Value;

use crate::case::{Fields, FormatError, Line, Lines, Object};
use crate::{Answer, Case, Release, Reply, Version};

/// One line of a ledger.
#[derive(Clone, Debug)]
pub struct Entry {
    /// The name of the bug. Several lines may show the same one.
    pub id: String,
    /// A minimal case, with the right answer.
    pub case: Case,
    /// What the tool answers instead: an answer, or `{"trouble":"hang"}` or `"crash"`.
    pub tool: Object,
    /// Why the tool is wrong.
    pub reason: String,
    /// The name of the tool at fault, if it is not the first of the dialect's tools.
    pub bug_of: Option<String>,
    /// The versions that were seen to give the wrong answer. The first release's ledgers have none.
    pub seen_in: Vec<Version>,
    /// The first version that was seen not to.
    pub fixed_in: Option<Version>,
    /// Whether the tool's reply varies with what it was asked before.
    pub intermittent: bool,
}

/// What a ledger line says of one version of its tool.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// It has the bug: it lies among the versions that were seen, or one side names no version.
    Seen,
    /// It does not have the bug.
    Fixed,
    /// Nothing: it is older than those in which the bug was seen.
    Earlier,
    /// Nothing: it is newer than those that were tried.
    Unknown,
}

/// The lines of a ledger. An error names the line at fault.
pub fn read(file: impl BufRead) -> io::Result<Vec<Entry>> {
    let entry = |line: io::Result<Line>| {
        let Line { number, object } = line?;
        let entry = object.and_then(|object| Entry::from_json(&object));
        entry.map_err(|cause| io::Error::other(format!("line {number}: {cause}")))
    };
    Lines::new(file).map(entry).collect()
}

impl Entry {
    fn from_json(object: &Object) -> Result<Self, FormatError> {
        let fields = Fields(object);
        Ok(Self {
            id: fields.required("id", Fields::get)?,
            case: Case::from_json(object)?,
            tool: fields.required("tool", Fields::object)?.clone(),
            reason: fields.required("reason", Fields::get)?,
            bug_of: fields.get("bug_of")?,
            seen_in: fields.get("seen_in")?.unwrap_or_default(),
            fixed_in: fields.get("fixed_in")?,
            intermittent: fields.get("intermittent")?.unwrap_or_default(),
        })
    }

    /// What the line says of its tool, which is one of the `releases` that judge its dialect.
    pub fn standing(&self, releases: &[Release]) -> Standing {
        let is_at_fault =
            |release: &&Release| self.bug_of.as_ref().is_none_or(|name| name == release.name);
        let Some(Release { version, .. }) = releases.iter().find(is_at_fault) else {
            return Standing::Seen;
        };
        if self.fixed_in.as_ref().is_some_and(|fixed| version >= fixed) {
            return Standing::Fixed;
        }
        match self.seen_in.iter().min().zip(self.seen_in.iter().max()) {
            Some((oldest, _)) if version < oldest => Standing::Earlier,
            Some((_, newest)) if version > newest => Standing::Unknown,
            _ => Standing::Seen,
        }
    }

    /// Whether `reply` is the wrong one that this line records.
    pub fn records(&self, reply: &Reply) -> bool {
        match reply {
            Ok(answer) => Answer::from_json(&self.tool)
                .is_ok_and(|recorded| recorded.agrees_with(answer, &self.case.request.text)),
            Err(trouble) => self.tool.get("trouble") == Some(&Value::from(trouble.kind())),
        }
    }
}
