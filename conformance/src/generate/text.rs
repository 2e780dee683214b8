//! Texts that match a pattern, or nearly do.

use std::collections::HashMap;

use dialex_ir::{
    Assertion, CharSet, CodePoint, Condition, Direction, Kind, Node, Pattern, Polarity, Unit, unit,
};
use fastrand::Rng;

use super::Grammar;

/// Draws texts from the IR of patterns.
///
/// It walks one random path and ignores most conditions on the way, so a text is likely to match
/// but need not.
pub struct TextDrawer<'a> {
    grammar: &'a Grammar,
    rng: &'a mut Rng,
    unit: Unit,
    alphabet: Vec<CodePoint>,
    out: Vec<CodePoint>,
    captured: HashMap<usize, Vec<CodePoint>>,
    steps_left: usize,
}

impl<'a> TextDrawer<'a> {
    /// Nested counts multiply, so a walk stops after this many nodes.
    const STEPS: usize = 600;

    /// A drawer of texts whose characters are `unit`s that `grammar` allows.
    pub fn new(grammar: &'a Grammar, unit: Unit, rng: &'a mut Rng) -> Self {
        Self {
            grammar,
            rng,
            unit,
            alphabet: unit.chars(grammar.alphabet.as_bytes()).collect(),
            out: Vec::new(),
            captured: HashMap::new(),
            steps_left: 0,
        }
    }

    /// A text with a match or two of `pattern` in it, which is sometimes spoiled a little.
    pub fn around(&mut self, pattern: &Pattern) -> Vec<u8> {
        self.steps_left = Self::STEPS;
        self.pad();
        for _ in 0..[1, 1, 1, 2][self.rng.usize(..4)] {
            self.captured.clear();
            self.walk(pattern.root());
            self.pad();
        }
        while self.rng.u8(..10) < 3 {
            self.spoil();
        }
        self.finish()
    }

    /// A short text of the alphabet and the characters of `source`.
    pub fn scrambled(&mut self, source: &[u8]) -> Vec<u8> {
        let own: Vec<_> = self.unit.chars(source).collect();
        for _ in 0..self.rng.usize(..9) {
            let code = match self.rng.choice(&own) {
                Some(&code) if self.rng.bool() => code,
                _ => self.letter(),
            };
            self.out.push(code);
        }
        self.finish()
    }

    fn finish(&mut self) -> Vec<u8> {
        let mut bytes = Vec::new();
        for code in std::mem::take(&mut self.out) {
            if self.allows(code) {
                self.unit.encode(code, &mut bytes);
            }
        }
        bytes
    }

    fn allows(&self, code: CodePoint) -> bool {
        char::from_u32(code).map_or(self.grammar.invalid_utf8, self.grammar.allows)
    }

    fn letter(&mut self) -> CodePoint {
        match (self.rng.u8(..60), self.unit) {
            (0, Unit::Byte) => self.rng.u32(0x80..=0xFF),
            (0, Unit::Char) if self.grammar.invalid_utf8 => unit::stray(self.rng.u8(0x80..)),
            _ => self
                .rng
                .choice(&self.alphabet)
                .map_or(b'a'.into(), |code| *code),
        }
    }

    fn pad(&mut self) {
        for _ in 0..[0, 0, 0, 1, 1, 2, 3][self.rng.usize(..7)] {
            let letter = self.letter();
            self.out.push(letter);
        }
    }

    fn spoil(&mut self) {
        let letter = self.letter();
        let Some(at) = self.rng.choice(0..self.out.len()) else {
            return self.out.push(letter);
        };
        match self.rng.u8(..5) {
            0 => drop(self.out.remove(at)),
            1 => self.out.insert(at, letter),
            2 => self.out.insert(at, self.out[at]),
            3 => self.out[at] = other_case(self.out[at], self.unit),
            _ => self.out[at] = letter,
        }
    }

    fn walk(&mut self, node: &Node) {
        let Some(steps_left) = self.steps_left.checked_sub(1) else {
            return;
        };
        self.steps_left = steps_left;
        match node.kind() {
            Kind::Empty | Kind::MatchStart => {}
            Kind::Char(code) => self.out.push(*code),
            Kind::Class(class) => {
                let member = self.member(class.set());
                self.out.extend(member);
            }
            Kind::Assertion(assertion) => self.favour(assertion),
            Kind::Backref(backref) => {
                let text = self
                    .captured
                    .get(&backref.group)
                    .map_or(&[][..], |captured| captured);
                self.steps_left = steps_left.saturating_sub(text.len());
                self.out.extend_from_slice(text);
            }
            Kind::Concat(items) => items.iter().for_each(|item| self.walk(item)),
            Kind::Alternation(branches) => {
                let chosen = self.rng.usize(..branches.len());
                self.walk(&branches[chosen]);
            }
            Kind::Repeat(repeat) => {
                let wanted = repeat.count.min.saturating_add(self.rng.u32(..4));
                let rounds = wanted.min(repeat.count.max.unwrap_or(u32::MAX));
                let rounds = (rounds as usize).min(steps_left);
                (0..rounds).for_each(|_| self.walk(&repeat.body));
            }
            Kind::Capture(capture) => {
                let start = self.out.len();
                self.walk(&capture.body);
                // An anchor in the body may have emptied the text.
                let text = self.out.get(start..).unwrap_or(&self.out);
                self.captured.insert(capture.group, text.to_vec());
            }
            Kind::Group(body) | Kind::Atomic(body) => self.walk(body),
            Kind::Look(look) => {
                let tenths = match (look.polarity, look.direction) {
                    (Polarity::Positive, Direction::Behind) => 7,
                    (Polarity::Positive, Direction::Ahead) => 5,
                    (Polarity::Negative, _) => 2,
                };
                if self.rng.u8(..10) < tenths {
                    self.walk(&look.body);
                }
            }
            Kind::Conditional(conditional) => {
                let holds = match &conditional.condition {
                    Condition::GroupSet(group) => self.captured.contains_key(group),
                    Condition::Holds(_) => self.rng.bool(),
                };
                self.walk(if holds {
                    &conditional.yes
                } else {
                    &conditional.no
                });
            }
        }
    }

    /// Makes it likelier that `assertion` holds here.
    fn favour(&mut self, assertion: &Assertion) {
        match assertion {
            Assertion::TextStart | Assertion::FirstLineStart if self.rng.u8(..4) > 0 => {
                self.out.clear();
            }
            Assertion::LineStart if !self.out.is_empty() && self.rng.bool() => {
                self.out.push(b'\n'.into());
            }
            Assertion::LineEnd if self.rng.u8(..3) == 0 => self.out.push(b'\n'.into()),
            Assertion::Boundary(_) if self.rng.u8(..4) == 0 => self.out.push(b' '.into()),
            _ => {}
        }
    }

    /// Mostly a member from the alphabet; else one from anywhere in `set`, or from just outside
    /// one of its ranges, which is where a wrong set shows.
    fn member(&mut self, set: &CharSet) -> Option<CodePoint> {
        let familiar = self.alphabet.iter().filter(|&&code| set.contains(code));
        let familiar: Vec<_> = familiar.copied().collect();
        if !familiar.is_empty() && self.rng.u8(..8) > 0 {
            return self.rng.choice(familiar);
        }
        let ranges = set.ranges();
        let among = if self.rng.bool() {
            ranges.len().min(4)
        } else {
            ranges.len()
        };
        let &(low, high) = self.rng.choice(&ranges[..among])?;
        let code = match self.rng.u8(..12) {
            0 => low.saturating_sub(1),
            1 => high + 1,
            2..4 => low,
            4..6 => high,
            6..8 => self.rng.u32(low..=high),
            _ => self.rng.u32(low..=high.min(low + 0x200)),
        };
        let exists = CharSet::all(self.unit).contains(code) && self.allows(code);
        Some(if exists { code } else { low })
    }
}

fn other_case(code: CodePoint, unit: Unit) -> CodePoint {
    let letter = char::from_u32(code).filter(|letter| unit == Unit::Char || letter.is_ascii());
    let other = letter.and_then(|letter| {
        let mut cases = letter.to_uppercase().chain(letter.to_lowercase());
        cases.find(|&other| other != letter)
    });
    other.map_or(code, CodePoint::from)
}
