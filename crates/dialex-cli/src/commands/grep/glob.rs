//! The globs of `--include` and `--exclude`, which are those of fnmatch(3) with no flags: `*` also
//! matches `/` and a leading `.`, and braces are ordinary.

use dialex::internal::posix::locale;
use dialex_ir::{CharSet, CodePoint, Unit};

const BACKSLASH: CodePoint = '\\' as CodePoint;

/// The sets that the characters of a name must be in, in runs that have a `*` between them.
pub struct Glob {
    runs: Vec<Vec<CharSet>>,
}

impl Glob {
    /// Any text is a glob: a `[` that nothing closes is ordinary.
    pub fn new(glob: &[u8], unit: Unit) -> Self {
        let codes: Vec<_> = unit.chars(glob).collect();
        let (mut runs, mut run, mut rest) = (Vec::new(), Vec::new(), &codes[..]);
        while let [first, after @ ..] = rest {
            let special = match char::from_u32(*first) {
                Some('*') => {
                    runs.push(std::mem::take(&mut run));
                    rest = after;
                    continue;
                }
                Some('?') => Some((CharSet::all(unit), after)),
                Some('[') => bracket(after, unit),
                _ => None,
            };
            let ordinary = || literal(rest).map(|(code, after)| (CharSet::single(code), after));
            let (set, after) = special.or_else(ordinary).expect("a character is left");
            run.push(set);
            rest = after;
        }
        runs.push(run);
        Self { runs }
    }

    pub fn matches(&self, name: &[CodePoint]) -> bool {
        let fits = |run: &[CharSet], part: &[CodePoint]| {
            run.iter().zip(part).all(|(set, &code)| set.contains(code))
        };
        let [first, middle @ .., last] = &self.runs[..] else {
            return self.runs[0].len() == name.len() && fits(&self.runs[0], name);
        };
        let Some(between) = name.len().checked_sub(first.len() + last.len()) else {
            return false;
        };
        let (mut rest, end) = name[first.len()..].split_at(between);
        // The earliest place for each run leaves the most room for the others.
        let mut place = |run: &Vec<CharSet>| {
            let at = rest.windows(run.len()).position(|part| fits(run, part));
            at.inspect(|at| rest = &rest[at + run.len()..]).is_some()
        };
        fits(first, name)
            && fits(last, end)
            && middle.iter().all(|run| run.is_empty() || place(run))
    }
}

/// The first character, which a backslash may quote, and what follows it.
fn literal(codes: &[CodePoint]) -> Option<(CodePoint, &[CodePoint])> {
    match codes {
        [BACKSLASH, code, after @ ..] | [code, after @ ..] => Some((*code, after)),
        [] => None,
    }
}

/// What follows `text`, if `codes` start with it.
fn after<'c>(codes: &'c [CodePoint], text: &str) -> Option<&'c [CodePoint]> {
    let (start, rest) = codes.split_at_checked(text.len())?;
    start
        .iter()
        .copied()
        .eq(text.bytes().map(CodePoint::from))
        .then_some(rest)
}

/// The bracket expression whose `[` comes just before `codes`, and what follows its `]`.
fn bracket(codes: &[CodePoint], unit: Unit) -> Option<(CharSet, &[CodePoint])> {
    let negated = after(codes, "!").or(after(codes, "^"));
    let (mut members, mut rest) = (CharSet::empty(), negated.unwrap_or(codes));
    loop {
        let (set, next) = member(rest, unit)?;
        members = members.union(&set);
        rest = next;
        if let Some(rest) = after(rest, "]") {
            let others = negated.map(|_| CharSet::all(unit).difference(&members));
            return Some((others.unwrap_or(members), rest));
        }
    }
}

/// A class, a range or one character.
fn member(codes: &[CodePoint], unit: Unit) -> Option<(CharSet, &[CodePoint])> {
    for name in locale::CLASS_NAMES {
        if let Some(rest) = after(codes, &format!("[:{name}:]")) {
            return Some((locale::class(name, unit)?, rest));
        }
    }
    let (low, rest) = literal(codes)?;
    let range = after(rest, "-").filter(|high| after(high, "]").is_none());
    Some(match range.and_then(literal) {
        Some((high, rest)) if low <= high => (CharSet::range(low, high), rest),
        Some((_, rest)) => (CharSet::empty(), rest),
        None => (CharSet::single(low), rest),
    })
}
