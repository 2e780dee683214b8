//! The functions and variables of Emacs that bear on regexps.

/// Forms whose arguments are a name, an argument list and a body.
pub(super) const DEFINE_FUNCTIONS: [&str; 5] =
    ["defun", "defmacro", "defsubst", "cl-defun", "cl-defsubst"];

/// Forms whose arguments are a list of bindings and a body.
pub(super) const BIND_VARIABLES: [&str; 7] = [
    "let",
    "let*",
    "dlet",
    "when-let",
    "when-let*",
    "if-let",
    "if-let*",
];

/// How a function matches.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Manner {
    /// By `case-fold-search`.
    Usual,
    /// By `case-fold-search`, for the longest match.
    Posix,
    /// With case respected, whatever `case-fold-search` is.
    Exact,
}

/// Which arguments of `function` are regexps, counted from 0.
pub(super) fn regexp_arguments(function: &str) -> Option<(&'static [usize], Manner)> {
    let places: &[usize] = match function {
        "posix-string-match"
        | "posix-looking-at"
        | "posix-search-forward"
        | "posix-search-backward" => return Some((&[0], Manner::Posix)),
        "directory-files-recursively" => return Some((&[1], Manner::Exact)),
        "directory-files" | "directory-files-and-attributes" => return Some((&[2], Manner::Exact)),
        "string-match"
        | "string-match-p"
        | "looking-at"
        | "looking-at-p"
        | "looking-back"
        | "re-search-forward"
        | "re-search-backward"
        | "search-forward-regexp"
        | "search-backward-regexp"
        | "replace-regexp-in-string"
        | "replace-regexp-in-region"
        | "replace-regexp"
        | "query-replace-regexp"
        | "map-query-replace-regexp"
        | "how-many"
        | "count-matches"
        | "flush-lines"
        | "keep-lines"
        | "delete-matching-lines"
        | "delete-non-matching-lines"
        | "kill-matching-lines"
        | "copy-matching-lines"
        | "occur"
        | "highlight-regexp"
        | "highlight-lines-matching-regexp"
        | "apropos-internal" => &[0],
        "string-trim-left" | "string-trim-right" => &[1],
        "string-trim" | "sort-regexp-fields" => &[1, 2],
        "split-string" | "string-split" => &[1, 3],
        "align-regexp" => &[2],
        _ => return None,
    };
    Some((places, Manner::Usual))
}

pub(super) fn holds_regexp(variable: &str) -> bool {
    const STANDARD: [&str; 6] = [
        "comment-start-skip",
        "comment-end-skip",
        "page-delimiter",
        "paragraph-start",
        "paragraph-separate",
        "sentence-end",
    ];
    let mut endings = ["-regexp", "-regex", "-re"].into_iter();
    endings.any(|ending| variable.ends_with(ending)) || STANDARD.contains(&variable)
}

/// Whether the name is that of a font-lock keyword list, with or without a level after it.
pub(super) fn holds_keywords(variable: &str) -> bool {
    let stem = variable.trim_end_matches(|it: char| it.is_ascii_digit() || it == '-');
    stem.ends_with("font-lock-keywords")
}
