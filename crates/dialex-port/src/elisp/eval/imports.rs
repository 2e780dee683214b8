//! The definitions that a file takes from the rest of its package, and the constants that it gives.

use std::sync::Arc;

use dialex_emacs::rx::lisp::Character;
use dialex_ir::Span;

use super::{Evaluator, Letter, Object};
use crate::elisp::exports::{Constant, Parameter, Strings};

impl<'s> Evaluator<'s> {
    /// The file's variables that hold a string or a list of strings, and that it never changes.
    pub(in crate::elisp) fn constants(&self) -> impl Iterator<Item = (String, Arc<Constant>)> {
        let unchanged = (self.globals.iter()).filter(|(name, _)| !self.changing.contains(*name));
        unchanged.filter_map(|(name, global)| {
            let value = match global.value.items() {
                // A list that starts empty is there to be filled.
                Some([]) => return None,
                Some(items) => {
                    Strings::List(items.iter().map(Object::string).collect::<Option<_>>()?)
                }
                None => Strings::One(global.value.string()?),
            };
            let is_option = global.is_option;
            Some((name.clone(), Arc::new(Constant { value, is_option })))
        })
    }

    /// The value that another file gives the variable `name`, which is used at `span`.
    pub(super) fn imported_variable(&mut self, name: &str, span: Span) -> Option<Object> {
        if self.changing.contains(name) {
            return None;
        }
        let constant = self.import(name, self.imports.constants.get(name))?;
        if constant.is_option {
            self.note_option(name);
        }
        let text = |text: &Vec<Character>| {
            Object::Text(Letter::computed(text.iter().copied(), span).into(), span)
        };
        self.made(match &constant.value {
            Strings::One(only) => text(only),
            Strings::List(items) => Object::list(items.iter().map(text).collect(), false),
        })
    }

    /// The regexps among the parameters of the function `name`, if another file defines it.
    pub(in crate::elisp) fn imported_parameters(&mut self, name: &str) -> &'s [Parameter] {
        if self.functions.contains_key(name) {
            return &[];
        }
        let parameters = self.import(name, self.imports.functions.get(name));
        parameters.map_or(&[], |parameters| parameters)
    }

    fn import<T>(&mut self, name: &str, definition: Option<T>) -> Option<T> {
        if definition.is_none() && !self.wanted.contains(name) {
            self.wanted.insert(name.into());
        }
        definition
    }
}
