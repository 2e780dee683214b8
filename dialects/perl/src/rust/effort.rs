//! Bounds the time that `regex-syntax` spends on classes. It folds case a character at a time.

use dialex_ir::{CharSet, Error};
use regex_syntax::ast::{self, Ast, ClassSetItem, Visitor};
use regex_syntax::hir::translate::Translator;

use super::span_of;
use crate::unicode;

/// The work that the classes of one pattern may take. A unit is that of folding one character.
const ALLOWANCE: usize = 100_000_000;
/// The work of adding one range to a class.
const PER_RANGE: usize = 32;
/// How many members of a class are moved aside for one unit, to make room for another.
const MOVES_PER_UNIT: usize = 64;

/// The work so far.
#[derive(Default)]
pub(super) struct Effort(usize);

impl Effort {
    /// Counts the work of resolving `leaf`, a part of `source`, and fails if that is too much.
    pub(super) fn spend(&mut self, leaf: &Ast, source: &str, folds: bool) -> Result<(), Error> {
        let meter = Meter {
            spent: &mut self.0,
            source,
            folds,
            members: 0,
        };
        let passed = |()| Error::limit("the size of classes", ALLOWANCE, span_of(leaf.span()));
        ast::visit(leaf, meter).map_err(passed)
    }
}

struct Meter<'a> {
    spent: &'a mut usize,
    source: &'a str,
    folds: bool,
    /// The members met so far.
    members: usize,
}

impl Meter<'_> {
    fn add(&mut self, set: &CharSet) -> Result<(), ()> {
        self.charge(set.ranges().len() * PER_RANGE + usize::from(self.folds) * set.len())
    }

    fn charge(&mut self, work: usize) -> Result<(), ()> {
        *self.spent += work;
        (*self.spent <= ALLOWANCE).then_some(()).ok_or(())
    }

    fn add_named(&mut self, class: &Ast) -> Result<(), ()> {
        let hir = Translator::new().translate(self.source, class).ok();
        self.add(&hir.as_ref().and_then(unicode::members).unwrap_or_default())
    }
}

impl Visitor for Meter<'_> {
    type Output = ();
    type Err = ();

    fn finish(self) -> Result<(), ()> {
        Ok(())
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), ()> {
        match ast {
            Ast::ClassUnicode(_) if self.folds => self.add_named(ast),
            _ => Ok(()),
        }
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), ()> {
        self.members += 1;
        self.charge(self.members / MOVES_PER_UNIT)?;
        match item {
            ClassSetItem::Range(range) if self.folds => {
                self.add(&CharSet::range(range.start.c, range.end.c))
            }
            ClassSetItem::Unicode(class) => self.add_named(&Ast::class_unicode(class.clone())),
            ClassSetItem::Perl(class) => self.add_named(&Ast::class_perl(class.clone())),
            _ => Ok(()),
        }
    }
}
