//! From the patterns of the command line to one matcher of lines.

use std::ffi::OsString;
use std::ops::Range;
use std::path::Path;

use aho_corasick::AhoCorasick;
use anyhow::{Context, bail, ensure};
use dialex::Dialect;
use dialex::bytes::RegexSet;
use dialex::internal::posix::{self, Grammar, Preset};
use dialex_core::{Hints, Input, Matcher, SearchError, SetFilter, Tuning};
use dialex_ir::{Assertion, Flags, Kind, Limits, Node, Pattern, Semantics, Unit};

use super::args::PatternArgs;
use super::per_line::{self, Extent};
use super::terminator::Terminator;
use super::words::{self, Reading};
use super::{complain, locale, unseen};
use crate::files;
use crate::report::{Fault, printable};
use crate::versions::Notes;

/// Text that holds patterns, one to a line.
pub struct Source {
    /// The file that it came from, if any.
    file: Option<String>,
    text: Vec<u8>,
}

impl Source {
    pub fn argument(text: &OsString) -> Self {
        let text = text.as_encoded_bytes().to_vec();
        Self { file: None, text }
    }

    /// The patterns of a file; none if it is empty.
    pub fn file(path: &Path) -> anyhow::Result<Option<Self>> {
        let name = printable(path.as_os_str().as_encoded_bytes());
        let mut text = files::read(path).with_context(|| name.clone())?;
        if text.is_empty() {
            return Ok(None);
        }
        text.pop_if(|last| *last == b'\n');
        let file = Some(name);
        Ok(Some(Self { file, text }))
    }

    fn lines(&self) -> impl Iterator<Item = &[u8]> {
        self.text.split(|&byte| byte == b'\n')
    }

    fn warn_of_unseen(&self, unit: Unit) {
        if let Some(file) = &self.file
            && let Some((line, what)) = unseen::in_patterns(&self.text, unit)
        {
            complain(format_args!(
                "warning: {file}:{line}: {what} is part of the pattern"
            ));
        }
    }

    pub fn is_blank(&self) -> bool {
        self.lines().all(<[u8]>::is_empty)
    }
}

/// Finds matches that lie within a line.
pub struct LineMatcher {
    searcher: Searcher,
    /// For many patterns, which are faster to search for one by one in the lines that may have them.
    set: Option<RegexSet>,
    unit: Unit,
    has_line_edges: bool,
}

/// What searches for all patterns at once.
enum Searcher {
    Alternation(Box<Matcher>),
    Words(AhoCorasick),
}

impl LineMatcher {
    pub fn new(sources: &[Source], args: &PatternArgs) -> anyhow::Result<Self> {
        let syntax = Syntax::of(args);
        let flags = syntax.flags(args)?;
        for source in sources {
            source.warn_of_unseen(flags.unit());
        }
        if let Some(words) = as_words(sources, &syntax, flags.unit(), args) {
            return Ok(Self {
                searcher: Searcher::Words(words),
                set: None,
                unit: flags.unit(),
                has_line_edges: false,
            });
        }
        let mut patterns = Vec::new();
        for source in sources {
            for (index, line) in source.lines().enumerate() {
                let parsed = syntax.parse(line, flags);
                patterns.push(match &source.file {
                    Some(file) => parsed.with_context(|| format!("{file}:{}", index + 1))?,
                    None => parsed?,
                });
            }
        }
        let first = patterns.first().map(Pattern::semantics);
        let semantics = first.unwrap_or(Semantics::longest(flags.unit()));
        ensure!(
            patterns
                .iter()
                .all(|pattern| pattern.semantics() == semantics),
            "these patterns match by different rules, so search for them one at a time"
        );
        let extent = match (args.line_regexp, args.word_regexp) {
            (true, _) => Extent::Line,
            // PCRE2's words are ASCII.
            (false, true) if args.perl => Extent::Word(posix::locale::word(Unit::Byte)),
            (false, true) => Extent::Word(posix::locale::word(semantics.unit)),
            (false, false) => Extent::Any,
        };
        let limits = Limits::default();
        let root = per_line::any_of(&patterns, &extent, args.terminator());
        let has_line_edges = crate::unseen::has_anchors(&root);
        let pattern = Pattern::new(root, semantics, &limits);
        let matcher = pattern.and_then(|pattern| Matcher::new(&pattern, &limits, Tuning::On));
        let matcher = matcher.map_err(|error| anyhow::anyhow!(error.message()))?;
        Ok(Self {
            searcher: Searcher::Alternation(Box::new(matcher)),
            set: as_set(&patterns, &extent, args.terminator()),
            unit: semantics.unit,
            has_line_edges,
        })
    }

    pub fn unit(&self) -> Unit {
        self.unit
    }

    /// Whether a pattern asks for the start or end of a line.
    pub fn has_line_edges(&self) -> bool {
        self.has_line_edges
    }

    /// A position in the first of `lines` that has a match. The last has no newline.
    pub fn find_line(&self, lines: &[u8]) -> Result<Option<usize>, SearchError> {
        if let Some(set) = &self.set {
            let mut start = 0;
            for end in memchr::memchr_iter(b'\n', lines).chain([lines.len()]) {
                if set.is_match(&lines[start..end])? {
                    return Ok(Some(start));
                }
                start = end + 1;
            }
            return Ok(None);
        }
        let mut input = Input::new(lines);
        input.hints = Hints::ANY_MATCH;
        Ok(self.search(&input)?.map(|found| found.end))
    }

    /// The first match in `line` from `start` on that is not empty.
    pub fn find_part(
        &self,
        line: &[u8],
        start: usize,
    ) -> Result<Option<Range<usize>>, SearchError> {
        let mut input = Input::new(line);
        input.start = start;
        loop {
            match self.search(&input)? {
                Some(found) if found.is_empty() => match self.unit.first(&line[found.end..]) {
                    Some((_, length)) => input.start = found.end + length,
                    None => return Ok(None),
                },
                found => return Ok(found),
            }
        }
    }

    fn search(&self, input: &Input) -> Result<Option<Range<usize>>, SearchError> {
        Ok(match &self.searcher {
            Searcher::Alternation(matcher) => matcher.search_contiguous(input, &mut [])?.span(),
            Searcher::Words(words) => {
                let rest = aho_corasick::Input::new(input.front).range(input.start..);
                words.find(rest).map(|found| found.range())
            }
        })
    }
}

/// The patterns as a list of words, if they are one and no option changes what they match.
fn as_words(
    sources: &[Source],
    syntax: &Syntax,
    unit: Unit,
    args: &PatternArgs,
) -> Option<AhoCorasick> {
    let reading = match syntax {
        _ if args.ignore_case || args.word_regexp || args.line_regexp => return None,
        Syntax::Grep(_) if args.fixed && args.dialect.is_none() => Reading::Strings,
        Syntax::Grep(_) => Reading::Expressions,
        Syntax::Perl | Syntax::Other(_) => return None,
    };
    let lines: Vec<_> = sources.iter().flat_map(Source::lines).collect();
    words::automaton(&lines, reading, unit)
}

/// The patterns as a set, if that is faster than their alternation.
fn as_set(patterns: &[Pattern], extent: &Extent, terminator: Terminator) -> Option<RegexSet> {
    if !SetFilter::beats_alternation(patterns) {
        return None;
    }
    let compile = |pattern: &Pattern| {
        let root = per_line::any_of(std::slice::from_ref(pattern), extent, terminator);
        let confined = Pattern::new(root, pattern.semantics(), &Limits::default()).ok()?;
        dialex::internal::regex_of(Dialect::Grep, confined).ok()
    };
    patterns.iter().map(compile).collect()
}

enum Syntax {
    Grep(Grammar),
    /// `-P`.
    Perl,
    Other(Dialect),
}

impl Syntax {
    fn of(args: &PatternArgs) -> Self {
        let grep = |preset| Syntax::Grep(Grammar::from(preset).with_collation(locale::collation()));
        match args.dialect {
            Some(Dialect::Grep) => grep(Preset::Grep),
            Some(Dialect::Egrep) => grep(Preset::GrepExtended),
            Some(dialect) => Syntax::Other(dialect),
            None if args.perl => Syntax::Perl,
            None if args.extended => grep(Preset::GrepExtended),
            None if args.fixed => grep(Preset::GrepFixed),
            None => grep(Preset::Grep),
        }
    }

    fn flags(&self, args: &PatternArgs) -> anyhow::Result<Flags> {
        let mut flags = Flags::empty();
        flags.set(Flags::ICASE, args.ignore_case);
        flags.set(Flags::BYTES, args.bytes);
        match self {
            Syntax::Grep(_) | Syntax::Perl if locale::unit() == Unit::Byte => flags |= Flags::BYTES,
            Syntax::Grep(_) | Syntax::Perl => {}
            Syntax::Other(dialect) => {
                let missing = flags - dialect.flags();
                if missing.contains(Flags::ICASE) {
                    bail!("the dialect {dialect} cannot ignore case");
                }
                ensure!(missing.is_empty(), "the dialect {dialect} has no --bytes");
            }
        }
        Ok(flags)
    }

    fn parse(&self, source: &[u8], flags: Flags) -> anyhow::Result<Pattern> {
        let limits = Limits::default();
        let warn_of_versions = |dialect| {
            for line in Notes::of(dialect, source, flags).general_lines() {
                complain(format_args!("warning: {line}"));
            }
        };
        let parsed = match self {
            Syntax::Other(dialect) => {
                warn_of_versions(*dialect);
                dialex::internal::frontend(*dialect).parse(source, flags, &limits)
            }
            Syntax::Perl => {
                warn_of_versions(Dialect::Pcre);
                let parsed =
                    dialex::internal::frontend(Dialect::Pcre).parse(source, flags, &limits);
                parsed.and_then(|pattern| {
                    let root = dollar_at_end_only(pattern.root(), source);
                    let strict = Pattern::new(root, pattern.semantics(), &limits)?;
                    Ok(strict.with_groups_up_to(pattern.group_count()))
                })
            }
            Syntax::Grep(grammar) => {
                grammar
                    .parse(source, flags, &limits)
                    .map(|(pattern, warnings)| {
                        for warning in warnings {
                            complain(format_args!("warning: {warning}"));
                        }
                        pattern
                    })
            }
        };
        parsed.map_err(|error| Fault::new(error, source).into())
    }
}

/// In `grep -P`, `$` does not also match before a final newline, as `\Z` does. It shows under `-z`.
fn dollar_at_end_only(node: &Node, source: &[u8]) -> Node {
    match (node.kind(), source.get(node.span().range())) {
        (Kind::Look(_), Some(b"$")) => Node::assertion(Assertion::TextEnd, node.span()),
        _ => node.map_children(|child| dollar_at_end_only(child, source)),
    }
}
