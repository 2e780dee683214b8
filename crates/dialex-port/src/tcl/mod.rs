//! Tcl: the patterns of `regexp`, `regsub`, `switch -regexp` and `lsearch -regexp`.
//!
//! Only a command knows whether a word in braces is a script, an expression or data. That is
//! listed here for Tcl's own commands. The braces of any other are tried as a script.

mod words;

use std::ops::Range;

use dialex::{Dialect, Flags};
use dialex_ir::{Limit, Limits};

use crate::collector::{Collector, Fault, Usage, source_limits};
use words::{Command, Kind, Parser, Word};

/// Commands that run none of their words.
const TAKE_DATA: [&str; 30] = [
    "append", "array", "binary", "concat", "error", "exec", "file", "format", "join", "lappend",
    "lassign", "lindex", "linsert", "list", "llength", "lrange", "lreplace", "lsearch", "lset",
    "lsort", "puts", "regexp", "regsub", "return", "scan", "set", "split", "string", "throw",
    "variable",
];

/// The bytes that may be read in one file. Each level of braces reads its text again.
const MOST_READING: usize = 128 << 20;

/// Whether some text is known to be a script.
#[derive(Clone, Copy, PartialEq)]
enum Certainty {
    Known,
    /// It may be prose or data, so a fault in it is none.
    Guessed,
}

struct Scanner<'a, 's> {
    collector: &'a mut Collector<'s>,
    limits: &'a Limits,
    certainty: Certainty,
    depth: usize,
    bytes_read: usize,
}

pub(crate) fn scan(collector: &mut Collector) {
    // Tcl's `source` stops at a control-Z.
    let end = (collector.source.find('\x1A')).unwrap_or(collector.source.len());
    let mut scanner = Scanner {
        collector,
        limits: &source_limits(),
        certainty: Certainty::Known,
        depth: 0,
        bytes_read: 0,
    };
    scanner.inside(0..end, Certainty::Known, Scanner::script);
}

impl<'a, 's: 'a> Scanner<'a, 's> {
    fn inside(
        &mut self,
        span: Range<usize>,
        certainty: Certainty,
        read: impl FnOnce(&mut Self, Parser<'a>) -> Result<(), Fault>,
    ) {
        if self.bytes_read > MOST_READING {
            return;
        }
        self.bytes_read += span.len();
        if self.bytes_read > MOST_READING {
            let most = MOST_READING >> 20;
            let cause = format!("the limit on text in nested braces ({most} MB) was passed");
            return self.collector.fault(Fault(span.start, cause));
        }
        let outer = self.certainty;
        if certainty == Certainty::Guessed {
            self.certainty = certainty;
        }
        let parser = Parser::new(self.collector.source, span, self.limits);
        if let (Err(fault), Certainty::Known) = (read(self, parser), self.certainty) {
            self.collector.fault(fault);
        }
        self.certainty = outer;
    }

    fn script(&mut self, mut parser: Parser) -> Result<(), Fault> {
        while !self.collector.has_given_up()
            && let Some(command) = parser.next_command()?
        {
            self.command(&command);
        }
        Ok(())
    }

    fn bodies<'w>(&mut self, words: impl IntoIterator<Item = &'w Word>, certainty: Certainty) {
        for body in words.into_iter().filter_map(Word::body) {
            self.inside(body, certainty, Self::script);
        }
    }

    fn expressions(&mut self, words: &[Word], certainty: Certainty) {
        for body in words.iter().filter_map(Word::body) {
            self.inside(body, certainty, |this, parser| {
                parser.expression()?.iter().for_each(|it| this.command(it));
                Ok(())
            });
        }
    }

    fn command(&mut self, command: &Command) {
        let start = command[0].span.start;
        if let Err(error) = self.limits.check(Limit::Nesting, self.depth, start..start) {
            return self.collector.fault(error.into());
        }
        self.depth += 1;
        let substituted = command.iter().flat_map(|word| &word.commands);
        substituted.for_each(|inner| self.command(inner));
        let (name, arguments) = (command[0].keyword().trim_start_matches("::"), &command[1..]);
        self.patterns(name, arguments);
        self.scripts(name, arguments);
        self.depth -= 1;
    }

    fn scripts(&mut self, name: &str, arguments: &[Word]) {
        use Certainty::{Guessed, Known};
        match (name, arguments) {
            ("proc" | "method", [name, _, body]) => {
                let name = name.value(self.collector.source);
                let outer = std::mem::replace(&mut self.collector.definition, name);
                self.bodies([body], Known);
                self.collector.definition = outer;
            }
            ("if", _) => self.conditional(arguments),
            ("while", [_, body]) => {
                self.expressions(&arguments[..1], Known);
                self.bodies([body], Known);
            }
            ("for", [start, _, next, body]) => {
                self.expressions(&arguments[1..2], Known);
                self.bodies([start, next, body], Known);
            }
            ("foreach" | "lmap", [.., body]) | ("catch", [body, ..]) => self.bodies([body], Known),
            ("namespace", [verb, _, body]) if verb.keyword() == "eval" => {
                self.bodies([body], Known);
            }
            ("expr", _) => self.expressions(arguments, Known),
            ("subst", _) => self.expressions(arguments, Guessed),
            ("switch", _) => self.switch(arguments),
            ("dict", [verb, .., body]) => {
                let runs = ["for", "map", "with", "update", "filter"].contains(&verb.keyword());
                self.bodies(runs.then_some(body), Guessed);
            }
            _ if TAKE_DATA.contains(&name) => {}
            _ => self.bodies(arguments, Guessed),
        }
    }

    fn conditional(&mut self, arguments: &[Word]) {
        let mut is_condition = true;
        for word in arguments {
            match is_condition {
                true => self.expressions(std::slice::from_ref(word), Certainty::Known),
                false => self.bodies([word], Certainty::Known),
            }
            is_condition = word.keyword() == "elseif";
        }
    }

    fn patterns(&mut self, name: &str, arguments: &[Word]) {
        // Prose may start with "regexp" too, but it has only bare words.
        let is_bare = |word: &Word| {
            let written = &self.collector.source[word.span.clone()];
            matches!(&word.kind, Kind::Constant(text) if text == written)
        };
        if self.certainty == Certainty::Guessed && arguments.iter().all(is_bare) {
            return;
        }
        match (name, arguments) {
            ("regexp" | "regsub", _) => {
                let (switches, operands) = Switches::read(arguments, 1);
                self.add(operands.first(), switches.flags);
            }
            ("lsearch", [.., pattern]) => {
                let (switches, _) = Switches::read(arguments, 2);
                self.add(switches.is_regexp.then_some(pattern), switches.flags);
            }
            ("array", [verb, _, mode, pattern]) => {
                let is_regexp = (verb.keyword(), mode.keyword()) == ("names", "-regexp");
                self.add(is_regexp.then_some(pattern), Flags::empty());
            }
            _ => {}
        }
    }

    fn switch(&mut self, arguments: &[Word]) {
        let (switches, operands) = Switches::read(arguments, 2);
        match operands {
            [_, cases] => match cases.body() {
                Some(list) => self.inside(list, Certainty::Known, |this, parser| {
                    this.cases(&parser.list()?, &switches);
                    Ok(())
                }),
                None => self.add(switches.is_regexp.then_some(cases), switches.flags),
            },
            [_, cases @ ..] => self.cases(cases, &switches),
            [] => {}
        }
    }

    fn cases(&mut self, cases: &[Word], switches: &Switches) {
        let mut pairs = cases.chunks_exact(2).peekable();
        while let Some([pattern, body]) = pairs.next() {
            let is_default = pairs.peek().is_none()
                && pattern.value(self.collector.source).as_deref() == Some("default");
            let is_regexp = switches.is_regexp && !is_default;
            self.add(is_regexp.then_some(pattern), switches.flags);
            self.bodies([body], Certainty::Known);
        }
    }

    fn add(&mut self, pattern: Option<&Word>, flags: Flags) {
        if let Some(word) = pattern {
            let value = word.value(self.collector.source).map(String::into_bytes);
            (self.collector).add(word.span.clone(), Usage::new(Dialect::Tcl, flags), value);
        }
    }
}

/// What the switches of any of the four commands say about a pattern.
#[derive(Default)]
struct Switches {
    flags: Flags,
    is_regexp: bool,
}

impl Switches {
    /// Reads switches while more than `operands` words are left, and gives the rest.
    fn read(mut words: &[Word], operands: usize) -> (Self, &[Word]) {
        let mut switches = Self::default();
        while let [word, rest @ ..] = words
            && words.len() > operands
            && word.keyword().starts_with('-')
        {
            words = rest;
            let abbreviates = |name: &str, least: usize| {
                word.keyword().len() > least && name.starts_with(word.keyword())
            };
            match word.keyword() {
                "--" => break,
                "-line" => switches.flags |= Flags::NEWLINE,
                "-linestop" => switches.flags |= Flags::LINESTOP,
                "-lineanchor" => switches.flags |= Flags::LINEANCHOR,
                "-expanded" => switches.flags |= Flags::EXPANDED,
                "-exact" | "-glob" | "-sorted" => switches.is_regexp = false,
                "-start" | "-index" | "-stride" | "-matchvar" | "-indexvar" => {
                    words = rest.get(1..).unwrap_or_default();
                }
                _ if abbreviates("-nocase", 2) => switches.flags |= Flags::ICASE,
                _ if abbreviates("-regexp", 1) => switches.is_regexp = true,
                _ => {}
            }
        }
        (switches, words)
    }
}
