//! Tcl and Expect: the patterns of `regexp`, `switch -regexp`, `expect -re` and their kin.
//!
//! Only a command knows whether a word in braces is a script, an expression or data. That is
//! listed here for Tcl's own commands. The braces of any other are tried as a script.

mod calls;
mod words;

use std::ops::Range;

use dialex::{Dialect, Flags};
use dialex_inspect::Usage;
use dialex_ir::{Limit, Limits};

use crate::collector::{Call, Collector, Fault, source_limits};
use calls::{Effect, Layout, Switches};
use words::{Command, Kind, Parser, Word};

/// Commands that run none of their words.
const TAKE_DATA: [&str; 30] = [
    "append",
    "binary",
    "concat",
    "error",
    "exec",
    "file",
    "format",
    "join",
    "lappend",
    "lassign",
    "lindex",
    "linsert",
    "list",
    "llength",
    "lrange",
    "lreplace",
    "lset",
    "lsort",
    "puts",
    "return",
    "scan",
    "send",
    "send_error",
    "send_user",
    "set",
    "spawn",
    "split",
    "string",
    "throw",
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

/// The names of the entries in this language's table.
pub(crate) fn table_entries() -> Vec<&'static str> {
    calls::COMMANDS.iter().map(|command| command.name).collect()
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
                parser
                    .expression()?
                    .iter()
                    .for_each(|command| this.command(command));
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
        match calls::lookup(name) {
            Some(known) => self.patterns(known, arguments),
            // DejaGnu's commands take the clauses of `expect` in braces.
            None if name == "-re" => self.clauses(command, calls::EXPECT),
            None => self.scripts(name, arguments),
        }
        self.depth -= 1;
    }

    fn scripts(&mut self, name: &str, arguments: &[Word]) {
        use Certainty::{Guessed, Known};
        match (name, arguments) {
            ("proc" | "method", [name, _, body]) => {
                let name = self.constant(name);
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

    fn constant(&self, word: &Word) -> Option<String> {
        word.written(self.collector.source, self.limits)
            .constant()
            .map(Into::into)
    }

    fn patterns(&mut self, command: &calls::Command, arguments: &[Word]) {
        // Prose may start with "regexp" too, but it has only bare words.
        let is_bare = |word: &Word| {
            let written = &self.collector.source[word.span.clone()];
            matches!(&word.kind, Kind::Constant(text) if text == written)
        };
        let is_prose =
            arguments.iter().all(is_bare) && !arguments.iter().any(|word| word.keyword() == "-re");
        if self.certainty == Certainty::Guessed && is_prose {
            return;
        }
        match (command.layout, arguments) {
            (Layout::PatternFirst, _) => {
                let (options, operands) = Options::read(command.switches, arguments, 1);
                self.add(operands.first(), options.flags);
            }
            (Layout::PatternLast, [.., pattern]) => {
                let (options, _) = Options::read(command.switches, arguments, 2);
                self.add(options.is_regexp.then_some(pattern), options.flags);
            }
            (Layout::ArrayNames, [verb, _, mode, pattern]) => {
                let is_names = verb.keyword().len() > 1 && "names".starts_with(verb.keyword());
                let is_regexp =
                    is_names && calls::effect(command.switches, mode.keyword()) == Effect::Regexp;
                self.add(is_regexp.then_some(pattern), Flags::empty());
            }
            (Layout::Cases, _) => self.switch(command.switches, arguments),
            (Layout::Clauses, _) => self.expect(command.switches, arguments),
            (Layout::PatternLast | Layout::ArrayNames, _) => {}
        }
    }

    fn switch(&mut self, switches: Switches, arguments: &[Word]) {
        let (options, operands) = Options::read(switches, arguments, 2);
        match operands {
            [_, cases] => match cases.body() {
                Some(list) => self.inside(list, Certainty::Known, |this, parser| {
                    this.cases(&parser.list()?, &options);
                    Ok(())
                }),
                None => self.add(options.is_regexp.then_some(cases), options.flags),
            },
            [_, cases @ ..] => self.cases(cases, &options),
            [] => {}
        }
    }

    fn cases(&mut self, cases: &[Word], options: &Options) {
        let mut pairs = cases.chunks_exact(2).peekable();
        while let Some([pattern, body]) = pairs.next() {
            let is_default =
                pairs.peek().is_none() && self.constant(pattern).as_deref() == Some("default");
            let is_regexp = options.is_regexp && !is_default;
            self.add(is_regexp.then_some(pattern), options.flags);
            self.bodies([body], Certainty::Known);
        }
    }

    /// Expect takes a lone argument for a list of clauses if it starts on a new line, and then
    /// substitutes in its words as in those of a command.
    fn expect(&mut self, switches: Switches, arguments: &[Word]) {
        let source = self.collector.source;
        let starts_line = |body: &Range<usize>| {
            source[body.clone()]
                .trim_start_matches([' ', '\t'])
                .starts_with('\n')
        };
        let list = match arguments {
            [only] => only.body().filter(starts_line),
            [switch, list] if switch.keyword() == "-brace" => list.body(),
            _ => None,
        };
        let Some(list) = list else {
            return self.clauses(arguments, switches);
        };
        // Programs that are not Expect scripts have commands of these names too.
        self.inside(list, Certainty::Guessed, |this, mut parser| {
            let mut words = Vec::new();
            while let Some(line) = parser.next_command()? {
                words.extend(line);
            }
            words
                .iter()
                .flat_map(|word| &word.commands)
                .for_each(|inner| this.command(inner));
            this.clauses(&words, switches);
            Ok(())
        });
    }

    fn clauses(&mut self, words: &[Word], switches: Switches) {
        let (mut words, mut flags) = (words.iter(), Flags::empty());
        while let Some(word) = words.next() {
            match calls::effect(switches, word.keyword()) {
                Effect::Sets(flag) => {
                    flags |= flag;
                    continue;
                }
                Effect::TakesValue => {
                    words.next();
                    continue;
                }
                Effect::Nothing if word.keyword().starts_with('-') => continue,
                Effect::Regexp => self.add(words.next(), flags),
                Effect::NoRegexp => drop(words.next()),
                // `interact` has a number of seconds after `timeout`.
                Effect::Nothing
                    if word.keyword() == "timeout"
                        && words
                            .as_slice()
                            .first()
                            .is_some_and(|next| next.body().is_none()) =>
                {
                    continue;
                }
                Effect::Nothing => {}
            }
            flags = Flags::empty();
            self.bodies(words.next(), Certainty::Guessed);
        }
    }

    fn add(&mut self, pattern: Option<&Word>, flags: Flags) {
        if let Some(word) = pattern {
            let text = word.written(self.collector.source, self.limits);
            let call = Call::new(Dialect::Tcl, flags, Usage::empty());
            self.collector.add_site(word.span.clone(), call, Ok(text));
        }
    }
}

/// What a command's switches say about its pattern.
#[derive(Default)]
struct Options {
    flags: Flags,
    is_regexp: bool,
}

impl Options {
    /// Reads switches while more than `operands` words are left, and gives the rest.
    fn read(switches: Switches, mut words: &[Word], operands: usize) -> (Self, &[Word]) {
        let mut options = Self::default();
        while let [word, rest @ ..] = words
            && words.len() > operands
            && word.keyword().starts_with('-')
        {
            words = rest;
            match calls::effect(switches, word.keyword()) {
                _ if word.keyword() == "--" => break,
                Effect::Sets(flag) => options.flags |= flag,
                Effect::Regexp => options.is_regexp = true,
                Effect::NoRegexp => options.is_regexp = false,
                Effect::TakesValue => words = rest.get(1..).unwrap_or_default(),
                Effect::Nothing => {}
            }
        }
        (options, words)
    }
}
