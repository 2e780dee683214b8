//! What came of a number of translations.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::AddAssign;
use std::time::Duration;

use dialex::translate::Verdict;

use super::trial::Trial;

/// What the real tools made of a translation. Of several findings, the last listed stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Finding {
    /// There is no pattern, or no text could be put to both tools.
    Unchecked,
    Upheld,
    /// The source's tool gave a wrong answer, by a bug that is in the ledger.
    SourceBug,
    /// The target's tool did, by this one.
    TargetBug(&'static str),
    /// The tools bear the verdict out, but dialex does not give their answers.
    Disputed,
    /// They do not, but the verdict says that it is for another version of one of them.
    OtherVersion,
    FalseWitness,
    FalseVerdict,
    Rejected,
}

#[derive(Default)]
pub struct Tally {
    outcomes: Vec<(Verdict, Finding)>,
    times: Vec<Duration>,
    /// For each output, its bytes and whether it is short.
    sizes: Vec<(usize, bool)>,
    /// For each output that ran on everyday texts, whether the tools agreed on all of them.
    pub agrees_everyday: Vec<bool>,
    /// The same for all drawn texts.
    pub agrees_always: Vec<bool>,
    /// The verdicts of `differs` that came with no witness.
    unproved: usize,
    /// The patterns for which the translator gave an error.
    pub refused: usize,
    /// The texts that both tools answered.
    pub checked: usize,
    /// The texts that one of them could not, by the reason.
    skipped: BTreeMap<String, usize>,
}

impl Tally {
    pub const HEADINGS: &str =
        " patterns | exact | same-match | differs | of those, unproved | impossible | faults |";
    pub const RULE: &str = "--:|--:|--:|--:|--:|--:|--:|";

    pub fn add(&mut self, trial: &Trial<'_>, finding: Finding) {
        let Trial {
            translation, time, ..
        } = trial;
        self.sizes.extend(
            translation
                .pattern_bytes()
                .map(<[u8]>::len)
                .zip(trial.is_short()),
        );
        let verdict = translation.verdict();
        let is_unproved = verdict == Verdict::Differs && translation.witness().is_none();
        self.unproved += usize::from(is_unproved);
        self.outcomes.push((verdict, finding));
        self.times.push(*time);
    }

    /// Counts a text that could not be put to both tools.
    pub fn skip(&mut self, reason: impl ToString) -> Finding {
        *self.skipped.entry(reason.to_string()).or_default() += 1;
        Finding::Unchecked
    }

    fn patterns(&self) -> usize {
        self.outcomes.len() + self.refused
    }

    fn count(&self, wanted: impl Fn(Verdict, Finding) -> bool) -> usize {
        self.outcomes
            .iter()
            .filter(|outcome| wanted(outcome.0, outcome.1))
            .count()
    }

    pub fn faults(&self) -> usize {
        self.count(|_, finding| finding >= Finding::FalseWitness)
    }

    pub fn percent_kept(&self) -> f64 {
        100.0 * self.count(|verdict, _| verdict.is_same_match()) as f64 / self.patterns() as f64
    }

    pub fn percent_short(&self) -> f64 {
        percent(self.sizes.iter().map(|&(_, is_short)| is_short))
    }

    /// On everyday texts, and on all.
    pub fn percent_agreeing(&self) -> [f64; 2] {
        [&self.agrees_everyday, &self.agrees_always].map(|agrees| percent(agrees.iter().copied()))
    }

    pub fn mean_bytes(&self) -> usize {
        self.sizes.iter().map(|&(bytes, _)| bytes).sum::<usize>() / self.sizes.len().max(1)
    }

    pub fn summary(&mut self) -> String {
        self.times.sort();
        let time = |percent: usize| {
            let index = self.times.len().saturating_sub(1) * percent / 100;
            self.times.get(index).copied().unwrap_or_default()
        };
        let found = |wanted| self.count(|_, finding| finding == wanted);
        let unchecked =
            |verdict, finding| verdict != Verdict::Impossible && finding == Finding::Unchecked;
        let skipped = (self.skipped.iter()).map(|(reason, count)| format!("{count:8} {reason}\n"));
        let build = if cfg!(debug_assertions) {
            "an unoptimised"
        } else {
            "an optimised"
        };
        format!(
            "{} translations: {} false verdicts, {} false witnesses, {} rejected outputs, {} errors.\n\
             {} texts ran in both tools; {} outputs ran on no text. Texts that did not run:\n{}\
             Bugs in the ledger changed the answer of the source's tool for {}, and the target's for {}.\n\
             For {} more the tools bore the verdict out with answers that dialex does not give.\n\
             {} verdicts failed on a version of a tool that they say they are not for.\n\
             In {build} build the median took {:.2?}, 99% took under {:.2?}, and the slowest {:.2?}.",
            self.patterns(),
            found(Finding::FalseVerdict),
            found(Finding::FalseWitness),
            found(Finding::Rejected),
            self.refused,
            self.checked,
            self.count(unchecked),
            String::from_iter(skipped),
            found(Finding::SourceBug),
            self.count(|_, finding| matches!(finding, Finding::TargetBug(_))),
            found(Finding::Disputed),
            found(Finding::OtherVersion),
            time(50),
            time(99),
            time(100),
        )
    }
}

fn percent(answers: impl ExactSizeIterator<Item = bool>) -> f64 {
    let all = answers.len() as f64;
    100.0 * answers.filter(|&yes| yes).count() as f64 / all
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.outcomes.extend(other.outcomes);
        self.sizes.extend(other.sizes);
        self.agrees_everyday.extend(other.agrees_everyday);
        self.agrees_always.extend(other.agrees_always);
        self.times.extend(other.times);
        self.unproved += other.unproved;
        self.checked += other.checked;
        self.refused += other.refused;
        for (reason, count) in other.skipped {
            *self.skipped.entry(reason).or_default() += count;
        }
    }
}

/// The cells under [`Tally::HEADINGS`].
impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let given = |wanted| self.count(|verdict, _| verdict == wanted);
        let cells = [
            self.patterns(),
            given(Verdict::Exact),
            given(Verdict::SameMatch),
            given(Verdict::Differs),
            self.unproved,
            given(Verdict::Impossible),
            self.faults(),
        ];
        cells.iter().try_for_each(|cell| write!(f, " {cell} |"))
    }
}
