//! What an engine is asked.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use dialex::Dialect;
use dialex_ir::{Limits, Pattern, Unit};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::fields::{Fields, FormatError, Object, put_bytes};

/// One question about a pattern. Every offset counts bytes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Request {
    /// The pattern's dialect.
    pub dialect: Dialect,
    /// What to do.
    pub op: Op,
    /// The pattern as the engine receives it.
    pub pattern: Vec<u8>,
    /// The subject.
    pub text: Vec<u8>,
    /// The options.
    pub flags: Flags,
    /// Where the search starts, with the dialect's own meaning.
    pub start: Option<usize>,
    /// The replacement template.
    pub with: Vec<u8>,
    /// Changes to Emacs's standard syntax table, from a character to its descriptor.
    pub syntax: BTreeMap<char, String>,
    /// Whether [`Op::Count`] resolves every group too.
    pub groups: bool,
    /// The target of [`Op::Translate`].
    pub to: Option<Dialect>,
    /// What [`Op::Translate`] may assume of every text.
    pub assume: Vec<Assumption>,
    /// The style of [`Op::Translate`].
    pub style: Style,
}

/// An operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Op {
    /// The groups of the first match.
    Find,
    /// The groups of every match.
    FindAll,
    /// The number of matches.
    Count,
    /// The groups of the nearest match before the start.
    FindBack,
    /// The text with its first match replaced.
    Replace,
    /// The text with every match replaced.
    ReplaceAll,
    /// The parts between the matches.
    Split,
    /// The pattern in another dialect.
    Translate,
}

impl Op {
    const NAMES: [(Op, &str); 8] = [
        (Op::Find, "find"),
        (Op::FindAll, "find_all"),
        (Op::Count, "count"),
        (Op::FindBack, "find_back"),
        (Op::Replace, "replace"),
        (Op::ReplaceAll, "replace_all"),
        (Op::Split, "split"),
        (Op::Translate, "translate"),
    ];

    /// Its name in the case format.
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize].1
    }

    /// Whether it takes a template.
    pub fn replaces(self) -> bool {
        matches!(self, Op::Replace | Op::ReplaceAll)
    }
}

impl FromStr for Op {
    type Err = FormatError;

    fn from_str(name: &str) -> Result<Self, FormatError> {
        by_name(&Self::NAMES, "operation", name)
    }
}

/// Something that holds for every text that a translation will meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Assumption {
    /// It is ASCII.
    Ascii,
    /// It has no newline.
    OneLine,
}

/// What a translation puts first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Style {
    /// The same meaning.
    #[default]
    Exact,
    /// The short form that a person would write.
    Idiomatic,
}

bitflags::bitflags! {
    /// The flags of a request: those of the pattern, of the search and of the replacement.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Flags: u32 {
        /// `icase`.
        const ICASE = dialex_ir::Flags::ICASE.bits();
        /// `linestop`.
        const LINESTOP = dialex_ir::Flags::LINESTOP.bits();
        /// `lineanchor`.
        const LINEANCHOR = dialex_ir::Flags::LINEANCHOR.bits();
        /// `newline`, which is both of those.
        const NEWLINE = dialex_ir::Flags::NEWLINE.bits();
        /// `expanded`.
        const EXPANDED = dialex_ir::Flags::EXPANDED.bits();
        /// `longest`.
        const LONGEST = dialex_ir::Flags::LONGEST.bits();
        /// `bytes`.
        const BYTES = dialex_ir::Flags::BYTES.bits();
        /// `dotall`.
        const DOTALL = dialex_ir::Flags::DOTALL.bits();
        /// `notbol`.
        const NOTBOL = 1 << 29;
        /// `noteol`.
        const NOTEOL = 1 << 30;
        /// `fixedcase`.
        const FIXEDCASE = 1 << 31;
    }
}

impl Flags {
    /// `newline` stands before its two halves, so that it is written in their place.
    const NAMES: [(Flags, &str); 11] = [
        (Flags::ICASE, "icase"),
        (Flags::NEWLINE, "newline"),
        (Flags::LINESTOP, "linestop"),
        (Flags::LINEANCHOR, "lineanchor"),
        (Flags::EXPANDED, "expanded"),
        (Flags::DOTALL, "dotall"),
        (Flags::NOTBOL, "notbol"),
        (Flags::NOTEOL, "noteol"),
        (Flags::LONGEST, "longest"),
        (Flags::FIXEDCASE, "fixedcase"),
        (Flags::BYTES, "bytes"),
    ];

    /// Their names in the case format.
    pub fn names(mut self) -> Vec<&'static str> {
        let mut names = Vec::new();
        for (flag, name) in Self::NAMES {
            if self.contains(flag) {
                self.remove(flag);
                names.push(name);
            }
        }
        names
    }

    /// The flags that have these names in the case format.
    pub fn named<'a>(names: impl IntoIterator<Item = &'a str>) -> Result<Self, FormatError> {
        let flag = |name| by_name(&Self::NAMES, "flag", name);
        names.into_iter().map(flag).collect()
    }

    /// Those that a pattern is compiled with.
    pub fn of_pattern(self) -> dialex_ir::Flags {
        dialex_ir::Flags::from_bits_truncate(self.bits())
    }
}

impl From<dialex_ir::Flags> for Flags {
    fn from(flags: dialex_ir::Flags) -> Self {
        Self::from_bits_truncate(flags.bits())
    }
}

fn by_name<T: Copy>(table: &[(T, &str)], what: &str, name: &str) -> Result<T, FormatError> {
    let found = table.iter().find(|entry| entry.1 == name);
    found.map(|entry| entry.0).ok_or_else(|| {
        let known: Vec<_> = table.iter().map(|entry| entry.1).collect();
        let known = known.join(", ");
        FormatError(format!("unknown {what} {name:?}; there are {known}"))
    })
}

impl Request {
    /// A request for the first match of `pattern` in `text`, with no flags.
    pub fn find(dialect: Dialect, pattern: impl Into<Vec<u8>>, text: impl Into<Vec<u8>>) -> Self {
        Self {
            dialect,
            op: Op::Find,
            pattern: pattern.into(),
            text: text.into(),
            flags: Flags::empty(),
            start: None,
            with: Vec::new(),
            syntax: BTreeMap::new(),
            groups: false,
            to: None,
            assume: Vec::new(),
            style: Style::Exact,
        }
    }

    /// A copy with the changes that `change` makes.
    #[must_use]
    pub fn changed(&self, change: impl FnOnce(&mut Self)) -> Self {
        let mut copy = self.clone();
        change(&mut copy);
        copy
    }

    /// What a character is under the request's flags.
    pub fn unit(&self) -> Unit {
        self.flags.of_pattern().unit()
    }

    /// The pattern's IR, under the standard tables.
    pub fn parse(&self) -> Result<Pattern, dialex_ir::Error> {
        let frontend = dialex::internal::frontend(self.dialect);
        let flags = self.flags.of_pattern() & frontend.flags();
        frontend.parse(&self.pattern, flags, &Limits::default())
    }

    /// Reads a request, and the file that it names in place of a text.
    pub fn from_json(object: &Object) -> Result<Self, FormatError> {
        let fields = Fields(object);
        let dialect = fields.required("dialect", Fields::parsed)?;
        let op = fields.parsed("op")?.unwrap_or(Op::Find);
        let mut request = Self {
            op,
            flags: Flags::named(fields.get::<Vec<&str>>("flags")?.unwrap_or_default())?,
            start: fields.get("start")?,
            syntax: fields.get("syntax")?.unwrap_or_default(),
            groups: fields.get("groups")?.unwrap_or_default(),
            assume: fields.get("assume")?.unwrap_or_default(),
            style: fields.get("style")?.unwrap_or_default(),
            ..Self::find(dialect, fields.required("pattern", Fields::bytes)?, [])
        };
        if op == Op::Translate {
            request.to = Some(fields.required("to", Fields::parsed)?);
        } else {
            request.text = fields.required("text", text_or_file)?;
        }
        if op.replaces() {
            request.with = fields.required("with", Fields::bytes)?;
        }
        Ok(request)
    }

    /// The request with no key that it can do without.
    pub fn to_json(&self) -> Object {
        let mut object = Object::new();
        object.insert("dialect".into(), self.dialect.name().into());
        if self.op != Op::Find {
            object.insert("op".into(), self.op.name().into());
        }
        put_bytes(&mut object, "pattern", &self.pattern);
        if self.op != Op::Translate {
            put_bytes(&mut object, "text", &self.text);
        }
        if self.op.replaces() {
            put_bytes(&mut object, "with", &self.with);
        }
        let optional = [
            (
                "flags",
                (!self.flags.is_empty()).then(|| json!(self.flags.names())),
            ),
            ("start", self.start.map(Value::from)),
            (
                "syntax",
                (!self.syntax.is_empty()).then(|| json!(self.syntax)),
            ),
            ("groups", self.groups.then_some(Value::Bool(true))),
            ("to", self.to.map(|to| to.name().into())),
            (
                "assume",
                (!self.assume.is_empty()).then(|| json!(self.assume)),
            ),
            (
                "style",
                (self.style != Style::Exact).then(|| json!(self.style)),
            ),
        ];
        let present = |(key, value): (&str, Option<Value>)| Some((key.to_owned(), value?));
        object.extend(optional.into_iter().filter_map(present));
        object
    }
}

fn text_or_file(fields: Fields<'_>, key: &str) -> Result<Option<Vec<u8>>, FormatError> {
    match (fields.bytes(key)?, fields.get::<&str>("file")?) {
        (Some(_), Some(_)) => Err(FormatError("give a text or a `file`, not both".into())),
        (None, Some(path)) => std::fs::read(path)
            .map(Some)
            .map_err(|cause| FormatError(format!("cannot read the file {path:?}: {cause}"))),
        (text, None) => Ok(text),
    }
}

/// Shows the request as a line of the case format.
impl fmt::Display for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Value::Object(self.to_json()).fmt(f)
    }
}
