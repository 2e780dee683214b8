//! `--check`: both patterns, in their real tools.

use std::io::Write;

use anyhow::bail;
use dialex::translate::{Translation, Verdict};
use dialex_conformance::check::{correspond, verdict_texts};
use dialex_conformance::{Answer, Dialex, Engine, References, Request, Trouble, ledger};

use super::Job;
use super::verdict::describe;
use crate::report::{printable, quoted};

/// How many texts are made for each of the two patterns.
const TEXTS_PER_SIDE: usize = 100;
const SEED: u64 = 1;

/// Reports what the tools say, and returns whether it bears the verdict out.
pub(super) fn run(
    out: &mut impl Write,
    job: &Job,
    translation: &Translation,
) -> anyhow::Result<bool> {
    let Some(sides) = job.sides(translation) else {
        writeln!(out, "check: skipped, as there is no pattern")?;
        return Ok(true);
    };
    let mut tools = References::default();
    let verdict = translation.verdict();
    let witness = translation
        .witness()
        .filter(|_| verdict == Verdict::Differs);
    let texts = match witness {
        Some(witness) => vec![witness.text().to_vec()],
        None => verdict_texts(&sides, job.assume, TEXTS_PER_SIDE, SEED),
    };
    let group_map = match verdict {
        Verdict::Exact => translation.group_map(),
        _ => &[0],
    };
    let trials = ask(&mut tools, &sides, &texts)?;
    let disagreement = trials.iter().find(|trial| !trial.agrees(group_map));
    let Some(trial) = disagreement.or(trials.first().filter(|_| witness.is_some())) else {
        let skipped = match texts.len() - trials.len() {
            0 => String::new(),
            count => format!("; {count} more could not be run"),
        };
        writeln!(
            out,
            "check: the real tools agree on {} texts{skipped}",
            trials.len()
        )?;
        return Ok(true);
    };
    let finding = match disagreement {
        Some(_) => "disagree",
        None if trial.answers.iter().any(Answer::is_partial) => "tell too little",
        None => "agree",
    };
    writeln!(
        out,
        "check: the real tools {finding} on {}",
        quoted(trial.text())
    )?;
    let is_as_foreseen = trial.report(out, &mut tools)?;
    let is_refused = trial.answers[1].failure_kind().is_some();
    Ok(verdict == Verdict::Differs && !is_refused && (disagreement.is_some() || is_as_foreseen))
}

/// What the two tools answer on one text.
struct Trial {
    requests: [Request; 2],
    answers: [Answer; 2],
}

/// The trials on those `texts` that both tools answer.
fn ask(
    tools: &mut References,
    sides: &[Request; 2],
    texts: &[Vec<u8>],
) -> anyhow::Result<Vec<Trial>> {
    let on = |text: &Vec<u8>| {
        [0, 1].map(|side| sides[side].changed(|request| request.text.clone_from(text)))
    };
    let requests: Vec<_> = texts.iter().map(on).collect();
    let [left, right] = [0, 1].map(|side| {
        tools.answer_all(&Vec::from_iter(
            requests.iter().map(|pair| pair[side].clone()),
        ))
    });
    let mut trials = Vec::new();
    let mut excuse = String::new();
    for (requests, replies) in requests.into_iter().zip(left.into_iter().zip(right)) {
        match replies {
            (Ok(left), Ok(right)) => trials.push(Trial {
                requests,
                answers: [left, right],
            }),
            (Err(Trouble::Unavailable(why)), _) | (_, Err(Trouble::Unavailable(why))) => {
                bail!("cannot check: {why}")
            }
            (Err(trouble), _) | (_, Err(trouble)) => excuse = trouble.to_string(),
        }
    }
    if trials.is_empty() {
        bail!("cannot check: {excuse}");
    }
    Ok(trials)
}

impl Trial {
    fn text(&self) -> &[u8] {
        &self.requests[0].text
    }

    fn agrees(&self, group_map: &[usize]) -> bool {
        correspond(self.answers.each_ref(), group_map, self.text())
    }

    /// Shows both answers, and returns whether dialex gives them too.
    fn report(&self, out: &mut impl Write, tools: &mut References) -> anyhow::Result<bool> {
        let mut dialex = Dialex::default();
        let mut is_as_foreseen = true;
        for (request, theirs) in self.requests.iter().zip(&self.answers) {
            write!(out, "  {}: {}", request.dialect, show(theirs, self.text()))?;
            let ours = dialex.answer(request)?;
            if !ours.agrees_with(theirs, self.text()) {
                is_as_foreseen = false;
                let theirs = Ok(theirs.clone());
                if let Some(bug) = ledger::excuse(request, &ours, &theirs, &mut dialex, tools) {
                    write!(out, " (by the tool's known bug {bug})")?;
                }
            }
            writeln!(out)?;
        }
        Ok(is_as_foreseen)
    }
}

fn show(answer: &Answer, text: &[u8]) -> String {
    let groups = match answer {
        Answer::Groups(groups) => groups,
        // CMake tells no places, and the texts of ten groups whatever the pattern.
        Answer::Texts(texts) => {
            let mut texts: Vec<_> = texts
                .iter()
                .map(|text| text.clone().unwrap_or_default())
                .collect();
            while texts.len() > 1 && texts.pop_if(|text| text.is_empty()).is_some() {}
            return Vec::from_iter(texts.iter().map(quoted)).join(", ");
        }
        other => return printable(other.to_string()),
    };
    let range = |span: &Option<(usize, usize)>| span.map(|(start, end)| start..end);
    let groups: Option<Vec<_>> = groups
        .as_ref()
        .map(|spans| spans.iter().map(range).collect());
    describe(groups.as_deref(), text)
}
