//! Mistakes among the members of a set, whether in brackets, a skip set or an `rx` form.

use dialex_ir::{CharSet, CodePoint, Span, Unit};

use super::{Rule, Severity, Warning};
use crate::explain::words::excerpt;

/// A character or a range, as it was written.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub low: CodePoint,
    pub high: CodePoint,
    pub span: Span,
}

/// How the members of a set are written.
#[derive(Clone, Copy)]
pub(super) struct Spelling {
    pub backslash: Backslash,
    /// The marks that may follow `[` to start a named class or its like.
    pub class_marks: &'static [u8],
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Backslash {
    /// It is a member like any other.
    Member,
    /// It quotes whatever follows.
    Quotes,
    /// It quotes punctuation, and starts a class or a code with a letter or digit.
    Escapes,
}

impl Member {
    /// The ASCII character that it is, unless it is a range.
    pub(super) fn single(&self) -> Option<u8> {
        u8::try_from(self.low)
            .ok()
            .filter(|byte| byte.is_ascii() && self.low == self.high)
    }

    /// The ends of a range within ASCII.
    fn ascii_range(&self) -> Option<(u8, u8)> {
        (self.low < self.high && self.high < 0x80).then_some((self.low as u8, self.high as u8))
    }
}

impl Spelling {
    /// The members written in `inside`, but for classes and characters given by their codes.
    pub(super) fn members(self, source: &[u8], inside: Span) -> Vec<Member> {
        let source = &source[..inside.end];
        let (mut members, mut at) = (Vec::new(), inside.start);
        while at < source.len() {
            let start = at;
            if let Some(length) = self.class_length(&source[at..]) {
                at += length;
                continue;
            }
            let low = self.character(source, &mut at);
            let mut high = low;
            if matches!(source[at..], [b'-', _, ..]) {
                at += 1;
                high = self.character(source, &mut at);
            }
            let span = Span::new(start, at);
            members.extend(low.zip(high).map(|(low, high)| Member { low, high, span }));
        }
        members
    }

    /// The length of the `[:name:]`, `[.name.]` or `[=name=]` that `text` starts with.
    fn class_length(self, text: &[u8]) -> Option<usize> {
        const LONGEST_NAME: usize = 32;
        let [b'[', mark, rest @ ..] = text else {
            return None;
        };
        let mut pairs = rest.windows(2).take(LONGEST_NAME);
        let name = pairs.position(|pair| pair == [*mark, b']'])?;
        self.class_marks.contains(mark).then_some(name + 4)
    }

    /// Reads one character at `at`, and gives it if it is written as itself.
    fn character(self, source: &[u8], at: &mut usize) -> Option<CodePoint> {
        if let Some(length) = self.class_length(&source[*at..]) {
            *at += length;
            return None;
        }
        if let ([b'\\', next, rest @ ..], false) =
            (&source[*at..], self.backslash == Backslash::Member)
        {
            *at += 1;
            if self.backslash == Backslash::Escapes && next.is_ascii_alphanumeric() {
                let operand = match (next, rest) {
                    (_, [b'{', ..]) => rest
                        .iter()
                        .position(|&byte| byte == b'}')
                        .map_or(0, |end| end + 1),
                    (b'x' | b'u' | b'U' | b'0'..=b'9', _) => rest
                        .iter()
                        .take_while(|byte| byte.is_ascii_hexdigit())
                        .count(),
                    (b'c' | b'p' | b'P', [_, ..]) => 1,
                    _ => 0,
                };
                *at += 1 + operand;
                return None;
            }
        }
        let (code, length) = Unit::Char.first(&source[*at..])?;
        *at += length;
        Some(code)
    }
}

pub(super) fn check(source: &[u8], members: &[Member]) -> Vec<Warning> {
    let shown = |member: &Member| excerpt(&source[member.span.range()]);
    let mut warnings = Vec::new();
    for member in members {
        if member.high < member.low {
            // `[z-a]` is how the Emacs manual writes an empty set.
            let is_idiom = members.len() == 1 && shown(member) == "z-a";
            if !is_idiom && char::from_u32(member.low).is_some() {
                let message = format!(
                    "the range `{}` ends before it starts, so it holds nothing",
                    shown(member)
                );
                let help = "put the lower end first, or a literal `-` last";
                warnings.push(Warning::new(
                    Rule::ReversedRange,
                    member.span,
                    message,
                    help,
                ));
            }
        } else if let [low @ b'0'..=b'9', b'-', high] = source[member.span.range()]
            && low == high
        {
            let message = format!("the range `{}` holds one digit", shown(member));
            let help = "a set takes one digit, not a number";
            warnings.push(Warning::new(Rule::SuspectRange, member.span, message, help));
        } else {
            warnings.extend(suspect_range(member, members, &shown(member)));
        }
    }
    warnings.extend(duplicate(members, shown));
    warnings
}

fn suspect_range(range: &Member, all: &[Member], shown: &str) -> Option<Warning> {
    let (low, high) = range.ascii_range()?;
    let is_uniform = |(low, high): (u8, u8)| {
        let kinds = [
            u8::is_ascii_digit,
            u8::is_ascii_lowercase,
            u8::is_ascii_uppercase,
        ];
        kinds.iter().any(|is_kind| is_kind(&low) && is_kind(&high))
    };
    if is_uniform((low, high)) || low < b' ' {
        return None;
    }
    let others = all.iter().filter(|other| other.span != range.span);
    let listed = CharSet::from_ranges(
        others
            .clone()
            .filter(|other| other.low <= other.high)
            .map(|other| (other.low, other.high)),
    );
    let extra = (low + 1..high).filter(|&byte| byte != b'-' && !listed.contains(byte));
    let mut extra: Vec<_> = extra
        .filter(|&byte| !(low.is_ascii_alphabetic() && byte.is_ascii_alphabetic()))
        .collect();
    // Whoever cuts ASCII into pieces writes several such ranges, or one that ends where ASCII does.
    let is_deliberate = high >= b'~'
        || matches!(
            (low, high),
            (b' ' | b'!', b'/') | (b':', b'@') | (b'[', b'`') | (b'@', b'Z' | b'_')
        )
        || others
            .filter_map(Member::ascii_range)
            .any(|other| !is_uniform(other) && other != (b'A', b'z'));
    let message = match extra.len() {
        _ if high >= b'~' => return None,
        0 => format!("`{shown}` is a range, though it reads as three members"),
        count => {
            extra.truncate(12);
            let more = if count > extra.len() { " and more" } else { "" };
            format!(
                "`{shown}` is a range, which also holds `{}`{more}",
                excerpt(&extra)
            )
        }
    };
    if (low, high) == (b'A', b'z') {
        let warning = Warning::new(Rule::SuspectRange, range.span, message, "write `A-Za-z`");
        return Some(warning.replace_with("A-Za-z"));
    }
    let loses_hyphen = !(low..=high).contains(&b'-') && !listed.contains(b'-');
    let is_bug = !is_deliberate && (!extra.is_empty() || loses_hyphen);
    let warning = Warning::new(
        Rule::SuspectRange,
        range.span,
        message,
        "put a literal `-` last",
    );
    Some(warning.severity(Severity::bug_if(is_bug)))
}

/// The first member that an earlier one holds too, or the first that shows a misunderstanding.
fn duplicate(members: &[Member], shown: impl Fn(&Member) -> String) -> Option<Warning> {
    const MOST_MEMBERS: usize = 512;
    let members = &members[..members.len().min(MOST_MEMBERS)];
    let overlaps = |a: &Member, b: &Member| a.low.max(b.low) <= a.high.min(b.high);
    let pairs = members.iter().enumerate().filter_map(|(index, later)| {
        Some((
            members[..index]
                .iter()
                .find(|earlier| overlaps(earlier, later))?,
            later,
        ))
    });
    let is_alphanumeric = |member: &Member| {
        member
            .single()
            .is_some_and(|byte| byte.is_ascii_alphanumeric())
    };
    let is_digit = |member: &Member| member.single().is_some_and(|byte| byte.is_ascii_digit());
    let has_escapes = members.iter().any(|member| member.single() == Some(b'\\'));
    let is_list = |separator: u8| {
        let mut words = members.split(|member| member.single() == Some(separator));
        words.all(|word| {
            !word.is_empty()
                && word
                    .iter()
                    .all(|member| is_alphanumeric(member) || member.single() == Some(b'.'))
        })
    };
    let warning = |(earlier, later): (&Member, &Member)| {
        let message = match shown(earlier) == shown(later) {
            true => format!("`{}` is in this set twice", shown(later)),
            false => format!(
                "`{}` and `{}` overlap in this set",
                shown(earlier),
                shown(later)
            ),
        };
        let is_word = is_alphanumeric(earlier) && is_alphanumeric(later) && !has_escapes;
        let is_number = is_digit(later)
            && earlier.span.end == later.span.start
            && earlier.span.range().len() > 1;
        let (severity, help) = match later.single() {
            _ if is_number => (Severity::Bug, "a set takes one digit, not a number"),
            Some(separator @ (b'|' | b',')) if is_list(separator) => {
                (Severity::Bug, "a set needs no separators")
            }
            _ if is_word => (
                Severity::Bug,
                "a set takes one character; for whole words use a group with branches",
            ),
            Some(b'\\') => (
                Severity::Style,
                "a backslash is an ordinary member here, and quotes nothing",
            ),
            _ => (Severity::Style, "list it once"),
        };
        Warning::new(Rule::DuplicateMember, later.span, message, help).severity(severity)
    };
    pairs.map(warning).min_by_key(|warning| warning.severity)
}
