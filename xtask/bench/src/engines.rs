//! Compiles a search for dialex and for each peer, and counts with it.

use std::hint::black_box;

use dialex::emacs::{self, OnFailure};

use crate::search::{Model, Reading, Search};

/// Searches a text and returns the count, unless the engine gives up.
pub type Counter<'s> = Box<dyn FnMut(&str) -> Option<usize> + 's>;
/// Compiles the pattern, if the engine can.
pub type Compiler = fn(&Search) -> Option<Counter<'_>>;

pub const ENGINES: [(&str, Compiler); 3] =
    [("dialex", dialex), ("regex", regex), ("PCRE2-JIT", pcre2)];

fn total<T, E>(
    results: impl Iterator<Item = Result<T, E>>,
    count: impl Fn(T) -> usize,
) -> Option<usize> {
    results.map(|result| result.ok().map(&count)).sum()
}

fn one<T>(found: T) -> usize {
    black_box(found);
    1
}

/// Counts by `model` with an engine that reads groups into reusable locations. `read` searches from
/// an offset, and gives the start and end of any match, unless the engine gives up.
macro_rules! with_locations {
    ($model:expr, $regex:ident, $read:expr) => {{
        let (model, mut locations) = ($model, $regex.capture_locations());
        let mut first = move |text: &str, at: usize| {
            let found = $read(&$regex, &mut locations, text, at)?;
            Some(found.map(|found| {
                let set = match model {
                    Model::SetGroups | Model::SetGroupsByLine => (0..locations.len())
                        .filter(|&group| locations.get(group).is_some())
                        .count(),
                    _ => 1,
                };
                (found, set)
            }))
        };
        Box::new(move |text: &str| {
            let mut all = |text: &str| {
                let (mut at, mut count) = (0, 0);
                while at <= text.len()
                    && let Some(((start, end), set)) = first(text, at)?
                {
                    (at, count) = (end + usize::from(start == end), count + set);
                    if model == Model::LinesWithGroups {
                        break;
                    }
                }
                Some(count)
            };
            match model {
                Model::SetGroupsByLine | Model::LinesWithGroups => lines(text).map(all).sum(),
                _ => all(text),
            }
        })
    }};
}

/// As `str::lines`, but fast enough to leave the time to the engines.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    let mut start = 0;
    let last = (!text.ends_with('\n')).then_some(text.len());
    memchr::memchr_iter(b'\n', text.as_bytes())
        .chain(last)
        .map(move |end| &text[std::mem::replace(&mut start, end + 1)..end])
}

pub fn dialex(search: &Search) -> Option<Counter<'_>> {
    if matches!(
        search.model,
        Model::LookingAt | Model::Backward | Model::Gap
    ) {
        let context = emacs::Context::new().with_case_fold_search(false);
        return Some(Box::new(move |text| in_buffer(&context, search, text).ok()));
    }
    let regex = search.builder().build_bytes().ok()?;
    let read = |regex: &dialex::bytes::Regex, locations: &mut _, text: &str, at| {
        let found = regex
            .captures_read_at(locations, text.as_bytes(), at)
            .ok()?;
        Some(found.map(|found| (found.start(), found.end())))
    };
    Some(match search.model {
        Model::Spans => Box::new(move |text| total(regex.find_iter(text), one)),
        Model::SpanLengths => {
            Box::new(move |text| total(regex.find_iter(text), |found| found.len()))
        }
        Model::Groups => Box::new(move |text| total(regex.captures_iter(text), one)),
        Model::Lines => {
            Box::new(move |text| total(lines(text).map(|line| regex.is_match(line)), usize::from))
        }
        model => with_locations!(model, regex, read),
    })
}

/// The text must be ASCII, so that positions are offsets.
fn in_buffer(context: &emacs::Context, search: &Search, text: &str) -> Result<usize, emacs::Error> {
    let gap = if search.model == Model::Gap {
        text.len() / 2
    } else {
        text.len()
    };
    let (mut buffer, pattern, mut count) = (
        emacs::Buffer::new(text.as_bytes().split_at(gap)),
        search.pattern.as_str(),
        0,
    );
    if search.model == Model::LookingAt {
        for line in lines(text) {
            count += usize::from(context.looking_at(&buffer, pattern)?.is_some());
            buffer.goto_char(buffer.point() + line.len() + 1);
        }
    } else if search.model == Model::Backward {
        buffer.goto_char(buffer.point_max());
        while context
            .re_search_backward(&mut buffer, pattern, None, OnFailure::Stay, 1)?
            .is_some()
        {
            count += 1;
        }
    } else {
        while context
            .re_search_forward(&mut buffer, pattern, None, OnFailure::Stay, 1)?
            .is_some()
        {
            count += 1;
        }
    }
    Ok(count)
}

fn regex(search: &Search) -> Option<Counter<'_>> {
    let regex = regex::bytes::RegexBuilder::new(search.rust.as_ref()?)
        .unicode(search.reading != Reading::Bytes)
        .size_limit(1 << 30)
        .build()
        .ok()?;
    let read = |regex: &regex::bytes::Regex, locations: &mut _, text: &str, at| {
        let found = regex.captures_read_at(locations, text.as_bytes(), at);
        Some(found.map(|found| (found.start(), found.end())))
    };
    Some(match search.model {
        Model::Spans | Model::Backward | Model::Gap => {
            Box::new(move |text| Some(regex.find_iter(text.as_bytes()).map(one).sum()))
        }
        Model::SpanLengths => Box::new(move |text| {
            Some(
                regex
                    .find_iter(text.as_bytes())
                    .map(|found| found.len())
                    .sum(),
            )
        }),
        Model::Groups => {
            Box::new(move |text| Some(regex.captures_iter(text.as_bytes()).map(one).sum()))
        }
        Model::Lines | Model::LookingAt => Box::new(move |text| {
            Some(
                lines(text)
                    .filter(|line| regex.is_match(line.as_bytes()))
                    .count(),
            )
        }),
        model => with_locations!(model, regex, read),
    })
}

/// PCRE2 is at its fastest: UTF is on only for text that needs it, and a search that does not count
/// its groups leaves them where PCRE2 has put them.
fn pcre2(search: &Search) -> Option<Counter<'_>> {
    let regex = pcre2::bytes::RegexBuilder::new()
        .jit(true)
        .max_jit_stack_size(Some(1 << 24))
        .ucp(search.reading == Reading::Unicode)
        .build(search.pcre.as_ref()?)
        .ok()?;
    let read = |regex: &pcre2::bytes::Regex, locations: &mut _, text: &str, at| {
        let found = regex
            .captures_read_at(locations, text.as_bytes(), at)
            .ok()?;
        Some(found.map(|found| (found.start(), found.end())))
    };
    Some(match search.model {
        Model::Spans | Model::Groups | Model::Backward | Model::Gap => {
            Box::new(move |text| total(regex.find_iter(text.as_bytes()), one))
        }
        Model::SpanLengths => Box::new(move |text| {
            total(regex.find_iter(text.as_bytes()), |found| {
                found.end() - found.start()
            })
        }),
        Model::Lines | Model::LookingAt => Box::new(move |text| {
            total(
                lines(text).map(|line| regex.is_match(line.as_bytes())),
                usize::from,
            )
        }),
        model => with_locations!(model, regex, read),
    })
}
