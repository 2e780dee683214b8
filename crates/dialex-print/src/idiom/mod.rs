//! What a fluent user of the target would write for a class of the source.
//!
//! A bracket is rewritten a member at a time, so that it keeps its order. Where that cannot be
//! done, the set is approached as a whole. Every spelling is parsed by the target's frontend and
//! checked, so an [`Idiom`] says truly which characters it takes.

mod listing;
mod nearest;

use dialex_ir::{CharSet, Class};

use crate::borrow::{borrowed, hides_letters};
use crate::bracket::Bracket;
use crate::mode::Mode;
use crate::notation::Features;
use listing::{Listing, Member};
pub use nearest::Brevity;
use nearest::{Aim, NEVER, Piece, Scale};

/// How much longer the source's own bracket may be and still be kept.
const LOYALTY: usize = 3;

/// How the names of complements begin.
const COMPLEMENTS: [&str; 5] = [r"\W", r"\D", r"\S", r"\P", "[:^"];

/// A pattern for one character.
#[derive(Clone, Debug)]
pub struct Idiom {
    /// The pattern, which can take a repeat as it is.
    pub text: String,
    /// What the target makes of it.
    pub class: Class,
    /// Its length and its errors, weighed together. The lower, the better.
    pub price: usize,
}

/// Finds the idioms of one mode of a target.
pub struct Idioms<'a> {
    source: &'a Mode,
    scale: Scale<'a>,
}

/// A class of the source, and how near its idiom must come.
struct Request {
    set: CharSet,
    /// The characters on which the idiom must be right.
    strict: CharSet,
}

impl<'a> Idioms<'a> {
    /// Idioms of `target` for classes of `source`, on texts of `universe`.
    pub fn new(
        source: &'a Mode,
        target: &'a Mode,
        universe: &'a CharSet,
        brevity: Brevity,
    ) -> Self {
        let scale = Scale {
            mode: target,
            universe,
            brevity,
        };
        Self { source, scale }
    }

    /// The idiom for a choice among `classes`, each given as its text and its set.
    pub fn find(&self, classes: &[(&str, &CharSet)]) -> Option<Idiom> {
        let ranges = classes.iter().flat_map(|(_, set)| set.ranges());
        let set = CharSet::from_ranges(ranges.copied());
        let listing = self.listing(classes);
        let literals = match &listing {
            Some(listing) => listing.union(|member| matches!(member, Member::Range(..))),
            None => CharSet::empty(),
        };
        let written = classes.iter().flat_map(|(text, _)| text.chars());
        let wide_literals: CharSet = written.filter(|c| !c.is_ascii()).map(u32::from).collect();
        let everyday = CharSet::range(' ', '~').union(&CharSet::of("\t\n\r"));
        let strict = everyday.union(&literals).union(&wide_literals);
        let request = Request {
            strict: strict.intersection(self.scale.universe),
            set,
        };

        let mut found = Vec::new();
        if let [(written, _)] = classes {
            let kept =
                borrowed(self.scale.mode, written).and_then(|text| self.check(text, &request));
            found.extend(kept.map(|mut idiom| {
                let loyalty = if written.starts_with('[') { LOYALTY } else { 0 };
                idiom.price = idiom.price.saturating_sub(loyalty);
                idiom
            }));
        }
        let is_bracket = classes.len() > 1 || classes[0].0.starts_with('[');
        let in_order = listing.and_then(|listing| self.in_order(&listing, &request));
        // `[^\W\d]` says "letters" in a roundabout way, which the target may not need.
        let is_roundabout = |text: &str| {
            text.starts_with("[^") && COMPLEMENTS.iter().any(|name| text.contains(name))
        };
        if !is_bracket
            || is_roundabout(classes[0].0)
            || in_order
                .as_ref()
                .is_none_or(|idiom| idiom.text.starts_with("(?:"))
        {
            found.extend(
                [false, true]
                    .into_iter()
                    .filter_map(|negated| self.whole(negated, &request)),
            );
        }
        found.extend(in_order);
        found.into_iter().min_by_key(|idiom| idiom.price)
    }

    /// The members of all of `classes`, in one list.
    fn listing(&self, classes: &[(&str, &CharSet)]) -> Option<Listing> {
        let mut all = classes
            .iter()
            .map(|(text, set)| Listing::of(text, set, self.source));
        let mut joined = all.next()??;
        for listing in all {
            let listing = listing.filter(|listing| !listing.negated && !joined.negated)?;
            joined.members.extend(listing.members);
        }
        Some(joined)
    }

    /// `set`, with the target's word characters of ASCII if it is the source's class of words.
    fn with_target_words(&self, set: &CharSet) -> CharSet {
        let ascii = |set: &CharSet| set.intersection(&CharSet::ascii());
        let (Some(source), Some(target)) = (self.source.word(), self.scale.mode.word()) else {
            return set.clone();
        };
        // To lose the underscore would cut most identifiers short.
        let is_close = target.contains('_') || self.scale.brevity == Brevity::Terse;
        match is_close && ascii(set) == ascii(source) {
            true => set.difference(&CharSet::ascii()).union(&ascii(target)),
            false => set.clone(),
        }
    }

    /// The members of `listing`, each replaced by what is nearest to it.
    fn in_order(&self, listing: &Listing, request: &Request) -> Option<Idiom> {
        let mut strict = request.strict.clone();
        let mut spare = listing.union(|_| true);
        let mut pieces = Vec::new();
        // In `\sw\|\s_` the words are only a part of what a symbol's boundary tests, whole.
        let named = listing.union(|member| matches!(member, Member::Named(_)));
        let keeps_words = self.scale.brevity == Brevity::Close && named.contains('_');
        for member in &listing.members {
            pieces.extend(match member {
                Member::Range(..) => self.scale.ranges(&member.set())?,
                Member::Named(original) => {
                    let set = match keeps_words {
                        true => original.clone(),
                        false => self.with_target_words(original),
                    };
                    let agreed = set.intersection(original);
                    let given_up = set.union(original).difference(&agreed);
                    strict = strict.difference(&given_up);
                    spare = spare.difference(&given_up);
                    self.scale.nearest(&Aim {
                        set: &set,
                        strict: &request.strict.intersection(&CharSet::ascii()),
                        spare: &spare,
                    })?
                }
            });
        }
        // Under some flags a negated bracket stops at a newline without saying so.
        if listing.negated && !request.set.contains('\n') {
            pieces.push(Piece::Range('\n'.into(), '\n'.into()));
        }
        let set = request.set.clone();
        self.check(
            self.write(&pieces, listing.negated)?,
            &Request { set, strict },
        )
    }

    /// The pieces that are nearest to the whole set, or to its complement.
    fn whole(&self, negated: bool, request: &Request) -> Option<Idiom> {
        let oriented = |set: &CharSet| match negated {
            true => CharSet::valid(self.scale.mode.semantics().unit).difference(set),
            false => set.clone(),
        };
        let listed = self.with_target_words(&oriented(&request.set));
        let pieces = self.scale.nearest(&Aim {
            set: &listed,
            strict: &request.strict,
            spare: &CharSet::empty(),
        })?;
        let request = Request {
            set: oriented(&listed),
            strict: request.strict.clone(),
        };
        self.check(self.write(&pieces, negated)?, &request)
    }

    /// `text` as an idiom, if the target reads it as near enough to the request.
    fn check(&self, text: String, request: &Request) -> Option<Idiom> {
        let class = self.scale.mode.parse_class(&text)?;
        let Request { set, strict } = request;
        let error = self.scale.error(set, |sample| class.set().contains(sample));
        // "Not Hiragana" is right on every sample as "anything", but then says nothing.
        let takes_all = |set: &CharSet| self.scale.universe.is_subset(set);
        let is_idle = takes_all(class.set()) && !takes_all(set);
        let is_near = error < NEVER
            && !is_idle
            && class.set().intersection(strict) == set.intersection(strict);
        is_near.then(|| Idiom {
            price: self.scale.length(&text) + error,
            text,
            class,
        })
    }

    fn write(&self, pieces: &[Piece], negated: bool) -> Option<String> {
        let classes = pieces
            .iter()
            .filter(|piece| matches!(piece, Piece::Class(_)));
        let mut classes: Vec<_> = classes
            .filter_map(|piece| Some(piece.named()?.text))
            .collect();
        let bracket = bracket_of(pieces, negated);
        let mode = self.scale.mode;
        if mode.ignores_case() && bracket.ranges.iter().any(hides_letters) {
            return None;
        }
        let list = self.list(&bracket);
        match (classes.as_slice(), negated) {
            ([], _) => list,
            ([only], false) if list.is_none() => Some((*only).to_owned()),
            ([only], true) if list.is_none() && only.starts_with('\\') => opposite(only),
            _ if !self.scale.can_join() => None,
            (_, false) => {
                classes.extend(list.as_deref());
                Some(format!("(?:{})", classes.join("|")))
            }
            (_, true) if mode.notation().has(Features::LOOKAHEAD) => {
                Some(format!("(?:(?!{}){})", classes.join("|"), list?))
            }
            (_, true) => None,
        }
    }

    /// `bracket`, or its only member where that can stand alone: `\W` rather than `[^\w]`.
    fn list(&self, bracket: &Bracket) -> Option<String> {
        let (mode, unit) = (self.scale.mode, self.scale.mode.semantics().unit);
        let text = mode.printer().bracket(bracket, unit);
        let bare = match (bracket.names.as_slice(), bracket.ranges.as_slice()) {
            ([], []) => return None,
            ([], &[(low, high)]) if low == high && !bracket.negated => {
                return Some(mode.printer().literal(low, unit));
            }
            ([name], []) if bracket.negated => opposite(name),
            ([name], []) => name.starts_with('\\').then(|| (*name).to_owned()),
            _ => None,
        };
        let members = |text: &str| {
            Some(
                mode.parse_class(text)?
                    .set()
                    .intersection(self.scale.universe),
            )
        };
        let bare = bare.filter(|bare| members(bare) == members(&text));
        Some(bare.unwrap_or(text))
    }
}

/// The members and ranges among `pieces` in their order, less those that the others make needless.
fn bracket_of(pieces: &[Piece], negated: bool) -> Bracket {
    let names = pieces.iter().filter(|piece| piece.named().is_some());
    let mut covered = names.fold(CharSet::empty(), |sum, name| sum.union(&name.set()));
    let mut bracket = Bracket {
        negated,
        name_places: Some(Vec::new()),
        ..Bracket::default()
    };
    for piece in pieces {
        match *piece {
            Piece::Member(named) if !bracket.names.contains(&named.text) => {
                bracket.names.push(named.text);
                bracket
                    .name_places
                    .get_or_insert_default()
                    .push(bracket.ranges.len());
            }
            Piece::Range(low, high) if !piece.set().is_subset(&covered) => {
                covered = covered.union(&piece.set());
                // `&` before `&-z` would read as an operator in some dialects.
                bracket.ranges.pop_if(|last| *last == (low, low));
                bracket.ranges.push((low, high));
            }
            Piece::Member(_) | Piece::Class(_) | Piece::Range(..) => {}
        }
    }
    bracket
}

/// `\W` for `\w`, `\p{L}` for `\P{L}`, and so on.
fn opposite(name: &str) -> Option<String> {
    let mut rest = name.strip_prefix('\\')?.chars();
    let letter = rest.next()?;
    let flipped = match letter.is_ascii_lowercase() {
        true => letter.to_ascii_uppercase(),
        false => letter.to_ascii_lowercase(),
    };
    Some(format!("\\{flipped}{}", rest.as_str()))
}
