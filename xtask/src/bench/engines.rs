//! Counts a workload's matches with dialex and with each peer.

use std::hint::black_box;
use std::time::{Duration, Instant};

use dialex::RegexBuilder;
use dialex::emacs::{self, OnFailure};

use super::workloads::{Wanted, Workload};

/// Compiles the pattern, searches the text and returns the count; `None` if the engine cannot.
pub type Counter = fn(&Workload, &str) -> Option<usize>;

pub const ENGINES: [(&str, Counter); 4] = [
    ("dialex", dialex),
    ("regex", regex),
    ("PCRE2-JIT", pcre2),
    ("fancy-regex", fancy),
];

/// The result of `work` and its best time, of as many runs as fit in a short while.
pub fn best_of<R>(mut work: impl FnMut() -> R) -> (R, f64) {
    const PATIENCE: Duration = Duration::from_millis(150);
    let (began, mut best) = (Instant::now(), f64::INFINITY);
    for runs in 1.. {
        let start = Instant::now();
        let result = black_box(work());
        best = best.min(start.elapsed().as_secs_f64());
        if began.elapsed() > PATIENCE && (runs >= 3 || best > 1.0) {
            return (result, best);
        }
    }
    unreachable!("time passes")
}

fn successes<T, E>(mut results: impl Iterator<Item = Result<T, E>>) -> Option<usize> {
    results.try_fold(0, |count, result| {
        result.ok().map(black_box).map(|_| count + 1)
    })
}

fn matching_lines<E>(text: &str, is_match: impl Fn(&str) -> Result<bool, E>) -> Option<usize> {
    text.lines()
        .map(|line| is_match(line).ok().map(usize::from))
        .sum()
}

pub fn dialex(workload: &Workload, text: &str) -> Option<usize> {
    let regex = || {
        RegexBuilder::new(workload.dialect, &workload.pattern)
            .flags(workload.flags)
            .build()
            .ok()
    };
    match workload.wanted {
        Wanted::Spans => successes(regex()?.find_iter(text)),
        Wanted::Groups => successes(regex()?.captures_iter(text)),
        Wanted::Lines => {
            regex().and_then(|regex| matching_lines(text, |line| regex.is_match(line)))
        }
        Wanted::LookingAt | Wanted::Backward | Wanted::Gap => in_buffer(workload, text).ok(),
    }
}

/// The text must be ASCII, so that positions are offsets.
fn in_buffer(workload: &Workload, text: &str) -> Result<usize, emacs::Error> {
    let (emacs, pattern) = (
        emacs::Context::new().with_case_fold_search(false),
        workload.pattern.as_str(),
    );
    let gap = if workload.wanted == Wanted::Gap {
        text.len() / 2
    } else {
        text.len()
    };
    let (mut buffer, mut count) = (emacs::Buffer::new(text.as_bytes().split_at(gap)), 0);
    if workload.wanted == Wanted::LookingAt {
        for line in text.split_inclusive('\n') {
            count += usize::from(emacs.looking_at(&buffer, pattern)?.is_some());
            buffer.goto_char(buffer.point() + line.len());
        }
    } else if workload.wanted == Wanted::Backward {
        buffer.goto_char(buffer.point_max());
        while emacs
            .re_search_backward(&mut buffer, pattern, None, OnFailure::Stay, 1)?
            .is_some()
        {
            count += 1;
        }
    } else {
        while emacs
            .re_search_forward(&mut buffer, pattern, None, OnFailure::Stay, 1)?
            .is_some()
        {
            count += 1;
        }
    }
    Ok(count)
}

fn regex(workload: &Workload, text: &str) -> Option<usize> {
    let regex = regex::Regex::new(&workload.perl).ok()?;
    Some(match workload.wanted {
        Wanted::Spans | Wanted::Backward | Wanted::Gap => {
            regex.find_iter(text).map(black_box).count()
        }
        Wanted::Groups => regex.captures_iter(text).map(black_box).count(),
        Wanted::Lines | Wanted::LookingAt => {
            text.lines().filter(|line| regex.is_match(line)).count()
        }
    })
}

/// PCRE2 is at its fastest: UTF is on only for text that needs it, and groups are not copied out.
fn pcre2(workload: &Workload, text: &str) -> Option<usize> {
    let mut builder = pcre2::bytes::RegexBuilder::new();
    let is_russian = workload.corpus == super::texts::Corpus::Russian;
    builder
        .jit(true)
        .max_jit_stack_size(Some(1 << 24))
        .ucp(is_russian);
    let regex = builder.build(&workload.perl).ok()?;
    match workload.wanted {
        Wanted::Spans | Wanted::Groups | Wanted::Backward | Wanted::Gap => {
            successes(regex.find_iter(text.as_bytes()))
        }
        Wanted::Lines | Wanted::LookingAt => {
            matching_lines(text, |line| regex.is_match(line.as_bytes()))
        }
    }
}

fn fancy(workload: &Workload, text: &str) -> Option<usize> {
    let regex = fancy_regex::RegexBuilder::new(&workload.perl)
        .backtrack_limit(usize::MAX)
        .build()
        .ok()?;
    match workload.wanted {
        Wanted::Spans | Wanted::Backward | Wanted::Gap => successes(regex.find_iter(text)),
        Wanted::Groups => successes(regex.captures_iter(text)),
        Wanted::Lines | Wanted::LookingAt => {
            matching_lines(text, |line| regex.is_match(line).map_err(drop))
        }
    }
}
