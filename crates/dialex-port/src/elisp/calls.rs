//! The functions of Emacs that take regexps, and what they do with them.
//!
//! A test runs every entry in Emacs.

use dialex::Flags;
use dialex_inspect::Usage;

/// When a function ignores case.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Folding {
    /// As `case-fold-search` says.
    Variable,
    /// The same, unless the pattern has an upper-case letter and `search-upper-case` is on.
    Smart,
    Never,
}

pub(super) struct Function {
    pub name: &'static str,
    /// Which arguments are regexps, counted from 0.
    pub positions: &'static [usize],
    pub folding: Folding,
    pub usage: Usage,
}

impl Function {
    pub(super) fn flags(&self) -> Flags {
        if self.name.starts_with("posix-") {
            Flags::LONGEST
        } else {
            Flags::empty()
        }
    }
}

const SEARCH: Usage = Usage::empty();
const FILES: Usage = Usage::FILE_NAME.union(Usage::TEST);

const fn function(
    name: &'static str,
    positions: &'static [usize],
    folding: Folding,
    usage: Usage,
) -> Function {
    Function {
        name,
        positions,
        folding,
        usage,
    }
}

#[rustfmt::skip]
pub(super) const FUNCTIONS: [Function; 45] = {
    use Folding::{Never, Smart, Variable};
    [
        function("string-match",                    &[0],    Variable, SEARCH),
        function("string-match-p",                  &[0],    Variable, Usage::TEST),
        function("looking-at",                      &[0],    Variable, Usage::ANCHORED),
        function("looking-at-p",                    &[0],    Variable, Usage::ANCHORED),
        function("looking-back",                    &[0],    Variable, Usage::FRAGMENT),
        function("thing-at-point-looking-at",       &[0],    Variable, Usage::ANCHORED),
        function("re-search-forward",               &[0],    Variable, SEARCH),
        function("re-search-backward",              &[0],    Variable, SEARCH),
        function("search-forward-regexp",           &[0],    Variable, SEARCH),
        function("search-backward-regexp",          &[0],    Variable, SEARCH),
        function("posix-string-match",              &[0],    Variable, SEARCH),
        function("posix-looking-at",                &[0],    Variable, Usage::ANCHORED),
        function("posix-search-forward",            &[0],    Variable, SEARCH),
        function("posix-search-backward",           &[0],    Variable, SEARCH),
        function("replace-regexp-in-string",        &[0],    Variable, SEARCH),
        function("replace-regexp-in-region",        &[0],    Never,    SEARCH),
        function("replace-regexp",                  &[0],    Smart,    SEARCH),
        function("query-replace-regexp",            &[0],    Smart,    SEARCH),
        function("map-query-replace-regexp",        &[0],    Smart,    SEARCH),
        function("how-many",                        &[0],    Smart,    SEARCH),
        function("count-matches",                   &[0],    Smart,    SEARCH),
        function("flush-lines",                     &[0],    Smart,    Usage::TEST),
        function("keep-lines",                      &[0],    Smart,    Usage::TEST),
        function("delete-matching-lines",           &[0],    Smart,    Usage::TEST),
        function("delete-non-matching-lines",       &[0],    Smart,    Usage::TEST),
        function("kill-matching-lines",             &[0],    Smart,    Usage::TEST),
        function("copy-matching-lines",             &[0],    Smart,    Usage::TEST),
        function("occur",                           &[0],    Smart,    SEARCH),
        function("list-matching-lines",             &[0],    Smart,    SEARCH),
        function("multi-occur-in-matching-buffers", &[1],    Smart,    SEARCH),
        function("multi-occur",                     &[1],    Smart,    SEARCH),
        function("highlight-regexp",                &[0],    Smart,    SEARCH),
        function("highlight-phrase",                &[0],    Smart,    SEARCH),
        function("highlight-lines-matching-regexp", &[0],    Smart,    Usage::FRAGMENT),
        function("apropos-internal",                &[0],    Variable, Usage::TEST),
        function("split-string",                    &[1, 3], Variable, SEARCH),
        function("string-split",                    &[1, 3], Variable, SEARCH),
        function("string-trim",                     &[1, 2], Variable, Usage::FRAGMENT),
        function("string-trim-left",                &[1],    Variable, Usage::FRAGMENT),
        function("string-trim-right",               &[1],    Variable, Usage::FRAGMENT),
        function("sort-regexp-fields",              &[1, 2], Variable, SEARCH),
        function("align-regexp",                    &[2],    Variable, SEARCH),
        function("directory-files",                 &[2],    Never,    FILES),
        function("directory-files-and-attributes",  &[2],    Never,    FILES),
        function("directory-files-recursively",     &[1],    Variable, FILES),
    ]
};

/// When a binding form gives its variables their values.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Order {
    /// After it has computed all of them.
    Together,
    InTurn,
}

/// Forms whose arguments are a list of bindings and a body.
pub(super) const BINDERS: [(&str, Order); 12] = [
    ("let", Order::Together),
    ("let*", Order::InTurn),
    ("dlet", Order::Together),
    ("cl-letf", Order::Together),
    ("cl-letf*", Order::InTurn),
    ("pcase-let", Order::Together),
    ("pcase-let*", Order::InTurn),
    ("when-let", Order::InTurn),
    ("when-let*", Order::InTurn),
    ("if-let", Order::InTurn),
    ("if-let*", Order::InTurn),
    ("and-let*", Order::InTurn),
];

pub(super) fn lookup(name: &str) -> Option<&'static Function> {
    FUNCTIONS.iter().find(|function| function.name == name)
}

pub(super) fn binder(name: &str) -> Option<Order> {
    BINDERS
        .iter()
        .find(|(binder, _)| *binder == name)
        .map(|&(_, order)| order)
}

/// Whether `pattern` turns off the folding of a [`Folding::Smart`] function: it names a class of
/// one case, or has an upper-case letter that no backslash quotes.
pub(super) fn has_upper_case(pattern: &str) -> bool {
    let mut characters = pattern.chars();
    while let Some(character) = characters.next() {
        if character == '\\' {
            characters.next();
        } else if !character.to_lowercase().eq([character]) {
            return true;
        }
    }
    pattern.contains("[:upper:]") || pattern.contains("[:lower:]")
}
