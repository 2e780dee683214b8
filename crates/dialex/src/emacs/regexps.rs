//! Making regexps, and the standard ones.

/// `page-delimiter`.
pub const PAGE_DELIMITER: &str = "^\x0c";

/// `paragraph-separate`.
pub const PARAGRAPH_SEPARATE: &str = "[ \t\x0c]*$";

/// `paragraph-start`.
pub const PARAGRAPH_START: &str = "\x0c\\|[ \t]*$";

/// `split-string-default-separators`.
pub const SPLIT_STRING_DEFAULT_SEPARATORS: &str = "[ \x0c\t\n\r\x0b]+";

/// `regexp-quote`: a regexp whose only match is `string`.
///
/// ```
/// assert_eq!(dialex::emacs::regexp_quote("^The cat$"), r"\^The cat\$");
/// ```
pub fn regexp_quote(string: &str) -> String {
    dialex_emacs::regexp_quote(string)
}

/// The variables that [`sentence_end`] reads. At first they have Emacs's defaults.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SentenceEnd<'a> {
    double_space: bool,
    without_period: bool,
    without_space: &'a str,
}

impl Default for SentenceEnd<'_> {
    fn default() -> Self {
        Self {
            double_space: true,
            without_period: false,
            without_space: "。．？！",
        }
    }
}

impl<'a> SentenceEnd<'a> {
    /// Emacs's defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// `sentence-end-double-space`: a single space does not end a sentence.
    #[must_use]
    pub fn double_space(self, double_space: bool) -> Self {
        Self {
            double_space,
            ..self
        }
    }

    /// `sentence-end-without-period`: two spaces after a word end a sentence.
    #[must_use]
    pub fn without_period(self, without_period: bool) -> Self {
        Self {
            without_period,
            ..self
        }
    }

    /// `sentence-end-without-space`: the characters that end a sentence with no space after them,
    /// as they would stand between brackets.
    #[must_use]
    pub fn without_space(self, without_space: &'a str) -> Self {
        Self {
            without_space,
            ..self
        }
    }
}

/// `sentence-end`: the regexp for the end of a sentence and the whitespace after it.
pub fn sentence_end(variables: SentenceEnd<'_>) -> String {
    const PUNCTUATION: &str = "[.?!…‽][]\"'”’)}»›]*";
    const SPACE: &str = "[ \u{a0}]";
    let unpunctuated = match variables.without_period {
        true => format!(r"\w{SPACE}{SPACE}\|"),
        false => String::new(),
    };
    let gap = match variables.double_space {
        true => format!("{SPACE}$\\|\t\\|{SPACE}{SPACE}"),
        false => "[\t \u{a0}]".to_owned(),
    };
    let unspaced = variables.without_space;
    format!("{unpunctuated}\\({PUNCTUATION}\\($\\|{gap}\\)\\|[{unspaced}]+\\)[ \u{a0}\t\n]*")
}
