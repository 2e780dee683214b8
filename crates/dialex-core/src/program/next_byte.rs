//! Works out which next bytes each instruction can succeed with, and uses that to drop choices.
//!
//! This is the one byte of lookahead of an LL(1) parser. PCRE2 calls its use on runs
//! auto-possessification.

use dialex_ir::{BoundaryKind, Direction, Polarity};
use rustc_hash::FxHashMap;

use super::code::Program;
use super::inst::{Inst, Leave, Pc, Rare, Run};
use crate::bytes::{ByteSet, ByteTable};
use crate::index::{Id, List};
use crate::tables::Test;

pub fn optimise(program: &mut Program) {
    find_viable(program);
    let (mut skips, mut known) = (List::new(), FxHashMap::default());
    let mut skipping = |skipped: ByteSet, run: Run| Run {
        skip: *known
            .entry(skipped)
            .or_insert_with(|| skips.add(ByteTable::new(skipped))),
        ..run
    };
    for pc in program.insts.ids() {
        let inst = program.insts[pc];
        if let Inst::Greedy(run) = inst {
            let follow = program.viable[pc.next()];
            // What it gave back would start with a byte that nothing after it can use.
            program.insts[pc] = if program.tables.sets[run.set].leads.is_disjoint(follow) {
                Inst::Possessive(run)
            } else {
                Inst::Greedy(skipping(!follow, run))
            };
        } else if let Inst::Lazy(run) = inst {
            let members = ByteSet::narrow(&program.tables.sets[run.set].source, program.unit());
            program.insts[pc] = Inst::Lazy(skipping(members & !program.viable[pc.next()], run));
        } else if let Inst::Switch(switch) = inst {
            program.switches[switch] = targets(program, pc.next());
        } else if let Inst::Jump(target) = inst
            && program.insts[target] == Inst::Match
        {
            program.insts[pc] = Inst::Match;
        }
    }
    program.skips = skips;
    program.leading_run = leading_run(program);
}

/// Whether `inst` may go on to an instruction at or before `pc`.
fn jumps_back_to(inst: Inst, pc: Pc) -> bool {
    matches!(inst, Inst::Jump(target) if target <= pc)
        || matches!(inst, Inst::Split { first, second } if first.min(second) <= pc)
}

/// Grows the sets from nothing until they are stable. Only loops need more than one pass.
fn find_viable(program: &mut Program) {
    program.viable.fill(ByteSet::EMPTY);
    let has_loops = program
        .insts
        .ids()
        .any(|pc| jumps_back_to(program.insts[pc], pc));
    loop {
        let mut changed = false;
        for pc in program.insts.ids().rev() {
            let viable = viable_at(program, pc);
            changed |= viable != std::mem::replace(&mut program.viable[pc], viable);
        }
        if !changed || !has_loops {
            return;
        }
    }
}

fn viable_at(program: &Program, pc: Pc) -> ByteSet {
    let (viable, sets) = (&program.viable, &program.tables.sets);
    let next = || viable[pc.next()];
    match program.insts[pc] {
        Inst::Byte(byte) => ByteSet::single(byte),
        Inst::Literal(literal) => ByteSet::single(program.literals[literal][0]),
        Inst::One(set) => sets[set].leads,
        Inst::Possessive(run) | Inst::Greedy(run) | Inst::Lazy(run) => match run.min {
            0 => sets[run.set].leads | next(),
            _ => sets[run.set].leads,
        },
        Inst::Split { first, second } => viable[first] | viable[second],
        Inst::Jump(target) => viable[target],
        Inst::Test(test) => allowed_by(program, test) & next(),
        Inst::Backref(_) | Inst::Match => ByteSet::ALL,
        Inst::Switch(_) | Inst::Mark(_) | Inst::Save(_) => next(),
        Inst::Rare(rare) => match rare {
            Rare::IfSet {
                otherwise: target, ..
            }
            | Rare::RoundEnd { exit: target, .. } => viable[target] | next(),
            Rare::Enter { leave, .. } => {
                let Inst::Rare(Rare::Leave { then, .. }) = program.insts[leave] else {
                    unreachable!("a body ends in a `Leave`");
                };
                match then {
                    Leave::Rewind => next() & viable[leave.next()],
                    Leave::Fail => viable[leave.next()],
                    Leave::Stay => next(),
                }
            }
            // A body that is never gone back into must make its choices blind to what follows it.
            Rare::Leave { .. } | Rare::AtEntry(_) => ByteSet::ALL,
            Rare::Back { .. } | Rare::OneBefore(_) | Rare::BackrefBefore(_) => ByteSet::ALL,
            Rare::Clear(_)
            | Rare::Close { .. }
            | Rare::RoundStart { .. }
            | Rare::CountSteps
            | Rare::Memo(_) => next(),
        },
    }
}

/// The bytes before which `test` may hold.
fn allowed_by(program: &Program, test: Test) -> ByteSet {
    let (tables, unit) = (&program.tables, program.unit());
    match test {
        Test::TextEnd | Test::LastLineEnd => ByteSet::EMPTY,
        Test::LineEnd => ByteSet::single(b'\n'),
        Test::Boundary(edge) => {
            let boundary = &tables.word_edges[edge].source;
            match boundary.kind {
                BoundaryKind::Start => ByteSet::leads(boundary.word.set(), unit),
                // Where scripts part words, a word can end before another word character.
                BoundaryKind::End if boundary.breaks.is_none() => {
                    !ByteSet::narrow(boundary.word.set(), unit)
                }
                BoundaryKind::End | BoundaryKind::Either | BoundaryKind::Neither => ByteSet::ALL,
            }
        }
        Test::Beside {
            set,
            direction: Direction::Ahead,
            polarity: Polarity::Positive,
        } => tables.sets[set].leads,
        Test::Beside { .. }
        | Test::TextStart
        | Test::FirstLineStart
        | Test::LineStart
        | Test::Point
        | Test::SearchStart => ByteSet::ALL,
    }
}

/// For each byte, the first link in the chain of `Split`s at `pc` whose branch can take it.
fn targets(program: &Program, mut pc: Pc) -> [Pc; 256] {
    let mut targets = [pc; 256];
    let mut unclaimed = ByteSet::ALL;
    while let Inst::Split { first, second } = program.insts[pc]
        && first == pc.next()
        && second > first
    {
        let (viable, later) = (program.viable[first], program.viable[second]);
        for byte in (viable & unclaimed).iter() {
            targets[usize::from(byte)] = if later.contains(byte) { pc } else { first };
        }
        unclaimed = unclaimed & !viable;
        pc = second;
    }
    for byte in unclaimed.iter() {
        targets[usize::from(byte)] = pc;
    }
    targets
}

/// See [`Program::leading_run`].
fn leading_run(program: &Program) -> Option<Pc> {
    // A group that is read makes the rest depend on where the run began.
    let is_transparent = |inst: Inst| {
        matches!(inst, Inst::Test(_)) || (matches!(inst, Inst::Mark(_)) && !program.reads_groups())
    };
    let pc = program
        .insts
        .ids()
        .find(|&pc| !is_transparent(program.insts[pc]))?;
    let is_run = matches!(program.insts[pc], Inst::Greedy(run) | Inst::Possessive(run) if run.extra == Run::UNBOUNDED);
    (is_run && !program.insts.iter().any(|&inst| jumps_back_to(inst, pc))).then_some(pc)
}
