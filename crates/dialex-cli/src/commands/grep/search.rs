//! Searches one stream, many lines at a time, and prints the selected ones in their context.

use std::io::Read;
use std::ops::Range;

use super::Failure;
use super::args::{Args, Binary, Report};
use super::colors::Role;
use super::patterns::LineMatcher;
use super::printer::{Line, Printed, Printer};
use super::terminator::Terminator;
use super::unseen;
use super::window::{Window, count_lines};
use crate::unseen::Unseen;

/// What a search has found so far.
#[derive(Default)]
pub struct Findings {
    /// How many lines are selected.
    pub selected: u64,
    /// Whether one of them was not printed, as it is not text.
    pub has_binary_match: bool,
    /// A line near the start of the stream that is not what it seems.
    pub unseen: Option<(usize, Unseen)>,
    /// The offset after the last selected line.
    pub end_of_selected: u64,
}

pub struct Search<'s, 'a> {
    args: &'a Args,
    matcher: &'a LineMatcher,
    printer: &'s mut Printer<'a>,
    window: &'s mut Window,
    /// The name to print before each line, if any.
    file: Option<&'s [u8]>,
    /// Whether selected lines are printed, as they are not once a NUL has been read.
    prints: bool,
    /// How many more lines may be selected.
    wanted: u64,
    /// The offset after the last line printed.
    printed_to: Option<u64>,
    /// How many lines of context after a selected one are still to print.
    owed: usize,
    findings: Findings,
}

impl<'s, 'a> Search<'s, 'a> {
    pub fn new(
        args: &'a Args,
        matcher: &'a LineMatcher,
        printer: &'s mut Printer<'a>,
        window: &'s mut Window,
        file: Option<&'s [u8]>,
    ) -> Self {
        window.reset();
        let report = args.output.report();
        let enough = match report {
            Report::Lines | Report::Count => u64::MAX,
            Report::NameIfSelected | Report::NameIfNone | Report::Nothing => 1,
        };
        Self {
            args,
            matcher,
            printer,
            window,
            file,
            prints: report == Report::Lines,
            wanted: args.output.max_count().min(enough),
            printed_to: None,
            owed: 0,
            findings: Findings::default(),
        }
    }

    /// Reads as much of `reader` as the answer needs. What was found before a failure stands.
    pub fn run(mut self, reader: &mut impl Read) -> (Findings, Result<(), Failure>) {
        let outcome = self.read_all(reader);
        (self.findings, outcome)
    }

    fn read_all(&mut self, reader: &mut impl Read) -> Result<(), Failure> {
        // Looking for what is unseen takes searches of its own, so it is done only to warn.
        let output = &self.args.output;
        let terminator = self.args.patterns.terminator();
        let mut may_warn = terminator == Terminator::Newline
            && self.args.files.binary() == Binary::Summarised
            && output.report() != Report::Nothing
            && !output.no_messages;
        loop {
            let searched = self.window.lines().len();
            let fresh = self.window.read(reader).map_err(Failure::Input)?;
            let length = fresh.len();
            if std::mem::take(&mut may_warn) {
                let matches = |line: &[u8]| matches!(self.matcher.find_line(line), Ok(Some(_)));
                self.findings.unseen =
                    unseen::in_text(fresh, self.matcher.has_line_edges(), matches);
            }
            let binary = self.args.files.binary();
            terminator.swap(fresh);
            if terminator == Terminator::Newline
                && binary != Binary::Text
                && memchr::memchr(0, fresh).is_some()
            {
                if binary == Binary::WithoutMatch {
                    self.findings.selected = 0;
                    return Ok(());
                }
                // As in grep, NULs end lines, so that binary data is not one endless line.
                for byte in fresh {
                    *byte = if *byte == 0 { b'\n' } else { *byte };
                }
                self.stop_printing();
            }
            self.window.complete_lines(length);
            self.search_lines(searched)?;
            self.print_owed(self.window.lines().len())?;
            self.printer.flush()?;
            if length == 0 || (self.wanted == 0 && self.owed == 0) {
                return Ok(());
            }
            self.forget_searched();
        }
    }

    /// From here on, all that is left to learn is whether one more line is selected.
    fn stop_printing(&mut self) {
        if std::mem::take(&mut self.prints) {
            self.wanted = self.wanted.min(1);
            self.owed = 0;
        }
    }

    fn search_lines(&mut self, mut position: usize) -> Result<(), Failure> {
        let end = self.window.lines().len();
        while position < end && self.wanted > 0 {
            let unsearched = &self.window.lines()[position..end - 1];
            let found = self.matcher.find_line(unsearched)?.map(|at| position + at);
            let next = found.map_or(end, |at| self.window.next_line(at));
            match (found, self.args.patterns.invert) {
                (None, false) => {}
                (Some(at), false) if self.prints => {
                    self.select(self.window.line_start(at)..next)?
                }
                (Some(_), false) => self.tally(1, next),
                (_, true) => {
                    self.select(position..found.map_or(end, |at| self.window.line_start(at)))?
                }
            }
            position = next;
        }
        Ok(())
    }

    /// Selects a run of whole lines, as far as more are wanted.
    fn select(&mut self, mut lines: Range<usize>) -> Result<(), Failure> {
        if lines.is_empty() {
            return Ok(());
        }
        if self.prints {
            self.print_context_before(lines.start)?;
            self.owed = self.args.output.after();
        } else {
            let count = count_lines(&self.window.lines()[lines.clone()]);
            if count <= self.wanted {
                self.tally(count, lines.end);
                return Ok(());
            }
        }
        while !lines.is_empty() && self.wanted > 0 {
            let next = self.window.next_line(lines.start);
            if self.prints {
                self.print(lines.start..next, Role::Selected)?;
            }
            self.tally(1, next);
            lines.start = next;
        }
        Ok(())
    }

    /// Counts `count` selected lines, of which the last ends at `end`.
    fn tally(&mut self, count: u64, end: usize) {
        self.wanted -= count;
        self.findings.selected += count;
        self.findings.end_of_selected = self.window.offset(end);
        if !self.prints && self.args.output.report() == Report::Lines {
            self.findings.has_binary_match = true;
            self.printer.note_group();
        }
    }

    fn print_context_before(&mut self, selected: usize) -> Result<(), Failure> {
        self.print_owed(selected)?;
        let mut position = self.start_of_context(selected);
        if self.printed_to != Some(self.window.offset(position)) {
            self.printer.start_group()?;
        }
        while position < selected {
            let next = self.window.next_line(position);
            self.print(position..next, Role::Context)?;
            position = next;
        }
        Ok(())
    }

    /// Prints the context that follows the last printed line, up to `limit`.
    fn print_owed(&mut self, limit: usize) -> Result<(), Failure> {
        if self.owed > 0 {
            // Quirk: if every line so far was withheld, grep goes on from the start of its buffer.
            self.printed_to.get_or_insert(self.window.offset(0));
        }
        while self.owed > 0 && self.unprinted() < limit {
            let line = self.unprinted()..self.window.next_line(self.unprinted());
            self.owed = match self.print(line, Role::Context)? {
                Printed::Fully => self.owed - 1,
                Printed::Withheld => 0,
            };
        }
        Ok(())
    }

    fn print(&mut self, line: Range<usize>, role: Role) -> Result<Printed, Failure> {
        let number = self.line_number(line.start);
        let printed = self.printer.line(&Line {
            file: self.file,
            number,
            offset: self.window.offset(line.start),
            text: &self.window.lines()[line.start..line.end - 1],
            role,
        })?;
        match printed {
            Printed::Fully => self.printed_to = Some(self.window.offset(line.end)),
            Printed::Withheld => self.findings.has_binary_match = true,
        }
        Ok(printed)
    }

    fn forget_searched(&mut self) {
        let end = self.window.lines().len();
        let kept = if self.prints {
            self.start_of_context(end)
        } else {
            end
        };
        self.line_number(kept);
        self.window.forget(kept);
    }

    /// Counts lines only if their numbers are to be shown.
    fn line_number(&mut self, position: usize) -> u64 {
        let shown = self.prints && self.args.output.line_number;
        if shown {
            self.window.line_number(position)
        } else {
            0
        }
    }

    fn start_of_context(&self, line: usize) -> usize {
        let before = self.args.output.before();
        self.window.lines_back(line, before, self.unprinted())
    }

    /// The first position in the window after all that has been printed.
    fn unprinted(&self) -> usize {
        let printed_to = self.printed_to.unwrap_or(0);
        printed_to.saturating_sub(self.window.offset(0)) as usize
    }
}
