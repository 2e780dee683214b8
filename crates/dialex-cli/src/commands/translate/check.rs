//! `--check`: both patterns, in their real tools.

use std::io::Write;

use anyhow::bail;
use dialex::translate::{Translation, Verdict};
use dialex_conformance::check::verdict_texts;
use dialex_conformance::{Answer, Engine, References, Reply, Request, Trouble};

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
    let trials = ask(&sides, texts)?;
    let disagreement = trials.iter().find(|trial| !trial.agrees(group_map));
    let Some(trial) = disagreement.or(trials.first().filter(|_| witness.is_some())) else {
        writeln!(out, "check: the real tools agree on {} texts", trials.len())?;
        return Ok(true);
    };
    let finding = if disagreement.is_some() {
        "disagree"
    } else {
        "agree"
    };
    writeln!(
        out,
        "check: the real tools {finding} on {}",
        quoted(&trial.text)
    )?;
    for (side, answer) in sides.iter().zip(&trial.answers) {
        writeln!(out, "  {}: {}", side.dialect, show(answer, &trial.text))?;
    }
    Ok(disagreement.is_some() && verdict == Verdict::Differs)
}

/// What the two tools answer on one text.
struct Trial {
    text: Vec<u8>,
    answers: [Answer; 2],
}

/// The trials on those `texts` that both tools can be given.
fn ask(sides: &[Request; 2], texts: Vec<Vec<u8>>) -> anyhow::Result<Vec<Trial>> {
    let mut tools = References::default();
    let [left, right]: [Vec<Reply>; 2] = sides.each_ref().map(|side| {
        let with_text = |text: &Vec<u8>| side.changed(|it| it.text.clone_from(text));
        tools.answer_all(&texts.iter().map(with_text).collect::<Vec<_>>())
    });
    let mut trials = Vec::new();
    let mut excuse = String::new();
    for (text, replies) in texts.into_iter().zip(left.into_iter().zip(right)) {
        match replies {
            (Ok(left), Ok(right)) => trials.push(Trial {
                text,
                answers: [left, right],
            }),
            (Err(Trouble::Skipped(why)), _) | (_, Err(Trouble::Skipped(why))) => excuse = why,
            (Err(trouble), _) | (_, Err(trouble)) => bail!("cannot check: {trouble}"),
        }
    }
    if trials.is_empty() {
        bail!("cannot check: {excuse}");
    }
    Ok(trials)
}

impl Trial {
    fn agrees(&self, group_map: &[usize]) -> bool {
        let [left, right] = &self.answers;
        let identity: Vec<_> = (0..group_map.len()).collect();
        left.failure_kind().is_none()
            && renumbered(left, &identity).agrees_with(&renumbered(right, group_map), &self.text)
    }
}

/// `answer`, with just the groups that `numbers` lists.
fn renumbered(answer: &Answer, numbers: &[usize]) -> Answer {
    fn pick<T: Clone>(groups: &[Option<T>], numbers: &[usize]) -> Vec<Option<T>> {
        (numbers.iter().map(|&it| groups.get(it).cloned().flatten())).collect()
    }
    match answer {
        Answer::Groups(Some(groups)) => Answer::Groups(Some(pick(groups, numbers))),
        Answer::Texts(texts) => Answer::Texts(pick(texts, numbers)),
        other => other.clone(),
    }
}

fn show(answer: &Answer, text: &[u8]) -> String {
    let groups = match answer {
        Answer::Groups(groups) => groups,
        // CMake tells no places, and the texts of ten groups whatever the pattern.
        Answer::Texts(texts) => {
            let mut texts: Vec<_> = texts
                .iter()
                .map(|it| it.clone().unwrap_or_default())
                .collect();
            while texts.len() > 1 && texts.pop_if(|it| it.is_empty()).is_some() {}
            return Vec::from_iter(texts.iter().map(|it| quoted(it))).join(", ");
        }
        other => return printable(other.to_string()),
    };
    let range = |span: &Option<(usize, usize)>| span.map(|(start, end)| start..end);
    let groups: Option<Vec<_>> = groups.as_ref().map(|it| it.iter().map(range).collect());
    describe(groups.as_deref(), text)
}
