//! Works out which next bytes each instruction can succeed with, and uses that to drop choices.
//!
//! This is the one byte of lookahead of an LL(1) parser. PCRE2 calls its use on runs
//! auto-possessification.

use dialex_ir::unit::FIRST_STRAY;
use dialex_ir::{BoundaryKind, Direction, Polarity, Side};
use rustc_hash::FxHashMap;

use super::code::{Program, Skip};
use super::inst::{Inst, Leave, Pc, Place, Rare, Run};
use crate::bytes::{ByteSet, ByteTable};
use crate::index::{Id, List};
use crate::tables::Test;

pub fn optimise(program: &mut Program) {
    find_viable(program);
    let (mut skips, mut known) = (List::new(), FxHashMap::default());
    let mut skipping = |bytes: ByteSet, literal: &[u8], run: Run| Run {
        skip: *known
            .entry((bytes, Box::<[u8]>::from(literal)))
            .or_insert_with(|| {
                skips.add(Skip {
                    bytes: ByteTable::new(bytes),
                    literal: literal.into(),
                })
            }),
        ..run
    };
    for pc in program.insts.ids() {
        let inst = program.insts[pc];
        if let Inst::Greedy(run) = inst {
            let follow = program.viable[pc.next()];
            // What it gave back would start with a character that nothing after it can use.
            program.insts[pc] = if refuses_members(program, pc.next(), run, LOOKAHEAD) {
                Inst::Possessive(run)
            } else {
                Inst::Greedy(skipping(!follow, literal_at(program, pc.next()), run))
            };
        } else if let Inst::Lazy(run) = inst {
            let members = ByteSet::narrow(&program.tables.sets[run.set].source, program.unit());
            let skipped = members & !program.viable[pc.next()];
            program.insts[pc] = Inst::Lazy(skipping(skipped, literal_at(program, pc.next()), run));
        } else if let Inst::Switch(switch) = inst {
            program.switches[switch] = targets(program, pc.next());
        } else if let Inst::Jump(target) = inst
            && program.insts[target] == Inst::Match
        {
            program.insts[pc] = Inst::Match;
        }
    }
    program.skips = skips;
    mark_leading_runs(program);
    fuse_fields(program);
}

/// The first few bytes of the literal that every path from `pc` begins with, if there is one.
fn literal_at(program: &Program, pc: Pc) -> &[u8] {
    /// Comparing this many costs about a step, which is what a miss counts as.
    const LONGEST: usize = 4;
    let mut insts = program.insts.iter().skip(pc.index()).take(LOOKAHEAD);
    match insts.find(|inst| !matches!(inst, Inst::Mark(_) | Inst::Save(_))) {
        Some(&Inst::Literal(literal)) => program.literals[literal]
            .chunks(LONGEST)
            .next()
            .unwrap_or_default(),
        _ => &[],
    }
}

/// Saves two turns of the backtracker's loop for each group that is just a run.
fn fuse_fields(program: &mut Program) {
    for pc in program.insts.ids() {
        if let [
            Inst::Mark(start),
            Inst::Possessive(run),
            Inst::Mark(end),
            ..,
        ] = program.insts.as_slice()[pc.index()..]
            && (end, run.extra) == (start.next(), Run::UNBOUNDED)
        {
            program.insts[pc] = Inst::Field(start);
        }
    }
}

/// How many instructions are followed from a run. It bounds the time of compiling.
const LOOKAHEAD: usize = 6;

/// Whether every path from `pc` fails where `run` has stopped before another of its members. Bytes
/// alone cannot tell that of `\s` and `\S`, whose members beyond ASCII start alike.
fn refuses_members(program: &Program, pc: Pc, run: Run, depth: usize) -> bool {
    let tables = &program.tables;
    let members = &tables.sets[run.set];
    if members.leads.is_disjoint(program.viable[pc]) {
        return true;
    }
    let refuses = |pc| depth > 0 && refuses_members(program, pc, run, depth - 1);
    let is_apart = |other| members.source.is_disjoint(&tables.sets[other].source);
    match program.insts[pc] {
        Inst::One(other) => is_apart(other),
        Inst::Possessive(other) | Inst::Greedy(other) | Inst::Lazy(other) => {
            is_apart(other.set) && (other.min > 0 || refuses(pc.next()))
        }
        Inst::Split { first, second } => refuses(first) && refuses(second),
        Inst::Jump(target) => refuses(target),
        Inst::Test(Test::Beside {
            set,
            direction: Direction::Ahead,
            polarity: Polarity::Negative,
        }) => members.source.is_subset(&tables.sets[set].source) || refuses(pc.next()),
        Inst::Test(Test::Boundary(edge)) => {
            let boundary = &tables.word_edges[edge].source;
            // A search may start inside a character, and take the rest of it for stray bytes.
            let has_strays = members
                .source
                .ranges()
                .last()
                .is_some_and(|range| range.1 >= FIRST_STRAY);
            let is_inside_word = run.min > 0
                && !has_strays
                && boundary.breaks.is_none()
                && members.source.is_subset(boundary.word.set());
            (is_inside_word && !boundary.holds_between(Side::Word, Side::Word))
                || refuses(pc.next())
        }
        Inst::Test(_) | Inst::Switch(_) | Inst::Mark(_) | Inst::Field(_) | Inst::Save(_) => {
            refuses(pc.next())
        }
        Inst::Byte(_) | Inst::Literal(_) | Inst::Backref(_) | Inst::Match | Inst::Rare(_) => false,
    }
}

/// Whether `inst` may go on to an instruction at or before `pc`.
fn jumps_back_to(inst: Inst, pc: Pc) -> bool {
    match inst {
        Inst::Jump(target) => target <= pc,
        Inst::Split { first, second } => first.min(second) <= pc,
        // These jump only forwards.
        Inst::Switch(_) | Inst::Rare(_) => false,
        Inst::Byte(_)
        | Inst::Literal(_)
        | Inst::One(_)
        | Inst::Possessive(_)
        | Inst::Greedy(_)
        | Inst::Lazy(_)
        | Inst::Save(_)
        | Inst::Mark(_)
        | Inst::Field(_)
        | Inst::Test(_)
        | Inst::Backref(_)
        | Inst::Match => false,
    }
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
        Inst::Switch(_) | Inst::Mark(_) | Inst::Field(_) | Inst::Save(_) => next(),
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

/// Gives the runs that begin the program their [`Place`].
fn mark_leading_runs(program: &mut Program) {
    // A group that is read makes the rest depend on where the run began.
    let is_transparent = |inst: Inst| {
        let sets_group = matches!(
            inst,
            Inst::Mark(_) | Inst::Save(_) | Inst::Rare(Rare::Clear(_))
        );
        matches!(inst, Inst::Test(_)) || (sets_group && !program.reads_groups())
    };
    let mut leading = program
        .insts
        .ids()
        .filter(|&pc| !is_transparent(program.insts[pc]));
    let (Some(first), Some(second)) = (leading.next(), leading.next()) else {
        return;
    };
    // Only a first run that takes all at once can tell which round of a loop it is in.
    let has_loop = program
        .insts
        .ids()
        .skip(first.index())
        .any(|pc| jumps_back_to(program.insts[pc], second.min(pc)));
    let run = if let Inst::Greedy(run) | Inst::Possessive(run) = &mut program.insts[first] {
        run.place = Place::First;
        *run
    } else {
        if let Inst::Lazy(
            run @ Run {
                extra: Run::UNBOUNDED,
                ..
            },
        ) = &mut program.insts[first]
            && !has_loop
        {
            run.place = Place::First;
        }
        return;
    };
    let sets = &program.tables.sets;
    if let Inst::Greedy(next) | Inst::Possessive(next) = &mut program.insts[second]
        && run.min == 0
        && !has_loop
        && sets[run.set].source.is_disjoint(&sets[next.set].source)
    {
        next.place = Place::Second;
    }
}
