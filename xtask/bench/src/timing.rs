//! Times rival pieces of work on a machine that may be busy.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// A sample repeats its work for about this long, so that reading the clock costs little.
const SAMPLE: f64 = 50e-6;
/// Work that takes this long is sampled only twice.
const SLOW: f64 = 0.2;

pub type Work<'a> = Box<dyn FnMut() + 'a>;

pub fn work<'a, R>(mut work: impl FnMut() -> R + 'a) -> Work<'a> {
    Box::new(move || drop(black_box(work())))
}

/// The best time of each rival, in seconds. They take turns, so that all meet the same conditions.
pub fn race(rivals: &mut [Work<'_>], patience: Duration) -> Vec<f64> {
    let mut best = vec![f64::INFINITY; rivals.len()];
    let began = Instant::now();
    for round in 0.. {
        if round >= 4 && began.elapsed() > patience {
            break;
        }
        let leader = best.iter().copied().fold(f64::INFINITY, f64::min);
        for (rival, best) in rivals.iter_mut().zip(&mut best) {
            if (round >= 2 && *best > SLOW) || (round >= 4 && *best > 100.0 * leader) {
                continue;
            }
            let runs = (SAMPLE / *best) as usize + 1;
            let start = Instant::now();
            (0..runs).for_each(|_| rival());
            *best = best.min(start.elapsed().as_secs_f64() / runs as f64);
        }
    }
    best
}

/// The time of `ours`, as a multiple of that of `theirs`.
pub fn ratio<A, B>(ours: impl FnMut() -> A, theirs: impl FnMut() -> B) -> f64 {
    let times = race(&mut [work(ours), work(theirs)], Duration::from_millis(300));
    times[0] / times[1]
}

pub fn geometric_mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let logs: Vec<f64> = values.into_iter().map(f64::ln).collect();
    (logs.iter().sum::<f64>() / logs.len() as f64).exp()
}
