//! Works out which next bytes each instruction can live with, and uses that to drop choices.

use std::collections::HashMap;

use dialex_ir::{BoundaryKind, Direction, Polarity, Unit};

use super::{Anchor, Index, Inst, Leave, Pc, Program, Run, WordEdge};
use crate::byte_set::ByteSet;
use crate::prefilter::ByteTable;

pub fn exploit(program: &mut Program) {
    find_viable(program);
    let (mut skips, mut indexes) = (Vec::new(), HashMap::new());
    let mut with_skip = |run: Run, skipped: ByteSet| {
        let skip = *indexes.entry(skipped).or_insert_with(|| {
            skips.push(ByteTable::new(skipped));
            skips.len() as Index - 1
        });
        Run { skip, ..run }
    };
    for pc in 0..program.insts.len() {
        match program.insts[pc] {
            // What it gave back would start with a byte that nothing after it wants.
            Inst::Greedy(run) if leads(program, run).is_disjoint(program.viable[pc + 1]) => {
                program.insts[pc] = Inst::Possessive(run);
            }
            Inst::Greedy(run) => {
                program.insts[pc] = Inst::Greedy(with_skip(run, !program.viable[pc + 1]));
            }
            Inst::Lazy(run) => {
                let narrow =
                    ByteSet::narrow(&program.sets[run.set as usize].source, program.unit());
                program.insts[pc] = Inst::Lazy(with_skip(run, narrow & !program.viable[pc + 1]));
            }
            Inst::Switch(table) => program.switches[table as usize] = switch(program, pc as Pc + 1),
            Inst::Jump(target) if program.insts[target as usize] == Inst::Match => {
                program.insts[pc] = Inst::Match;
            }
            _ => {}
        }
    }
    program.skips = skips;
    program.leading_run = leading_run(program);
}

fn leads(program: &Program, run: Run) -> ByteSet {
    program.sets[run.set as usize].leads
}

/// Grows the sets from nothing until they are stable. Only loops need more than one pass.
fn find_viable(program: &mut Program) {
    program.viable.fill(ByteSet::EMPTY);
    let jumps_back = |(pc, inst): (usize, &Inst)| match *inst {
        Inst::Jump(target) => target as usize <= pc,
        Inst::Split { first, second } => first.min(second) as usize <= pc,
        _ => false,
    };
    let has_loops = program.insts.iter().enumerate().any(jumps_back);
    loop {
        let mut changed = false;
        for pc in (0..program.insts.len()).rev() {
            let viable = viable_at(program, pc);
            changed |= viable != program.viable[pc];
            program.viable[pc] = viable;
        }
        if !changed || !has_loops {
            return;
        }
    }
}

fn viable_at(program: &Program, pc: usize) -> ByteSet {
    let at = |pc: Pc| program.viable[pc as usize];
    let next = || program.viable[pc + 1];
    match program.insts[pc] {
        Inst::Byte(byte) => ByteSet::single(byte),
        Inst::Literal { start, .. } => ByteSet::single(program.literals[start as usize]),
        Inst::One(set) => program.sets[set as usize].leads,
        Inst::Possessive(run) | Inst::Greedy(run) | Inst::Lazy(run) => match run.min {
            0 => leads(program, run) | next(),
            _ => leads(program, run),
        },
        Inst::Split { first, second } => at(first) | at(second),
        Inst::Jump(target) => at(target),
        Inst::IfSet {
            otherwise: target, ..
        }
        | Inst::RoundEnd { exit: target, .. } => at(target) | next(),
        Inst::Anchor(Anchor::TextEnd | Anchor::LastLineEnd) => ByteSet::EMPTY,
        Inst::Anchor(Anchor::LineEnd) => ByteSet::single(b'\n') & next(),
        Inst::WordEdge(edge) => {
            after_edge(&program.word_edges[edge as usize], program.unit()) & next()
        }
        Inst::Peek {
            set,
            direction: Direction::Ahead,
            polarity: Polarity::Positive,
        } => program.sets[set as usize].leads & next(),
        Inst::Enter { leave, .. } => match program.insts[leave as usize] {
            Inst::Leave {
                then: Leave::Rewind,
                ..
            } => next() & at(leave + 1),
            Inst::Leave {
                then: Leave::Fail, ..
            } => at(leave + 1),
            _ => next(),
        },
        // A body that is never gone back into must make its choices blind to what follows it.
        Inst::Leave { .. } | Inst::AtEntry(_) => ByteSet::ALL,
        Inst::Back { .. } | Inst::Backref(_) | Inst::Match => ByteSet::ALL,
        Inst::Anchor(_)
        | Inst::Peek { .. }
        | Inst::Switch(_)
        | Inst::Mark(_)
        | Inst::Save(_)
        | Inst::Clear(_)
        | Inst::Close { .. }
        | Inst::RoundStart { .. }
        | Inst::Toll
        | Inst::Memo(_) => next(),
    }
}

fn after_edge(edge: &WordEdge, unit: Unit) -> ByteSet {
    let word = edge.source.word.set();
    match edge.source.kind {
        BoundaryKind::Start => ByteSet::leads(word, unit),
        // A word character from another script, or one that `narrow` leaves out, may follow.
        BoundaryKind::End if edge.source.breaks.is_none() => !ByteSet::narrow(word, unit),
        _ => ByteSet::ALL,
    }
}

/// For each byte, the first link in the chain of `Split`s at `pc` whose branch can take it.
fn switch(program: &Program, mut pc: Pc) -> [Pc; 256] {
    let mut table = [0; 256];
    let mut unclaimed = ByteSet::ALL;
    while let Inst::Split { first, second } = program.insts[pc as usize]
        && first == pc + 1
        && second > first
    {
        let (viable, later) = (
            program.viable[first as usize],
            program.viable[second as usize],
        );
        for byte in (viable & unclaimed).iter() {
            table[usize::from(byte)] = if later.contains(byte) { pc } else { first };
        }
        unclaimed = unclaimed & !viable;
        pc = second;
    }
    unclaimed
        .iter()
        .for_each(|byte| table[usize::from(byte)] = pc);
    table
}

fn leading_run(program: &Program) -> Option<Pc> {
    let is_transparent = |inst: &Inst| match inst {
        Inst::Mark(_) => !program.has_references(),
        _ => matches!(
            inst,
            Inst::Anchor(_) | Inst::WordEdge(_) | Inst::Peek { .. }
        ),
    };
    let pc = program
        .insts
        .iter()
        .position(|inst| !is_transparent(inst))?;
    let is_run = matches!(
        program.insts[pc],
        Inst::Greedy(run) | Inst::Possessive(run) if run.extra == Run::UNBOUNDED
    );
    let comes_back = |inst: &Inst| match *inst {
        Inst::Split { first, second } => first.min(second) as usize <= pc,
        _ => false,
    };
    (is_run && !program.insts.iter().any(comes_back)).then_some(pc as Pc)
}
