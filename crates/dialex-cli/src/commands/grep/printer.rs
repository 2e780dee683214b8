//! Writes lines, counts and names in grep's format.

use std::fs::{File, Metadata};
use std::io::{self, BufWriter, StdoutLock, Write};

use dialex_ir::Unit;

use super::Failure;
use super::args::{Args, Binary, OutputArgs};
use super::colors::{Colors, Role};
use super::patterns::LineMatcher;
use super::terminator::Terminator;

/// A line without its newline, and where it is.
pub struct Line<'a> {
    /// The name to print before it, if any.
    pub file: Option<&'a [u8]>,
    pub number: u64,
    pub offset: u64,
    pub text: &'a [u8],
    pub role: Role,
}

/// What became of a line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Printed {
    Fully,
    /// What was to be printed is not valid UTF-8.
    Withheld,
}

pub struct Printer<'a> {
    out: BufWriter<StdoutLock<'static>>,
    args: &'a OutputArgs,
    matcher: &'a LineMatcher,
    colors: Colors,
    /// The lines that hold matches.
    matching: Role,
    withholds_invalid_text: bool,
    has_begun: bool,
    terminator: Terminator,
    /// The columns that a line number or byte offset is padded to.
    number_width: usize,
}

impl<'a> Printer<'a> {
    pub fn new(args: &'a Args, matcher: &'a LineMatcher) -> Self {
        let inverted = args.patterns.invert;
        let colors = args
            .output
            .is_coloured()
            .then(|| Colors::from_environment(inverted));
        Self {
            out: BufWriter::with_capacity(64 << 10, io::stdout().lock()),
            args: &args.output,
            matcher,
            colors: colors.unwrap_or_default(),
            matching: if inverted {
                Role::Context
            } else {
                Role::Selected
            },
            withholds_invalid_text: matcher.unit() == Unit::Char
                && args.files.binary() != Binary::Text,
            has_begun: false,
            terminator: args.patterns.terminator(),
            number_width: 0,
        }
    }

    /// Under `-T`, makes room for the largest number that `file` could need.
    pub fn start_file(&mut self, file: &File) {
        if self.args.initial_tab {
            let size = file
                .metadata()
                .ok()
                .filter(Metadata::is_file)
                .map(|metadata| metadata.len());
            let largest = size.map_or(i64::MAX.cast_unsigned(), |size| {
                size + u64::from(self.args.line_number)
            });
            self.number_width = largest.to_string().len();
        }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }

    /// Starts a group of lines that does not touch the one before.
    pub fn start_group(&mut self) -> io::Result<()> {
        if let Some(separator) = self.args.group_separator().filter(|_| self.has_begun) {
            self.colors.separator.paint(separator, &mut self.out)?;
            self.out.write_all(b"\n")?;
        }
        self.note_group();
        Ok(())
    }

    /// Counts a group as printed.
    pub fn note_group(&mut self) {
        self.has_begun = true;
    }

    pub fn count(&mut self, file: Option<&[u8]>, count: u64) -> io::Result<()> {
        self.file_prefix(file, b":")?;
        writeln!(self.out, "{count}")
    }

    pub fn name(&mut self, file: &[u8]) -> io::Result<()> {
        self.colors.file_name.paint(file, &mut self.out)?;
        self.out
            .write_all(if self.args.null { b"\0" } else { b"\n" })
    }

    pub fn line(&mut self, line: &Line) -> Result<Printed, Failure> {
        if self.args.only_matching {
            return self.matching_parts(line);
        }
        if self.withholds(line.text) {
            return Ok(Printed::Withheld);
        }
        self.prefix(line, 0)?;
        let text = self.terminator.restore(line.text);
        let (colors, out) = (&self.colors, &mut self.out);
        let (line_color, match_color) = colors.of(line.role);
        let mut done = 0;
        if line.role == self.matching && !match_color.is_plain() {
            while let Some(part) = self.matcher.find_part(line.text, done)? {
                line_color.start(out)?;
                out.write_all(&text[done..part.start])?;
                done = part.end;
                match_color.paint(&text[part], out)?;
            }
        }
        let rest = &text[done..];
        let (visible, ending) = rest.split_at(rest.len() - usize::from(rest.ends_with(b"\r")));
        if !visible.is_empty() {
            line_color.paint(visible, out)?;
        }
        out.write_all(ending)?;
        out.write_all(&[self.terminator.byte()])?;
        Ok(Printed::Fully)
    }

    fn matching_parts(&mut self, line: &Line) -> Result<Printed, Failure> {
        let mut done = 0;
        while line.role == self.matching
            && let Some(part) = self.matcher.find_part(line.text, done)?
        {
            let text = &*self.terminator.restore(&line.text[part.clone()]);
            if self.withholds(text) {
                return Ok(Printed::Withheld);
            }
            self.prefix(line, part.start)?;
            self.colors.of(line.role).1.paint(text, &mut self.out)?;
            self.out.write_all(&[self.terminator.byte()])?;
            done = part.end;
        }
        Ok(Printed::Fully)
    }

    fn withholds(&self, text: &[u8]) -> bool {
        self.withholds_invalid_text && !text.is_ascii() && str::from_utf8(text).is_err()
    }

    fn prefix(&mut self, line: &Line, column: usize) -> io::Result<()> {
        let separator = match line.role {
            Role::Selected => b":",
            Role::Context => b"-",
        };
        self.file_prefix(line.file, separator)?;
        let Self {
            args,
            colors,
            out,
            number_width,
            ..
        } = self;
        let numbers = [
            (args.line_number, &colors.line_number, line.number),
            (
                args.byte_offset,
                &colors.byte_offset,
                line.offset + column as u64,
            ),
        ];
        for (_, color, number) in numbers.into_iter().filter(|(wanted, ..)| *wanted) {
            color.paint(format!("{number:number_width$}").as_bytes(), out)?;
            colors.separator.paint(separator, out)?;
        }
        let has_prefix = line.file.is_some() || args.line_number || args.byte_offset;
        if args.initial_tab && has_prefix && !line.text.is_empty() {
            out.write_all(b"\t")?;
        }
        Ok(())
    }

    fn file_prefix(&mut self, file: Option<&[u8]>, separator: &[u8]) -> io::Result<()> {
        let Some(file) = file else { return Ok(()) };
        self.colors.file_name.paint(file, &mut self.out)?;
        if self.args.null {
            return self.out.write_all(b"\0");
        }
        self.colors.separator.paint(separator, &mut self.out)
    }
}
