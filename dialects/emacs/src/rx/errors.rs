//! What Emacs's reader and `rx` reject, in their words.

use std::fmt;

use dialex_ir::{Error, Span};

/// A fault in Lisp source or in an `rx` form. Each string is the offending part, printed.
#[derive(Debug)]
pub(super) enum Fault {
    EndOfFile,
    ReadSyntax(String),
    Escape,
    ModifierInString,
    Trailing,
    NotAList(String),
    BadExpression(String),
    BadOperator(String),
    UnknownSymbol(String),
    UnknownForm(String),
    Arguments(&'static str, Needs),
    AnyRange(String),
    AnyArgument(String),
    NotArgument(String),
    BadCharset(String),
    ClassInSetOperation(String),
    UnknownSyntax(String),
    UnknownCategory(String),
    CategoryArgument(String),
    DefinitionName(String),
    BuiltIn(String),
    Definition(String, Flaw),
}

/// What a built-in form needs of its arguments.
#[derive(Debug)]
pub(super) enum Needs {
    ExactlyOne,
    AtLeast(usize),
    Count,
    Range,
    GroupNumber,
    ReferenceNumber,
    String,
}

/// What is wrong with a definition or its use.
#[derive(Debug)]
pub(super) enum Flaw {
    Shape(String),
    Parameters(String),
    NoRestName,
    TakesNoArguments,
    TakesArguments,
    TooFew { got: usize, need: usize, rest: bool },
    TooMany { got: usize, need: usize },
    NotOneValue,
    Recursive,
}

impl Fault {
    pub(super) fn at(self, span: impl Into<Span>) -> Error {
        Error::syntax(self, span)
    }
}

/// Whether `error` is for a name that is neither built in nor defined.
pub fn is_undefined_name(error: &Error) -> bool {
    matches!(
        error.fault(),
        Some(Fault::UnknownSymbol(_) | Fault::UnknownForm(_))
    )
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Fault::EndOfFile => write!(f, "End of file during parsing"),
            Fault::ReadSyntax(text) => write!(f, "Invalid read syntax: \"{text}\""),
            Fault::Escape => write!(f, "Invalid escape character syntax"),
            Fault::ModifierInString => write!(f, "Invalid modifier in string"),
            Fault::Trailing => write!(f, "Trailing garbage following expression"),
            Fault::NotAList(tail) => write!(f, "Wrong type argument: listp, {tail}"),
            Fault::BadExpression(form) => write!(f, "Bad rx expression: {form}"),
            Fault::BadOperator(head) => write!(f, "Bad rx operator ‘{head}’"),
            Fault::UnknownSymbol(name) => write!(f, "Unknown rx symbol ‘{name}’"),
            Fault::UnknownForm(name) => write!(f, "Unknown rx form ‘{name}’"),
            Fault::Arguments(name, needs) => write!(f, "rx ‘{name}’ {needs}"),
            Fault::AnyRange(range) => write!(f, "Invalid rx ‘any’ range: {range}"),
            Fault::AnyArgument(form) => write!(f, "Invalid rx ‘any’ argument: {form}"),
            Fault::NotArgument(form) => write!(f, "Illegal argument to rx ‘not’: {form}"),
            Fault::BadCharset(form) => write!(f, "Bad character set: {form}"),
            Fault::ClassInSetOperation(name) => {
                write!(f, "Character class not permitted in set operations: {name}")
            }
            Fault::UnknownSyntax(name) => write!(f, "Unknown rx syntax name ‘{name}’"),
            Fault::UnknownCategory(name) => write!(f, "Unknown rx category ‘{name}’"),
            Fault::CategoryArgument(form) => write!(f, "Invalid rx ‘category’ argument ‘{form}’"),
            Fault::DefinitionName(name) => write!(f, "Bad ‘rx’ definition name: {name}"),
            Fault::BuiltIn(name) => write!(f, "Cannot redefine built-in rx name ‘{name}’"),
            Fault::Definition(name, flaw) => flaw.describe(name, f),
        }
    }
}

impl std::error::Error for Fault {}

impl fmt::Display for Needs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Needs::ExactlyOne => write!(f, "form takes exactly one argument"),
            Needs::AtLeast(1) => write!(f, "requires at least 1 argument"),
            Needs::AtLeast(count) => write!(f, "requires at least {count} arguments"),
            Needs::Count => write!(f, "first argument must be nonnegative"),
            Needs::Range => write!(f, "range error"),
            Needs::GroupNumber => write!(f, "requires a positive number as first argument"),
            Needs::ReferenceNumber => write!(f, "requires an argument in the range 1..9"),
            Needs::String => write!(f, "form with non-string argument"),
        }
    }
}

impl Flaw {
    fn describe(&self, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let expanding = format!("Expanding rx def ‘{name}’:");
        match self {
            Flaw::Shape(rest) => write!(f, "Bad ‘rx’ definition of {name}: {rest}"),
            Flaw::Parameters(list) => {
                write!(f, "Bad argument list for ‘rx’ definition {name}: {list}")
            }
            Flaw::TakesNoArguments => write!(f, "Not an ‘rx’ form definition: {name}"),
            Flaw::TakesArguments => write!(f, "Not an ‘rx’ symbol definition: {name}"),
            Flaw::NoRestName => write!(f, "{expanding} missing &rest parameter name"),
            Flaw::TooFew { got, need, rest } => {
                let bound = if *rest { "at least " } else { "" };
                write!(
                    f,
                    "{expanding} too few arguments (got {got}, need {bound}{need})"
                )
            }
            Flaw::TooMany { got, need } => {
                write!(f, "{expanding} too many arguments (got {got}, need {need})")
            }
            Flaw::NotOneValue => write!(f, "{expanding} must result in a single value"),
            Flaw::Recursive => write!(f, "{expanding} the definition refers to itself"),
        }
    }
}
