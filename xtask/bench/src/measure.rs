//! Times a search in each engine, after checking that all count alike.

use std::time::{Duration, Instant};

use anyhow::{Context, ensure};

use crate::engines::{Counter, ENGINES};
use crate::search::{Search, Timed};
use crate::timing::{race, work};

pub struct Row {
    pub search: Search,
    pub count: usize,
    /// In the order of [`ENGINES`]; `None` where the engine cannot run the search, or is hopeless.
    pub seconds: [Option<f64>; 3],
}

impl Row {
    /// An engine's time, as a multiple of the faster peer's.
    pub fn ratio(&self, engine: usize) -> Option<f64> {
        let leader = self.seconds[1..]
            .iter()
            .flatten()
            .copied()
            .reduce(f64::min)?;
        Some(self.seconds[engine]? / leader)
    }
}

/// Whether a peer takes over a microsecond for each of the first few thousand bytes, twice running.
/// It would take minutes over the whole text, if its time is quadratic.
fn is_hopeless(counter: &mut Counter<'_>, search: &Search) -> bool {
    const BYTES: usize = 10_000;
    let Some(start) = search
        .text
        .get(..BYTES)
        .filter(|_| search.text.len() > 10 * BYTES)
    else {
        return false;
    };
    (0..2).all(|_| {
        let began = Instant::now();
        counter(start);
        began.elapsed() > Duration::from_micros(BYTES as u64)
    })
}

pub fn measure(search: &Search, patience: Duration) -> anyhow::Result<Row> {
    let (name, text) = (&search.name, &*search.text);
    let (mut count, mut able, mut rivals) = (search.count, Vec::new(), Vec::new());
    for (index, (engine, compile)) in ENGINES.into_iter().enumerate() {
        let counter = compile(search).and_then(|mut counter| {
            (index == 0 || !is_hopeless(&mut counter, search)).then_some(counter)
        });
        let counted = counter.and_then(|mut counter| Some((counter(text)?, counter)));
        let Some((counted, mut counter)) = counted else {
            ensure!(index > 0, "{name}: dialex gave no count");
            continue;
        };
        let expected = *count.get_or_insert(counted);
        ensure!(
            counted == expected,
            "{name}: {engine} counts {counted}, not {expected}"
        );
        able.push(index);
        rivals.push(match search.timed {
            Timed::Compiling => work(move || compile(search)),
            Timed::Searching => work(move || counter(text)),
            Timed::Both => work(move || compile(search)?(text)),
        });
    }
    let mut seconds = [None; 3];
    for (engine, time) in able.into_iter().zip(race(&mut rivals, patience)) {
        seconds[engine] = Some(time);
    }
    Ok(Row {
        search: search.clone(),
        count: count.context("no engine counted")?,
        seconds,
    })
}
