//! Random patterns: well formed ones, and fragments in any order.

use fastrand::Rng;

use super::grammar::{Choices, Grammar};

const HOLE: char = '…';

/// Writes one pattern.
pub(super) struct Writer<'a> {
    grammar: &'a Grammar,
    rng: &'a mut Rng,
    out: String,
    captures: usize,
}

impl<'a> Writer<'a> {
    pub fn new(grammar: &'a Grammar, rng: &'a mut Rng) -> Self {
        Self {
            grammar,
            rng,
            out: String::new(),
            captures: 0,
        }
    }

    /// A pattern that follows the grammar. Most are small, where corners meet most often.
    pub fn well_formed(mut self) -> String {
        let largest = [3, 5, 5, 8, 12][self.rng.usize(..5)];
        let size = self.rng.usize(1..=largest);
        if self.grammar.wholes.is_empty() || self.rng.u8(..4) > 0 {
            self.expression(size);
        } else {
            self.form(self.grammar.wholes, size, Self::expression);
        }
        self.out
    }

    /// One of the grammar's corners.
    pub fn corner(mut self) -> String {
        self.form(self.grammar.corners, 1, |writer, _| {
            writer.write(writer.grammar.letters);
        });
        self.out
    }

    /// A few fragments of syntax, in no order.
    pub fn fragments(mut self) -> String {
        for _ in 0..self.rng.usize(1..=7) {
            let fragment = self.fragment();
            self.out.push_str(fragment);
        }
        self.out
    }

    /// A well formed pattern with a fragment put in or a character taken out.
    pub fn damaged(mut self) -> String {
        let fragment = self.fragment();
        let mut pattern = Writer::new(self.grammar, self.rng).well_formed();
        let places: Vec<_> = pattern.char_indices().map(|(at, _)| at).collect();
        match self.rng.choice(places) {
            Some(at) if self.rng.bool() => drop(pattern.remove(at)),
            Some(at) => pattern.insert_str(at, fragment),
            None => pattern.push_str(fragment),
        }
        pattern
    }

    fn fragment(&mut self) -> &'static str {
        let grammar = self.grammar;
        let tables = [
            grammar.tokens,
            grammar.tokens,
            grammar.tokens,
            grammar.letters,
            grammar.letters,
            grammar.atoms,
            grammar.assertions,
            grammar.references,
            grammar.brackets,
            grammar.bracket_items,
            grammar.quantifiers,
            grammar.captures,
            grammar.groups,
            grammar.alternations,
        ];
        let tables: Vec<_> = tables
            .into_iter()
            .filter(|table| !table.is_empty())
            .collect();
        let table = self.rng.choice(tables).unwrap_or_default();
        let pieces = self
            .choose(table)
            .split(HOLE)
            .filter(|piece| !piece.is_empty());
        self.rng.choice(pieces.collect::<Vec<_>>()).unwrap_or("")
    }

    fn choose(&mut self, choices: Choices) -> &'static str {
        self.rng.choice(choices).copied().unwrap_or("")
    }

    fn write(&mut self, choices: Choices) {
        let choice = self.choose(choices);
        self.out.push_str(choice);
    }

    /// Writes one of `forms`, sharing `size` among its holes. With no forms, only `fill` writes.
    fn form(&mut self, forms: Choices, mut size: usize, fill: fn(&mut Self, usize)) {
        let Some(form) = self.rng.choice(forms) else {
            return fill(self, size.min(1));
        };
        let mut holes = form.matches(HOLE).count();
        for piece in form.split(HOLE) {
            self.out.push_str(piece);
            let share = match holes {
                0 => break,
                1 => size,
                _ => self.rng.usize(1..size.max(2)),
            };
            fill(self, share);
            (holes, size) = (holes - 1, size.saturating_sub(share).max(1));
        }
    }

    /// `size` is about the number of atoms to write.
    fn expression(&mut self, size: usize) {
        match self.rng.u8(..100) {
            0..3 => self.write(self.grammar.empty),
            3..30 if size > 1 => self.form(self.grammar.alternations, size, Self::expression),
            _ => self.sequence(size),
        }
    }

    fn sequence(&mut self, size: usize) {
        if size > 1 && self.rng.u8(..4) > 0 {
            self.form(self.grammar.sequences, size, Self::sequence);
        } else {
            self.piece(size);
        }
    }

    fn piece(&mut self, size: usize) {
        let quantifiers = self.grammar.quantifiers;
        match self.rng.u8(..100) {
            0..12 if size == 1 && !self.grammar.assertions.is_empty() => {
                self.write(self.grammar.assertions);
            }
            12..14 => self.form(quantifiers, size, Self::piece),
            14..52 => self.form(quantifiers, size, Self::atom),
            _ => self.atom(size),
        }
    }

    fn atom(&mut self, size: usize) {
        let grammar = self.grammar;
        let references = &grammar.references[..self.captures.min(grammar.references.len())];
        match self.rng.u8(..100) {
            roll if size > 1 || roll < 18 => self.group(size),
            18..33 if !references.is_empty() => self.write(references),
            33..47 if !grammar.brackets.is_empty() => {
                self.form(grammar.brackets, 1, Self::bracket_items);
            }
            47..68 if !grammar.atoms.is_empty() => self.write(grammar.atoms),
            _ => self.write(grammar.letters),
        }
    }

    fn group(&mut self, size: usize) {
        if self.grammar.groups.is_empty() || self.rng.u8(..5) < 3 {
            self.form(self.grammar.captures, size, Self::expression);
            self.captures += 1;
        } else {
            self.form(self.grammar.groups, size, Self::expression);
        }
    }

    fn bracket_items(&mut self, _size: usize) {
        for _ in 0..self.rng.usize(1..=3) {
            self.write(self.grammar.bracket_items);
        }
    }
}
