//! A program as people read it.

use std::fmt;

use super::code::Program;
use super::inst::{Inst, Rare, Run};
use crate::index::Id;
use crate::tables::Test;

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (pc, &inst) in self.insts.iter().enumerate() {
            writeln!(f, "{pc:4}  {}", self.describe(inst))?;
        }
        Ok(())
    }
}

impl Program {
    fn describe(&self, inst: Inst) -> String {
        let sets = &self.tables.sets;
        let run = |sort: &str,
                   Run {
                       set, min, extra, ..
                   }: Run| match extra {
            Run::UNBOUNDED => format!("{sort} run of {min} or more {:?}", sets[set].source),
            0 => format!("run of {min} {:?}", sets[set].source),
            _ => format!(
                "{sort} run of {min} to {} {:?}",
                min + extra,
                sets[set].source
            ),
        };
        match inst {
            Inst::Byte(byte) => format!("text \"{}\"", [byte].escape_ascii()),
            Inst::Literal(literal) => format!("text \"{}\"", self.literals[literal].escape_ascii()),
            Inst::One(set) => format!("one of {:?}", sets[set].source),
            Inst::Possessive(possessive) => run("possessive", possessive),
            Inst::Greedy(greedy) => run("greedy", greedy),
            Inst::Lazy(lazy) => run("lazy", lazy),
            Inst::Split { first, second } => {
                format!("try {}, then {}", first.index(), second.index())
            }
            Inst::Switch(_) => "switch on the next byte".into(),
            Inst::Jump(target) => format!("go to {}", target.index()),
            Inst::Mark(slot) | Inst::Field(slot) | Inst::Save(slot) => {
                format!("save slot {}", slot.index())
            }
            Inst::Test(Test::Boundary(edge)) => format!(
                "assert word edge {:?}",
                self.tables.word_edges[edge].source.kind
            ),
            Inst::Test(Test::Beside {
                set,
                direction,
                polarity,
            }) => format!(
                "look {direction:?} ({polarity:?}) for {:?}",
                sets[set].source
            ),
            Inst::Test(anchor) => format!("assert {anchor:?}"),
            Inst::Backref(backref) => format!("text of group {}", self.backrefs[backref].group),
            Inst::Match => "match".into(),
            Inst::Rare(rare) => self.describe_rare(rare),
        }
    }

    fn describe_rare(&self, rare: Rare) -> String {
        match rare {
            Rare::OneBefore(set) => format!("back over {}", self.describe(Inst::One(set))),
            Rare::BackrefBefore(backref) => {
                format!("back over the {}", self.describe(Inst::Backref(backref)))
            }
            Rare::Clear(slot) => format!("clear slot {}", slot.index()),
            Rare::Close { start, opened } => format!(
                "set group {}, from slot {}",
                start.index() / 2,
                opened.index()
            ),
            Rare::IfSet { end, otherwise } => format!(
                "unless group {} is set, go to {}",
                end.index() / 2,
                otherwise.index()
            ),
            Rare::RoundStart { if_empty, .. } => format!("start a round (if empty: {if_empty:?})"),
            Rare::RoundEnd { exit, .. } => format!("end the round (exit at {})", exit.index()),
            Rare::Enter { leave, .. } => format!("enter a body that ends at {}", leave.index()),
            Rare::Leave { then, .. } => format!("leave the body ({then:?})"),
            Rare::Back { min, max, .. } => format!("go back {min} to {max} characters"),
            Rare::AtEntry(_) => "assert the position of entry".into(),
            Rare::CountSteps => "count steps".into(),
            Rare::Memo(_) => "fail if tried before".into(),
        }
    }
}
