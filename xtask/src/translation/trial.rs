//! Runs translations in the real tools.
//!
//! Some tools tell only part of an answer, such as the texts of groups without their places. So
//! each tool's answer is held against dialex's for the same pattern, and the verdict against
//! dialex's two answers.

use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use dialex::Dialect;
use dialex::translate::{Assume, Source, Translation, Verdict, translate};
use dialex_conformance::{
    Answer, Dialex, Engine, Generator, References, Reply, Request, Trouble, families, ledger,
};
use dialex_ir::Unit;

use super::tally::{Finding, Tally};

/// The texts that are drawn from each of the two patterns, to try a proved verdict on.
const TEXTS_PER_SIDE: usize = 2;

/// The dialects whose tools take C strings, so that no verdict is about a text with a NUL.
const C_STRINGS: [Dialect; 6] = {
    use Dialect::*;
    [Bre, Ere, GnuBre, GnuEre, Spencer, TclClassic]
};

/// The translations whose texts go to the tools together.
const BATCH: usize = 500;

/// A translation that takes longer is listed.
const SLOW: Duration = Duration::from_secs(2);

/// The bytes of a pattern that a report shows.
const MOST_SHOWN: usize = 200;

#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub source: &'a Request,
    pub to: Dialect,
    pub assume: Assume,
}

struct Trial<'a> {
    job: Job<'a>,
    translation: Translation,
    time: Duration,
    /// The source and the output on each text. The witness, if there is one, comes first.
    questions: Vec<[Request; 2]>,
}

pub struct Court {
    tools: References,
    dialex: Dialex,
    seed: u64,
}

impl Court {
    pub fn new(seed: u64) -> Self {
        Self {
            tools: References::default(),
            dialex: Dialex::default(),
            seed,
        }
    }

    /// Translates and checks each job. Faults go to standard error, and so do misses if wanted.
    pub fn try_all(&mut self, jobs: Vec<Job<'_>>, list_misses: bool) -> Result<Tally> {
        let mut tally = Tally::default();
        for batch in jobs.chunks(BATCH) {
            let trials = batch.iter().map(|&job| self.prepare(job));
            let trials = trials.collect::<Result<Vec<_>>>()?;
            // Asking side by side would keep a tool from reusing its compiled pattern.
            let mut ask = |side: usize| {
                let questions = trials.iter().flat_map(|trial| &trial.questions);
                let requests: Vec<_> = questions.map(|it| it[side].clone()).collect();
                self.tools.answer_all(&requests)
            };
            let mut replies = ask(0).into_iter().zip(ask(1)).map(<[Reply; 2]>::from);
            for trial in &trials {
                let finding = self.judge(trial, &mut replies, &mut tally)?;
                let verdict = trial.translation.verdict();
                let witnessed = trial.translation.witness().is_some();
                tally.unproved += usize::from(verdict == Verdict::Differs && !witnessed);
                tally.add(verdict, finding, trial.time);
                if trial.time > SLOW {
                    trial.report("Slow", format_args!("{:.2?}", trial.time));
                }
                if list_misses && !verdict.is_same_match() {
                    let reasons = trial.translation.reasons().iter();
                    let reasons: Vec<_> = reasons.map(|it| it.message()).collect();
                    trial.report("Miss", format_args!("{reasons:?}"));
                }
            }
        }
        Ok(tally)
    }

    fn prepare<'a>(&mut self, job: Job<'a>) -> Result<Trial<'a>> {
        let flags = job.source.flags.of_pattern();
        let source = Source::new(job.source.dialect, &job.source.pattern).flags(flags);
        let started = Instant::now();
        let translation = translate(source, job.to, job.assume)?;
        let time = started.elapsed();
        let mut questions = Vec::new();
        if let Some(pattern) = translation.pattern_bytes() {
            let mut sides = [job.source.clone(), Request::find(job.to, pattern, [])];
            sides[0].flags = flags.into();
            sides[1].flags = translation.flags().into();
            let mut texts = Vec::from_iter(translation.witness().map(|it| it.text().to_vec()));
            if translation.verdict().is_same_match() {
                texts.extend(self.draw_texts(&sides, job.assume)?);
            }
            // Even with nothing to show, the target must accept the output.
            if texts.is_empty() {
                texts.push(Vec::new());
            }
            let on = |text: &Vec<u8>| {
                sides
                    .each_ref()
                    .map(|it| it.changed(|it| it.text = text.clone()))
            };
            questions.extend(texts.iter().map(on));
        }
        Ok(Trial {
            job,
            translation,
            time,
            questions,
        })
    }

    /// Texts that suit the patterns, less the characters that the verdict or a tool rules out.
    fn draw_texts(&mut self, sides: &[Request; 2], assume: Assume) -> Result<Vec<Vec<u8>>> {
        let patterns = [sides[0].parse()?, sides[1].parse()?];
        let bytes = patterns.iter().all(|it| it.semantics().unit == Unit::Byte);
        let allows = sides
            .each_ref()
            .map(|it| families::of(it.dialect).grammar(it.dialect).allows);
        let c_strings = sides.iter().any(|it| C_STRINGS.contains(&it.dialect));
        // tclsh 8.6 splits such a character in two, which the ledger records once and for all.
        let splits_astral = sides.iter().any(|it| it.dialect == Dialect::Tcl);
        let allowed = |c: char| {
            (c.is_ascii() || !assume.contains(Assume::ASCII))
                && (c != '\n' || !assume.contains(Assume::ONE_LINE))
                && (c != '\0' || !c_strings)
                && (c <= '\u{FFFF}' || !splits_astral)
                && allows.iter().all(|allows| allows(c))
        };
        let mut texts = Vec::new();
        for (request, pattern) in sides.iter().zip(&patterns) {
            self.seed += 1;
            let mut generator = Generator::new(request.dialect, self.seed);
            for _ in 0..TEXTS_PER_SIDE {
                let drawn = generator.text(request, Some(pattern));
                texts.push(if bytes {
                    drawn
                        .into_iter()
                        .filter(|&byte| allowed(byte.into()))
                        .collect()
                } else {
                    let valid = drawn.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
                    valid
                        .filter(|&c| allowed(c))
                        .collect::<String>()
                        .into_bytes()
                });
            }
        }
        Ok(texts)
    }

    /// Takes the trial's own replies from `replies`, and reports its worst finding.
    fn judge(
        &mut self,
        trial: &Trial<'_>,
        replies: impl Iterator<Item = [Reply; 2]>,
        tally: &mut Tally,
    ) -> Result<Finding> {
        let mut worst = (Finding::Unchecked, String::new());
        for (index, (question, replies)) in trial.questions.iter().zip(replies).enumerate() {
            let is_witness = index == 0 && trial.translation.witness().is_some();
            let (finding, answers) = match replies {
                [Err(Trouble::Unavailable(cause)), _] | [_, Err(Trouble::Unavailable(cause))] => {
                    bail!(cause)
                }
                [Ok(left), Ok(right)] if left.failure_kind().is_none() => {
                    tally.checked += 1;
                    let answers = [left, right];
                    (self.weigh(trial, question, &answers, is_witness), answers)
                }
                _ => {
                    tally.skipped += 1;
                    continue;
                }
            };
            if finding > worst.0 {
                let text = question[0].text.escape_ascii();
                worst = (
                    finding,
                    format!(
                        "on \"{text}\" the tools give {} and {}",
                        answers[0], answers[1]
                    ),
                );
            }
        }
        if worst.0 > Finding::SourceBug {
            trial.report(format_args!("{:?}", worst.0), worst.1);
        }
        Ok(worst.0)
    }

    fn weigh(
        &mut self,
        trial: &Trial<'_>,
        question: &[Request; 2],
        theirs: &[Answer; 2],
        is_witness: bool,
    ) -> Finding {
        let verdict = trial.translation.verdict();
        let fault = match theirs[1].failure_kind() {
            Some(_) => return Finding::Rejected,
            None if is_witness => Finding::FalseWitness,
            None if verdict.is_same_match() => Finding::FalseVerdict,
            None => return Finding::Upheld,
        };
        let mut finding = Finding::Upheld;
        let mut groups = Vec::new();
        for (side, (request, theirs)) in question.iter().zip(theirs).enumerate() {
            let Ok(ours @ Answer::Groups(spans)) = &self.dialex.answer(request) else {
                return fault;
            };
            if !ours.agrees_with(theirs, &request.text) {
                let theirs = Ok(theirs.clone());
                let (dialex, tools) = (&mut self.dialex, &mut self.tools);
                finding = match ledger::excuse(request, ours, &theirs, dialex, tools) {
                    None => return fault,
                    Some(_) if side == 0 => Finding::SourceBug,
                    Some(bug) => Finding::TargetBug(bug),
                };
            }
            groups.push(spans.clone().unwrap_or_default());
        }
        let span = |side: usize, group: usize| groups[side].get(group).copied().flatten();
        let mut map = trial.translation.group_map().iter().enumerate();
        let same_match = span(0, 0) == span(1, 0);
        let same_groups = map.all(|(ours, &theirs)| span(0, ours) == span(1, theirs));
        let holds = match verdict {
            Verdict::Exact => same_groups,
            Verdict::SameMatch => same_match && !(is_witness && same_groups),
            _ => !same_match,
        };
        if holds { finding } else { fault }
    }
}

impl Trial<'_> {
    fn report(&self, label: impl std::fmt::Display, details: impl std::fmt::Display) {
        let Job { source, to, assume } = self.job;
        let shown = |pattern: &[u8]| {
            let cut = if pattern.len() > MOST_SHOWN {
                "…"
            } else {
                ""
            };
            format!(
                "{:?}{cut}",
                String::from_utf8_lossy(&pattern[..pattern.len().min(MOST_SHOWN)])
            )
        };
        eprintln!(
            "{label}: {} {} {:?} -> {to} {} {:?}, {} under {assume:?}: {details}",
            source.dialect,
            shown(&source.pattern),
            source.flags.names(),
            self.translation
                .pattern_bytes()
                .map_or("nothing".into(), shown),
            dialex_conformance::Flags::from(self.translation.flags()).names(),
            self.translation.verdict(),
        );
    }
}
