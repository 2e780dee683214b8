//! A dialect under one choice of switches, and what its names mean there.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};

use crate::{Bracket, Inline, Notation, Printer, Switch};
use dialex_ir::{Class, Flags, Kind, Limits, Node, Semantics, Unit};

/// A spelling, and what the dialect's frontend makes of it.
#[derive(Clone, Debug)]
pub struct Named<T> {
    /// The spelling.
    pub text: &'static str,
    /// Its meaning.
    pub meaning: T,
}

/// Each list is parsed when it is first wanted, and kept for the life of the process.
#[derive(Debug, Default)]
struct Vocabulary {
    classes: OnceLock<Vec<Named<Class>>>,
    members: OnceLock<Vec<Named<Class>>>,
    assertions: OnceLock<Vec<Named<Node>>>,
    negation_skips_newline: OnceLock<bool>,
}

impl Vocabulary {
    fn of(notation: &'static Notation, flags: Flags, switches: &[Switch]) -> Arc<Self> {
        type Key = (usize, Flags, Vec<Switch>);
        static KNOWN: LazyLock<Mutex<HashMap<Key, Arc<Vocabulary>>>> =
            LazyLock::new(Mutex::default);
        let key = (
            std::ptr::from_ref(notation).addr(),
            flags,
            switches.to_vec(),
        );
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        known.entry(key).or_default().clone()
    }
}

/// A dialect under one choice of switches.
#[derive(Clone, Debug)]
pub struct Mode {
    printer: &'static dyn Printer,
    letters: String,
    flags: Flags,
    ignores_case: bool,
    semantics: Semantics,
    vocabulary: Arc<Vocabulary>,
    /// That of the mode with no switch for lines, which cannot affect a list's members.
    of_members: Arc<Vocabulary>,
}

impl Mode {
    /// The dialect of `printer` under `flags` and `switches`.
    pub fn new(printer: &'static dyn Printer, flags: Flags, switches: &[Switch]) -> Self {
        let notation = printer.notation();
        let icase = notation.icase.filter(|it| switches.contains(it));
        let mut mode = Self {
            printer,
            letters: String::new(),
            flags,
            ignores_case: icase.is_some(),
            semantics: Semantics::backtracking(flags.unit()),
            vocabulary: Vocabulary::of(notation, flags, switches),
            of_members: Vocabulary::of(notation, flags, icase.as_slice()),
        };
        for switch in switches {
            match *switch {
                Switch::Letters(more) => mode.letters.push_str(more),
                Switch::Flags(more) => mode.flags |= more,
            }
        }
        let sample = mode.finish(&printer.literal('0'.into(), Unit::Char));
        if let Ok(pattern) = printer.parse(&sample, mode.flags, &Limits::default()) {
            mode.semantics = pattern.semantics();
        }
        mode
    }

    /// The dialect.
    pub fn printer(&self) -> &'static dyn Printer {
        self.printer
    }

    /// The dialect's notation.
    pub fn notation(&self) -> &'static Notation {
        self.printer.notation()
    }

    /// The flags that go beside a pattern.
    pub fn flags(&self) -> Flags {
        self.flags
    }

    /// The rules that a pattern runs by.
    pub fn semantics(&self) -> Semantics {
        self.semantics
    }

    /// Whether the switch that ignores case is on.
    pub fn ignores_case(&self) -> bool {
        self.ignores_case
    }

    /// The patterns for one character of a class.
    pub fn classes(&self) -> &[Named<Class>] {
        self.vocabulary
            .classes
            .get_or_init(|| learn(self.notation().classes, |text| self.parse_class(text)))
    }

    /// The names of classes inside brackets.
    pub fn members(&self) -> &[Named<Class>] {
        self.of_members.members.get_or_init(|| {
            learn(&self.notation().members.concat(), |text| {
                let bracket = Bracket {
                    names: vec![text],
                    ..Bracket::default()
                };
                self.parse_class(&self.printer.bracket(&bracket, self.semantics.unit))
            })
        })
    }

    /// The assertions.
    pub fn assertions(&self) -> &[Named<Node>] {
        let parse = || learn(self.notation().assertions, |text| self.parse(text));
        self.vocabulary.assertions.get_or_init(parse)
    }

    /// Whether a negated bracket never matches a newline.
    pub(crate) fn negation_skips_newline(&self) -> bool {
        let skips = || {
            self.parse_class("[^0]")
                .is_some_and(|it| !it.set().contains('\n'))
        };
        *self.vocabulary.negation_skips_newline.get_or_init(skips)
    }

    /// The spelling of the assertion that is `node`.
    pub fn assertion(&self, node: &Node) -> Option<&'static str> {
        if node.length().max != Some(0) || matches!(node.kind(), Kind::Empty) {
            return None;
        }
        let named = self.assertions().iter().find(|it| it.meaning == *node)?;
        Some(named.text)
    }

    pub(crate) fn parse(&self, text: &str) -> Option<Node> {
        let pattern = self.finish(text);
        let pattern = self.printer.parse_part(&pattern, self.flags);
        let mut root = pattern.as_ref().ok()?.root();
        while let Kind::Group(body) = root.kind() {
            root = body;
        }
        Some(root.clone())
    }

    pub(crate) fn parse_class(&self, text: &str) -> Option<Class> {
        let node = self.parse(text)?;
        match node.kind() {
            Kind::Class(class) => Some(class.clone()),
            _ => node.as_set().map(Class::from),
        }
    }

    /// The bytes of `text`, with the letters of the switches.
    pub(crate) fn finish(&self, text: &str) -> Vec<u8> {
        let letters = &self.letters;
        let whole = match self.notation().inline {
            _ if letters.is_empty() => text.to_owned(),
            Inline::Prefix | Inline::PrefixOrGroup => format!("(?{letters}){text}"),
            Inline::Group => format!("(?{letters}:{text})"),
        };
        match self.semantics.unit {
            Unit::Char => whole.into_bytes(),
            Unit::Byte => whole.chars().map(|byte| byte as u8).collect(),
        }
    }
}

/// The spellings that have a meaning. Some have none in some modes, as `\p{L}` among bytes.
fn learn<T>(texts: &[&'static str], parse: impl Fn(&'static str) -> Option<T>) -> Vec<Named<T>> {
    let named = |&text| parse(text).map(|meaning| Named { text, meaning });
    texts.iter().filter_map(named).collect()
}
