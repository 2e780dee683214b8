//! The `rx` notation, as functions that build Emacs string regexps.
//!
//! To search with a form directly, give it to [`Regex`](crate::Regex) in the `emacs-rx` dialect.
//!
//! ```
//! use dialex::emacs::rx::rx;
//!
//! assert_eq!(rx(r#"(+ alpha) "=" (+ digit)"#)?, "[[:alpha:]]+=[[:digit:]]+");
//! # Ok::<(), dialex::Error>(())
//! ```

use std::collections::HashMap;

pub use dialex_emacs::rx::Grouping;
use dialex_emacs::rx::lisp::{Datum, Reader, Value, characters};
use dialex_emacs::rx::{Definitions, Environment};
use dialex_ir::{Error, Limits, Span, Unit};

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
