//! What a verdict takes for granted.

use dialex_ir::print::{Features, Printer};

use crate::compare::Assumptions;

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

/// What holds of the texts that `assume` allows and that both dialects' tools can be given.
pub fn assumptions(assume: Assume, dialects: [&dyn Printer; 2]) -> Assumptions {
    Assumptions {
        ascii: assume.contains(Assume::ASCII),
        one_line: assume.contains(Assume::ONE_LINE),
        no_nul: !dialects.iter().all(|it| it.notation().has(Features::NUL)),
    }
}
