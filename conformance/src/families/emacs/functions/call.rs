//! One call of a Lisp function, with the buffer and tables that it runs in.

use std::fmt;

use dialex_ir::Unit;
use fastrand::Rng;
use serde::{Deserialize, Serialize};

use crate::engine::wire;
use crate::families::emacs::grammar::syntax_change;
use crate::{Flags, Request};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Function {
    ReSearchForward,
    ReSearchBackward,
    SearchForward,
    SearchBackward,
    PosixSearchForward,
    PosixSearchBackward,
    LookingAt,
    PosixLookingAt,
    LookingBack,
    ReplaceMatch,
    MatchSubstituteReplacement,
    ReplaceRegexpInRegion,
    ReplaceStringInRegion,
    PerformReplace,
    StringMatch,
    PosixStringMatch,
    ReplaceMatchInString,
    ReplaceRegexpInString,
    SplitString,
    StringReplace,
}

use Function::*;

#[rustfmt::skip]
const FUNCTIONS: &[Function] = &[
    ReSearchForward, ReSearchForward, ReSearchForward, ReSearchBackward, ReSearchBackward,
    SearchForward, SearchBackward, PosixSearchForward, PosixSearchBackward, LookingAt,
    PosixLookingAt, LookingBack, LookingBack, ReplaceMatch, ReplaceMatch,
    MatchSubstituteReplacement, ReplaceRegexpInRegion, ReplaceStringInRegion, PerformReplace,
    PerformReplace, StringMatch, PosixStringMatch, ReplaceMatchInString, ReplaceRegexpInString,
    SplitString, StringReplace,
];

/// Few, since Emacs takes long to make such tables and keeps each for the next call.
const CASE_PAIRS: [&[(char, char)]; 2] = [&[('I', 'ı'), ('İ', 'i')], &[('A', 'b'), ('B', 'a')]];
const CATEGORY_ENTRIES: [&[(char, char, bool)]; 2] = [
    &[('a', 'Z', false), ('λ', 'g', true), ('λ', '^', false)],
    &[('中', 'C', true), ('b', 'g', false), ('é', 'Z', false)],
];

/// Bytes that travel as a `HEX` word.
#[derive(Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Hex(pub Vec<u8>);

impl From<Hex> for String {
    fn from(bytes: Hex) -> Self {
        wire::to_hex(bytes.0)
    }
}

impl TryFrom<String> for Hex {
    type Error = &'static str;

    fn try_from(word: String) -> Result<Self, Self::Error> {
        wire::from_hex(&word).map(Hex).ok_or("not hexadecimal")
    }
}

impl fmt::Debug for Hex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match str::from_utf8(&self.0) {
            Ok(text) => text.fmt(f),
            Err(_) => write!(f, "b\"{}\"", self.0.escape_ascii()),
        }
    }
}

/// A function takes those of the arguments that it has a use for.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Call {
    pub function: Function,
    pub pattern: Hex,
    pub text: Hex,
    pub with: Hex,
    pub trim: Option<Hex>,
    pub unibyte: bool,
    pub fold: bool,
    pub syntax: Vec<(u32, Hex)>,
    pub cases: Vec<(u32, u32)>,
    /// Each is a character, a category and RESET.
    pub categories: Vec<(u32, u32, bool)>,
    pub min: usize,
    pub max: usize,
    pub point: usize,
    pub start: Option<usize>,
    /// BOUND, LIMIT or END.
    pub bound: Option<usize>,
    /// An index into `(nil t move)`.
    pub noerror: usize,
    /// COUNT; for `perform-replace`, one more than REPEAT-COUNT.
    pub count: isize,
    pub subexp: usize,
    /// FIXEDCASE, or the opposite of `case-replace`.
    pub fixedcase: bool,
    /// LITERAL, OMIT-NULLS, or the opposite of REGEXP-FLAG.
    pub literal: bool,
    pub delimited: bool,
    /// BACKWARD, GREEDY, or that REP is a function.
    pub backward: bool,
    /// The keys that answer `perform-replace`.
    pub answers: Vec<u8>,
}

impl Call {
    /// A random call with the pattern, text and replacement of `request`.
    pub fn around(request: &Request, rng: &mut Rng) -> Self {
        let mut text = request.text.clone();
        if rng.bool() {
            text.extend_from_slice(b" ".repeat(rng.usize(..2)).as_slice());
            text.extend_from_slice(&request.text);
        }
        let end = request.unit().chars(&text).count() + 1;
        let (min, max) = match rng.u8(..3) {
            0 => ordered(rng.usize(1..=end), rng.usize(1..=end)),
            _ => (1, end),
        };
        let codes = |pair: &(char, char)| (pair.0.into(), pair.1.into());
        let entry = |change: &(char, char, bool)| (change.0.into(), change.1.into(), change.2);
        let change = |(key, descriptor): (char, &str)| (key.into(), Hex(descriptor.into()));
        let mut call = Self {
            function: pick(FUNCTIONS, rng),
            pattern: Hex(request.pattern.clone()),
            text: Hex(text),
            with: Hex(request.with.clone()),
            trim: None,
            unibyte: request.flags.contains(Flags::BYTES),
            fold: rng.bool(),
            syntax: (0..pick(&[0, 0, 1, 3], rng))
                .map(|_| change(syntax_change(rng)))
                .collect(),
            cases: seldom(&CASE_PAIRS, rng).iter().map(codes).collect(),
            categories: seldom(&CATEGORY_ENTRIES, rng).iter().map(entry).collect(),
            min,
            max,
            point: pick(&[min, max, rng.usize(min..=max), rng.usize(min..=max)], rng),
            start: rng.bool().then(|| rng.usize(..=end)),
            bound: rng.bool().then(|| rng.usize(..=end + 1)),
            noerror: rng.usize(..3),
            count: pick(&[1, 1, 1, 1, 1, 2, 2, 3, 0, -1, -2], rng),
            subexp: pick(&[0, 0, 0, 1], rng),
            fixedcase: rng.u8(..4) == 0,
            literal: rng.u8(..3) == 0,
            delimited: false,
            backward: rng.u8(..3) == 0,
            answers: Vec::new(),
        };
        call.suit_function(request, rng);
        call
    }

    /// Keeps to the arguments with which the function ends, and does what the manual says.
    fn suit_function(&mut self, request: &Request, rng: &mut Rng) {
        let can_be_empty = request
            .parse()
            .is_ok_and(|pattern| pattern.root().can_be_empty());
        match self.function {
            ReplaceRegexpInRegion if can_be_empty => self.function = ReplaceMatch,
            ReplaceRegexpInRegion => self.choose_region(rng),
            ReplaceStringInRegion => {
                self.choose_region(rng);
                // Emacs 28 does not preserve a point that is at the end of a match.
                self.point = self.start.map_or(self.point, |start| start.min(self.point));
            }
            PerformReplace => {
                self.choose_region(rng);
                (self.start, self.bound) = self.start.zip(self.bound).unzip();
                self.delimited = self.literal && rng.u8(..3) == 0;
                self.answers = (0..rng.u8(..8)).map(|_| pick(b"yyyynn!!.", rng)).collect();
                // This asks for the replacement to be edited.
                self.with.0.retain(|&byte| byte != b'?');
            }
            // Emacs 28 fails if TRIM runs on into a separator.
            SplitString if rng.u8(..3) == 0 => {
                self.pattern = Hex(pick(&["c", "[cx]+", "\n"], rng).into());
                self.trim = Some(Hex(pick(&[" +", "[ab]*", "[^cCxX\n]", r"a\|b"], rng).into()));
            }
            _ => {}
        }
        let expands_in_buffer = matches!(
            self.function,
            ReplaceMatch | ReplaceRegexpInRegion | PerformReplace
        );
        if self.unibyte && expands_in_buffer {
            // Emacs 28 encodes a raw byte of such a replacement as if it were Latin-1.
            self.with.0.retain(u8::is_ascii);
        }
        if self.is_literal() {
            let chars: Vec<_> = self.unit().chars(&self.text.0).collect();
            let start = rng.usize(..=chars.len());
            self.pattern.0.clear();
            for &code in chars[start..].iter().take(rng.usize(1..4)) {
                self.unit().encode(code, &mut self.pattern.0);
            }
            if self.pattern.0.is_empty() && self.function == ReplaceStringInRegion {
                self.pattern.0.push(b'a');
            }
        }
    }

    fn choose_region(&mut self, rng: &mut Rng) {
        let accessible = self.min..=self.max;
        let (start, end) = ordered(rng.usize(accessible.clone()), rng.usize(accessible));
        (self.start, self.bound) = (self.start.map(|_| start), self.bound.map(|_| end));
    }

    /// Whether the pattern is a string, and no regexp.
    pub fn is_literal(&self) -> bool {
        match self.function {
            SearchForward | SearchBackward | ReplaceStringInRegion | StringReplace => true,
            PerformReplace => self.literal,
            _ => false,
        }
    }

    pub fn unit(&self) -> Unit {
        if self.unibyte { Unit::Byte } else { Unit::Char }
    }
}

fn pick<T: Copy>(choices: &[T], rng: &mut Rng) -> T {
    choices[rng.usize(..choices.len())]
}

fn seldom<T>(choices: &[&'static [T]], rng: &mut Rng) -> &'static [T] {
    if rng.u8(..8) == 0 {
        pick(choices, rng)
    } else {
        &[]
    }
}

fn ordered(a: usize, b: usize) -> (usize, usize) {
    (a.min(b), a.max(b))
}
