//! The characters that a class stands for, given the tables, the case rule and the kind of text.

use std::sync::Arc;

use dialex_ir::unit::{FIRST_STRAY, LAST_STRAY, stray, stray_byte};
use dialex_ir::{
    Boundary, BoundaryKind, CharSet, Class, CodePoint, Edges, Flags, Fold, Formula, Node, Span,
    TableEntry, Tables, Unit,
};

use crate::tables::{CharTables, STANDARD, SYMBOL, WHITESPACE, WORD};

/// Emacs's character for `code` of a text: in unibyte text, one above ASCII is a raw byte.
pub(crate) fn emacs_char(code: CodePoint, unit: Unit) -> CodePoint {
    match unit {
        Unit::Byte if code >= 0x80 => stray(code as u8),
        _ => code,
    }
}

/// What Emacs's character `code` is in a text, if the text can hold it.
pub(crate) fn text_char(code: CodePoint, unit: Unit) -> Option<CodePoint> {
    match unit {
        Unit::Byte if code >= 0x80 => stray_byte(code).map(CodePoint::from),
        _ => Some(code),
    }
}

/// Those of Emacs's characters in `set` that a text can hold, as it holds them.
pub(crate) fn text_set(set: &CharSet, unit: Unit) -> CharSet {
    match unit {
        Unit::Char => set.clone(),
        Unit::Byte => {
            let held = set.intersection(&CharSet::from_ranges([(0, 0x7F), RAW_BYTES]));
            held.iter().filter_map(|c| text_char(c, unit)).collect()
        }
    }
}

const RAW_BYTES: (CodePoint, CodePoint) = (FIRST_STRAY, LAST_STRAY);

/// A class that brackets can name, as in `[[:alpha:]]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct NamedClass(usize);

impl NamedClass {
    /// The name of each class.
    pub const NAMES: [&str; 17] = [
        "alnum",
        "alpha",
        "ascii",
        "blank",
        "cntrl",
        "digit",
        "graph",
        "lower",
        "multibyte",
        "nonascii",
        "print",
        "punct",
        "space",
        "unibyte",
        "upper",
        "word",
        "xdigit",
    ];

    /// Every class.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..Self::NAMES.len()).map(Self)
    }

    /// The class called `name`.
    pub fn from_name(name: &[u8]) -> Option<Self> {
        Self::all().find(|class| class.name().as_bytes() == name)
    }

    /// What stands between the colons.
    pub fn name(self) -> &'static str {
        Self::NAMES[self.0]
    }

    /// Whether its members are ASCII whatever the tables.
    pub fn is_ascii(self) -> bool {
        matches!(
            self.name(),
            "ascii" | "cntrl" | "digit" | "unibyte" | "xdigit"
        )
    }

    pub fn index(self) -> usize {
        self.0
    }
}

/// Makes the classes of one pattern.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Alphabet<'t> {
    tables: &'t CharTables,
    unit: Unit,
    ignore_case: bool,
}

impl<'t> Alphabet<'t> {
    /// The classes that `tables` give under `flags`.
    pub fn new(tables: &'t CharTables, flags: Flags) -> Self {
        Self {
            tables,
            unit: flags.unit(),
            ignore_case: flags.contains(Flags::ICASE),
        }
    }

    /// How the text's characters fold, if case is ignored.
    pub fn fold(&self) -> Option<&'t Fold> {
        self.ignore_case.then(|| self.tables.case.fold(self.unit))
    }

    /// The form in which a search compares `code`.
    pub fn canonical(&self, code: CodePoint) -> CodePoint {
        self.fold().map_or(code, |fold| fold.canonical(code))
    }

    /// The highest member of a class's `set` that is ASCII or a raw byte.
    pub fn highest_byte(&self, set: &CharSet) -> Option<u8> {
        let mut ranges = set.ranges().iter().rev();
        ranges.find_map(|&(low, high)| {
            stray_byte(emacs_char(high, self.unit)).or((low < 0x80).then(|| high.min(0x7F) as u8))
        })
    }

    /// What matches Emacs's character `code`, written as itself.
    pub fn literal(&self, code: CodePoint, span: Span) -> Node {
        match text_char(code, self.unit) {
            Some(code) => Node::folded(code, self.fold(), span),
            None => Node::class(CharSet::empty(), span),
        }
    }

    /// `.`.
    pub fn any_but_newline(&self) -> CharSet {
        CharSet::all(self.unit).difference(&CharSet::single('\n'))
    }

    /// `\sC` or `\cC`.
    pub fn entry(&self, entry: TableEntry) -> Class {
        self.resolve(self.entry_formula(entry))
    }

    /// `[…]`, which lists `members`, as Emacs's characters, and `classes`.
    pub fn bracket(&self, members: &CharSet, classes: &[NamedClass]) -> Class {
        self.resolve(self.bracket_formula(members, classes))
    }

    /// `[^…]`, `\SC` or `\CC`: whatever `class` lacks.
    pub fn all_but(&self, class: &Class) -> Class {
        let all = CharSet::all(self.unit);
        match class.formula() {
            Some(formula) => self.resolve(without(Formula::Fixed(all), formula.clone())),
            None => all.difference(class.set()).into(),
        }
    }

    /// `\<`, `\>`, `\b` or `\B`.
    pub fn word_boundary(&self, kind: BoundaryKind) -> Boundary {
        Boundary {
            kind,
            word: self.entry(WORD),
            edges: Edges::AlwaysBoundary,
            breaks: Some(Arc::clone(self.tables.categories.word_breaks(self.unit))),
        }
    }

    /// `\_<` or `\_>`. Scripts do not part a symbol.
    pub fn symbol_boundary(&self, kind: BoundaryKind) -> Boundary {
        let constituents = [WORD, SYMBOL].map(|entry| self.entry_formula(entry));
        Boundary::plain(kind, self.resolve(Formula::Union(constituents.into())))
    }

    pub fn resolve(&self, formula: Formula) -> Class {
        match formula {
            Formula::Fixed(set) => set.into(),
            formula => Class::from_formula(formula, self.tables),
        }
    }

    pub fn entry_formula(&self, entry: TableEntry) -> Formula {
        match self.unit {
            Unit::Char => Formula::Entry(entry),
            Unit::Byte => {
                let raw = CharSet::from_ranges([RAW_BYTES]);
                let raw = text_set(&self.tables.members(entry).intersection(&raw), self.unit);
                let ascii = without(Formula::Entry(entry), Formula::Fixed(self.classless()));
                Formula::Union(vec![ascii, Formula::Fixed(raw)])
            }
        }
    }

    fn bracket_formula(&self, members: &CharSet, classes: &[NamedClass]) -> Formula {
        let mut fixed = self.close(text_set(members, self.unit));
        let mut terms = Vec::new();
        for &class in classes {
            match self.by_syntax(class) {
                Some(formula) => terms.push(formula),
                None => fixed = fixed.union(&self.by_properties(class)),
            }
        }
        if terms.is_empty() {
            return Formula::Fixed(fixed);
        }
        let mut listed = without(Formula::Union(terms), Formula::Fixed(self.unconsulted()));
        if let Some(fold) = self.fold() {
            listed = Formula::Closed(Box::new(listed), fold.clone());
        }
        Formula::Union(vec![Formula::Fixed(fixed), listed])
    }

    /// The members of `class`, if the syntax table decides them.
    fn by_syntax(&self, class: NamedClass) -> Option<Formula> {
        match class.name() {
            "space" => Some(Formula::Entry(WHITESPACE)),
            "word" => Some(Formula::Entry(WORD)),
            "punct" => {
                let beyond_ascii = CharSet::valid(Unit::Char).difference(&CharSet::ascii());
                Some(Formula::Union(vec![
                    Formula::Fixed(CharSet::ascii_class("punct")?),
                    without(Formula::Fixed(beyond_ascii), Formula::Entry(WORD)),
                ]))
            }
            _ => None,
        }
    }

    /// The members of a class that the syntax table has no say in.
    fn by_properties(&self, class: NamedClass) -> CharSet {
        let case = &self.tables.case;
        let members = || match class.name() {
            "lower" | "upper" if self.ignore_case => case.lower().union(case.upper()),
            "lower" => case.lower().clone(),
            "upper" => case.upper().clone(),
            name => STANDARD.set(&format!("class {name}")).unwrap_or_default(),
        };
        let matched = || self.close(members().difference(&self.unconsulted()));
        match self.unit {
            Unit::Char if self.ignore_case => case.folded_class(class).get_or_init(matched).clone(),
            Unit::Char => members(),
            Unit::Byte => matched(),
        }
    }

    /// Quirk: a raw byte is in no named class, not even `[:nonascii:]` or `[:unibyte:]`.
    fn classless(&self) -> CharSet {
        match self.unit {
            Unit::Char => CharSet::from_ranges([RAW_BYTES]),
            Unit::Byte => CharSet::range(0x80u32, LAST_STRAY),
        }
    }

    /// The characters whose own membership of a named class does not count. Beyond ASCII, a
    /// search that ignores case asks the class about the canonical form alone.
    fn unconsulted(&self) -> CharSet {
        match self.unit {
            Unit::Char if self.ignore_case => self.tables.case.variants().union(&self.classless()),
            _ => self.classless(),
        }
    }

    pub fn close(&self, set: CharSet) -> CharSet {
        match self.fold() {
            Some(fold) => fold.close(&set),
            None => set,
        }
    }
}

fn without(kept: Formula, dropped: Formula) -> Formula {
    Formula::Difference(Box::new(kept), Box::new(dropped))
}
