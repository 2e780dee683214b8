//! Any pattern of any dialect parses or fails cleanly, and matches alike with and without optimisations.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Some(case) = dialex_fuzz::Case::read(data) {
        case.check_tuning();
    }
});
