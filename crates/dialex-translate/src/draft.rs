//! From a tree to the most readable pattern that the target accepts. Nothing is proved here.

use dialex_ir::{Assertion, CharSet, Flags, Kind, Limits, Node, Unit};
use dialex_print::{Features, Loss, Mode, Origin, Printed, Printer, Switch, print};

use crate::effort::Effort;
use crate::lower::{
    Fidelity, Shortfalls, Tidier, lower_guards, lower_structure, recode, without_captures,
};
use crate::selection::Rewrite;
use crate::{Assumptions, Output, Source};

/// How many characters a flag is worth, as the reader must carry it beside the pattern.
const FLAG_COST: usize = 6;

/// One way to go about a translation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    /// The flags that choose the target's unit and its rule of selection.
    pub flags: Flags,
    pub rewrite: Option<Rewrite>,
    pub fidelity: Fidelity,
    pub concession: Option<Concession>,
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

/// Why a plan gave no pattern.
pub(crate) enum Failure {
    /// The target cannot express these.
    Lacks(Vec<Loss>),
    /// It would take more [`Effort`] than is left.
    TooLarge,
}

/// A pattern in one mode, which the target has yet to accept.
struct Candidate {
    printed: Printed,
    flags: Flags,
    shortfalls: Shortfalls,
}

impl Candidate {
    /// The lower, the better, for a source that was `given` these flags.
    fn rank(&self, given: Flags) -> [usize; 3] {
        let new_flags = self.flags.difference(given).iter().count();
        [
            self.shortfalls.dropped.len(),
            self.shortfalls.approximated.len(),
            self.printed.pattern.len() + new_flags * FLAG_COST,
        ]
    }
}

pub(crate) struct Drafter<'a> {
    pub source: &'a Source<'a>,
    pub target: &'static dyn Printer,
    pub assumptions: Assumptions,
    pub limits: &'a Limits,
    pub effort: Effort,
}

impl Drafter<'_> {
    /// The best pattern by `plan`, or why there is none.
    pub fn draft(&self, plan: Plan) -> Result<Draft, Failure> {
        let pattern = self.source.pattern;
        let root = pattern.as_written().root();
        match self.draft_tree(root, plan) {
            // The target may have too few groups for them all.
            Err(failure @ Failure::Lacks(_)) if root.has_captures() => {
                let fewer = without_captures(root, &pattern.referenced_groups());
                self.draft_tree(&fewer, plan).map_err(|_| failure)
            }
            drafted => drafted,
        }
    }

    /// The source as it stands, if it is in the target's dialect already.
    pub fn verbatim(&self) -> Option<Output> {
        let source = self.source;
        std::ptr::eq(source.dialect.notation(), self.target.notation()).then(|| Output {
            text: source.text.to_vec(),
            flags: source.flags,
            group_map: (0..=source.pattern.group_count()).collect(),
            pattern: source.pattern.clone(),
        })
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
        written.sort_by_key(|it| it.rank(self.source.flags));
        let best = written.first().map_or(&common, |it| &it.shortfalls);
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
        let mut target = self.target.notation().clone();
        if plan.concession == Some(Concession::EmptyRounds) {
            target.features.remove(Features::EMPTY_REPEATS);
        }
        // A pattern that met this bug in its own tool is not to be cured of it.
        target.features |= Features::COUNTED_ASSERTIONS - self.source.dialect.notation().features;
        let target = &target;
        let fidelity = plan.fidelity;
        let tidier = Tidier { target, fidelity };
        let mut root = tidier.tidy(root);
        if let Some(rewrite) = plan.rewrite {
            root = tidier.tidy(&rewrite.apply(&root));
        }
        if unit != self.source.pattern.semantics().unit {
            root = recode(&root, unit, self.assumptions);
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
        let mut universe = self.assumptions.universe(mode.semantics().unit);
        if plan.concession == Some(Concession::WideCharacters) {
            universe = universe.intersection(&CharSet::ascii());
        }
        let root = lower_guards(root, mode, &universe, plan.fidelity, &mut shortfalls);
        let mut printed = print(&root, mode, self.origin(&universe))?;
        shortfalls.approximated.append(&mut printed.losses);
        Ok(Candidate {
            printed,
            flags: mode.flags(),
            shortfalls,
        })
    }

    fn origin<'a>(&'a self, universe: &'a CharSet) -> Origin<'a> {
        Origin {
            source: self.source.text,
            names: self.source.pattern.names(),
            universe,
        }
    }

    /// The modes that may suit the source, the plainest first.
    fn modes(&self, flags: Flags) -> Vec<Mode> {
        let notation = self.target.notation();
        let icase = notation.icase.filter(|_| self.ignores_case());
        let cases = std::iter::once(None).chain(icase.map(Some));
        let line_switches = if self.minds_lines() {
            notation.line_switches
        } else {
            &[]
        };
        let lines: Vec<_> = std::iter::once(None)
            .chain(line_switches.iter().copied().map(Some))
            .collect();
        let mode = |switches: [Option<Switch>; 2]| {
            let switches: Vec<_> = switches.into_iter().flatten().collect();
            Mode::new(self.target, flags, &switches)
        };
        let pairs = cases.flat_map(|case| lines.iter().map(move |&line| [case, line]));
        pairs.map(mode).collect()
    }

    /// Whether a switch for lines could help: the source has a line anchor or something like `.`.
    fn minds_lines(&self) -> bool {
        const LIKE_DOT: usize = 128;
        let minds = |node: &Node| match node.kind() {
            Kind::Assertion(it) => matches!(it, Assertion::LineStart | Assertion::LineEnd),
            Kind::Class(class) => class.set().len() >= LIKE_DOT,
            other => matches!(other, Kind::Look(_)),
        };
        !self.assumptions.one_line && self.source.pattern.root().descendants().any(minds)
    }

    /// Whether the source ignores case anywhere, which `[Aa]` does not count as.
    fn ignores_case(&self) -> bool {
        let universe = CharSet::empty();
        let origin = self.origin(&universe);
        let is_folded = |node: &Node| match node.kind() {
            Kind::Backref(backref) => backref.fold.is_some(),
            _ => origin.folded_letter(node).is_some(),
        };
        self.source.flags.contains(Flags::ICASE)
            || self.source.pattern.root().descendants().any(is_folded)
    }

    /// Parses what was printed, so that the verdict is on the text and not on our intentions.
    fn read_back(&self, candidate: Candidate) -> Result<Draft, Loss> {
        let Candidate {
            printed,
            flags,
            shortfalls,
        } = candidate;
        let source = self.source.pattern;
        let parsed = self.target.parse(&printed.pattern, flags, self.limits);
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
