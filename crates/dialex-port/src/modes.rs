//! Emacs's major modes, and which mode's syntax table each pattern is used with.

use std::cell::RefCell;
use std::path::Path;
use std::sync::Arc;

use dialex::emacs::SyntaxTable;
use dialex::{Dialect, Flags};
use dialex_emacs::Syntax;
use dialex_ir::{Assertion, Formula, Frontend, Kind, Limits, TableEntry};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Findings, Found};

/// The syntax table that an Emacs pattern is used with.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Table {
    /// The source ties it to no table, so the standard one is taken.
    Standard,
    /// One that is built from constants.
    Known(Arc<KnownTable>),
    /// One that cannot be worked out, with what it is called.
    Unknown(String),
}

/// A syntax table that is built from constants.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct KnownTable {
    /// The mode or variable that it belongs to.
    pub name: String,
    /// Where it differs from the standard table, in order of character.
    pub entries: Vec<SyntaxEntry>,
}

/// Characters that have one syntax class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SyntaxEntry {
    /// The first character.
    pub low: char,
    /// The last character.
    pub high: char,
    /// The designator of the class, such as `w`.
    pub class: char,
}

impl Table {
    /// The table, if it is known and is not the standard one.
    pub fn own(&self) -> Option<&KnownTable> {
        match self {
            Table::Known(table) if !table.entries.is_empty() => Some(table),
            _ => None,
        }
    }

    fn entries(&self) -> Option<&[SyntaxEntry]> {
        match self {
            Table::Standard => Some(&[]),
            Table::Known(table) => Some(&table.entries),
            Table::Unknown(_) => None,
        }
    }
}

impl KnownTable {
    /// The table for the library.
    pub fn build(&self) -> SyntaxTable {
        let mut table = SyntaxTable::new();
        for &SyntaxEntry { low, high, class } in &self.entries {
            (table.modify_syntax_entry(low..=high, &class.to_string()))
                .expect("only valid classes are recorded");
        }
        table
    }
}

/// What is left of `changes` once the overridden and the needless ones are taken out.
fn differences(changes: &[SyntaxEntry]) -> Vec<SyntaxEntry> {
    let standard = SyntaxTable::new();
    let edges = changes
        .iter()
        .flat_map(|entry| [entry.low.into(), u32::from(entry.high) + 1]);
    // Each ASCII character is a piece of its own, so that it can be compared with the standard.
    let mut edges: Vec<u32> = edges.chain(0..=0x80).collect();
    edges.sort_unstable();
    edges.dedup();
    let mut entries = Vec::<SyntaxEntry>::new();
    for piece in edges.windows(2) {
        let mut characters = (piece[0]..piece[1]).filter_map(char::from_u32);
        let Some(low) = characters.next() else {
            continue;
        };
        let high = characters.next_back().unwrap_or(low);
        let change = changes
            .iter()
            .rfind(|entry| (entry.low..=entry.high).contains(&low));
        let is_change =
            |&class: &char| class != '@' && (low != high || standard.char_syntax(low) != class);
        match (
            change.map(|entry| entry.class).filter(is_change),
            entries.last_mut(),
        ) {
            (None, _) => {}
            (Some(class), Some(last))
                if last.class == class && u32::from(last.high) + 1 == piece[0] =>
            {
                last.high = high
            }
            (Some(class), _) => entries.push(SyntaxEntry { low, high, class }),
        }
    }
    entries
}

/// One step from the standard table to another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    Entry(SyntaxEntry),
    /// All changes of the variable or mode that another file defines under this name.
    Import(String),
    /// The same, or none if no file defines it.
    ImportIfDefined(String),
}

/// A table as far as one file can tell.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Draft {
    name: String,
    /// None if they cannot be worked out.
    changes: Option<Arc<[Change]>>,
}

impl Draft {
    pub(crate) fn new(name: &str, changes: Option<Vec<Change>>) -> Self {
        Self {
            name: name.into(),
            changes: changes.map(Into::into),
        }
    }
}

/// A draft's name and the address of its changes, which is cheaper to hash than they are.
type DraftKey = (String, Option<*const [Change]>);

/// What the files of one folder define.
#[derive(Default)]
struct Package {
    modes: Vec<Mode>,
    tables: FxHashMap<String, Draft>,
    /// The tables that have been worked out.
    finished: RefCell<FxHashMap<DraftKey, Table>>,
}

impl Package {
    fn finish(&self, draft: &Draft) -> Table {
        const MOST_IMPORTS: usize = 8;
        let work_out = || {
            let (name, mut entries, mut imports) = (draft.name.clone(), Vec::new(), MOST_IMPORTS);
            match self.expand(draft, &mut entries, &mut imports) {
                Some(()) => Table::Known(
                    KnownTable {
                        name,
                        entries: differences(&entries),
                    }
                    .into(),
                ),
                None => Table::Unknown(name),
            }
        };
        let key = (draft.name.clone(), draft.changes.as_ref().map(Arc::as_ptr));
        self.finished
            .borrow_mut()
            .entry(key)
            .or_insert_with(work_out)
            .clone()
    }

    fn expand(
        &self,
        draft: &Draft,
        entries: &mut Vec<SyntaxEntry>,
        imports: &mut usize,
    ) -> Option<()> {
        for change in draft.changes.as_deref()? {
            match change {
                Change::Entry(entry) => entries.push(*entry),
                Change::ImportIfDefined(name) if !self.tables.contains_key(name) => {}
                Change::Import(name) | Change::ImportIfDefined(name) => {
                    *imports = imports.checked_sub(1)?;
                    self.expand(self.tables.get(name)?, entries, imports)?;
                }
            }
        }
        Some(())
    }
}

/// A major mode that a file defines.
#[derive(Clone, Debug)]
pub(crate) struct Mode {
    pub name: String,
    pub table: Draft,
    /// The table with the changes that `font-lock-defaults` makes for keywords.
    pub keyword_table: Draft,
    /// Whether it sets `case-fold-search` to `nil` in its buffers.
    pub respects_case: bool,
    /// The symbols in its definition.
    pub mentions: FxHashSet<String>,
}

/// What a source says about the buffer in which a pattern is used.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Buffer {
    /// The current one, which is taken to be in the package's mode.
    Current,
    /// The same, while font-lock highlights it.
    Highlighted,
    /// One with this table.
    With(Draft),
}

impl Mode {
    /// How much of the name of `definition` is the mode's own prefix, if it starts with that.
    fn claim(&self, definition: &str) -> Option<usize> {
        let stem = self.name.strip_suffix("-mode").unwrap_or(&self.name);
        let rest = definition.strip_prefix(stem)?;
        (!rest.starts_with(char::is_alphanumeric)).then_some(stem.len())
    }

    fn table_for(&self, buffer: &Buffer) -> &Draft {
        match buffer {
            Buffer::Highlighted => &self.keyword_table,
            _ => &self.table,
        }
    }
}

/// Gives each Emacs pattern the table of its mode, which may be in another file of its folder.
pub(crate) fn assign(files: &mut [Findings]) {
    let folder = |findings: &Findings| findings.file.parent().map(Path::to_path_buf);
    let mut packages = FxHashMap::<_, Package>::default();
    for findings in files.iter() {
        let package = packages.entry(folder(findings)).or_default();
        package.modes.extend(findings.modes.clone());
        let tables = findings
            .tables
            .iter()
            .chain(findings.modes.iter().map(|mode| &mode.table));
        package
            .tables
            .extend(tables.map(|draft| (draft.name.clone(), draft.clone())));
    }
    for findings in files {
        let package = &packages[&folder(findings)];
        for found in &mut findings.patterns {
            if let Some(buffer) = found.buffer.clone() {
                let modes = candidates(found, &findings.modes, &package.modes);
                settle(found, &buffer, &modes, package);
            }
        }
    }
}

/// The modes that `found` most likely belongs to.
fn candidates<'a>(found: &Found, own: &'a [Mode], neighbours: &'a [Mode]) -> Vec<&'a Mode> {
    let definition = found.definition.as_deref().unwrap_or_default();
    let best = |modes: &mut dyn Iterator<Item = &'a Mode>| {
        let claims = modes.filter_map(|mode| Some((mode.claim(definition)?, mode)));
        claims
            .max_by_key(|&(length, _)| length)
            .map(|(_, mode)| vec![mode])
    };
    let users: Vec<_> = own
        .iter()
        .filter(|mode| mode.mentions.contains(definition))
        .collect();
    if !users.is_empty() {
        return best(&mut users.iter().copied()).unwrap_or(users);
    }
    (best(&mut own.iter()).or_else(|| best(&mut neighbours.iter())))
        .unwrap_or_else(|| own.iter().collect())
}

fn settle(found: &mut Found, buffer: &Buffer, modes: &[&Mode], package: &Package) {
    let is_in_mode = !modes.is_empty() && !matches!(buffer, Buffer::With(_));
    if found.folds_by_default && is_in_mode && modes.iter().all(|mode| mode.respects_case) {
        found.flags.remove(Flags::ICASE);
        found.folds_by_default = false;
    }
    if found.table.is_none() {
        return;
    }
    let mut tables = modes
        .iter()
        .map(|mode| package.finish(mode.table_for(buffer)));
    found.table = Some(match (buffer, tables.next()) {
        (Buffer::With(table), _) => package.finish(table),
        (_, None) => Table::Standard,
        (_, Some(first)) if tables.all(|table| table.entries() == first.entries()) => first,
        _ => Table::Unknown("one of the file's several modes".into()),
    });
}

/// Whether a syntax table has any say in what `pattern` matches.
pub(crate) fn uses_table(dialect: Dialect, pattern: &[u8]) -> bool {
    fn names_syntax(formula: &Formula) -> bool {
        match formula {
            Formula::Fixed(_) => false,
            Formula::Entry(entry) => matches!(entry, TableEntry::Syntax(_)),
            Formula::Union(terms) => terms.iter().any(names_syntax),
            Formula::Difference(kept, dropped) => names_syntax(kept) || names_syntax(dropped),
            Formula::Closed(term, _) => names_syntax(term),
        }
    }
    let syntax = match dialect {
        Dialect::Emacs => Syntax::String,
        Dialect::EmacsRx => Syntax::Rx,
        _ => return false,
    };
    let parsed = syntax.parse(pattern, Flags::empty(), &Limits::default());
    parsed.is_ok_and(|parsed| {
        parsed.root().descendants().any(|node| match node.kind() {
            Kind::Class(class) => class.formula().is_some_and(names_syntax),
            Kind::Assertion(assertion) => matches!(assertion, Assertion::Boundary(_)),
            _ => false,
        })
    })
}
