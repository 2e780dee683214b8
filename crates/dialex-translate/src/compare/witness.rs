//! Puts texts to the core. That can show a difference, but never proves that there is none.

use std::collections::HashMap;

use dialex_core::{Input, Matcher, Outcome, Tuning};
use dialex_ir::{CharSet, CodePoint, Limit, Limits, Pattern};

use super::budget::Budget;
use super::term::{Label, Term};
use super::texts::Texts;
use super::{Answer, Doubt, Witness, alphabet};

/// The most steps of one search, and the most instructions of a pattern that is searched with.
const SEARCH_STEPS: usize = 10_000;
const PROGRAM_SIZE: usize = 200_000;

/// The steps of the budget that a search counts for, and each character of its text beside the
/// nodes that it may meet.
const SEARCH_COST: usize = 30;
const CHARACTER_COST: usize = 10;

/// How many of the shortest texts are tried, and then how many made from each pattern.
const SHORT_TEXTS: usize = 2_000;
const SAMPLES: usize = 150;

/// The longest text that is made from a pattern.
const SAMPLE_LENGTH: usize = 2_000;

/// How far two answers disagree.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Disagreement {
    InGroups,
    InMatch,
}

/// The two patterns, ready to run on the core.
pub(super) struct Matchers<'a> {
    matchers: [(Matcher, usize); 2],
    group_map: &'a [usize],
    size: usize,
}

impl<'a> Matchers<'a> {
    pub(super) fn new(
        patterns: [&Pattern; 2],
        group_map: &'a [usize],
        limits: &Limits,
    ) -> Option<Self> {
        let capped =
            |limits: Limits, limit, most: usize| limits.with(limit, most.min(limits.get(limit)));
        let limits = capped(*limits, Limit::Steps, SEARCH_STEPS);
        let limits = capped(limits, Limit::ProgramSize, PROGRAM_SIZE);
        let [left, right] = patterns.map(|pattern| {
            let matcher = Matcher::new(pattern, &limits, Tuning::On).ok()?;
            Some((matcher, pattern.group_count()))
        });
        Some(Self {
            matchers: [left?, right?],
            group_map,
            size: patterns.into_iter().map(size).sum(),
        })
    }

    fn answer(&self, side: usize, text: &[u8]) -> Result<Answer, Doubt> {
        let (matcher, group_count) = &self.matchers[side];
        let mut groups = vec![None; group_count + 1];
        match matcher.search(&Input::new(text), &mut groups) {
            Ok(Outcome::Match { start, end }) => {
                groups[0] = Some((start, end));
                Ok(Some(groups))
            }
            Ok(_) => Ok(None),
            Err(_) => Err(Doubt::Unconfirmed),
        }
    }

    /// How the patterns disagree on `text`, if they do.
    pub(super) fn disagreement(
        &self,
        text: Vec<u8>,
    ) -> Result<Option<(Disagreement, Witness)>, Doubt> {
        let (left, right) = (self.answer(0, &text)?, self.answer(1, &text)?);
        let span = |answer: &Answer, group: usize| *answer.as_ref()?.get(group)?;
        let differs = |(ours, &theirs): (usize, &usize)| span(&left, ours) != span(&right, theirs);
        let disagreement = match self.group_map.iter().enumerate().position(differs) {
            None => return Ok(None),
            Some(0) => Disagreement::InMatch,
            Some(_) => Disagreement::InGroups,
        };
        Ok(Some((disagreement, Witness { text, left, right })))
    }

    /// Looks for a text that shows `wanted`, among the shortest and then among likely ones.
    pub(super) fn find_witness(
        &self,
        wanted: Disagreement,
        terms: &[Term; 2],
        texts: &Texts,
        budget: &mut Budget,
    ) -> Result<Option<Witness>, Doubt> {
        let kinds = budget.with_half(|budget| texts.kinds(terms, budget));
        let letters = letters(
            &kinds.unwrap_or_else(|_| vec![texts.universe.clone()]),
            terms,
        );
        let mut shows = |codes: &[CodePoint]| {
            budget.spend(SEARCH_COST + (1 + codes.len()) * (CHARACTER_COST + self.size))?;
            match self.disagreement(alphabet::spell(codes, texts.unit)) {
                Ok(found) => Ok(found
                    .filter(|finding| finding.0 >= wanted)
                    .map(|finding| finding.1)),
                Err(_) => budget.spend(2 * SEARCH_STEPS).map(|()| None),
            }
        };
        for number in 0..SHORT_TEXTS {
            if let Some(witness) = shows(&nth_text(number, &letters))? {
                return Ok(Some(witness));
            }
        }
        let mut sampler = Sampler::new(&letters);
        for term in terms.iter().cycle().take(2 * SAMPLES) {
            let mut codes = sampler.sample(term);
            let Some(mut witness) = shows(&codes)? else {
                continue;
            };
            for index in (0..codes.len()).rev() {
                let shorter = [&codes[..index], &codes[index + 1..]].concat();
                if let Ok(Some(found)) = shows(&shorter) {
                    (codes, witness) = (shorter, found);
                }
            }
            return Ok(Some(witness));
        }
        Ok(None)
    }
}

/// The nodes that a search may meet at each character. Dividing a match meets deep ones often.
fn size(pattern: &Pattern) -> usize {
    const LEVELS_PER_PASS: usize = 64;
    let root = pattern.root();
    root.descendants().count() * (1 + root.depth() / LEVELS_PER_PASS)
}

/// A character of each kind. A back reference can tell two of a kind apart, so then there are more.
fn letters(kinds: &[CharSet], terms: &[Term; 2]) -> Vec<CodePoint> {
    let mut letters = alphabet::representatives(kinds);
    let mut all = terms.iter().flat_map(Term::descendants);
    if all.any(|term| matches!(term, Term::Reference(..))) {
        let first: CharSet = letters.iter().copied().collect();
        let capitals = letters
            .iter()
            .filter_map(|&code| char::from_u32(code)?.to_uppercase().next());
        let capitals: CharSet = capitals.map(CodePoint::from).collect();
        let second = |kind: &CharSet| {
            let rest = kind.difference(&first);
            let capital = rest.intersection(&capitals);
            if capital.is_empty() { rest } else { capital }
        };
        letters.extend(alphabet::representatives(
            &kinds.iter().map(second).collect::<Vec<_>>(),
        ));
    }
    letters
}

/// The text that has this number when all are listed by length.
fn nth_text(mut number: usize, letters: &[CodePoint]) -> Vec<CodePoint> {
    // With one letter or two, a short list would reach very long texts.
    const LONGEST: usize = 16;
    let mut codes = Vec::new();
    while number > 0 && codes.len() < LONGEST {
        codes.push(letters[(number - 1) % letters.len()]);
        number = (number - 1) / letters.len();
    }
    codes
}

/// Makes texts that match a term, or nearly do. It makes the same ones on every run.
struct Sampler<'a> {
    letters: &'a [CodePoint],
    random: fastrand::Rng,
    text: Vec<CodePoint>,
    groups: HashMap<Label, std::ops::Range<usize>>,
    steps: usize,
}

impl<'a> Sampler<'a> {
    fn new(letters: &'a [CodePoint]) -> Self {
        Self {
            letters,
            random: fastrand::Rng::with_seed(0),
            text: Vec::new(),
            groups: HashMap::new(),
            steps: 0,
        }
    }

    fn sample(&mut self, term: &Term) -> Vec<CodePoint> {
        self.groups.clear();
        self.steps = 0;
        self.write(term);
        for _ in 0..self.random.usize(..3) {
            let place = self.random.usize(..=self.text.len());
            let letter = self.letters[self.random.usize(..self.letters.len())];
            self.text.insert(place, letter);
        }
        std::mem::take(&mut self.text)
    }

    fn write(&mut self, term: &Term) {
        self.steps += 1;
        if self.text.len() >= SAMPLE_LENGTH || self.steps > 4 * SAMPLE_LENGTH {
            return;
        }
        match term {
            Term::Set(set) => {
                let (first, second) = self
                    .letters
                    .split_at(self.random.usize(..self.letters.len()));
                self.text.extend(
                    second
                        .iter()
                        .chain(first)
                        .find(|&&letter| set.contains(letter)),
                );
            }
            Term::Reference(label, ..) => {
                self.text
                    .extend_from_within(self.groups.get(label).cloned().unwrap_or_default());
            }
            Term::Choice(_) | Term::Conditional(_) => {
                if let Some(branch) = self.random.choice(term.children()) {
                    self.write(branch);
                }
            }
            Term::Loop(repeat) => {
                let wanted = repeat.count.min.saturating_add(self.random.u32(..3));
                for _ in 0..wanted.min(repeat.count.max.unwrap_or(wanted)) {
                    self.write(&repeat.body);
                    if self.steps > 4 * SAMPLE_LENGTH {
                        break;
                    }
                }
            }
            Term::Capture(labels, body) => {
                let start = self.text.len();
                self.write(body);
                self.groups
                    .extend(labels.iter().map(|&label| (label, start..self.text.len())));
            }
            Term::Look(..) if self.random.bool() => {}
            _ => term.children().iter().for_each(|child| self.write(child)),
        }
    }
}
