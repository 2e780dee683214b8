//! The core gives the plain evaluator's answer.

#![no_main]

use dialex::internal::{matcher, pattern};
use dialex_core::{Input, plain};
use dialex_fuzz::{Case, groups};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let case = Case::read(data).filter(|case| case.text.len() <= 12);
    let Some((case, regex)) = case.and_then(|case| Some((case, case.compile()?))) else {
        return;
    };
    if data.len().is_multiple_of(4) {
        matcher(&regex).insist_on_dfa();
    }
    let expected = plain::find_within(pattern(&regex), &Input::new(case.text), 2000);
    if let (Ok(expected), Ok(found)) = (expected, groups(&regex, case.text)) {
        let ranges = |spans: Vec<Option<(usize, usize)>>| {
            spans
                .into_iter()
                .map(|span| span.map(|(start, end)| start..end))
                .collect()
        };
        assert_eq!(found, expected.map(ranges), "{case:?}");
    }
});
