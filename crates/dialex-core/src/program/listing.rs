//! A program as people read it.

use std::fmt;

use super::{Inst, Program, Run};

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
        let set = |index: u32| &self.sets[index as usize].source;
        let run = |name: &str, run: Run| match run.extra {
            Run::UNBOUNDED => format!("{name} run of {} or more {:?}", run.min, set(run.set)),
            0 => format!("run of {} {:?}", run.min, set(run.set)),
            extra => format!(
                "{name} run of {} to {} {:?}",
                run.min,
                run.min + extra,
                set(run.set)
            ),
        };
        match inst {
            Inst::Byte(byte) => format!("text \"{}\"", [byte].escape_ascii()),
            Inst::Literal { start, end } => {
                format!(
                    "text \"{}\"",
                    self.literals[start as usize..end as usize].escape_ascii()
                )
            }
            Inst::One(index) => format!("one of {:?}", set(index)),
            Inst::Possessive(it) => run("possessive", it),
            Inst::Greedy(it) => run("greedy", it),
            Inst::Lazy(it) => run("lazy", it),
            Inst::Split { first, second } => format!("try {first}, then {second}"),
            Inst::Switch(_) => "switch on the next byte".into(),
            Inst::Jump(target) => format!("go to {target}"),
            Inst::Mark(slot) | Inst::Save(slot) => format!("save slot {slot}"),
            Inst::Clear(slot) => format!("clear slot {slot}"),
            Inst::Close { group, opened } => format!("set group {group}, from slot {opened}"),
            Inst::Anchor(anchor) => format!("assert {anchor:?}"),
            Inst::WordEdge(edge) => {
                format!(
                    "assert word edge {:?}",
                    self.word_edges[edge as usize].source.kind
                )
            }
            Inst::Peek {
                set: index,
                direction,
                polarity,
            } => format!("look {direction:?} ({polarity:?}) for {:?}", set(index)),
            Inst::Backref(index) => {
                format!("text of group {}", self.backrefs[index as usize].group)
            }
            Inst::IfSet { group, otherwise } => {
                format!("unless group {group} is set, go to {otherwise}")
            }
            Inst::RoundStart { if_empty, .. } => format!("start a round (if empty: {if_empty:?})"),
            Inst::RoundEnd { exit, .. } => format!("end the round (exit at {exit})"),
            Inst::Enter { leave, .. } => format!("enter a body that ends at {leave}"),
            Inst::Leave { then, .. } => format!("leave the body ({then:?})"),
            Inst::Back { min, max } => format!("go back {min} to {max} characters"),
            Inst::AtEntry(_) => "assert the position of entry".into(),
            Inst::Toll => "count steps".into(),
            Inst::Memo(_) => "fail if tried before".into(),
            Inst::Match => "match".into(),
        }
    }
}
