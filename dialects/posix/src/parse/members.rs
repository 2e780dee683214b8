//! The meaning of bracket expressions: from the members of a list to what it matches.

use dialex_ir::unit::stray_byte;
use dialex_ir::{CharSet, CodePoint, Node, Span};

use super::Parser;
use crate::locale;
use crate::rules::Rules;

/// A collating element.
pub(super) enum Element {
    Single(CodePoint),
    Several(Vec<CodePoint>),
}

impl Element {
    pub fn codes(&self) -> &[CodePoint] {
        match self {
            Element::Single(code) => std::slice::from_ref(code),
            Element::Several(codes) => codes,
        }
    }

    /// Quirk: at the end of a range, glibc reads a byte of invalid UTF-8 as Latin-1.
    pub fn into_range_end(self) -> Self {
        match self {
            Element::Single(code) => Element::Single(stray_byte(code).map_or(code, Into::into)),
            several => several,
        }
    }
}

/// What a list names.
#[derive(Default)]
pub(super) struct Members {
    ranges: Vec<(CodePoint, CodePoint)>,
    classes: Vec<&'static str>,
    /// The elements of several characters.
    sequences: Vec<Vec<CodePoint>>,
}

impl Members {
    pub fn add(&mut self, element: Element) {
        match element {
            Element::Single(code) => self.ranges.push((code, code)),
            Element::Several(codes) if self.sequences.contains(&codes) => {}
            Element::Several(codes) => self.sequences.push(codes),
        }
    }

    pub fn add_class(&mut self, name: &'static str) {
        if !self.classes.contains(&name) {
            self.classes.push(name);
        }
    }

    /// Adds the characters from `low` to `high`, and the `declared` elements between them.
    pub fn add_range(
        &mut self,
        low: &Element,
        high: &Element,
        declared: impl Iterator<Item = Vec<CodePoint>>,
    ) {
        let (low, high) = (low.codes(), high.codes());
        self.ranges
            .push((low[0] + u32::from(low.len() > 1), high[0]));
        for codes in declared.filter(|codes| (low..=high).contains(&codes.as_slice())) {
            self.add(Element::Several(codes));
        }
    }
}

impl Parser<'_> {
    /// Quirk: to ignore case, glibc reads both pattern and text in upper case. So `[A-z]` is just
    /// the letters, `[Z-a]` is reversed, and `[[:upper:]]` is any letter. The standard instead
    /// tries each case of the text against the list as it stands.
    fn reads_upper_case(&self) -> bool {
        self.fold.is_some() && !self.has(Rules::STRICT)
    }

    /// `code` as a list holds it.
    pub(super) fn as_written(&self, code: CodePoint) -> CodePoint {
        match &self.fold {
            Some(fold) if self.reads_upper_case() => fold.canonical(code),
            _ => code,
        }
    }

    pub(super) fn declared_elements(&self) -> impl Iterator<Item = Vec<CodePoint>> {
        let elements = self.grammar.collation.elements(self.unit());
        elements.map(|codes| {
            codes
                .into_iter()
                .map(|code| self.as_written(code))
                .collect()
        })
    }

    pub(super) fn resolve(&self, members: Members, negated: bool, span: Span) -> Node {
        let classes = members.classes.iter().map(|name| self.class(name));
        let mut set = classes.fold(self.listed(members.ranges), |set, class| set.union(&class));
        let mut sequences = members.sequences;
        if negated {
            set = self.all_but(&set);
            let others = self
                .declared_elements()
                .filter(|element| !sequences.contains(element));
            sequences = others.collect();
        }
        let spell = |codes: &Vec<CodePoint>| {
            let characters = codes.iter().map(|&code| self.literal(code, span));
            Node::concat(characters.collect(), span)
        };
        let mut branches: Vec<_> = sequences.iter().map(spell).collect();
        if branches.is_empty() || !set.is_empty() {
            branches.push(Node::class(set, span));
        }
        Node::alternation(branches, span)
    }

    fn listed(&self, ranges: Vec<(CodePoint, CodePoint)>) -> CharSet {
        // A byte of invalid UTF-8 is no character, so no list matches it.
        let mut set = CharSet::from_ranges(ranges).intersection(&CharSet::valid(self.unit()));
        let Some(fold) = &self.fold else {
            return set;
        };
        if self.reads_upper_case() {
            let lower_case = set.entries_in(fold.pairs()).map(|pair| pair.0);
            set = set.difference(&lower_case.collect());
        }
        fold.close(&set)
    }

    fn class(&self, name: &str) -> CharSet {
        let named = |name| locale::class(name, self.unit()).unwrap_or_default();
        match (&self.fold, name) {
            (Some(_), "upper" | "lower") if self.reads_upper_case() => named("alpha"),
            (Some(fold), "upper") => fold.close(&named(name)),
            (Some(fold), "lower") => {
                // The Kelvin sign has a lower case, though it is the upper case of nothing.
                let has_lower_case =
                    |&code: &CodePoint| locale::to_lower(code, self.unit()) != code;
                let capitals: CharSet = named("upper").iter().filter(has_lower_case).collect();
                fold.close(&named(name)).union(&capitals)
            }
            _ => named(name),
        }
    }
}
