//! Any template expands or fails cleanly, and the parts of a split text do not overlap.

#![no_main]

use dialex::ReplaceError;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((case, regex)) =
        dialex_fuzz::Case::read(data).and_then(|case| Some((case, case.compile()?)))
    else {
        return;
    };
    if let Err(ReplaceError::Template(error)) = regex.replace_all(case.text, case.template) {
        assert!(
            case.template.get(error.span()).is_some(),
            "{error:?} for {case:?}"
        );
    }
    let kept: usize = regex.split(case.text).flatten().map(<[u8]>::len).sum();
    assert!(kept <= case.text.len(), "{case:?}");
});
