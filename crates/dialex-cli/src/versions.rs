//! Notes on what a newer version of a dialect reads otherwise.

use std::cell::OnceCell;
use std::io::Write;

use annotate_snippets::Level;
use dialex::bytes::Regex;
use dialex::{Dialect, Flags, RegexBuilder};
use dialex_ir::{NoteScope, VersionNote};

use crate::report::caret;

/// The notes on one pattern, each message once.
pub struct Notes<'a> {
    dialect: Dialect,
    pattern: &'a [u8],
    flags: Flags,
    /// Those that can bear on any search.
    general: Vec<VersionNote>,
    /// Those that few searches meet, and that would be noise in the others.
    narrow: Vec<VersionNote>,
    newer: OnceCell<Option<Regex>>,
}

impl<'a> Notes<'a> {
    pub fn of(dialect: Dialect, pattern: &'a [u8], flags: Flags) -> Self {
        let mut notes: Vec<VersionNote> = Vec::new();
        for note in dialex::internal::frontend(dialect).version_notes(pattern, flags) {
            if notes.iter().all(|earlier| earlier.message != note.message) {
                notes.push(note);
            }
        }
        let (general, narrow) = notes.into_iter().partition(VersionNote::is_general);
        Self {
            dialect,
            pattern,
            flags,
            general,
            narrow,
            newer: OnceCell::new(),
        }
    }

    /// Shows those that can bear on any search.
    pub fn show_general(&self) {
        self.show(&self.general);
    }

    pub fn show_all(&self) {
        self.show(&self.general);
        self.show(&self.narrow);
    }

    /// Shows the narrow ones, once, if they bear on the first `wanted` matches of `regex` in `text`.
    pub fn show_if_met(&mut self, regex: &Regex, text: &[u8], wanted: usize) {
        let met = self.take_if_met(regex, text, wanted);
        self.show(&met);
    }

    /// A line for each that can bear on any search.
    pub fn general_lines(&self) -> Vec<String> {
        self.general.iter().map(|note| self.line(note)).collect()
    }

    /// A line for each that can bear on any search, or does on the first match in `text`.
    pub fn lines_for(&mut self, text: &[u8]) -> Vec<String> {
        let mut lines = self.general_lines();
        if let Some(regex) = (!self.narrow.is_empty())
            .then(|| self.compile(self.dialect))
            .flatten()
        {
            let met = self.take_if_met(&regex, text, 1);
            lines.extend(met.iter().map(|note| self.line(note)));
        }
        lines
    }

    fn take_if_met(&mut self, regex: &Regex, text: &[u8], wanted: usize) -> Vec<VersionNote> {
        let can_be_met = |note: &VersionNote| match note.scope {
            NoteScope::AnySearch => true,
            NoteScope::RareCharacters => !text.is_ascii(),
            NoteScope::RepeatedSearches => wanted > 1,
        };
        let differs = |newer: &Regex| {
            let [ours, theirs] = [regex, newer].map(|regex| {
                let matches = regex.find_iter(text).map_while(Result::ok);
                matches.take(wanted).map(|found| found.range())
            });
            ours.ne(theirs)
        };
        match self.narrow.iter().any(can_be_met) && self.newer().is_some_and(differs) {
            true => std::mem::take(&mut self.narrow),
            false => Vec::new(),
        }
    }

    /// The pattern in the dialect whose name adds a version to this one's.
    fn newer(&self) -> Option<&Regex> {
        let is_newer = |other: &&Dialect| {
            let bare = other.name().split_once('@').map(|(bare, _)| bare);
            bare == Some(self.dialect.name())
        };
        let compile = || self.compile(*Dialect::NAMED.iter().find(is_newer)?);
        self.newer.get_or_init(compile).as_ref()
    }

    fn compile(&self, dialect: Dialect) -> Option<Regex> {
        let mut builder = RegexBuilder::new(dialect, self.pattern);
        builder.flags(self.flags).build_bytes().ok()
    }

    fn line(&self, note: &VersionNote) -> String {
        let part = self.pattern.get(note.span.range()).unwrap_or_default();
        format!("`{}`: {}", String::from_utf8_lossy(part), note.message)
    }

    fn show(&self, notes: &[VersionNote]) {
        for note in notes {
            let (span, help) = (note.span.range(), Some(note.help));
            let text = caret(Level::NOTE, note.message, self.pattern, span, help);
            let _ = writeln!(anstream::stderr(), "{text}");
        }
    }
}
