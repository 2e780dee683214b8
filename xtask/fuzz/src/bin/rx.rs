//! The same for `rx` forms, which need the fuzzer's whole attention to get past the Lisp reader.

#![no_main]

use dialex::{Dialect, Flags};
use dialex_fuzz::Case;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Some(case) = Case::read(data) {
        let flags = case.flags & (Flags::ICASE | Flags::BYTES);
        Case {
            dialect: Dialect::EmacsRx,
            flags,
            ..case
        }
        .check_tuning();
    }
});
