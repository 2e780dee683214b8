//! What the fuzz targets share: reading a case from the fuzzer's bytes.

use std::ops::Range;

use dialex::{Dialect, Error, Flags, Limit, RegexBuilder, SearchError, bytes};

/// A byte for the dialect, one for the flags, and then fields that `\x01` parts.
#[derive(Clone, Copy, Debug)]
pub struct Case<'a> {
    pub dialect: Dialect,
    pub flags: Flags,
    /// A second dialect, for translating.
    pub other: Dialect,
    pub pattern: &'a [u8],
    pub text: &'a [u8],
    pub template: &'a [u8],
}

impl<'a> Case<'a> {
    pub fn read(data: &'a [u8]) -> Option<Self> {
        let (&[choice, flags], rest) = data.split_first_chunk()?;
        let dialect = |index: u8| Dialect::NAMED[usize::from(index) % Dialect::NAMED.len()];
        let mut fields = rest.splitn(3, |&byte| byte == 1);
        let mut field = || fields.next().unwrap_or_default();
        Some(Self {
            dialect: dialect(choice & 15),
            flags: Flags::from_bits_truncate(flags.into()) & dialect(choice & 15).flags(),
            other: dialect(choice >> 4),
            pattern: field(),
            text: field(),
            template: field(),
        })
    }

    /// A builder with low limits, since the fuzzer learns most from quick runs.
    pub fn builder(&self) -> RegexBuilder {
        let mut builder = RegexBuilder::new(self.dialect, self.pattern);
        builder
            .flags(self.flags)
            .limit(Limit::ProgramSize, 2000)
            .limit(Limit::Steps, 100_000);
        builder
    }

    /// The compiled pattern. An error must point into the pattern.
    pub fn compile(&self) -> Option<bytes::Regex> {
        let check = |error: &Error| {
            assert!(
                self.pattern.get(error.span()).is_some(),
                "{error:?} for {self:?}"
            )
        };
        self.builder().build_bytes().inspect_err(check).ok()
    }

    /// Optimisations must change no answer.
    pub fn check_tuning(&self) {
        let (Some(tuned), Ok(untuned)) =
            (self.compile(), self.builder().optimize(false).build_bytes())
        else {
            return;
        };
        dialex::internal::matcher(&tuned).warm_up();
        if let (Ok(tuned), Ok(untuned)) = (groups(&tuned, self.text), groups(&untuned, self.text)) {
            assert_eq!(tuned, untuned, "{self:?}");
        }
    }
}

pub type Groups = Option<Vec<Option<Range<usize>>>>;

pub fn groups(regex: &bytes::Regex, text: &[u8]) -> Result<Groups, SearchError> {
    let spans =
        |captures: bytes::Captures<'_>| captures.iter().map(|group| Some(group?.range())).collect();
    Ok(regex.captures(text)?.map(spans))
}
