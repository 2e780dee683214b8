//! Syntax tables as Lisp builds them, and the tables that major modes give their buffers.

use dialex::emacs::SyntaxTable;
use dialex_emacs::rx::lisp::Datum;
use rustc_hash::FxHashMap;

use super::{Effects, Evaluator, Object};
use crate::elisp::names;
use crate::modes::{Change, Draft, Mode, SyntaxEntry};

#[rustfmt::skip]
pub(super) const FUNCTIONS: [&str; 10] = [
    "make-syntax-table", "copy-syntax-table", "standard-syntax-table", "syntax-table",
    "set-syntax-table", "modify-syntax-entry", "c-populate-syntax-table", "string-to-syntax",
    "syntax-table-p", "aref",
];

/// Characters, each with the class that they get.
type Changes = &'static [(&'static str, char)];

const TEXT_MODE: Changes = &[
    ("\"\\", '.'),
    ("'\u{B7}\u{5F3}\u{5F4}\u{2027}\u{FF1A}", 'w'),
];
const C_POPULATE: Changes = &[
    ("_", '_'),
    ("\\", '\\'),
    ("%&*+-/<=>|\u{A0}", '.'),
    ("'", '"'),
    ("\n\r", '>'),
];

/// The modes of Emacs that others are often derived from, with their syntax tables.
pub(in crate::elisp) const LIBRARY_MODES: [(&str, Changes); 8] = [
    ("fundamental-mode", &[]),
    ("prog-mode", &[]),
    ("special-mode", &[]),
    ("comint-mode", &[]),
    ("compilation-mode", &[]),
    ("tabulated-list-mode", &[]),
    ("text-mode", TEXT_MODE),
    ("outline-mode", TEXT_MODE),
];

/// The designators of the syntax classes, in the order of their codes.
const CLASSES: &str = " .w_()'\"$\\/<>@!|";
/// A table with more changes than this is taken for unknown.
const MOST_CHANGES: usize = 4096;

pub(in crate::elisp) type TableId = usize;
pub(in crate::elisp) const STANDARD: TableId = 0;

struct Record {
    /// None once it may have been changed in an unknown way.
    changes: Option<Vec<Change>>,
    parent: TableId,
}

/// What a mode has set in its buffer.
#[derive(Clone, Default)]
pub(super) struct Buffer {
    /// None if it is not known.
    pub table: Option<TableId>,
    pub font_lock_defaults: Option<Object>,
    pub respects_case: bool,
}

pub(super) struct Tables {
    records: Vec<Record>,
    /// The tables that this evaluation has made or changed.
    recent: Vec<TableId>,
    /// The table that each of the file's modes ends with.
    of_modes: FxHashMap<String, Option<TableId>>,
    pub buffer: Buffer,
}

impl Default for Tables {
    fn default() -> Self {
        let (changes, parent) = (Some(Vec::new()), STANDARD);
        Self {
            records: vec![Record { changes, parent }],
            recent: Vec::new(),
            of_modes: FxHashMap::default(),
            buffer: Buffer::default(),
        }
    }
}

fn entries(changes: Changes) -> impl Iterator<Item = SyntaxEntry> {
    changes.iter().flat_map(|&(characters, class)| {
        characters.chars().map(move |low| SyntaxEntry {
            low,
            high: low,
            class,
        })
    })
}

impl Tables {
    pub(super) fn begin(&mut self) {
        self.recent.clear();
        self.buffer = Buffer::default();
    }

    /// An evaluation that was cut short leaves its tables half made.
    pub(super) fn forget_recent(&mut self) {
        self.recent
            .iter()
            .for_each(|&table| self.records[table].changes = None);
        self.buffer.table = None;
    }

    fn add(&mut self, changes: Option<Vec<Change>>, parent: TableId) -> TableId {
        self.recent.push(self.records.len());
        self.records.push(Record { changes, parent });
        self.records.len() - 1
    }

    pub(super) fn of_library(&mut self, mode: &str) -> Option<TableId> {
        let (_, changes) = LIBRARY_MODES.iter().find(|(name, _)| *name == mode)?;
        Some(self.add(
            Some(entries(changes).map(Change::Entry).collect()),
            STANDARD,
        ))
    }

    /// The table of a variable or a mode that another file must define.
    pub(super) fn import(&mut self, name: &str) -> TableId {
        self.add(Some(vec![Change::Import(name.into())]), STANDARD)
    }

    /// All changes that lead from Emacs's own standard table to `table`.
    fn changes(&self, mut table: TableId) -> Option<Vec<Change>> {
        const MOST_ANCESTORS: usize = 16;
        let mut all = Vec::new();
        for _ in 0..MOST_ANCESTORS {
            let record = &self.records[table];
            all.splice(..0, record.changes.clone()?);
            if table == STANDARD {
                return Some(all);
            }
            table = record.parent;
        }
        None
    }

    fn class_of(&self, table: TableId, character: char) -> Option<char> {
        for change in self.changes(table)?.iter().rev() {
            match change {
                Change::Entry(entry) if !(entry.low..=entry.high).contains(&character) => {}
                Change::Entry(entry) if entry.class == '@' => break,
                Change::Entry(entry) => return Some(entry.class),
                Change::Import(_) | Change::ImportIfDefined(_) => return None,
            }
        }
        Some(SyntaxTable::new().char_syntax(character))
    }
}

/// The entry for a character or a range of them, and a descriptor.
fn entry(characters: &Object, descriptor: &Object) -> Option<SyntaxEntry> {
    let character = |object: &Object| char::from_u32(object.character()?.min(char::MAX.into()));
    let (low, high) = match characters.children() {
        [low, high] => (character(low)?, character(high)?),
        _ => (character(characters)?, character(characters)?),
    };
    (low <= high).then_some(SyntaxEntry {
        low,
        high,
        class: class(descriptor)?,
    })
}

fn class(descriptor: &Object) -> Option<char> {
    match char::from_u32(*descriptor.string()?.first()?)? {
        '-' => Some(' '),
        'W' => Some('w'),
        other => CLASSES.contains(other).then_some(other),
    }
}

/// The raw descriptor of `class`, without flags or a matching parenthesis.
fn raw_descriptor(class: char) -> Option<Object> {
    let code = CLASSES.find(class)?.try_into().ok()?;
    Some(Object::list(vec![Object::Integer(code)], false))
}

impl Evaluator<'_> {
    pub(super) fn concerns_tables(&self, form: &Datum) -> bool {
        let text = &self.source[form.span.range()];
        text.contains("syntax-table") || text.contains("modify-syntax-entry")
    }

    /// Notes that unknown code has been handed `value`, and may change it.
    pub(super) fn give_away(&mut self, value: &Object) {
        if let (&Object::Table(table @ 1..), Effects::Applied) = (value, self.effects) {
            self.tables.records[table].changes = None;
        }
    }

    pub(super) fn on_tables(&mut self, name: &str, arguments: &[Object]) -> Option<Object> {
        let table = |argument: Option<&Object>, default: Option<TableId>| match argument {
            Some(&Object::Table(table)) => Some(table),
            Some(other) if other.is_true() != Some(false) => None,
            _ => default,
        };
        let current = self.tables.buffer.table;
        let table = match (name, arguments) {
            ("string-to-syntax", [descriptor]) => return raw_descriptor(class(descriptor)?),
            ("aref", [Object::Table(STANDARD), character]) => {
                return raw_descriptor(
                    self.tables
                        .class_of(STANDARD, char::from_u32(character.character()?)?)?,
                );
            }
            ("syntax-table-p", [Object::Table(_)]) => return Some(Object::truth(true)),
            ("standard-syntax-table", []) => STANDARD,
            ("syntax-table", []) => current?,
            ("make-syntax-table", _) => self
                .tables
                .add(Some(Vec::new()), table(arguments.first(), Some(STANDARD))?),
            ("copy-syntax-table", _) => {
                let changes = self
                    .tables
                    .changes(table(arguments.first(), Some(STANDARD))?);
                self.charge(changes.as_ref().map_or(0, Vec::len))?;
                self.tables.add(changes, STANDARD)
            }
            ("set-syntax-table", [new]) => {
                let new = table(Some(new), None);
                self.tables.buffer.table = new.filter(|_| !self.is_in_doubt || new == current);
                new?
            }
            ("modify-syntax-entry", [characters, descriptor, rest @ ..]) => {
                self.modify(table(rest.first(), current)?, entry(characters, descriptor));
                return Some(Object::nil());
            }
            ("c-populate-syntax-table", &[Object::Table(table)]) => {
                entries(C_POPULATE).for_each(|entry| self.modify(table, Some(entry)));
                return None;
            }
            _ => return None,
        };
        Some(Object::Table(table))
    }

    fn modify(&mut self, table: TableId, entry: Option<SyntaxEntry>) {
        let is_needless = |entry: SyntaxEntry| {
            entry.low == entry.high && self.tables.class_of(table, entry.low) == Some(entry.class)
        };
        // A pattern is not worked out in the order that the program runs, so it changes only
        // the tables that it has made itself.
        let is_out_of_order =
            self.effects == Effects::Ignored && !self.tables.recent.contains(&table);
        if is_out_of_order || self.is_in_doubt && entry.is_some_and(is_needless) {
            return;
        }
        self.tables.recent.push(table);
        let changes = &mut self.tables.records[table].changes;
        match (changes.as_mut(), entry) {
            (Some(changes), Some(entry)) if !self.is_in_doubt && changes.len() < MOST_CHANGES => {
                changes.push(Change::Entry(entry))
            }
            _ => *changes = None,
        }
    }

    /// `table` as it is now, under `name`.
    pub(in crate::elisp) fn draft(&self, name: &str, table: Option<TableId>) -> Draft {
        Draft::new(name, table.and_then(|table| self.tables.changes(table)))
    }

    /// The tables in the file's variables.
    pub(in crate::elisp) fn table_variables(&self) -> impl Iterator<Item = Draft> {
        let tables = self
            .globals
            .iter()
            .filter(|(name, _)| name.ends_with("syntax-table"));
        tables.map(|(name, global)| self.draft(name, global.value.table()))
    }

    /// Notes `(defalias NAME VALUE)`, which old packages use to choose between standard modes.
    pub(in crate::elisp) fn alias_mode(&mut self, name: &str, value: &Datum) {
        let symbols = names::descendants(value).filter_map(Datum::symbol);
        let mut modes = symbols
            .filter(|symbol| symbol.ends_with("-mode"))
            .peekable();
        let is_standard = |mode| LIBRARY_MODES.contains(&(mode, &[]));
        if modes.peek().is_some() && modes.all(is_standard) {
            self.tables.of_modes.insert(name.into(), Some(STANDARD));
        }
    }

    /// Runs the major mode that `form` defines, if it does.
    pub(in crate::elisp) fn mode(&mut self, form: &Datum) -> Option<Mode> {
        let (definer, [name, parent, body @ ..]) = form.call()? else {
            return None;
        };
        let name = name.symbol()?;
        let sets_mode = |form| names::assigned_by(form).contains(&"major-mode");
        let is_derived = definer == "define-derived-mode";
        if !(is_derived
            || definer == "defun" && name.ends_with("-mode") && body.iter().any(sets_mode))
        {
            return None;
        }
        self.run(Effects::Applied, form.span, |this| {
            this.tables.buffer.table = match is_derived {
                true => this.derived_table(name, parent, body),
                false => Some(STANDARD),
            };
            this.sequence(body)
        });
        let buffer = self.tables.buffer.clone();
        self.tables.of_modes.insert(name.into(), buffer.table);
        let changes = buffer.table.and_then(|table| self.tables.changes(table));
        let table = Draft::new(name, changes.clone());
        let keyword_table = match buffer
            .font_lock_defaults
            .as_ref()
            .and_then(|defaults| defaults.children().get(3))
        {
            Some(alist) if alist.is_true() != Some(false) => {
                let changes = changes
                    .zip(font_lock_changes(alist))
                    .map(|(own, more)| [own, more].concat());
                Draft::new(&format!("{name}'s font-lock"), changes)
            }
            _ => table.clone(),
        };
        Some(Mode {
            name: name.into(),
            table,
            keyword_table,
            respects_case: buffer.respects_case,
            mentions: names::descendants(form)
                .filter_map(Datum::symbol)
                .map(String::from)
                .collect(),
        })
    }

    /// The table that `define-derived-mode` sets before it runs the mode's `body`.
    fn derived_table(&mut self, name: &str, parent: &Datum, body: &[Datum]) -> Option<TableId> {
        let inherited = match parent.symbol()? {
            "nil" => Some(STANDARD),
            parent => self
                .tables
                .of_modes
                .get(parent)
                .copied()
                .unwrap_or_else(|| {
                    self.tables
                        .of_library(parent)
                        .or_else(|| Some(self.tables.import(parent)))
                }),
        };
        if let Some(option) = body
            .windows(2)
            .find(|pair| pair[0].symbol() == Some(":syntax-table"))
        {
            return match self.value(&option[1]) {
                Object::Table(table) => Some(table),
                other => inherited.filter(|_| other.is_true() == Some(false)),
            };
        }
        let own = match self
            .globals
            .get(&format!("{name}-syntax-table"))
            .map(|global| &global.value)
        {
            Some(&Object::Table(table)) => table,
            Some(_) => return None,
            None => {
                let variable = format!("{name}-syntax-table");
                let table = self.tables.add(
                    Some(vec![Change::ImportIfDefined(variable.clone())]),
                    STANDARD,
                );
                self.assign(&variable, Object::Table(table), parent.span);
                table
            }
        };
        if own != STANDARD && self.tables.records[own].parent == STANDARD {
            self.tables.records[own].parent = inherited?;
        }
        Some(own)
    }
}

/// The entries of the SYNTAX-ALIST in `font-lock-defaults`.
fn font_lock_changes(alist: &Object) -> Option<Vec<Change>> {
    let mut changes = Vec::new();
    for pair in alist.items()? {
        let [characters, descriptor] = pair.children() else {
            return None;
        };
        for code in characters
            .string()
            .or_else(|| Some(vec![characters.character()?]))?
        {
            changes.push(Change::Entry(entry(
                &Object::Integer(code.into()),
                descriptor,
            )?));
        }
    }
    Some(changes)
}
