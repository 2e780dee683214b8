//! What a verdict takes for granted.

use dialex_ir::{CharSet, Unit};
use dialex_print::{Features, Printer};

bitflags::bitflags! {
    /// What may be assumed of every text. A verdict then holds for such texts alone.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Assume: u32 {
        /// It is ASCII.
        const ASCII = 1;
        /// It has no newline.
        const ONE_LINE = 1 << 1;
    }
}

/// What may be taken for granted about every text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Assumptions {
    pub(crate) ascii: bool,
    pub(crate) one_line: bool,
    pub(crate) no_nul: bool,
    pub(crate) astral: Astral,
}

/// How texts stand to the characters above U+FFFF.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Astral {
    #[default]
    Allowed,
    /// A tool sees them in halves, so a witness should do without them if it can.
    Avoided,
    Absent,
}

impl Assumptions {
    /// What holds of the texts that `assume` allows and that both dialects' tools can be given.
    pub fn new(assume: Assume, dialects: [&dyn Printer; 2]) -> Self {
        let both_have = |feature| {
            dialects
                .iter()
                .all(|dialect| dialect.notation().has(feature))
        };
        Self {
            astral: match both_have(Features::WHOLE_CHARACTERS) {
                true => Astral::Allowed,
                false => Astral::Avoided,
            },
            ascii: assume.contains(Assume::ASCII),
            one_line: assume.contains(Assume::ONE_LINE) || !both_have(Features::NEWLINE),
            no_nul: !both_have(Features::NUL),
        }
    }

    /// Those of them that a user can ask for.
    pub fn named(self) -> Assume {
        let mut named = Assume::empty();
        named.set(Assume::ASCII, self.ascii);
        named.set(Assume::ONE_LINE, self.one_line);
        named
    }

    /// The characters that a text can hold.
    pub fn universe(self, unit: Unit) -> CharSet {
        let all = match self.astral {
            _ if self.ascii => CharSet::ascii(),
            Astral::Absent => CharSet::valid(unit).intersection(&CharSet::range(0u8, '\u{FFFF}')),
            _ => CharSet::valid(unit),
        };
        let ruled_out = [(self.one_line, b'\n'), (self.no_nul, 0)];
        let ruled_out = ruled_out
            .iter()
            .filter(|rule| rule.0)
            .map(|rule| rule.1.into());
        all.difference(&ruled_out.collect())
    }
}
