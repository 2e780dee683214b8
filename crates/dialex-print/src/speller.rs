//! Choosing how to write one character of a set.
//!
//! Candidates are ranked by how well they read, and the first that the dialect's frontend parses
//! to the right set is taken. So nothing here needs to know how a dialect folds case, or whether
//! its negated brackets match a newline.

use std::collections::HashMap;

use crate::algebra;
use crate::borrow::{borrowed, hides_letters};
use crate::cover::{Goal, cost};
use crate::{Bracket, Features, Inline, Loss, Mode, Named, Origin, text_char};
use dialex_ir::{Backref, CharSet, Class, CodePoint, Formula, Kind, Node, TableEntry, Unit};

/// How much longer the source's own spelling may be and still be kept, as `[0-9]` is beside `\d`.
const LOYALTY: usize = 3;

/// How many characters a set must save to be written with lookahead rather than as one bracket.
const GROUP_COST: usize = 40;

/// A way to match one character of a set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Spelling {
    /// This character, as a literal.
    Char(CodePoint),
    /// This text, which can take a repeat as it is.
    Atom(String),
    /// This text, or else a newline.
    AtomOrNewline(String),
    /// The dialect's pattern that never matches.
    Never(&'static str),
}

/// Spells the sets of one pattern.
#[derive(Debug)]
pub struct Speller<'a> {
    mode: &'a Mode,
    origin: Origin<'a>,
    known: HashMap<(CharSet, &'a str), Spelling>,
    /// What each character matches when the dialect ignores case.
    cases: HashMap<CodePoint, Option<CharSet>>,
    losses: Vec<Loss>,
}

/// A set to spell.
#[derive(Clone, Copy)]
struct Wanted<'a> {
    set: &'a CharSet,
    /// The characters on which a spelling must agree with the set.
    care: &'a CharSet,
    /// The source's spelling.
    written: &'a str,
    /// Whether the set follows tables, so that a spelling may too.
    follows_tables: bool,
}

impl Wanted<'_> {
    fn is(&self, set: &CharSet) -> bool {
        set.intersection(self.care) == self.set.intersection(self.care)
    }

    /// Those of `names` that may be used. Learning them takes time, and a tiny set needs none.
    fn usable<'n>(&self, names: impl FnOnce() -> &'n [Named<Class>]) -> Vec<&'n Named<Class>> {
        const TINY: usize = 3;
        if self.set.len() <= TINY && !self.follows_tables {
            return Vec::new();
        }
        let is_usable =
            |named: &&Named<Class>| self.follows_tables || named.meaning.formula().is_none();
        names().iter().filter(is_usable).collect()
    }
}

impl<'a> Speller<'a> {
    pub(crate) fn new(mode: &'a Mode, origin: Origin<'a>) -> Self {
        Self {
            mode,
            origin,
            known: HashMap::new(),
            cases: HashMap::new(),
            losses: Vec::new(),
        }
    }

    /// The mode that is being written.
    pub fn mode(&self) -> &'a Mode {
        self.mode
    }

    /// Where the tree came from.
    pub fn origin(&self) -> Origin<'a> {
        self.origin
    }

    /// Notes a loss if a plain reference would not treat case as `backref` does.
    pub fn check_fold(&mut self, backref: &Backref, node: &Node) {
        if backref.fold.is_some() != self.mode.ignores_case() {
            let missing = "way to ignore case in only a part of a pattern";
            self.losses.push(Loss::lacking(missing, node));
        }
    }

    pub(crate) fn into_losses(self) -> Vec<Loss> {
        self.losses
    }

    /// The best spelling of a [`Kind::Char`] or [`Kind::Class`].
    pub fn spell(&mut self, node: &Node) -> Result<Spelling, Loss> {
        let unwritable = || Loss::lacking("way to write this character", node);
        let written = self.origin.written(node);
        let has_idiom = self.origin.spellings.by_source.contains_key(written);
        let class = match node.kind() {
            Kind::Class(class) => class.clone(),
            Kind::Char(code) if !self.mode.writable().contains(*code) => return Err(unwritable()),
            Kind::Char(code) if !self.mode.ignores_case() && !has_idiom => {
                return Ok(Spelling::Char(*code));
            }
            _ => node.as_set().ok_or_else(unwritable)?.into(),
        };
        let key = (class.set().clone(), written);
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        let spelling = match self
            .chosen(class.set(), written)
            .or_else(|| self.by_table(&class, written))
        {
            Some(text) => Spelling::Atom(text),
            None => self.by_members(&class, written, node)?,
        };
        self.known.insert(key, spelling.clone());
        Ok(spelling)
    }

    /// `(?i:word)` for the letters at the start of `items` that the source took in either case,
    /// with the number of items that it stands for.
    pub(crate) fn folded_word(&mut self, items: &[Node]) -> Option<(String, usize)> {
        if self.mode.ignores_case() || self.mode.notation().inline == Inline::Prefix {
            return None;
        }
        self.origin.folded_letter(items.first()?)?;
        let mut word: Vec<_> = items.iter().map_while(|item| self.folded(item)).collect();
        while word
            .pop_if(|code| !text_char(*code).is_alphabetic())
            .is_some()
        {}
        let literal = |&code: &CodePoint| self.text(&Spelling::Char(code));
        let text = format!("(?i:{})", word.iter().map(literal).collect::<String>());
        (word.len() > 1).then_some((text, word.len()))
    }

    /// The character of the source that means `item` when the dialect ignores case.
    fn folded(&mut self, item: &Node) -> Option<CodePoint> {
        let code = match item.kind() {
            Kind::Char(code) if !text_char(*code).is_alphabetic() => *code,
            _ => self.origin.folded_letter(item)?.into(),
        };
        let (mode, unit, universe) = (self.mode, self.unit(), self.origin.universe);
        let cases = self.cases.entry(code).or_insert_with(|| {
            let class = mode.parse_class(&format!("(?i:{})", mode.printer().literal(code, unit)));
            class.map(|class| class.set().intersection(universe))
        });
        (*cases == Some(item.as_set()?.intersection(universe))).then_some(code)
    }

    fn unit(&self) -> Unit {
        self.mode.semantics().unit
    }

    /// The spelling that was chosen beforehand, if it means `set` in this mode.
    fn chosen(&self, set: &CharSet, written: &str) -> Option<String> {
        let universe = self.origin.universe;
        let means_it = |text: &&String| {
            let class = self.mode.parse_class(text);
            class.is_some_and(|class| {
                class.set().intersection(universe) == set.intersection(universe)
            })
        };
        self.origin
            .spellings
            .get(written, set)
            .find(means_it)
            .cloned()
    }

    /// A spelling that follows the same tables as `class`, so that it suits any table.
    fn by_table(&self, class: &Class, written: &str) -> Option<String> {
        let formula = class.formula()?;
        if !self.mode.notation().has(Features::TABLES) {
            return None;
        }
        let means_it = |text: &String| self.mode.parse_class(text).as_ref() == Some(class);
        let named = self
            .mode
            .classes()
            .iter()
            .find(|named| named.meaning == *class);
        let by_entry = |negated| {
            let text = (self.mode.printer()).table_class(first_entry(formula)?, negated)?;
            (self.mode.parse_class(&text)?.set() == class.set()).then_some(text)
        };
        (borrowed(self.mode, written).filter(means_it))
            .or_else(|| named.map(|named| named.text.to_owned()))
            .or_else(|| by_entry(false))
            .or_else(|| by_entry(true))
    }

    fn by_members(&mut self, class: &Class, written: &str, node: &Node) -> Result<Spelling, Loss> {
        let set = class.set();
        let mut care = self.origin.universe.intersection(&self.mode.writable());
        // A set that no text can meet is still written out, for the reader's sake.
        if set.is_disjoint(&care) {
            care = self.mode.writable();
        }
        if set.is_disjoint(&care) {
            let never = self.mode.notation().never.map(Spelling::Never);
            return never.ok_or_else(|| Loss::lacking("pattern that never matches", node));
        }
        let wanted = Wanted {
            set,
            care: &care,
            written,
            follows_tables: class.formula().is_some(),
        };
        if let Some(exact) = self.exactly(wanted) {
            return Ok(exact);
        }
        let loss = Loss::lacking("way to write exactly this set of characters", node);
        let ascii = care.intersection(&CharSet::ascii());
        let close = self.exactly(Wanted {
            care: &ascii,
            ..wanted
        });
        let close = close.or_else(|| self.candidates(wanted).into_iter().next());
        self.losses.push(loss.clone());
        close.ok_or(loss)
    }

    fn exactly(&self, wanted: Wanted) -> Option<Spelling> {
        /// Tools fold a list a character at a time, which takes Racket seconds for a long one.
        const LONGEST_FOLDED: usize = 200;
        let is_right =
            |spelling: &Spelling| self.set_of(spelling).is_some_and(|set| wanted.is(&set));
        if let Some(letter) = self.letter(wanted).filter(is_right) {
            return Some(letter);
        }
        let candidates = self.candidates(wanted);
        if !self.mode.ignores_case() || self.mode.notation().inline == Inline::Prefix {
            return (candidates.into_iter().find(is_right)).or_else(|| self.or_newline(wanted));
        }
        let short =
            (candidates.iter()).filter(|spelling| self.text(spelling).len() <= LONGEST_FOLDED);
        let cased = |spelling| Spelling::Atom(format!("(?-i:{})", self.text(spelling)));
        short
            .cloned()
            .chain(candidates.iter().map(cased))
            .find(is_right)
    }

    /// A spelling for where no list can hold the set's newline.
    fn or_newline(&self, wanted: Wanted) -> Option<Spelling> {
        if !self.mode.notation().has(Features::ALTERNATION) {
            return None;
        }
        let newline = CharSet::single('\n');
        let all_but = Wanted {
            set: &wanted.set.difference(&newline),
            ..wanted
        };
        let lacks_newline = |spelling: &Spelling| {
            self.set_of(spelling)
                .is_some_and(|set| wanted.is(&set.union(&newline)))
        };
        let rest = self.candidates(all_but).into_iter().find(lacks_newline)?;
        Some(Spelling::AtomOrNewline(self.text(&rest)))
    }

    fn text(&self, spelling: &Spelling) -> String {
        match spelling {
            Spelling::Char(code) => self.mode.printer().literal(*code, self.unit()),
            Spelling::Atom(text) | Spelling::AtomOrNewline(text) => text.clone(),
            Spelling::Never(text) => (*text).to_owned(),
        }
    }

    /// What the dialect's frontend makes of `spelling`.
    fn set_of(&self, spelling: &Spelling) -> Option<CharSet> {
        Some(self.mode.parse_class(&self.text(spelling))?.set().clone())
    }

    /// The one character that may stand for the set, in the case that the source gave it.
    fn letter(&self, wanted: Wanted) -> Option<Spelling> {
        const MOST_CASES: usize = 4;
        let members = wanted.set.intersection(wanted.care);
        if !self.mode.ignores_case() || members.len() > MOST_CASES {
            return members.as_single().map(Spelling::Char);
        }
        let written = CharSet::of(wanted.written).as_single();
        let lower = members.iter().find(|&code| text_char(code).is_lowercase());
        let letter = written.filter(|&code| members.contains(code)).or(lower);
        letter.or(members.as_single()).map(Spelling::Char)
    }

    /// The likely spellings, the best first.
    fn candidates(&self, wanted: Wanted) -> Vec<Spelling> {
        let mut ranked = Vec::new();
        let borrowed = borrowed(self.mode, wanted.written);
        let is_borrowed = |text: &str| borrowed.as_deref() == Some(text);
        if let Some(text) = borrowed.clone() {
            let mut pairs = text.as_bytes().windows(2);
            let escapes = pairs.any(|pair| pair[0] == b'\\' && pair[1].is_ascii_punctuation());
            let loyalty = if escapes { 0 } else { LOYALTY };
            ranked.push((cost(&text).saturating_sub(loyalty), text));
        }
        let classes = wanted.usable(|| self.mode.classes()).into_iter();
        let named = classes.filter(|named| wanted.is(named.meaning.set()));
        let brackets = self.brackets(wanted);
        let listed =
            (brackets.iter()).map(|bracket| self.mode.printer().bracket(bracket, self.unit()));
        let texts = named.map(|named| named.text.to_owned()).chain(listed);
        ranked.extend(texts.map(|text| (cost(&text), text)));
        if brackets.iter().all(Bracket::is_long) && self.unit() == Unit::Char {
            // A group costs the tool more than a bracket does, so it must save a good deal.
            let price =
                |text: &str| cost(text) + if text.starts_with('(') { GROUP_COST } else { 0 };
            let texts = algebra::spellings(self.mode, wanted.set, wanted.care).into_iter();
            ranked.extend(texts.map(|text| (price(&text), text)));
        }
        // Raw bytes beyond ASCII may leave the pattern invalid as UTF-8.
        let is_raw =
            |text: &str| self.unit() == Unit::Byte && !text.is_ascii() && !is_borrowed(text);
        ranked.sort_by_key(|(cost, text)| (is_raw(text), *cost));
        let single = wanted.set.intersection(wanted.care).as_single();
        let atoms = ranked.into_iter().map(|entry| Spelling::Atom(entry.1));
        single
            .map(Spelling::Char)
            .into_iter()
            .chain(atoms)
            .collect()
    }

    fn brackets(&self, wanted: Wanted) -> Vec<Bracket> {
        const FEW: usize = 256;
        let inside = wanted.set.intersection(wanted.care);
        let outside = wanted.care.difference(wanted.set);
        let names = wanted.usable(|| self.mode.members());
        let mut brackets = Vec::new();
        for (negated, listed, forbidden) in [(false, &inside, &outside), (true, &outside, &inside)]
        {
            // Listing all but a few characters never wins, and folding their case is slow.
            if forbidden.len() <= FEW && listed.len() > FEW * FEW {
                continue;
            }
            let mut needed = listed.clone();
            if negated && self.mode.negation_skips_newline() {
                needed = listed.difference(&CharSet::single('\n'));
            }
            let cover = |needed| {
                let goal = Goal {
                    needed,
                    forbidden: forbidden.clone(),
                    wide_ranges: self.mode.has_wide_ranges(),
                };
                goal.cover(&names)
                    .map(|bracket| Bracket { negated, ..bracket })
            };
            if self.mode.ignores_case() {
                let shorter = cover(without_capitals(&needed));
                brackets
                    .extend(shorter.filter(|bracket| !bracket.ranges.iter().any(hides_letters)));
            }
            brackets.extend(cover(needed));
        }
        brackets.dedup();
        brackets
    }
}

/// `set` without the letters that another of its members will bring in when case is ignored.
fn without_capitals(set: &CharSet) -> CharSet {
    const MOST_EXAMINED: usize = 256;
    let is_implied = |&code: &CodePoint| {
        let c = text_char(code);
        let mut lower = c.to_uppercase().flat_map(char::to_lowercase);
        matches!((lower.next(), lower.next()), (Some(small), None) if small != c && set.contains(small))
    };
    let examined = match set.len() <= MOST_EXAMINED {
        true => set.clone(),
        false => set.intersection(&CharSet::ascii()),
    };
    set.difference(&examined.iter().filter(is_implied).collect())
}

fn first_entry(formula: &Formula) -> Option<TableEntry> {
    match formula {
        Formula::Entry(entry) => Some(*entry),
        Formula::Union(terms) => terms.iter().find_map(first_entry),
        Formula::Difference(kept, dropped) => first_entry(kept).or_else(|| first_entry(dropped)),
        Formula::Closed(term, _) => first_entry(term),
        Formula::Fixed(_) => None,
    }
}
