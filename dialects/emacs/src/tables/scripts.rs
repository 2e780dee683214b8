//! Where Emacs parts two word characters: between scripts, but for what their categories say.

use std::sync::{LazyLock, OnceLock};

use dialex_ir::{CharSet, CodePoint, Unit, WordBreaks};

use super::{CategoryTable, STANDARD};
use crate::classes::{emacs_char, text_set};

/// No word ends between two characters up to this one.
const LAST_LATIN_1: CodePoint = 0xFF;

/// `char-script-table`, as `(low, high, script)` in order.
static SCRIPTS: LazyLock<Vec<(CodePoint, CodePoint, usize)>> = LazyLock::new(|| {
    let mut ranges = Vec::new();
    for (script, members) in scripts().enumerate() {
        ranges.extend(members.ranges().iter().map(|r| (r.0, r.1, script)));
    }
    ranges.sort_unstable();
    ranges
});

fn scripts() -> impl Iterator<Item = CharSet> {
    let names = STANDARD.names().filter(|name| name.starts_with("script "));
    names.filter_map(|name| STANDARD.set(name))
}

fn script_of(code: CodePoint) -> Option<usize> {
    let &(low, _, script) = SCRIPTS.get(SCRIPTS.partition_point(|range| range.1 < code))?;
    (low <= code).then_some(script)
}

/// The rule under one category table.
#[derive(Debug)]
pub(super) struct ScriptBreaks {
    /// `word-combining-categories`: where a word runs on into another script.
    combining: Vec<Exception>,
    /// `word-separating-categories`: where a word ends within one script.
    separating: Vec<Exception>,
    unit: Unit,
    kinds: OnceLock<Vec<CharSet>>,
}

/// A step out of one category and into another. Either may be left open.
#[derive(Debug)]
struct Exception {
    leaves: Option<CharSet>,
    enters: Option<CharSet>,
}

impl Exception {
    fn applies(&self, before: CodePoint, after: CodePoint) -> bool {
        let only = |category: &Option<CharSet>, member, other| {
            let category = category.as_ref();
            category.is_none_or(|set| set.contains(member) && !set.contains(other))
        };
        only(&self.leaves, before, after) && only(&self.enters, after, before)
    }
}

impl ScriptBreaks {
    pub(super) fn new(table: &CategoryTable, unit: Unit) -> Self {
        let category = |name| (name != 0).then(|| table.members(char::from(name as u8)));
        let exceptions = |variable| {
            let exception = |(leaves, enters)| Exception {
                leaves: category(leaves),
                enters: category(enters),
            };
            STANDARD.pairs(variable).map(exception).collect()
        };
        Self {
            combining: exceptions("word-combining-categories"),
            separating: exceptions("word-separating-categories"),
            unit,
            kinds: OnceLock::new(),
        }
    }

    fn find_kinds(&self) -> Vec<CharSet> {
        let mut kinds: Vec<_> = scripts().collect();
        let scriptless = kinds.iter().fold(CharSet::all(Unit::Char), |rest, script| {
            rest.difference(script)
        });
        kinds.push(scriptless);
        let latin_1 = CharSet::range(0u32, LAST_LATIN_1);
        let exceptions = self.combining.iter().chain(&self.separating);
        let categories = exceptions.flat_map(|e| e.leaves.iter().chain(&e.enters));
        for divider in categories.chain([&latin_1]) {
            let halves = |kind: &CharSet| [kind.intersection(divider), kind.difference(divider)];
            kinds = kinds.iter().flat_map(halves).collect();
            kinds.retain(|kind| !kind.is_empty());
        }
        let kinds = kinds.iter().map(|kind| text_set(kind, self.unit));
        kinds.filter(|kind| !kind.is_empty()).collect()
    }
}

impl WordBreaks for ScriptBreaks {
    fn between(&self, before: CodePoint, after: CodePoint) -> bool {
        let (before, after) = (emacs_char(before, self.unit), emacs_char(after, self.unit));
        if before.max(after) <= LAST_LATIN_1 {
            return false;
        }
        let any = |exceptions: &[Exception]| exceptions.iter().any(|e| e.applies(before, after));
        if script_of(before) == script_of(after) {
            any(&self.separating)
        } else {
            !any(&self.combining)
        }
    }

    fn kinds(&self) -> Vec<CharSet> {
        self.kinds.get_or_init(|| self.find_kinds()).clone()
    }
}
