//! The `rx` notation and `regexp-opt`: functions that build Emacs string regexps.
//!
//! To search with a form directly, give it to [`Regex`](crate::Regex) in the `emacs-rx` dialect.
//!
//! ```
//! use dialex::emacs::rx::{Paren, regexp_opt, rx};
//!
//! assert_eq!(rx(r#"(+ alpha) "=" (+ digit)"#)?, "[[:alpha:]]+=[[:digit:]]+");
//! assert_eq!(regexp_opt(["defun", "defvar"], Paren::Symbols), r"\_<\(def\(?:un\|var\)\)\_>");
//! # Ok::<(), dialex::Error>(())
//! ```

use std::collections::HashMap;

use dialex_emacs::Syntax;
use dialex_emacs::rx::lisp::{Character, Datum, Reader, Value, characters};
use dialex_emacs::rx::{self as notation, Definitions, Environment};
pub use dialex_emacs::rx::{Grouping, Paren};
use dialex_ir::{Error, Flags, Frontend, Kind, Limits, Node, Span, Unit};

/// `regexp-unmatchable`: a regexp that matches nothing.
pub const REGEXP_UNMATCHABLE: &str = notation::UNMATCHABLE;

/// `rx`: the regexp of `forms` in sequence. See [`Scope`] for definitions and variables.
pub fn rx(forms: &str) -> Result<String, Error> {
    Scope::new().rx(forms)
}

/// `rx-to-string`: the regexp of one `form`.
pub fn rx_to_string(form: &str, grouping: Grouping) -> Result<String, Error> {
    Scope::new().rx_to_string(form, grouping)
}

/// What Emacs keeps globally for `rx`: the user's forms, and the variables that `literal`,
/// `regexp` and `eval` may name.
///
/// ```
/// use dialex::emacs::rx::Scope;
///
/// let mut scope = Scope::new();
/// scope.rx_define(r#"moan (x y &rest r) (seq x (one-or-more y) r "!")"#)?;
/// scope.set("last", "O.W");
/// assert_eq!(scope.rx(r#"(moan "MOO" "A" "MEE" (literal last))"#)?, r"MOOA+MEEO\.W!");
/// # Ok::<(), dialex::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Scope {
    definitions: Definitions,
    variables: HashMap<String, Datum>,
}

impl Scope {
    /// A scope with the built-in forms alone.
    pub fn new() -> Self {
        Self::default()
    }

    /// `rx-define`: adds the form whose `definition` is `NAME [ARGLIST] RX-FORM`.
    pub fn rx_define(&mut self, definition: &str) -> Result<&mut Self, Error> {
        let parts = read_all(definition)?;
        self.definitions.define(&parts, whole(definition))?;
        Ok(self)
    }

    /// `rx-let` and `rx-let-eval`: an inner scope with `bindings`, a list of
    /// `(NAME [ARGLIST] RX-FORM)`.
    pub fn rx_let(&self, bindings: &str) -> Result<Self, Error> {
        let mut inner = self.clone();
        inner.definitions.bind(&read_one(bindings)?)?;
        Ok(inner)
    }

    /// Gives `variable` a string as its value, for `literal`, `regexp` and `eval`.
    pub fn set(&mut self, variable: &str, value: &str) -> &mut Self {
        let value = Datum::new(Value::String(characters(value).into()), whole(value));
        self.variables.insert(variable.into(), value);
        self
    }

    /// Gives `variable` an `rx` form as its value, for `eval`.
    pub fn set_form(&mut self, variable: &str, form: &str) -> Result<&mut Self, Error> {
        self.variables.insert(variable.into(), read_one(form)?);
        Ok(self)
    }

    /// `rx`: the regexp of `forms` in sequence.
    ///
    /// A raw byte, which a `String` cannot hold, is `Unsupported` here. The `emacs-rx` dialect
    /// takes it.
    pub fn rx(&self, forms: &str) -> Result<String, Error> {
        self.translate(&read_all(forms)?, whole(forms), Grouping::NoGroup)
    }

    /// `rx-to-string`: the regexp of one `form`.
    pub fn rx_to_string(&self, form: &str, grouping: Grouping) -> Result<String, Error> {
        self.translate(&[read_one(form)?], whole(form), grouping)
    }

    fn translate(&self, forms: &[Datum], span: Span, grouping: Grouping) -> Result<String, Error> {
        let environment = Environment {
            definitions: &self.definitions,
            evaluate: &|variable| self.variables.get(variable.symbol()?).cloned(),
            unit: Unit::Char,
            limits: &Limits::default(),
        };
        let regexp = environment.translate(forms, span, grouping)?;
        let text = regexp.text().iter().map(|&code| char::from_u32(code));
        let raw_byte = || Error::unsupported("a `String` cannot hold this form's raw bytes", span);
        text.collect::<Option<_>>().ok_or_else(raw_byte)
    }
}

fn whole(source: &str) -> Span {
    Span::new(0, source.len())
}

fn read_all(source: &str) -> Result<Vec<Datum>, Error> {
    Reader::new(source.as_bytes(), Unit::Char, &Limits::default())?.collect()
}

fn read_one(source: &str) -> Result<Datum, Error> {
    Reader::new(source.as_bytes(), Unit::Char, &Limits::default())?.only()
}

/// `regexp-opt`: a regexp that matches the longest of `strings` that it can.
pub fn regexp_opt(strings: impl IntoIterator<Item = impl AsRef<str>>, paren: Paren) -> String {
    let strings = strings.into_iter().map(|text| characters(text.as_ref()));
    let strings: Vec<_> = strings.collect();
    let strings = strings.iter().map(Vec::as_slice).collect();
    from_unicode(notation::regexp_opt(strings, paren))
}

/// `regexp-opt-charset`: a regexp that matches any one of `chars`.
pub fn regexp_opt_charset(chars: impl IntoIterator<Item = char>) -> String {
    let letters: Vec<_> = chars.into_iter().map(Character::from).collect();
    from_unicode(notation::regexp_opt_charset(&letters))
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
