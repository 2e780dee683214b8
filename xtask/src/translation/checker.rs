//! Runs translations in the real tools.
//!
//! Some tools tell only part of an answer, such as the texts of groups without their places. So
//! each tool's answer is held against dialex's for the same pattern, and the verdict against
//! dialex's two answers.

use std::time::Duration;

use anyhow::Result;
use dialex::Dialect::{self, Awk, Egrep, Find, Grep, Postgres, Sed, SedE};
use dialex::translate::{Style, Verdict};
use dialex_conformance::check::{ask, correspond};
use dialex_conformance::{Answer, Dialex, Engine, References, Reply, Request, Trouble, ledger};

use super::tally::{Finding, Tally};
use super::trial::{Job, Trial};

/// The translations whose texts go to the tools together.
const BATCH: usize = 500;

/// A translation that takes longer is listed.
const SLOW: Duration = Duration::from_secs(1);

pub struct Checker {
    tools: References,
    dialex: Dialex,
    seed: u64,
}

impl Checker {
    pub fn new(seed: u64) -> Self {
        Self {
            tools: References::default(),
            dialex: Dialex::default(),
            seed,
        }
    }

    /// Translates and checks each job. Faults go to standard error, and so do misses if wanted.
    pub fn try_all(&mut self, jobs: &[Job<'_>], list_misses: bool) -> Result<Tally> {
        let mut tally = Tally::default();
        for batch in jobs.chunks(BATCH) {
            let mut trials = Vec::new();
            for &job in batch {
                self.seed += 1;
                match Trial::new(job, self.seed) {
                    Ok(trial) => trials.push(trial),
                    Err(error) => {
                        eprintln!("Refused: {job}: {error}");
                        tally.refused += 1;
                    }
                }
            }
            // Asking side by side would keep a tool from reusing its compiled pattern.
            let (left, right) = (self.replies(&trials, 0)?, self.replies(&trials, 1)?);
            for (trial, (left, right)) in trials.iter().zip(left.into_iter().zip(right)) {
                let replies: Vec<_> = left
                    .into_iter()
                    .zip(right)
                    .map(<[Reply; 2]>::from)
                    .collect();
                let witnesses = usize::from(trial.translation.witness().is_some());
                let on_any = disagreement(trial, &replies, witnesses);
                let first_everyday = trial.questions.len() - trial.everyday;
                let on_everyday = disagreement(trial, &replies, first_everyday);
                let finding = self.judge(trial, replies.into_iter(), &mut tally);
                tally.add(trial, finding);
                tally
                    .agrees_everyday
                    .extend(on_everyday.as_ref().map(Option::is_none));
                tally
                    .agrees_always
                    .extend(on_any.as_ref().map(Option::is_none));
                if trial.time > SLOW {
                    eprintln!("Slow: {trial}: {:.2?}", trial.time);
                }
                if list_misses && trial.job.style == Style::Idiomatic {
                    if trial.is_short() == Some(false) {
                        eprintln!("Long: {trial}");
                    }
                    if let Some(account) = on_everyday.flatten() {
                        eprintln!("Disagrees: {trial}: {account}");
                    }
                } else if list_misses && !trial.translation.verdict().is_same_match() {
                    let reasons = trial.translation.reasons().iter();
                    let reasons: Vec<_> = reasons.map(|reason| reason.message()).collect();
                    eprintln!("Miss: {trial}: {reasons:?}");
                }
            }
        }
        Ok(tally)
    }

    /// The replies of one side's tool to each trial.
    ///
    /// A tool that hangs on a pattern's first text is spared the others, as each hang is slow.
    fn replies(&mut self, trials: &[Trial<'_>], side: usize) -> Result<Vec<Vec<Reply>>> {
        let mut ask_about = |asked: Vec<&[[Request; 2]]>| {
            let questions = asked.iter().copied().flatten();
            let requests: Vec<_> = questions.map(|question| question[side].clone()).collect();
            let mut replies = ask(&mut self.tools, &requests)?.into_iter();
            let own = |questions: &&[_]| replies.by_ref().take(questions.len()).collect();
            anyhow::Ok(asked.iter().map(own).collect::<Vec<Vec<Reply>>>())
        };
        let parts = || {
            trials
                .iter()
                .map(|trial| trial.questions.split_at(trial.questions.len().min(1)))
        };
        let firsts = ask_about(parts().map(|halves| halves.0).collect())?;
        let rests = parts()
            .zip(&firsts)
            .map(|((_, rest), first)| match first[..] {
                [Err(Trouble::Hang)] => &[],
                _ => rest,
            });
        let rests = ask_about(rests.collect())?;
        Ok(firsts
            .into_iter()
            .zip(rests)
            .map(|halves| [halves.0, halves.1].concat())
            .collect())
    }

    /// Reports the worst finding on any of the trial's texts.
    fn judge(
        &mut self,
        trial: &Trial<'_>,
        replies: impl Iterator<Item = [Reply; 2]>,
        tally: &mut Tally,
    ) -> Finding {
        let mut worst = (Finding::Unchecked, String::new());
        for (index, (question, replies)) in trial.questions.iter().zip(replies).enumerate() {
            let is_witness = index == 0 && trial.translation.witness().is_some();
            let finding = match &replies {
                // A source that its own tool refuses may be handed back as it is.
                [_, Ok(Answer::Error(_))] if question[0] != question[1] => Finding::Rejected,
                [Ok(Answer::Error(_)), _] => tally.skip("the source's tool refuses the source"),
                [Err(trouble), _] | [_, Err(trouble)] => {
                    if !matches!(trouble, Trouble::Skipped(_)) {
                        eprintln!("Trouble: {trial}: {}", account(question, &replies));
                    }
                    tally.skip(trouble)
                }
                [Ok(left), Ok(right)] => {
                    tally.checked += 1;
                    self.weigh(trial, question, [left, right], is_witness)
                }
            };
            if finding > worst.0 {
                worst = (finding, account(question, &replies));
            }
        }
        if worst.0 > Finding::SourceBug {
            eprintln!("{:?}: {trial}: {}", worst.0, worst.1);
        }
        worst.0
    }

    fn weigh(
        &mut self,
        trial: &Trial<'_>,
        question: &[Request; 2],
        theirs: [&Answer; 2],
        is_witness: bool,
    ) -> Finding {
        let verdict = trial.translation.verdict();
        let fault = match verdict {
            _ if is_witness => Finding::FalseWitness,
            Verdict::Exact | Verdict::SameMatch => Finding::FalseVerdict,
            _ => return Finding::Upheld,
        };
        let group_map = trial.translation.group_map();
        let holds = |answers: [&Answer; 2]| {
            let same = |groups| correspond(answers, groups, &question[0].text);
            match verdict {
                Verdict::Exact => same(group_map),
                Verdict::SameMatch => same(&[0]) && !(is_witness && same(group_map)),
                _ => !same(&[0]),
            }
        };
        let [Ok(left), Ok(right)] = question
            .each_ref()
            .map(|request| self.dialex.answer(request))
        else {
            return fault;
        };
        let mut finding = if holds([&left, &right]) {
            Finding::Upheld
        } else {
            fault
        };
        for (side, ours) in [left, right].iter().enumerate() {
            let request = &question[side];
            if ours.agrees_with(theirs[side], &request.text) {
                continue;
            }
            let reply = Ok(theirs[side].clone());
            let bug = ledger::excuse(request, ours, &reply, &mut self.dialex, &mut self.tools);
            finding = finding.max(match bug.or(halves(request)) {
                Some(_) if side == 0 => Finding::SourceBug,
                Some(bug) => Finding::TargetBug(bug),
                None if holds(theirs) => Finding::Disputed,
                None if self.is_for_another_version(trial, request) => Finding::OtherVersion,
                None => fault,
            });
        }
        finding
    }

    /// Whether the verdict names a version of the tool for `request` that is not the installed one.
    /// Versions may differ only beyond ASCII.
    fn is_for_another_version(&self, trial: &Trial<'_>, request: &Request) -> bool {
        let mut releases = self.tools.releases(request.dialect).unwrap_or_default();
        // These programs take their classes from the C library.
        if matches!(
            request.dialect,
            Grep | Egrep | Sed | SedE | Awk | Find | Postgres
        ) {
            releases.extend(self.tools.releases(Dialect::GnuEre).unwrap_or_default());
        }
        let named = |tool: &str| {
            let last_word = tool.rsplit(' ').next()?;
            let (_, rest) =
                (trial.translation.version_note()?).split_once(&format!("{last_word} "))?;
            rest.split([' ', ';']).next()
        };
        !request.text.is_ascii()
            && releases.iter().any(|release| {
                let installed = format!("{}.", release.version);
                named(release.name)
                    .is_some_and(|named| !installed.starts_with(&format!("{named}.")))
            })
    }
}

/// The first text, from the one at `first`, on which the tools find different matches, if both
/// answered any of those.
fn disagreement(trial: &Trial<'_>, replies: &[[Reply; 2]], first: usize) -> Option<Option<String>> {
    let mut answered = false;
    for (question, replies) in trial.questions.iter().zip(replies).skip(first) {
        if let [Ok(left), Ok(right)] = replies
            && left.failure_kind().is_none()
        {
            answered = true;
            if !correspond([left, right], &[0], &question[0].text) {
                return Some(Some(account(question, replies)));
            }
        }
    }
    answered.then_some(None)
}

/// The ledger's line for a witness that tclsh 8.6 cannot be shown. The ledger's own rule needs a
/// like character below U+10000, and the prover gives such a witness only where there is none.
fn halves(request: &Request) -> Option<&'static str> {
    let is_astral = String::from_utf8_lossy(&request.text)
        .chars()
        .any(|c| c > '\u{FFFF}');
    (request.dialect == Dialect::Tcl && is_astral).then_some("surrogate-halves")
}

fn account(question: &[Request; 2], replies: &[Reply; 2]) -> String {
    let text = question[0].text.escape_ascii();
    let [left, right] = replies.each_ref().map(|reply| match reply {
        Ok(answer) => answer.to_string(),
        Err(trouble) => trouble.kind().to_owned(),
    });
    format!("on \"{text}\" the tools give {left} and {right}")
}
