//! The `rx` family. Emacs turns each form into a string regexp, so the tool, the operations and
//! most of the bugs are those of [`Emacs`].

mod grammar;

use dialex_emacs::rx::translate;
use dialex_ir::{Limits, Unit};
use fastrand::Rng;
use regex::bytes::{Captures, Regex};

use super::emacs::{Emacs, has_raw_bytes};
use crate::{
    Answer, Dialect, Dispute, Engine, FailureKind, Family, Flags, Grammar, KnownBug, Request,
    TableOrigin, Tool,
};

/// The `rx` family.
pub struct Rx;

impl Family for Rx {
    fn dialects(&self) -> &'static [Dialect] {
        &[Dialect::EmacsRx]
    }

    fn tools(&self, dialect: Dialect) -> Vec<&'static Tool> {
        Emacs.tools(dialect)
    }

    fn origin_of_tables(&self, dialect: Dialect) -> Option<TableOrigin> {
        Emacs.origin_of_tables(dialect)
    }

    fn reference(&self) -> Box<dyn Engine> {
        Emacs.reference()
    }

    fn grammar(&self, _dialect: Dialect) -> Grammar {
        grammar::grammar(Emacs.grammar(Dialect::Emacs))
    }

    fn adjust(&self, request: &mut Request, rng: &mut Rng) {
        Emacs.adjust(request, rng);
    }

    fn ledger(&self) -> &'static str {
        include_str!("../../../ledger/rx.jsonl")
    }

    fn known_bugs(&self) -> &'static [KnownBug] {
        &[
            KnownBug {
                id: "rx-range-from-caret",
                explains: range_from_caret,
            },
            KnownBug {
                id: "rx-narrow-set-operations",
                explains: narrow_set_operations,
            },
            KnownBug {
                id: "rx-not-wordchar",
                explains: not_wordchar,
            },
            KnownBug {
                id: "rx-or-reads-latin-1",
                explains: or_reads_latin_1,
            },
            KnownBug {
                id: "rx-string-regexp",
                explains: bug_of_string_regexp,
            },
            // This comes last, as a bug of the string regexp would pass for it too.
            KnownBug {
                id: "rx-merges-sets",
                explains: merges_sets,
            },
        ]
    }
}

/// The same request, with the string regexp that dialex makes of its form.
fn as_string(request: &Request) -> Option<Request> {
    let regexp = translate(&request.pattern, request.unit(), &Limits::default()).ok()?;
    let (pattern, _) = regexp.encode(request.unit()).ok()?;
    Some(request.changed(|changed| (changed.dialect, changed.pattern) = (Dialect::Emacs, pattern)))
}

/// Whether Emacs answers `rewritten` as it answered the disputed request.
fn is_same_to_emacs(dispute: &mut Dispute<'_>, rewritten: &Request) -> bool {
    let answer = dispute.tool.answer(rewritten);
    answer.is_ok_and(|answer| answer.agrees_with(dispute.theirs, &rewritten.text))
}

/// The form is translated rightly, and Emacs has one of its known bugs with the string.
fn bug_of_string_regexp(dispute: &mut Dispute<'_>) -> bool {
    let Some(string) = as_string(dispute.request) else {
        return false;
    };
    if is_same_to_emacs(dispute, &string) && dispute.tool_agrees_on(&string) {
        return true;
    }
    let is_longest = dispute.request.flags.contains(Flags::LONGEST);
    if (is_longest || has_loop(&string))
        && dispute.tool_agrees_on(&with_counted_loops(dispute.request))
    {
        return true;
    }
    let form = &dispute.request.pattern;
    let beside = |head: &str, extra: &str| {
        let pattern = [head.as_bytes(), form, b"\n", extra.as_bytes()].concat();
        dispute.request.changed(|changed| changed.pattern = pattern)
    };
    let rewritten = match dispute.request.unit() {
        // Where Emacs reads raw bytes as Latin-1 to choose its starts, its answer may vary.
        Unit::Byte if has_raw_bytes(dispute.request) => beside("(or ", r#"(regexp "\\sx"))"#),
        // The regexp of an ASCII form is a unibyte string, in which more loops give nothing back.
        Unit::Char if string.pattern.is_ascii() && has_loop(&string) => {
            beside("(seq ", r#"(= 0 "é"))"#)
        }
        _ => return false,
    };
    dispute.tool_agrees_on(&rewritten)
}

/// Writes each loop as an interval, which Emacs does not optimise. Which loops it gets wrong
/// depends on whether the string regexp is multibyte, and [`as_string`] does not keep that.
fn with_counted_loops(request: &Request) -> Request {
    let loops = Regex::new(r#"\((?:(\*|0\+|zero-or-more)|\+|1\+|one-or-more)([\s("])"#);
    let loops = loops.expect("the pattern is valid");
    let counted = |found: &Captures<'_>| match found.get(1) {
        Some(_) => [b"(>= 0", &found[2]].concat(),
        None => [b"(>= 1", &found[2]].concat(),
    };
    request.changed(|changed| changed.pattern = loops.replace_all(&request.pattern, counted).into())
}

/// Whether a loop over a bracket expression can meet a character beyond ASCII.
fn has_loop(string: &Request) -> bool {
    let mut pairs = string.pattern.windows(2);
    !string.text.is_ascii() && pairs.any(|pair| matches!(pair, b"]*" | b"]+"))
}

/// Emacs's answer is that for `[^-f]` in the place of our `[_-f^]`, and ours is right for ours.
fn range_from_caret(dispute: &mut Dispute<'_>) -> bool {
    let Some(right) = as_string(dispute.request) else {
        return false;
    };
    let split = Regex::new(r"\[(?:_-((?s:.|(?-u:.)))|(_`?))\^\]").expect("the pattern is valid");
    let unsplit = |found: &Captures<'_>| match (found.get(1), found.get(2)) {
        (Some(end), _) => [b"[^-", end.as_bytes(), b"]"].concat(),
        (_, Some(rest)) if rest.len() == 1 => b"[^_]".to_vec(),
        _ => b"[^-`]".to_vec(),
    };
    let wrong = right
        .changed(|changed| changed.pattern = split.replace_all(&right.pattern, unsplit).into());
    wrong != right && is_same_to_emacs(dispute, &wrong) && dispute.tool_agrees_on(&right)
}

/// Emacs agrees on our string regexp, and on the form itself where case matters.
fn merges_sets(dispute: &mut Dispute<'_>) -> bool {
    let request = dispute.request;
    let negates_a_branch = Regex::new(r"(?s)\((?:or|\|).*\(not\b").expect("the pattern is valid");
    request.flags.contains(Flags::ICASE)
        && negates_a_branch.is_match(&request.pattern)
        && dispute.both_agree_on(&request.changed(|exact| exact.flags.remove(Flags::ICASE)))
        && as_string(request).is_some_and(|string| dispute.tool_agrees_on(&string))
}

/// Emacs agrees once each string with an octal raw byte stands in a `seq` of its own.
fn or_reads_latin_1(dispute: &mut Dispute<'_>) -> bool {
    let raw = Regex::new(r#""[^"]*\\[23][0-7][0-7][^"]*""#).expect("the pattern is valid");
    let request = dispute.request;
    let form = raw.replace_all(&request.pattern, b"(seq $0)");
    has_raw_bytes(request)
        && dispute.ours.failure_kind().is_none()
        && dispute.tool_agrees_on(&request.changed(|changed| changed.pattern = form.into()))
}

fn not_wordchar(dispute: &mut Dispute<'_>) -> bool {
    let name = Regex::new("not-wordchar").expect("the pattern is valid");
    let request = dispute.request;
    let form = name.replace_all(&request.pattern, b"(not (syntax word))");
    dispute.tool_agrees_on(&request.changed(|changed| changed.pattern = form.into()))
}

/// Emacs 28 refuses `nonl`, `anychar` and `unmatchable` in a set operation, and a class in a negated
/// `or`. It must take the form once those are gone, and give our answer for our string regexp.
fn narrow_set_operations(dispute: &mut Dispute<'_>) -> bool {
    const RESPELLINGS: [(&str, &str); 4] = [
        (
            r"([\s)\x22])(?:not-newline|nonl|any)([\s()\x22])",
            "$1(not 10)$2",
        ),
        (r"([\s)\x22])any(?:char|thing)\b", "$1(not (any))"),
        (r"([\s)\x22])unmatchable\b", "$1(any)"),
        (r"\(not\s*\((?:or\b|\|)", "(seq (or"),
    ];
    let request = dispute.request;
    let respell = |form: Vec<u8>, (old, new): (&str, &str)| {
        let old = Regex::new(old).expect("the pattern is valid");
        old.replace_all(&form, new.as_bytes()).into()
    };
    let form = RESPELLINGS
        .into_iter()
        .fold(request.pattern.clone(), respell);
    let respelled = request.changed(|changed| changed.pattern = form);
    let is_refused = |answer: &Answer| answer.failure_kind() == Some(FailureKind::Syntax);
    is_refused(dispute.theirs)
        && respelled != *request
        // To hang or run out of stack in the search, it must have taken the form.
        && !(dispute.tool.answer(&respelled)).is_ok_and(|answer| is_refused(&answer))
        && as_string(request).is_some_and(|string| dispute.tool_agrees_on(&string))
}
