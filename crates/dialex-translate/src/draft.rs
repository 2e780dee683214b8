//! From a tree to the most readable pattern that the target accepts. Nothing is proved here.

use dialex_ir::{Assertion, CharSet, Flags, Kind, Node, Unit};
use dialex_print::{Features, Loss, Mode, Origin, Printed, Spellings, Switch, print};

use crate::effort::Effort;
use crate::failure::Failure;
use crate::lower::{
    Fidelity, Shortfalls, Tidier, lower_guards, lower_structure, recode, without_captures,
    without_dead_parts,
};
use crate::selection::Rewrite;
use crate::{Output, Task};

/// How many characters a flag is worth, as the reader must carry it beside the pattern.
const FLAG_COST: usize = 6;

/// One way to go about a translation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    /// The flags that choose the target's unit and its rule of selection.
    pub flags: Flags,
    pub form: Form,
    pub rewrite: Option<Rewrite>,
    pub fidelity: Fidelity,
    pub concession: Option<Concession>,
}

/// Which tree of the source is drafted, where its frontend had to rewrite what was written.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Form {
    AsWritten,
    SpelledOut,
}

/// What may be given up when the target will not take a faithful pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Concession {
    /// Repeats of what may be empty.
    EmptyRounds,
    /// Whatever is beyond ASCII, where classes that are spelled out make a pattern too large.
    WideCharacters,
}

/// A pattern that the target accepts.
pub(crate) struct Draft {
    pub output: Output,
    pub shortfalls: Shortfalls,
}

/// How a pattern is to be written, where that is settled before it is drafted.
#[derive(Default)]
pub(crate) struct Habits {
    /// Every switch but those for lines.
    pub switches: Vec<Switch>,
    pub spellings: Spellings,
}

/// A pattern in one mode, which the target has yet to accept.
struct Candidate {
    printed: Printed,
    flags: Flags,
    shortfalls: Shortfalls,
    /// Whether a newer version of the target's tool would read it otherwise.
    is_dated: bool,
}

impl Candidate {
    /// The lower, the better, for a source that was `given` these flags.
    fn rank(&self, given: Flags, flag_cost: usize) -> [usize; 4] {
        let new_flags = self.flags.difference(given).iter().count();
        [
            self.shortfalls.dropped.len(),
            self.shortfalls.approximated.len(),
            usize::from(self.is_dated),
            self.printed.pattern.len() + new_flags * flag_cost,
        ]
    }
}

pub(crate) struct Drafter<'a> {
    pub task: Task<'a>,
    pub habits: Option<&'a Habits>,
    pub effort: Effort,
}

impl Drafter<'_> {
    /// The best pattern by `plan`, or why there is none.
    pub fn draft(&self, plan: Plan) -> Result<Draft, Failure> {
        let pattern = self.task.source.pattern;
        let root = match plan.form {
            Form::AsWritten => pattern.as_written().root(),
            Form::SpelledOut => pattern.root(),
        };
        match self.draft_tree(root, plan) {
            // The target may have too few groups for them all.
            Err(failure @ Failure::Lacks(_)) if root.has_captures() => {
                let fewer = without_captures(root, &pattern.referenced_groups());
                self.draft_tree(&fewer, plan).map_err(|_| failure)
            }
            drafted => drafted,
        }
    }

    fn draft_tree(&self, root: &Node, plan: Plan) -> Result<Draft, Failure> {
        self.effort.spend(Effort::to_lower(root))?;
        let modes = self.modes(plan.flags);
        let mut common = Shortfalls::default();
        let root = self.lower(root, plan, modes[0].semantics().unit, &mut common)?;
        let mut written = Vec::new();
        let mut obstacle = None;
        let work = Effort::to_write(&root);
        for mode in &modes {
            match self.effort.spend(work) {
                Err(failure) if written.is_empty() && obstacle.is_none() => return Err(failure),
                Err(_) => break,
                Ok(()) => {}
            }
            match self.write(&root, mode, plan, common.clone()) {
                Ok(candidate) => written.push(candidate),
                Err(loss) => obstacle = obstacle.or(Some(loss)),
            }
        }
        // A fluent user would rather pass a flag than spell out what it does.
        let flag_cost = if self.habits.is_some() { 1 } else { FLAG_COST };
        written.sort_by_key(|candidate| candidate.rank(self.task.source.flags, flag_cost));
        let best = written.first().map_or(&common, |best| &best.shortfalls);
        let dropped = best.dropped.clone();
        for candidate in written {
            match self.read_back(candidate) {
                Ok(draft) => return Ok(draft),
                Err(loss) => obstacle = obstacle.or(Some(loss)),
            }
        }
        Err(Failure::Lacks(match dropped.is_empty() {
            true => Vec::from_iter(obstacle),
            false => dropped,
        }))
    }

    fn lower(
        &self,
        root: &Node,
        plan: Plan,
        unit: Unit,
        shortfalls: &mut Shortfalls,
    ) -> Result<Node, Failure> {
        let mut target = self.task.target.notation().clone();
        if plan.concession == Some(Concession::EmptyRounds) {
            target.features.remove(Features::EMPTY_REPEATS);
        }
        // A pattern that met this bug in its own tool is not to be cured of it.
        target.features |=
            Features::COUNTED_ASSERTIONS - self.task.source.dialect.notation().features;
        let target = &target;
        let fidelity = plan.fidelity;
        let has_no_names = target.algebra.is_none() && !target.has(Features::TABLES);
        let tidier = Tidier {
            target,
            fidelity,
            counts_long_classes: has_no_names
                && self.habits.is_none()
                && !self.task.assumptions.ascii
                && target.max_count > 0,
        };
        let mut root = tidier.tidy(&without_dead_parts(root, target));
        if let Some(rewrite) = plan.rewrite {
            root = tidier.tidy(&rewrite.apply(&root));
        }
        if unit != self.task.source.pattern.semantics().unit {
            root = recode(&root, unit, self.task.assumptions);
        }
        lower_structure(&root, target, &self.effort, shortfalls)
    }

    fn write(
        &self,
        root: &Node,
        mode: &Mode,
        plan: Plan,
        mut shortfalls: Shortfalls,
    ) -> Result<Candidate, Loss> {
        let mut universe = self.task.assumptions.universe(mode.semantics().unit);
        let none = Spellings::default();
        let mut spellings = self.habits.map_or(&none, |habits| &habits.spellings);
        if plan.concession == Some(Concession::WideCharacters) {
            spellings = &none;
            universe = universe.intersection(&CharSet::ascii());
        }
        let root = lower_guards(root, mode, &universe, plan.fidelity, &mut shortfalls);
        let mut printed = print(&root, mode, self.origin(&universe, spellings))?;
        shortfalls.approximated.append(&mut printed.losses);
        Ok(Candidate {
            is_dated: mode.is_dated(&printed.pattern),
            printed,
            flags: mode.flags(),
            shortfalls,
        })
    }

    fn origin<'a>(&'a self, universe: &'a CharSet, spellings: &'a Spellings) -> Origin<'a> {
        Origin {
            source: self.task.source.text,
            names: self.task.source.pattern.names(),
            universe,
            spellings,
        }
    }

    /// The modes that may suit the source, the plainest first.
    fn modes(&self, flags: Flags) -> Vec<Mode> {
        let notation = self.task.target.notation();
        let bases = match (self.habits, notation.icase) {
            (Some(habits), _) => vec![habits.switches.clone()],
            (None, Some(icase)) if self.ignores_case() => vec![Vec::new(), vec![icase]],
            (None, _) => vec![Vec::new()],
        };
        let line_switches = if self.minds_lines() {
            notation.line_switches
        } else {
            &[]
        };
        let mut modes = Vec::new();
        for base in &bases {
            for line in std::iter::once(None).chain(line_switches.iter().map(Some)) {
                let switches: Vec<_> = base.iter().chain(line).copied().collect();
                modes.push(Mode::new(self.task.target, flags, &switches));
            }
        }
        modes
    }

    /// Whether a switch for lines could help: the source has a line anchor or something like `.`.
    fn minds_lines(&self) -> bool {
        const LIKE_DOT: usize = 128;
        let minds = |node: &Node| match node.kind() {
            Kind::Assertion(assertion) => {
                matches!(assertion, Assertion::LineStart | Assertion::LineEnd)
            }
            Kind::Class(class) => class.set().len() >= LIKE_DOT,
            other => matches!(other, Kind::Look(_)),
        };
        !self.task.assumptions.one_line && self.task.source.pattern.root().descendants().any(minds)
    }

    /// Whether the source ignores case anywhere, which `[Aa]` does not count as.
    fn ignores_case(&self) -> bool {
        let (universe, spellings) = Default::default();
        let origin = self.origin(&universe, &spellings);
        let is_folded = |node: &Node| match node.kind() {
            Kind::Backref(backref) => backref.fold.is_some(),
            _ => origin.folded_letter(node).is_some(),
        };
        self.task.source.flags.contains(Flags::ICASE)
            || self.task.source.pattern.root().descendants().any(is_folded)
    }

    /// Parses what was printed, so that the verdict is on the text and not on our intentions.
    fn read_back(&self, candidate: Candidate) -> Result<Draft, Loss> {
        let Candidate {
            printed,
            flags,
            shortfalls,
            ..
        } = candidate;
        let source = self.task.source.pattern;
        let parsed = self
            .task
            .target
            .parse(&printed.pattern, flags, self.task.limits);
        let parsed = parsed.map_err(|error| {
            let message = format!("the target would refuse the result: {}", error.message());
            Loss::new(source.root().span(), message)
        })?;
        let mut group_map = vec![parsed.group_count() + 1; source.group_count() + 1];
        group_map[0] = 0;
        for (index, group) in printed.groups.iter().enumerate().rev() {
            if let Some(group) = *group {
                group_map[group] = index + 1;
            }
        }
        let output = Output {
            text: printed.pattern,
            flags,
            group_map,
            pattern: parsed,
        };
        Ok(Draft { output, shortfalls })
    }
}
