//! Writing a tree back as a pattern.
//!
//! A dialect describes itself with a [`Notation`]; precedence, group numbers and the choice among
//! the spellings of a set are decided here, once. No printer says what its named classes and
//! assertions mean: a [`Mode`] learns that by parsing them with the dialect's own frontend.
//!
//! A printer takes only what its [`Features`] allow. Rewriting the rest is the translator's job.

mod algebra;
mod borrow;
mod bracket;
mod cover;
mod idiom;
pub mod infix;
mod mode;
mod notation;
mod speller;
mod template;

use std::collections::HashMap;
use std::sync::Arc;

use dialex_ir::{
    CharSet, CodePoint, Error, Flags, Frontend, Kind, Limits, Node, Part, Pattern, Repeat, Span,
    TableEntry, Unit,
};

pub use bracket::{Bracket, BracketStyle, control_escape, is_legible, text_char};
pub use idiom::{Brevity, Idiom, Idioms};
pub use mode::Mode;
pub use notation::{
    Algebra, Features, Idiomatic, Inline, Named, Notation, Operators, Subtraction, Switch,
};
pub use speller::{Speller, Spelling};
pub use template::backslash_part;

/// A dialect that patterns can be written in.
pub trait Printer: Frontend {
    /// What the dialect can express, and with which symbols.
    fn notation(&self) -> &'static Notation;

    /// One part of a replacement template, if the dialect has it. `next` is the byte after it.
    fn template_part(&self, part: &Part, next: Option<u8>) -> Option<Vec<u8>>;

    /// Parses `text` as a part of a pattern, without the anchors that the dialect puts around a whole.
    fn parse_part(&self, text: &[u8], flags: Flags) -> Result<Pattern, Error> {
        self.parse(text, flags, &Limits::default())
    }

    /// An escape sequence for a character that is hard to read, if the dialect has one.
    fn escape_code(&self, _code: CodePoint) -> Option<String> {
        None
    }

    /// The class of a table's entry or of its complement, if the dialect has tables.
    fn table_class(&self, _entry: TableEntry, _negated: bool) -> Option<String> {
        None
    }

    /// A pattern for one character.
    fn literal(&self, code: CodePoint, unit: Unit) -> String {
        infix::literal(self, code, unit)
    }

    /// A pattern for a list of characters.
    fn bracket(&self, bracket: &Bracket, unit: Unit) -> String {
        infix::bracket(self, bracket, unit)
    }

    /// Whether `repeat`, with `next` after it, must be written as an interval although `*` or `+`
    /// would say the same.
    fn needs_interval(&self, _repeat: &Repeat, _next: Option<&Node>) -> bool {
        false
    }

    /// The frontend of the newest supported version of the tool, if that has one of its own.
    fn newer(&self) -> Option<&'static dyn Frontend> {
        None
    }

    /// What must come before the pattern for `root`, and before its switches.
    fn preamble(&self, _root: &Node) -> &'static str {
        ""
    }

    /// A pattern for a whole tree.
    fn write(&self, root: &Node, speller: &mut Speller) -> Result<Written, Loss> {
        infix::write(root, speller)
    }
}

/// What a printer knows of a tree beside its nodes.
#[derive(Clone, Copy, Debug)]
pub struct Origin<'a> {
    /// The text that its spans refer to, whose spellings are kept where they mean the same.
    pub source: &'a [u8],
    /// The names of its groups, in the order of their numbers.
    pub names: &'a [(Arc<str>, usize)],
    /// The characters that a text can hold. A set may gain or lose any other.
    pub universe: &'a CharSet,
    /// The spellings that were chosen for it beforehand.
    pub spellings: &'a Spellings,
}

/// Spellings to prefer for some classes. One is used only where it means the right set.
#[derive(Clone, Debug, Default)]
pub struct Spellings {
    by_source: HashMap<String, String>,
    by_set: HashMap<CharSet, String>,
}

impl Spellings {
    /// Prefers `idiom` for the class that the source has as `written`, and for others of its set.
    pub fn insert(&mut self, written: &str, idiom: &Idiom) {
        self.by_source
            .insert(written.to_owned(), idiom.text.clone());
        let set = idiom.class.set().clone();
        self.by_set.entry(set).or_insert_with(|| idiom.text.clone());
    }

    /// Whether a spelling was chosen for `set`.
    pub fn has(&self, set: &CharSet) -> bool {
        self.by_set.contains_key(set)
    }

    fn get(&self, written: &str, set: &CharSet) -> impl Iterator<Item = &String> {
        self.by_source
            .get(written)
            .into_iter()
            .chain(self.by_set.get(set))
    }
}

impl<'a> Origin<'a> {
    /// The source of `node`; nothing if that is not UTF-8.
    fn written(&self, node: &Node) -> &'a str {
        let bytes = self.source.get(node.span().range()).unwrap_or_default();
        str::from_utf8(bytes).unwrap_or_default()
    }

    /// The letter that the source has for `node`, if that stands for more cases than its own.
    pub fn folded_letter(&self, node: &Node) -> Option<char> {
        let letter: char = self.written(node).parse().ok()?;
        (letter.is_alphabetic() && matches!(node.kind(), Kind::Class(_))).then_some(letter)
    }
}

/// What [`Printer::write`] gives.
#[derive(Clone, Debug, Default)]
pub struct Written {
    /// The pattern. Under [`Unit::Byte`] each character stands for the byte of its value.
    pub text: String,
    /// For each group of the text, from 1, the group of the tree that it records, if any.
    pub groups: Vec<Option<usize>>,
}

/// A finished pattern.
#[derive(Clone, Debug)]
pub struct Printed {
    /// The pattern, with its mode's inline switches.
    pub pattern: Vec<u8>,
    /// See [`Written::groups`].
    pub groups: Vec<Option<usize>>,
    /// Where it only comes close to the tree.
    pub losses: Vec<Loss>,
}

/// Something that a dialect cannot say.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Loss {
    /// Where it is in the source.
    pub span: Span,
    /// What is missing, as a clause.
    pub message: String,
}

impl Loss {
    /// The loss of what the source has at `span`.
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { span, message }
    }

    /// The loss of `node`, because the dialect has no such `things`.
    pub fn lacking(things: &str, node: &Node) -> Self {
        Self::new(node.span(), format!("the target has no {things}"))
    }
}

/// Writes `root` in the dialect and mode of `mode`.
pub fn print(root: &Node, mode: &Mode, origin: Origin) -> Result<Printed, Loss> {
    let mut speller = Speller::new(mode, origin);
    let written = mode.printer().write(root, &mut speller)?;
    let preamble = mode.printer().preamble(root).as_bytes();
    Ok(Printed {
        pattern: [preamble, &mode.finish(&written.text)].concat(),
        groups: written.groups,
        losses: speller.into_losses(),
    })
}
