//! What a printer writes parses again, and matches as its verdict says.

#![no_main]

use dialex::RegexBuilder;
use dialex::translate::{Assume, Source, translate};
use dialex_fuzz::Case;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((case, source)) = Case::read(data).and_then(|case| Some((case, case.compile()?)))
    else {
        return;
    };
    let Ok(translation) = translate(
        Source::new(case.dialect, case.pattern).flags(case.flags),
        case.other,
        Assume::ASCII,
    ) else {
        return;
    };
    let Some(printed) = translation.pattern_bytes() else {
        return;
    };
    let target = RegexBuilder::new(case.other, printed)
        .flags(translation.flags())
        .build_bytes();
    let target = target.unwrap_or_else(|error| panic!("{error} for {case:?}"));
    // Some tools cannot be given a NUL, so verdicts say nothing of it.
    let is_covered = translation.verdict().is_same_match()
        && case.text.iter().all(|byte| (1..0x80).contains(byte));
    if let (true, Ok(before), Ok(after)) =
        (is_covered, source.find(case.text), target.find(case.text))
    {
        assert_eq!(before, after, "{case:?}");
    }
});
