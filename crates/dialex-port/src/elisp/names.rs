//! What the shape of a form, and the name or documentation of a variable, say about it.

use dialex_emacs::rx::lisp::Datum;

use super::calls;

/// Forms whose arguments are a name, an argument list and a body.
pub(super) const DEFINE_FUNCTIONS: [&str; 5] =
    ["defun", "defmacro", "defsubst", "cl-defun", "cl-defsubst"];

/// What a variable holds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Holds {
    Regexp,
    /// A regexp, if it is a string that does not read as prose.
    PerhapsRegexp,
    List(Shape),
}

/// Where the regexps are in a list.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    /// They are its items, or what its items start with.
    Keys,
    /// The same, for file names.
    FileNames,
    /// They come second in its items, as in `imenu-generic-expression`.
    Seconds,
    /// They are under `regexp` in its items, as in `align-rules-list`.
    AlignRules,
    /// It is a list of font-lock keywords.
    Keywords,
}

const REGEXP_WORDS: [&str; 3] = ["regexp", "regex", "re"];

pub(super) fn holds(variable: &str) -> Option<Holds> {
    const STANDARD: [&str; 8] = [
        "comment-start-skip",
        "comment-end-skip",
        "page-delimiter",
        "paragraph-start",
        "paragraph-separate",
        "sentence-end",
        "sentence-end-base",
        "imenu-generic-skip",
    ];
    const NOT_REGEXPS: [&str; 12] = [
        "help",
        "doc",
        "message",
        "prompt",
        "history",
        "face",
        "function",
        "name",
        "file",
        "buffer",
        "format",
        "replacement",
    ];
    let words: Vec<_> = variable
        .split(['-', ':', '/'])
        .filter(|word| !word.is_empty())
        .collect();
    let is_level = |word: &&&str| word.bytes().all(|byte| byte.is_ascii_digit());
    let words = &words[..words.len() - words.iter().rev().take_while(is_level).count()];
    let is_regexp = |word: &&str| REGEXP_WORDS.contains(word);
    Some(match words {
        [.., "font", "lock", "keywords"] | [.., "font", "lock", "syntactic", "keywords"] => {
            Holds::List(Shape::Keywords)
        }
        ["auto", "mode", "alist"]
        | ["auto", "coding", "alist"]
        | ["file", "coding", "system", "alist"]
        | ["file", "name", "handler", "alist"] => Holds::List(Shape::FileNames),
        ["interpreter" | "magic", "mode", "alist"] => Holds::List(Shape::Keys),
        [.., "imenu", "generic", "expression"]
        | [.., "imenu", "expression"]
        | [.., "regexp", "alist", "alist"] => Holds::List(Shape::Seconds),
        [.., "align", "rules", "list"] | [.., "align", "rules"] => Holds::List(Shape::AlignRules),
        [.., "regexps" | "regexes"] => Holds::List(Shape::Keys),
        [.., word, "list" | "alist"] if is_regexp(word) => Holds::List(Shape::Keys),
        [_, .., last] if is_regexp(last) => Holds::Regexp,
        _ if STANDARD.contains(&variable) => Holds::Regexp,
        [.., last] if NOT_REGEXPS.contains(last) => return None,
        [_, .., "pattern" | "rx"] => Holds::PerhapsRegexp,
        _ if words.iter().any(is_regexp) => Holds::PerhapsRegexp,
        _ => return None,
    })
}

/// What the documentation and the `:type` after a variable's value say that it holds.
pub(super) fn declares(rest: &[Datum]) -> Option<Holds> {
    let is_regexp =
        |widget: &Datum| widget.children().first().unwrap_or(widget).symbol() == Some("regexp");
    let option = rest
        .windows(2)
        .find(|pair| pair[0].symbol() == Some(":type"));
    if let Some(widget) = option.and_then(|pair| pair[1].constant()) {
        match widget.call() {
            _ if is_regexp(widget) => return Some(Holds::Regexp),
            Some(("choice" | "radio", choices)) if choices.iter().any(is_regexp) => {
                return Some(Holds::PerhapsRegexp);
            }
            Some(("repeat", [.., item])) if is_regexp(item) => {
                return Some(Holds::List(Shape::Keys));
            }
            Some(("alist", [key, item, ..]))
                if key.symbol() == Some(":key-type") && is_regexp(item) =>
            {
                return Some(Holds::List(Shape::Keys));
            }
            _ => {}
        }
    }
    let opening = rest.first()?.string()?.iter().take(40).copied();
    let opening = String::from_iter(opening.filter_map(char::from_u32)).to_lowercase();
    let opening = ["*", "a ", "the "]
        .into_iter()
        .fold(&*opening, str::trim_start_matches);
    let nouns = ["regexp ", "regex ", "regular expression "];
    nouns
        .iter()
        .any(|noun| opening.starts_with(noun))
        .then_some(Holds::PerhapsRegexp)
}

/// Whether a parameter is named as one for a regexp.
pub(super) fn is_regexp_parameter(name: &str) -> bool {
    name.rsplit('-')
        .next()
        .is_some_and(|word| REGEXP_WORDS.contains(&word))
}

/// Whether `text` is more likely a sentence than a regexp.
pub(super) fn is_prose(text: &str) -> bool {
    let is_word = |word: &&str| {
        let word = word.trim_end_matches([',', '.', ':']);
        !word.is_empty() && word.chars().all(char::is_alphabetic)
    };
    let has_operator = [r"\(", r"\|", r"\`", r"\'"]
        .iter()
        .any(|operator| text.contains(operator));
    text.split(' ').filter(is_word).count() >= 3 && !has_operator && !text.starts_with('^')
}

/// `form` and all inside it.
pub(super) fn descendants(form: &Datum) -> impl Iterator<Item = &Datum> {
    let mut pending = vec![form];
    std::iter::from_fn(move || {
        let form = pending.pop()?;
        pending.extend(form.children().iter().rev());
        Some(form)
    })
}

/// The variable that an assignment to `place` sets.
pub(super) fn variable_of(place: &Datum) -> Option<&str> {
    match place.call() {
        Some(("make-local-variable" | "quote" | "symbol-value" | "default-value", [inner])) => {
            variable_of(inner)
        }
        _ => place.symbol(),
    }
}

/// The places and values of an assignment such as `setq`.
pub(super) fn assignments(form: &Datum) -> impl Iterator<Item = (&Datum, &Datum)> {
    let pairs = match form.call() {
        Some((
            "setq"
            | "setq-local"
            | "setq-default"
            | "setf"
            | "setopt"
            | "set"
            | "set-default"
            | "customize-set-variable",
            pairs,
        )) => pairs,
        _ => &[],
    };
    pairs.chunks_exact(2).map(|pair| (&pair[0], &pair[1]))
}

/// The variables that `form` itself changes.
pub(super) fn assigned_by(form: &Datum) -> Vec<&str> {
    let place = match form.call() {
        None => return Vec::new(),
        Some(("push" | "cl-pushnew" | "pushnew" | "cl-callf", [_, place, ..])) => Some(place),
        Some((
            "pop" | "add-to-list" | "cl-incf" | "cl-decf" | "incf" | "decf" | "setcar" | "setcdr"
            | "aset" | "nconc",
            [place, ..],
        )) => Some(place),
        _ => None,
    };
    let places = assignments(form).map(|(place, _)| place).chain(place);
    places.filter_map(variable_of).collect()
}

/// The variables that `form` binds, if it is a `let` or its like.
pub(super) fn bound_by(form: &Datum) -> Vec<&str> {
    match form.call() {
        Some((head, [bindings, ..])) if calls::binder(head).is_some() => {
            let places = bindings
                .children()
                .iter()
                .map(|binding| binding_parts(binding).0);
            places.filter_map(variable_of).collect()
        }
        _ => Vec::new(),
    }
}

/// The place of one binding in a `let`, and its expression unless it is bound to `nil`.
pub(super) fn binding_parts(binding: &Datum) -> (&Datum, Option<&Datum>) {
    match binding.children() {
        [place, expression] => (place, Some(expression)),
        [place] => (place, None),
        _ => (binding, None),
    }
}

/// The expressions that may give `expression` its value.
pub(super) fn results(expression: &Datum) -> Vec<&Datum> {
    let branches: Vec<_> = match expression.call() {
        Some(("if", [_, yes, no @ ..])) => [yes].into_iter().chain(no.last()).collect(),
        Some(("or", branches)) => branches.iter().collect(),
        Some(("cond", clauses) | ("pcase" | "cl-case", [_, clauses @ ..])) => {
            (clauses.iter().filter_map(|clause| clause.children().last())).collect()
        }
        Some(("when" | "unless" | "and" | "let" | "let*" | "rx-let", [_, .., last]))
        | Some((
            "progn" | "eval-when-compile" | "eval-and-compile" | "purecopy" | ",",
            [.., last],
        )) => vec![last],
        _ => return vec![expression],
    };
    branches.into_iter().flat_map(results).collect()
}
