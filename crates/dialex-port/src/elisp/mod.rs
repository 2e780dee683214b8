//! Emacs Lisp: regexps in calls, variables, font-lock keywords and `rx` forms.
//!
//! A form that takes a regexp marks the expression for it. The walk goes on into every form, since
//! calls may be nested anywhere, and lists a marked expression when it gets there, with the local
//! variables that are then in scope.

mod calls;
mod context;
mod eval;
mod exports;
mod font_lock;
mod listing;
mod names;
mod rx;
mod walk;

use dialex::Flags;
use dialex_emacs::rx::lisp::{Datum, Reader};
use dialex_ir::Unit;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::collector::{Collector, source_limits};
use crate::modes::Buffer;
use context::{Case, Context, Syntax, Use};
use eval::{Evaluator, STANDARD, TableId};
pub(crate) use exports::{Exports, Links};
use exports::{Parameter, Switch};
use listing::Mark;

/// How many of the file's own functions a regexp is followed through.
const MOST_HANDOVERS: usize = 4;

/// What a walk over the file is for.
#[derive(Clone, Copy, PartialEq)]
enum Pass {
    /// Learning which parameters of the file's functions are regexps.
    Parameters,
    Patterns,
}

struct Scanner<'a, 's> {
    collector: &'a mut Collector<'s>,
    evaluator: Evaluator<'s>,
    pass: Pass,
    /// The variables and functions that give keyword lists, with how each treats case.
    keyword_sources: FxHashMap<String, Case>,
    /// How keywords treat case where nothing else is said.
    keyword_case: Case,
    /// The functions that font-lock calls to find a keyword.
    matchers: FxHashMap<String, Case>,
    /// The positions of the regexps among the arguments of the file's own functions.
    parameters: FxHashMap<String, Vec<(usize, Use)>>,
    /// The expressions that are still to be listed, by their start and end.
    marks: FxHashMap<(usize, usize), Mark>,
    /// Where the expressions start that have been listed.
    listed: FxHashSet<usize>,
    /// The tables that the file switches to, each with its name.
    switched: Vec<(String, Option<TableId>)>,
    /// The table in force for each of the collector's sites.
    syntaxes: Vec<Syntax>,
}

/// The names of the entries in this language's tables.
pub(crate) fn table_entries() -> Vec<&'static str> {
    let functions = calls::FUNCTIONS.iter().map(|function| function.name);
    let binders = calls::BINDERS.iter().map(|&(name, _)| name);
    functions
        .chain(binders)
        .chain(eval::LIBRARY_MODES.map(|(name, _)| name))
        .collect()
}

/// Reads one file. `imports` is what the other files of its package define.
pub(crate) fn scan<'s>(collector: &mut Collector<'s>, imports: &'s Exports) -> Links {
    let forms = read(collector);
    let mut scanner = Scanner {
        evaluator: Evaluator::new(collector.source, &forms, imports),
        collector,
        pass: Pass::Parameters,
        keyword_sources: FxHashMap::default(),
        keyword_case: Case::Respected,
        matchers: FxHashMap::default(),
        parameters: FxHashMap::default(),
        marks: FxHashMap::default(),
        listed: FxHashSet::default(),
        switched: Vec::new(),
        syntaxes: Vec::new(),
    };
    if scanner.collector.source.contains("font-lock-") {
        forms
            .iter()
            .flat_map(names::descendants)
            .for_each(|form| scanner.note_font_lock(form));
    }
    scanner.learn_parameters(&forms);
    scanner.pass = Pass::Patterns;
    for form in &forms {
        scanner.visit(form, Context::TOP);
        scanner.evaluator.load(form);
    }
    let links = scanner.links();
    scanner.finish(&forms);
    links
}

fn read(collector: &mut Collector) -> Vec<Datum> {
    let limits = source_limits();
    let reader = Reader::new(collector.source.as_bytes(), Unit::Char, &limits);
    let mut reader = reader.expect("a source may have any length");
    let mut forms = Vec::new();
    while let Some(form) = reader.next() {
        match form {
            Ok(form) => forms.push(form),
            Err(error) => reader.restart_at(collector.recover(error.into())),
        }
    }
    forms
}

impl Scanner<'_, '_> {
    fn learn_parameters(&mut self, forms: &[Datum]) {
        let takes_arguments = |form: &&Datum| {
            matches!(form.call(), Some((head, [_, parameters, ..]))
                if names::DEFINE_FUNCTIONS.contains(&head) && !parameters.children().is_empty())
        };
        let functions: Vec<_> = forms
            .iter()
            .flat_map(names::descendants)
            .filter(takes_arguments)
            .collect();
        for _ in 0..MOST_HANDOVERS {
            let known: usize = self.parameters.values().map(Vec::len).sum();
            functions
                .iter()
                .for_each(|function| self.visit(function, Context::TOP));
            self.marks.clear();
            if self.parameters.values().map(Vec::len).sum::<usize>() == known {
                break;
            }
        }
        functions
            .iter()
            .for_each(|function| self.note_named_parameters(function));
    }

    fn links(&mut self) -> Links {
        let parameter = |&(position, how): &(usize, Use)| {
            let table = match how.syntax {
                Syntax::Switched(index) => Some(&self.switched[index]),
                Syntax::Current | Syntax::Keywords => None,
            };
            let table = table.map(|(name, table)| Switch {
                name: name.clone(),
                is_standard: *table == Some(STANDARD),
            });
            Parameter {
                position,
                how,
                table,
            }
        };
        let functions = (self.parameters.iter())
            .filter(|(_, regexps)| !regexps.is_empty())
            .map(|(name, regexps)| (name.clone(), regexps.iter().map(parameter).collect()));
        Links {
            exports: Exports {
                functions: functions.collect(),
                constants: self.evaluator.constants().collect(),
            },
            wanted: std::mem::take(&mut self.evaluator.wanted),
        }
    }

    /// Settles what only the whole file can tell: its modes, and the tables that it switches to.
    fn finish(mut self, forms: &[Datum]) {
        self.collector
            .tables
            .extend(self.evaluator.table_variables());
        for form in forms.iter().flat_map(names::descendants) {
            if let Some(("defalias", [name, value])) = form.call() {
                self.evaluator
                    .alias_mode(names::variable_of(name).unwrap_or_default(), value);
            }
            self.collector.modes.extend(self.evaluator.mode(form));
        }
        let tables = self
            .switched
            .iter()
            .map(|(name, table)| self.evaluator.draft(name, *table));
        let tables: Vec<_> = tables.collect();
        for (site, syntax) in self.collector.sites.iter_mut().zip(self.syntaxes) {
            let matcher = site
                .definition
                .as_ref()
                .and_then(|name| self.matchers.get(name));
            if let (Some(&case), true) = (matcher, site.call.folds_by_default) {
                site.call.flags.set(Flags::ICASE, case != Case::Respected);
                site.call.folds_by_default = case == Case::Unknown;
            }
            site.buffer = Some(match syntax {
                Syntax::Current if matcher.is_none() => Buffer::Current,
                Syntax::Current | Syntax::Keywords => Buffer::Highlighted,
                Syntax::Switched(index) => Buffer::With(tables[index].clone()),
            });
        }
        if let Some(fault) = self.evaluator.fault() {
            self.collector.fault(fault);
        }
    }
}
