//! One translation, and the questions that put it to the test.

use std::fmt;
use std::time::Duration;

use dialex::Dialect;
use dialex::translate::{Assume, Source, Style, Translation, translate_with_style};
use dialex_conformance::check::verdict_texts;
use dialex_conformance::{Flags, Request};
use rustix::time::{ClockId, clock_gettime};

/// The texts that are drawn from each of the two patterns, to try a proved verdict on.
const TEXTS_PER_SIDE: usize = 2;

/// The bytes of a pattern that a report shows.
const MOST_SHOWN: usize = 300;

#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub source: &'a Request,
    pub to: Dialect,
    pub assume: Assume,
    pub style: Style,
}

pub struct Trial<'a> {
    pub job: Job<'a>,
    pub translation: Translation,
    /// Processor time.
    pub time: Duration,
    /// The source and the output on each text. The witness, if there is one, comes first.
    pub questions: Vec<[Request; 2]>,
    /// How many of the last texts are everyday ones. The generator fills the others with the rare
    /// characters on which tools differ, such as the Kelvin sign.
    pub everyday: usize,
}

impl<'a> Trial<'a> {
    /// Whether the output is at most twice as long as the source, and 20 bytes.
    pub fn is_short(&self) -> Option<bool> {
        Some(self.translation.pattern_bytes()?.len() <= 2 * self.job.source.pattern.len() + 20)
    }

    pub fn new(job: Job<'a>, seed: u64) -> Result<Self, dialex::Error> {
        let flags = job.source.flags.of_pattern();
        let source = Source::new(job.source.dialect, &job.source.pattern).flags(flags);
        let started = processor_time();
        let translation = translate_with_style(source, job.to, job.assume, job.style)?;
        let time = processor_time().saturating_sub(started);
        let (mut questions, mut everyday) = (Vec::new(), 0);
        if let Some(pattern) = translation.pattern_bytes() {
            let mut sides = [job.source.clone(), Request::find(job.to, pattern, [])];
            sides[0].flags = flags.into();
            sides[1].flags = translation.flags().into();
            let mut texts =
                Vec::from_iter(translation.witness().map(|witness| witness.text().to_vec()));
            if job.style == Style::Idiomatic {
                texts.extend(verdict_texts(&sides, job.assume, 1, seed));
                let drawn = everyday_texts(&sides, job.assume, !seed);
                everyday = drawn.len();
                texts.extend(drawn);
            } else if translation.verdict().is_same_match() {
                texts.extend(verdict_texts(&sides, job.assume, TEXTS_PER_SIDE, seed));
            }
            // Even with nothing to show, the target must accept the output.
            if texts.is_empty() {
                texts.push(Vec::new());
            }
            let on = |text: &Vec<u8>| {
                [0, 1].map(|side| sides[side].changed(|request| request.text.clone_from(text)))
            };
            questions.extend(texts.iter().map(on));
        }
        Ok(Self {
            job,
            translation,
            time,
            questions,
            everyday,
        })
    }
}

/// An ASCII text drawn from each pattern, and the longer again with an accented letter.
fn everyday_texts(sides: &[Request; 2], assume: Assume, seed: u64) -> Vec<Vec<u8>> {
    let mut texts = verdict_texts(sides, assume | Assume::ASCII, 1, seed);
    if !assume.contains(Assume::ASCII) {
        texts.extend(texts.last().and_then(|text| with_accent(text, seed)));
    }
    texts
}

/// `text` with `é` in place of one of its small letters, if it has any.
fn with_accent(text: &[u8], seed: u64) -> Option<Vec<u8>> {
    let letters: Vec<_> = (0..text.len())
        .filter(|&at| text[at].is_ascii_lowercase())
        .collect();
    let at = fastrand::Rng::with_seed(seed).choice(letters)?;
    Some([&text[..at], "é".as_bytes(), &text[at + 1..]].concat())
}

/// That of the whole process, as a deep pattern is translated on a thread of its own.
fn processor_time() -> Duration {
    Duration::try_from(clock_gettime(ClockId::ProcessCPUTime)).unwrap_or_default()
}

impl fmt::Display for Job<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Job {
            source,
            to,
            assume,
            style,
        } = self;
        let pattern = shown(&source.pattern, source.flags);
        let assumed: Vec<_> = assume.iter_names().map(|named| named.0).collect();
        write!(
            f,
            "{} {pattern} to {style:?} {to} assuming {assumed:?}",
            source.dialect
        )
    }
}

impl fmt::Display for Trial<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.job, self.translation.verdict())?;
        match self.translation.pattern_bytes() {
            Some(pattern) => write!(f, " {}", shown(pattern, self.translation.flags().into())),
            None => Ok(()),
        }
    }
}

fn shown(pattern: &[u8], flags: Flags) -> String {
    let start = String::from_utf8_lossy(&pattern[..pattern.len().min(MOST_SHOWN)]);
    let cut = if pattern.len() > MOST_SHOWN {
        "…"
    } else {
        ""
    };
    format!("{start:?}{cut} {:?}", flags.names())
}
