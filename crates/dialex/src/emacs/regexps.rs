//! Making regexps, and the standard ones.

use dialex_emacs::Syntax;
use dialex_emacs::rx;
pub use dialex_emacs::rx::Paren;
use dialex_emacs::rx::lisp::{Character, characters};
use dialex_ir::{Flags, Frontend, Kind, Limits, Node};

use super::Error;

/// `regexp-unmatchable`: a regexp that matches nothing.
pub const REGEXP_UNMATCHABLE: &str = rx::UNMATCHABLE;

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
    Syntax::String.escape(string)
}

/// `regexp-opt`: a regexp that matches the longest of `strings` that it can.
///
/// ```
/// use dialex::emacs::{Paren, regexp_opt};
///
/// assert_eq!(regexp_opt(["defun", "defvar"], Paren::Symbols), r"\_<\(def\(?:un\|var\)\)\_>");
/// ```
pub fn regexp_opt(strings: impl IntoIterator<Item = impl AsRef<str>>, paren: Paren) -> String {
    let strings = strings.into_iter().map(|text| characters(text.as_ref()));
    let strings: Vec<_> = strings.collect();
    let strings = strings.iter().map(Vec::as_slice).collect();
    from_unicode(rx::regexp_opt(strings, paren))
}

/// `regexp-opt-charset`: a regexp that matches any one of `chars`.
pub fn regexp_opt_charset(chars: impl IntoIterator<Item = char>) -> String {
    let letters: Vec<_> = chars.into_iter().map(Character::from).collect();
    from_unicode(rx::regexp_opt_charset(&letters))
}

fn from_unicode(text: Vec<Character>) -> String {
    text.into_iter().filter_map(char::from_u32).collect()
}

/// `regexp-opt-depth`: how many groups `regexp` has. As in Emacs, neither shy nor explicitly
/// numbered groups count.
pub fn regexp_opt_depth(regexp: &str) -> Result<usize, Error> {
    let pattern = Syntax::String.parse(regexp.as_bytes(), Flags::empty(), &Limits::default())?;
    let nodes = pattern.root().descendants();
    let groups = nodes.filter(|node| matches!(node.kind(), Kind::Capture(_)));
    let is_plain = |group: &&Node| !regexp[group.span().range()].starts_with(r"\(?");
    Ok(groups.filter(is_plain).count())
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
