//! Case tables.

use std::sync::{Arc, LazyLock, OnceLock};

use dialex_ir::{CharSet, CodePoint, Fold, Unit};

use super::STANDARD;
use crate::classes::NamedClass;

/// `(character, image)` pairs in order. A character that becomes several has a pair for each.
#[derive(Clone, Debug)]
pub(crate) struct Mapping(Vec<(CodePoint, CodePoint)>);

impl Mapping {
    pub(crate) fn standard(name: &str) -> Self {
        Self(STANDARD.pairs(name).collect())
    }

    pub(crate) fn images(&self, code: CodePoint) -> &[(CodePoint, CodePoint)] {
        let rest = &self.0[self.0.partition_point(|pair| pair.0 < code)..];
        &rest[..rest.iter().take_while(|pair| pair.0 == code).count()]
    }

    pub(crate) fn get(&self, code: CodePoint) -> Option<CodePoint> {
        self.images(code).first().map(|pair| pair.1)
    }

    fn set(&mut self, code: CodePoint, image: CodePoint) {
        let start = self.0.partition_point(|pair| pair.0 < code);
        let end = start + self.images(code).len();
        let pair = (code != image).then_some((code, image));
        self.0.splice(start..end, pair);
    }

    fn domain(&self) -> impl Iterator<Item = CodePoint> {
        self.0.iter().map(|pair| pair.0)
    }
}

/// The upper and lower case of every character. The default is the standard table.
#[derive(Clone, Debug, Default)]
pub struct CaseTable(Option<Arc<Cases>>);

#[derive(Debug)]
struct Cases {
    down: Mapping,
    up: Mapping,
    derived: OnceLock<Derived>,
}

/// What searches need of a table, worked out on first use.
#[derive(Debug)]
struct Derived {
    upper: CharSet,
    lower: CharSet,
    multibyte_fold: Fold,
    unibyte_fold: Fold,
    variants: CharSet,
    folded_classes: [OnceLock<CharSet>; NamedClass::NAMES.len()],
}

impl CaseTable {
    /// Makes `lower` the lower case of `upper`, and of itself.
    pub fn set_downcase(&mut self, upper: CodePoint, lower: CodePoint) {
        self.change(|down, up| {
            down.set(upper, lower);
            down.set(lower, lower);
            up.set(upper, upper);
        });
    }

    /// Makes `upper` the upper case of `lower`, and of itself.
    pub fn set_upcase(&mut self, upper: CodePoint, lower: CodePoint) {
        self.change(|down, up| {
            up.set(lower, upper);
            up.set(upper, upper);
            down.set(lower, lower);
        });
    }

    /// `downcase` of a character.
    pub(crate) fn downcase(&self, code: CodePoint) -> CodePoint {
        self.cases().down.get(code).unwrap_or(code)
    }

    /// `upcase` of a character.
    pub(crate) fn upcase(&self, code: CodePoint) -> CodePoint {
        self.cases().up.get(code).unwrap_or(code)
    }

    /// Whether `code` is an upper-case letter.
    pub fn is_upper(&self, code: CodePoint) -> bool {
        self.downcase(code) != code
    }

    /// Whether `code` is a lower-case letter.
    pub(crate) fn is_lower(&self, code: CodePoint) -> bool {
        !self.is_upper(code) && self.upcase(code) != code
    }

    /// Which characters of a text a search that ignores case takes for the same.
    pub(crate) fn fold(&self, unit: Unit) -> &Fold {
        match unit {
            Unit::Char => &self.derived().multibyte_fold,
            Unit::Byte => &self.derived().unibyte_fold,
        }
    }

    /// Whether the tables are clones of one, with no change since.
    pub fn is_same(&self, other: &Self) -> bool {
        self.0.as_ref().map(Arc::as_ptr) == other.0.as_ref().map(Arc::as_ptr)
    }

    pub(crate) fn upper(&self) -> &CharSet {
        &self.derived().upper
    }

    pub(crate) fn lower(&self) -> &CharSet {
        &self.derived().lower
    }

    /// The characters that are not their own canonical form, unless both are ASCII.
    pub(crate) fn variants(&self) -> &CharSet {
        &self.derived().variants
    }

    /// Where the members of `class` are kept once they have been folded by this table.
    pub(crate) fn folded_class(&self, class: NamedClass) -> &OnceLock<CharSet> {
        &self.derived().folded_classes[class.index()]
    }

    fn change(&mut self, change: impl FnOnce(&mut Mapping, &mut Mapping)) {
        let (mut down, mut up) = (self.cases().down.clone(), self.cases().up.clone());
        change(&mut down, &mut up);
        let derived = OnceLock::new();
        self.0 = Some(Arc::new(Cases { down, up, derived }));
    }

    fn cases(&self) -> &Cases {
        static STANDARD_CASES: LazyLock<Cases> = LazyLock::new(|| Cases {
            down: Mapping::standard("downcase"),
            up: Mapping::standard("upcase"),
            derived: OnceLock::new(),
        });
        self.0.as_deref().unwrap_or_else(|| &STANDARD_CASES)
    }

    fn derived(&self) -> &Derived {
        let Cases { down, up, derived } = self.cases();
        derived.get_or_init(|| {
            let canonical = |code| (code, self.downcase(self.upcase(self.downcase(code))));
            let fold = Fold::new(down.domain().chain(up.domain()).map(canonical));
            let pairs = fold.pairs().iter().copied();
            let is_ascii = |pair: &(CodePoint, CodePoint)| pair.0.max(pair.1) < 0x80;
            Derived {
                upper: down.domain().collect(),
                lower: up.domain().filter(|&code| self.is_lower(code)).collect(),
                unibyte_fold: Fold::new(pairs.clone().filter(is_ascii)),
                variants: pairs
                    .filter(|pair| !is_ascii(pair))
                    .map(|pair| pair.0)
                    .collect(),
                multibyte_fold: fold,
                folded_classes: Default::default(),
            }
        })
    }
}
