//! Compares motion, markers and the answers of `perform-replace` with the installed Emacs, on
//! generated programs. `DIALEX_CASES` and `DIALEX_SEED` vary the run.
//!
//! Each step is made on a buffer and written down as Lisp. Both sides then show every step's value,
//! point, the narrowing and the markers.

use std::fmt::{Display, Write as _};
use std::process::Command;

use dialex::emacs::{
    Answer, Buffer, Context, Error, InsertionType, Marker, OnFailure, QueryOptions, ReplaceOptions,
};
use fastrand::Rng;

use crate::trailing_whitespace::delete_trailing_whitespace;

const TEXT: &str = "a|a|b|B|ab|é|中|_|-|]|^|\\|(| | |  |\t|\x0C|\n|\n|\n\n";
const SET: &str = r"a|b|é|a-z|z-a|à-中|^|^|-|\|\\|]|[| |[:alpha:]|[:space:]|[:upper:]|[:punct:]|[:word:]|[:nonascii:]|[:no:]|[:";
const SYNTAX: &str = r"w|W|_|-| |.|(|)|\|^|z";

/// A step in Lisp, and our value for it as Lisp prints that.
type Step = (String, Result<String, Error>);

struct Program {
    rng: Rng,
    emacs: Context,
    markers: Vec<Marker>,
}

fn lisp(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', r"\\").replace('\n', r"\n"))
}

fn or_nil(value: Option<impl Display>) -> String {
    value.map_or("nil".into(), |value| value.to_string())
}

fn list(items: impl IntoIterator<Item = usize>) -> String {
    let items = Vec::from_iter(items.into_iter().map(|item| item.to_string()));
    or_nil((!items.is_empty()).then(|| format!("({})", items.join(" "))))
}

fn value(form: String, value: impl Display) -> Step {
    (form, Ok(value.to_string()))
}

/// A step whose value does not matter.
fn effect<T>(form: impl Display, outcome: Result<T, Error>) -> Step {
    (format!("(progn {form} t)"), outcome.map(|_| "t".into()))
}

impl Program {
    fn pieces(&mut self, choices: &str, most: usize) -> String {
        let choices = Vec::from_iter(choices.split('|'));
        (0..self.rng.usize(..=most))
            .map(|_| choices[self.rng.usize(..choices.len())])
            .collect()
    }

    /// Mostly an accessible one.
    fn position(&mut self, buffer: &Buffer) -> usize {
        match self.rng.u8(..8) {
            0 => self.rng.usize(..buffer.buffer_size() + 3),
            _ => self.rng.usize(buffer.point_min()..=buffer.point_max()),
        }
    }

    fn step(&mut self, buffer: &mut Buffer) -> Step {
        match self.rng.u8(..8) {
            0..3 => self.motion(buffer),
            3 => self.skip(buffer),
            _ => self.edit(buffer),
        }
    }

    fn motion(&mut self, buffer: &mut Buffer) -> Step {
        let (n, at, to) = (
            self.rng.isize(-3..5),
            self.position(buffer),
            self.position(buffer),
        );
        let place = self.rng.bool().then_some(at);
        let flags = [buffer.bobp(), buffer.eobp(), buffer.bolp(), buffer.eolp()];
        match self.rng.u8(..13) {
            0 => value(
                format!("(char-after {})", or_nil(place)),
                or_nil(buffer.char_after(place).map(u32::from)),
            ),
            1 => value(
                format!("(char-before {})", or_nil(place)),
                or_nil(buffer.char_before(place).map(u32::from)),
            ),
            2 => value(
                "(list (bobp) (eobp) (bolp) (eolp))".into(),
                format!(
                    "({})",
                    flags.map(|flag| or_nil(flag.then_some('t'))).join(" ")
                ),
            ),
            3 => effect(format!("(forward-char {n})"), buffer.forward_char(n)),
            4 => effect(format!("(backward-char {n})"), buffer.backward_char(n)),
            5 | 6 => value(format!("(forward-line {n})"), buffer.forward_line(n)),
            7 => value(
                format!("(line-beginning-position {n})"),
                buffer.line_beginning_position(n),
            ),
            8 => value(
                format!("(line-end-position {n})"),
                buffer.line_end_position(n),
            ),
            9 if n > 0 => {
                buffer.beginning_of_line();
                effect("(beginning-of-line)", Ok(()))
            }
            9 => {
                buffer.end_of_line();
                effect("(end-of-line)", Ok(()))
            }
            10 => (
                format!("(count-lines {at} {to})"),
                buffer.count_lines(at, to).map(|count| count.to_string()),
            ),
            11 => {
                let place = place.map(|at| at.clamp(buffer.point_min(), buffer.point_max()));
                (
                    format!("(line-number-at-pos {})", or_nil(place)),
                    buffer
                        .line_number_at_pos(place)
                        .map(|line| line.to_string()),
                )
            }
            _ => {
                buffer.goto_char(at);
                effect(format!("(goto-char {at})"), Ok(()))
            }
        }
    }

    fn skip(&mut self, buffer: &mut Buffer) -> Step {
        let (kind, at) = (self.rng.u8(..4), self.position(buffer));
        let limit = (self.rng.u8(..3) == 0).then_some(at);
        let negation = if self.rng.bool() { "^" } else { "" };
        let set = negation.to_owned() + &self.pieces(if kind < 2 { SET } else { SYNTAX }, 4);
        let (name, distance) = match kind {
            0 => (
                "chars-forward",
                self.emacs.skip_chars_forward(buffer, &set, limit),
            ),
            1 => (
                "chars-backward",
                self.emacs.skip_chars_backward(buffer, &set, limit),
            ),
            2 => (
                "syntax-forward",
                self.emacs.skip_syntax_forward(buffer, &set, limit),
            ),
            _ => (
                "syntax-backward",
                self.emacs.skip_syntax_backward(buffer, &set, limit),
            ),
        };
        (
            format!("(skip-{name} {} {})", lisp(&set), or_nil(limit)),
            distance.map(|distance| distance.to_string()),
        )
    }

    fn edit(&mut self, buffer: &mut Buffer) -> Step {
        let (n, at, to) = (
            self.rng.isize(-2..3),
            self.position(buffer),
            self.position(buffer),
        );
        let text = self.pieces(TEXT, 2);
        match self.rng.u8(..15) {
            0 | 1 => {
                buffer.insert(&text);
                effect(format!("(insert {})", lisp(&text)), Ok(()))
            }
            2 => {
                buffer.insert_before_markers(&text);
                effect(format!("(insert-before-markers {})", lisp(&text)), Ok(()))
            }
            3 => effect(
                format!("(delete-region {at} {to})"),
                buffer.delete_region(at, to),
            ),
            4 => effect(format!("(delete-char {n})"), buffer.delete_char(n)),
            5 => effect(
                format!("(narrow-to-region {at} {to})"),
                buffer.narrow_to_region(at, to),
            ),
            6 if n == 0 => {
                buffer.erase_buffer();
                effect("(erase-buffer)", Ok(()))
            }
            6 => {
                buffer.widen();
                effect("(widen)", Ok(()))
            }
            7 if !self.markers.is_empty() => {
                buffer.set_marker(&mut self.markers[0], at);
                effect(format!("(set-marker (car marks) {at})"), Ok(()))
            }
            7..10 => {
                let (kind, word) = [(InsertionType::Stay, "nil"), (InsertionType::Advance, "t")]
                    [self.rng.usize(..2)];
                let at = if n > 0 { buffer.point() } else { at };
                self.markers.insert(0, buffer.copy_marker(at, kind));
                effect(format!("(push (copy-marker {at} {word}) marks)"), Ok(()))
            }
            10 => {
                let found = self
                    .emacs
                    .re_search_forward(buffer, r"\w+\| ", None, OnFailure::Stay, 1)
                    .unwrap();
                let options = ReplaceOptions::new().literal(true).fixedcase(true);
                let outcome =
                    found.map(|found| self.emacs.replace_match(buffer, &found, &text, options));
                effect(
                    format!(
                        r#"(and (re-search-forward "\\w+\\| " nil t) (replace-match {} t t))"#,
                        lisp(&text)
                    ),
                    outcome.transpose(),
                )
            }
            11 | 12 => {
                let body = buffer.save_excursion(|buffer| self.body(buffer));
                effect(format!("(save-excursion {body})"), Ok(()))
            }
            _ => {
                let body = buffer.save_restriction(|buffer| self.body(buffer));
                effect(format!("(save-restriction {body})"), Ok(()))
            }
        }
    }

    fn body(&mut self, buffer: &mut Buffer) -> String {
        [(); 3]
            .map(|()| format!("(ignore-errors {})", self.step(buffer).0))
            .join(" ")
    }

    fn trim(&mut self, buffer: &mut Buffer) -> Step {
        let mut ends = [(); 2].map(|()| self.rng.usize(buffer.point_min()..=buffer.point_max()));
        ends.sort_unstable();
        let [start, end] = ends.map(|position| self.rng.bool().then_some(position));
        let form = format!(
            "(delete-trailing-whitespace {} {})",
            or_nil(start),
            or_nil(end)
        );
        effect(
            form,
            delete_trailing_whitespace(&self.emacs, buffer, start, end),
        )
    }

    fn query(&mut self, buffer: &mut Buffer) -> Step {
        let (from, to, regexp) = [
            ("a", "xéx", false),
            ("ab", "y", false),
            ("b", "", false),
            (r"\(a\)b+", r"\1-", true),
        ][self.rng.usize(..4)];
        let backward = self.rng.u8(..4) == 0;
        // These keep clear of where Emacs loses its place: see the differences in docs/emacs.md.
        let keys = match self.rng.u8(..3) {
            0 if !regexp && !to.is_empty() => "y|y|y|n|n|,|u|u|U|!|.",
            1 if !(regexp && backward) => "y|y|n|n|,y|E|!|.|\x12|\x17n",
            _ if backward => "n|n|^|!|.",
            _ => "y|y|y|n|n|n|^|^|^|!|.",
        };
        let keys = self.pieces(keys, 8);
        let options = QueryOptions::new().regexp(regexp).backward(backward);
        let mut session = self.emacs.query_replace(buffer, from, to, options).unwrap();
        let (mut points, mut answers) = (Vec::new(), keys.chars());
        let edit = |buffer: &mut Buffer| {
            buffer.forward_line(0);
            buffer.insert("<é>");
        };
        while let Some(occurrence) = session.occurrence() {
            points.push(occurrence.buffer().point());
            match answers.next() {
                Some('E') => session.edit_replacement("new"),
                Some('\x12') => session.edit(edit),
                Some('\x17') => session.delete_and_edit(edit),
                key => session.answer(answer(key)),
            }
            .unwrap();
        }
        let flags = [regexp, backward]
            .map(|flag| or_nil(flag.then_some('t')))
            .join(" ");
        value(
            format!(
                "(query {} {} {flags} {})",
                lisp(from),
                lisp(to),
                lisp(&keys)
            ),
            list(points),
        )
    }
}

fn answer(key: Option<char>) -> Answer {
    match key {
        Some('y') => Answer::Act,
        Some('n') => Answer::Skip,
        Some(',') => Answer::ActAndShow,
        Some('^') => Answer::Backup,
        Some('u') => Answer::Undo,
        Some('U') => Answer::UndoAll,
        Some('!') => Answer::Automatic,
        Some('.') => Answer::ActAndExit,
        _ => Answer::Exit,
    }
}

type Stepper = fn(&mut Program, &mut Buffer) -> Step;

/// Runs programs that make each of `steps` on a text of `pieces`.
fn compare(pieces: &str, steps: &[Stepper]) {
    let setting =
        |name, default| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    let (rng, emacs) = (Rng::with_seed(setting("DIALEX_SEED", 1)), Context::new());
    let mut program = Program {
        rng,
        emacs,
        markers: Vec::new(),
    };
    let (mut sources, mut traces) = (Vec::new(), Vec::new());
    for _ in 0..setting("DIALEX_CASES", 500) {
        let text = program.pieces(pieces, 20);
        let (mut source, mut trace) = (format!("(program {}", lisp(&text)), String::new());
        let mut buffer = Buffer::from(text);
        buffer.goto_char(buffer.point_max());
        program.markers.clear();
        for step in steps {
            let (form, outcome) = step(&mut program, &mut buffer);
            let shown = outcome.unwrap_or_else(|error| match error {
                Error::ArgsOutOfRange(_) => "range".into(),
                other => other.to_string(),
            });
            let (point, min, max) = (buffer.point(), buffer.point_min(), buffer.point_max());
            let markers = list(program.markers.iter().map(Marker::position));
            write!(source, " (step {form})").unwrap();
            write!(trace, "{shown} ({point} {min} {max} {markers}) ").unwrap();
        }
        buffer.widen();
        sources.push(source + ")");
        traces.push(format!("{trace}{buffer} ").replace('\n', "N"));
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(
        &file,
        format!(
            ";; -*- coding: utf-8; lexical-binding: t -*-\n{}",
            sources.join("\n")
        ),
    )
    .unwrap();
    let mut emacs = Command::new("emacs");
    emacs.env("LC_ALL", "C.UTF-8").args([
        "--quick",
        "--batch",
        "--load",
        "tests/emacs/editing_live.el",
        "--load",
    ]);
    let output = emacs.arg(file.path()).output().unwrap();
    let theirs = String::from_utf8(output.stdout).unwrap();
    assert_eq!(
        theirs.lines().count(),
        traces.len(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    let cases = sources.iter().zip(&traces).zip(theirs.lines());
    let mut differing = Vec::from_iter(cases.filter(|((_, ours), theirs)| ours != theirs));
    differing.sort_by_key(|((source, _), _)| source.len());
    for ((source, ours), theirs) in differing.iter().take(12) {
        println!("{source}\n  dialex: {ours}\n  Emacs:  {theirs}");
    }
    assert_eq!(differing.len(), 0, "of {} programs", traces.len());
}

/// Goes to a random place, which is mostly near the start.
fn go_somewhere(program: &mut Program, buffer: &mut Buffer) -> Step {
    let position = program.position(buffer) / program.rng.usize(1..4);
    buffer.goto_char(position);
    effect(format!("(goto-char {position})"), Ok(()))
}

#[test]
#[ignore = "needs Emacs (Debian's emacs-nox)"]
fn motion_and_markers_are_those_of_live_emacs() {
    let mut steps: [Stepper; 10] = [Program::step; 10];
    steps[0] = go_somewhere;
    compare(TEXT, &steps);
}

#[test]
#[ignore = "needs Emacs (Debian's emacs-nox)"]
fn the_ported_command_is_that_of_live_emacs() {
    compare(
        TEXT,
        &[go_somewhere, Program::edit, Program::edit, Program::trim],
    );
}

#[test]
#[ignore = "needs Emacs (Debian's emacs-nox)"]
fn answers_are_those_of_live_emacs() {
    compare("ab |ab |Ab |ABB |é|\n", &[go_somewhere, Program::query]);
}
