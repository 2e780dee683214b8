//! A dialect under one choice of switches, and what its names mean there.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};

use crate::{Bracket, Features, Inline, Named, Notation, Printer, Switch};
use dialex_ir::{
    Assertion, CharSet, Class, Direction, Flags, Kind, Limits, Node, Polarity, Semantics, Unit,
    VersionNote,
};

/// The properties that come nearest to a large set.
#[derive(Clone, Debug)]
pub(crate) struct Base {
    pub names: Vec<&'static str>,
    /// The version of Unicode that they are kept to.
    pub age: Option<&'static str>,
    pub set: CharSet,
}

/// Each list is parsed when it is first wanted, and kept for the life of the process.
#[derive(Debug, Default)]
struct Vocabulary {
    classes: OnceLock<Vec<Named<Class>>>,
    members: OnceLock<Vec<Named<Class>>>,
    assertions: OnceLock<Vec<Named<Node>>>,
    negation_skips_newline: OnceLock<bool>,
    idiomatic_classes: OnceLock<Vec<Named<Class>>>,
    idiomatic_members: OnceLock<Vec<Named<Class>>>,
    properties: OnceLock<Vec<Named<Class>>>,
    ages: OnceLock<Vec<Named<Class>>>,
    bases: Mutex<HashMap<CharSet, Option<Base>>>,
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
    prefix: &'static str,
    letters: String,
    /// The flags that it was made with, and those with the flags of its switches.
    given_flags: Flags,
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
        let mut of_members = switches.to_vec();
        of_members.retain(|switch| !notation.line_switches.contains(switch));
        let mut mode = Self {
            printer,
            prefix: "",
            letters: String::new(),
            given_flags: flags,
            flags,
            ignores_case: notation
                .icase
                .is_some_and(|icase| switches.contains(&icase)),
            semantics: Semantics::backtracking(flags.unit()),
            vocabulary: Vocabulary::of(notation, flags, switches),
            of_members: Vocabulary::of(notation, flags, &of_members),
        };
        for switch in switches {
            match *switch {
                Switch::Letters(more) => mode.letters.push_str(more),
                Switch::Prefix(prefix) => mode.prefix = prefix,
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
        let learn = || self.learn_members(&self.notation().members.concat());
        self.of_members.members.get_or_init(learn)
    }

    /// The members and the classes that the idiomatic style may write.
    pub(crate) fn idioms(&self) -> (&[Named<Class>], &[Named<Class>]) {
        let idiomatic = self.notation().idiomatic;
        let members = || [self.members(), &self.learn_members(idiomatic.members)].concat();
        let classes = || {
            let more = learn(idiomatic.classes, |text| self.parse_class(text));
            [self.classes(), &more].concat()
        };
        (
            self.vocabulary.idiomatic_members.get_or_init(members),
            self.vocabulary.idiomatic_classes.get_or_init(classes),
        )
    }

    pub(crate) fn properties(&self) -> &[Named<Class>] {
        let texts = self
            .notation()
            .algebra
            .map_or(&[][..], |algebra| algebra.properties);
        self.vocabulary
            .properties
            .get_or_init(|| self.learn_members(texts))
    }

    pub(crate) fn ages(&self) -> &[Named<Class>] {
        let texts = self
            .notation()
            .algebra
            .map_or(&[][..], |algebra| algebra.ages);
        self.vocabulary
            .ages
            .get_or_init(|| self.learn_members(texts))
    }

    /// What `find` gives for `set`. That takes milliseconds, and the same few sets keep coming.
    pub(crate) fn base_for(
        &self,
        set: &CharSet,
        find: impl FnOnce() -> Option<Base>,
    ) -> Option<Base> {
        const MOST_KEPT: usize = 256;
        let bases = || {
            self.vocabulary
                .bases
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
        };
        if let Some(known) = bases().get(set) {
            return known.clone();
        }
        let found = find();
        let mut bases = bases();
        if bases.len() < MOST_KEPT {
            bases.insert(set.clone(), found.clone());
        }
        found
    }

    fn learn_members(&self, texts: &[&'static str]) -> Vec<Named<Class>> {
        learn(texts, |text| {
            let bracket = Bracket {
                names: vec![text],
                ..Bracket::default()
            };
            self.parse_class(&self.printer.bracket(&bracket, self.semantics.unit))
        })
    }

    pub(crate) fn without_switches(&self) -> Self {
        Self::new(self.printer, self.given_flags, &[])
    }

    /// The characters of a word to the dialect's usual word boundary, if it has one.
    pub(crate) fn word(&self) -> Option<&CharSet> {
        self.assertions()
            .iter()
            .find_map(|named| match named.meaning.kind() {
                Kind::Assertion(Assertion::Boundary(boundary)) => Some(boundary.word.set()),
                _ => None,
            })
    }

    /// The characters that a pattern can hold.
    pub(crate) fn writable(&self) -> CharSet {
        CharSet::valid(self.semantics.unit).difference(&self.notation().absent_characters())
    }

    pub(crate) fn has_wide_ranges(&self) -> bool {
        self.semantics.unit == Unit::Byte || self.notation().has(Features::WIDE_RANGES)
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
                .is_some_and(|class| !class.set().contains('\n'))
        };
        *self.vocabulary.negation_skips_newline.get_or_init(skips)
    }

    /// The spelling of the assertion that is `node`.
    pub fn assertion(&self, node: &Node) -> Option<&'static str> {
        if node.length().max != Some(0) || matches!(node.kind(), Kind::Empty) {
            return None;
        }
        let named = self
            .assertions()
            .iter()
            .find(|named| named.meaning == *node)?;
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

    /// Whether versions of the tool differ on the whole `pattern`, by more than a few characters.
    pub fn is_dated(&self, pattern: &[u8]) -> bool {
        let notes = self.printer.version_notes(pattern, self.flags);
        notes.iter().any(VersionNote::is_general)
    }

    /// What `text` means, if it matches one character and every version of the tool reads it so.
    pub fn parse_class(&self, text: &str) -> Option<Class> {
        if self.is_dated(&self.finish(text)) {
            return None;
        }
        let node = self.parse(text)?;
        match node.kind() {
            Kind::Class(class) => Some(class.clone()),
            _ => one_character(&node).map(Class::from),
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
        let whole = [self.prefix, &whole].concat();
        match self.semantics.unit {
            Unit::Char => whole.into_bytes(),
            Unit::Byte => whole.chars().map(|byte| byte as u8).collect(),
        }
    }
}

/// The characters that `node` takes, if it is a set, a choice of sets, or a set less a lookahead.
fn one_character(node: &Node) -> Option<CharSet> {
    match (node.kind(), node.items()) {
        (Kind::Group(body), _) => one_character(body),
        (Kind::Alternation(branches), _) => (branches.iter())
            .try_fold(CharSet::empty(), |sum, branch| {
                Some(sum.union(&one_character(branch)?))
            }),
        (Kind::Concat(_), [test, taken]) => match test.kind() {
            Kind::Look(look)
                if (look.direction, look.polarity) == (Direction::Ahead, Polarity::Negative) =>
            {
                Some(one_character(taken)?.difference(&one_character(&look.body)?))
            }
            _ => None,
        },
        _ => node.as_set(),
    }
}

/// The spellings that have a meaning. Some have none in some modes, as `\p{L}` among bytes.
fn learn<T>(texts: &[&'static str], parse: impl Fn(&'static str) -> Option<T>) -> Vec<Named<T>> {
    let named = |&text| parse(text).map(|meaning| Named { text, meaning });
    texts.iter().filter_map(named).collect()
}
