//! The built-in names of `rx`, with their synonyms.

use super::lisp::{Datum, Value};
use super::output::Binding;

/// What a list does, by its first item.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    Seq,
    Or,
    Any,
    NotChar,
    Not,
    Intersection,
    /// A postfix operator whose greed is fixed.
    Postfix(&'static str),
    /// A postfix operator whose greed `minimal-match` controls.
    ControlledPostfix(&'static str),
    MinimalMatch,
    MaximalMatch,
    Exactly,
    AtLeast,
    Between,
    Repeat,
    Group,
    GroupN,
    Backref,
    Syntax,
    NotSyntax,
    Category,
    Literal,
    Regexp,
    Eval,
}

impl Operator {
    pub(super) fn of(head: &Datum) -> Option<Self> {
        // `(? ` and `(?? ` read as the characters space and question mark.
        match head.value {
            Value::Integer(0x20) => Self::named("?"),
            Value::Integer(0x3F) => Self::named("??"),
            _ => Self::named(head.symbol()?),
        }
    }

    /// The operator and arguments of `form`, if it is a built-in list.
    pub(super) fn split(form: &Datum) -> Option<(Self, &[Datum])> {
        let (head, arguments) = form.list()?.split_first()?;
        Some((Self::of(head)?, arguments))
    }

    fn named(name: &str) -> Option<Self> {
        Some(match name {
            "seq" | "sequence" | ":" | "and" => Self::Seq,
            "or" | "|" => Self::Or,
            "any" | "in" | "char" => Self::Any,
            "not-char" => Self::NotChar,
            "not" => Self::Not,
            "intersection" => Self::Intersection,
            "*" => Self::Postfix("*"),
            "+" => Self::Postfix("+"),
            "?" => Self::Postfix("?"),
            "*?" => Self::Postfix("*?"),
            "+?" => Self::Postfix("+?"),
            "??" => Self::Postfix("??"),
            "zero-or-more" | "0+" => Self::ControlledPostfix("*"),
            "one-or-more" | "1+" => Self::ControlledPostfix("+"),
            "zero-or-one" | "optional" | "opt" => Self::ControlledPostfix("?"),
            "minimal-match" => Self::MinimalMatch,
            "maximal-match" => Self::MaximalMatch,
            "=" => Self::Exactly,
            ">=" => Self::AtLeast,
            "**" => Self::Between,
            "repeat" => Self::Repeat,
            "group" | "submatch" => Self::Group,
            "group-n" | "submatch-n" => Self::GroupN,
            "backref" => Self::Backref,
            "syntax" => Self::Syntax,
            "not-syntax" => Self::NotSyntax,
            "category" => Self::Category,
            "literal" => Self::Literal,
            "regexp" | "regex" => Self::Regexp,
            "eval" => Self::Eval,
            _ => return None,
        })
    }
}

/// A regexp that matches nothing.
pub const UNMATCHABLE: &str = r"\`a\`";

/// The regexp of a symbol that is no character class.
pub(super) fn symbol(name: &str) -> Option<(&'static str, Binding)> {
    // Quirk: Emacs takes the backslash assertions for atoms, so it puts no group between one and
    // a postfix operator, which then means what it does there in a string regexp.
    let atom = match name {
        "line-start" | "bol" => return Some(("^", Binding::First)),
        "line-end" | "eol" => return Some(("$", Binding::Last)),
        "unmatchable" => return Some((UNMATCHABLE, Binding::Sequence)),
        "not-newline" | "nonl" | "any" => ".",
        "anychar" | "anything" => "[^z-a]",
        "not-wordchar" => r"\W",
        "string-start" | "bos" | "buffer-start" | "bot" => r"\`",
        "string-end" | "eos" | "buffer-end" | "eot" => r"\'",
        "point" => r"\=",
        "word-start" | "bow" => r"\<",
        "word-end" | "eow" => r"\>",
        "word-boundary" => r"\b",
        "not-word-boundary" => r"\B",
        "symbol-start" => r"\_<",
        "symbol-end" => r"\_>",
        _ => return None,
    };
    Some((atom, Binding::Atom))
}

/// The name that a character class has between `[:` and `:]`.
pub(super) fn class(name: &str) -> Option<&'static str> {
    Some(match name {
        "alpha" | "alphabetic" | "letter" => "alpha",
        "alnum" | "alphanumeric" => "alnum",
        "digit" | "numeric" | "num" => "digit",
        "xdigit" | "hex-digit" | "hex" => "xdigit",
        "cntrl" | "control" => "cntrl",
        "blank" => "blank",
        "space" | "whitespace" | "white" => "space",
        "lower" | "lower-case" => "lower",
        "upper" | "upper-case" => "upper",
        "graph" | "graphic" => "graph",
        "print" | "printing" => "print",
        "punct" | "punctuation" => "punct",
        "word" | "wordchar" => "word",
        "ascii" => "ascii",
        "nonascii" => "nonascii",
        "unibyte" => "unibyte",
        "multibyte" => "multibyte",
        _ => return None,
    })
}

pub(super) fn is_built_in(name: &str) -> bool {
    Operator::named(name).is_some() || symbol(name).is_some() || class(name).is_some()
}

/// The names that `(syntax …)` takes, each with its character after `\s`.
pub const SYNTAX_NAMES: [(&str, char); 15] = [
    ("whitespace", '-'),
    ("punctuation", '.'),
    ("word", 'w'),
    ("symbol", '_'),
    ("open-parenthesis", '('),
    ("close-parenthesis", ')'),
    ("expression-prefix", '\''),
    ("string-quote", '"'),
    ("paired-delimiter", '$'),
    ("escape", '\\'),
    ("character-quote", '/'),
    ("comment-start", '<'),
    ("comment-end", '>'),
    ("string-delimiter", '|'),
    ("comment-delimiter", '!'),
];

/// The names that `(category …)` takes, each with its character after `\c`.
pub const CATEGORY_NAMES: [(&str, char); 44] = [
    ("space-for-indent", ' '),
    ("base", '.'),
    ("consonant", '0'),
    ("base-vowel", '1'),
    ("upper-diacritical-mark", '2'),
    ("lower-diacritical-mark", '3'),
    ("tone-mark", '4'),
    ("symbol", '5'),
    ("digit", '6'),
    ("vowel-modifying-diacritical-mark", '7'),
    ("vowel-sign", '8'),
    ("semivowel-lower", '9'),
    ("not-at-end-of-line", '<'),
    ("not-at-beginning-of-line", '>'),
    ("alpha-numeric-two-byte", 'A'),
    ("chinese-two-byte", 'C'),
    // Quirk: Emacs still takes this misspelling.
    ("chinse-two-byte", 'C'),
    ("greek-two-byte", 'G'),
    ("japanese-hiragana-two-byte", 'H'),
    ("indian-two-byte", 'I'),
    ("japanese-katakana-two-byte", 'K'),
    ("strong-left-to-right", 'L'),
    ("korean-hangul-two-byte", 'N'),
    ("strong-right-to-left", 'R'),
    ("cyrillic-two-byte", 'Y'),
    ("combining-diacritic", '^'),
    ("ascii", 'a'),
    ("arabic", 'b'),
    ("chinese", 'c'),
    ("ethiopic", 'e'),
    ("greek", 'g'),
    ("korean", 'h'),
    ("indian", 'i'),
    ("japanese", 'j'),
    ("japanese-katakana", 'k'),
    ("latin", 'l'),
    ("lao", 'o'),
    ("tibetan", 'q'),
    ("japanese-roman", 'r'),
    ("thai", 't'),
    ("vietnamese", 'v'),
    ("hebrew", 'w'),
    ("cyrillic", 'y'),
    ("can-break", '|'),
];
