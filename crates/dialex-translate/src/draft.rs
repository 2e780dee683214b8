//! From a tree to the most readable pattern that the target accepts. Nothing is proved here.

use dialex_ir::print::{Loss, Mode, Origin, Printed, Printer, Switch, print};
use dialex_ir::{Assertion, CharSet, Flags, Kind, Limits, Node, Pattern, Unit};

use crate::compare::Assumptions;
use crate::effort::Effort;
use crate::lower::{
    Fidelity, Shortfalls, Tidier, lower_guards, lower_structure, recode, without_captures,
};
use crate::selection::Rewrite;
use crate::{Output, Source};

/// How many characters a flag is worth, as the reader must carry it beside the pattern.
const FLAG_COST: usize = 6;

/// One way to go about a translation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    /// The flags that choose the target's unit and its rule of selection.
    pub flags: Flags,
    pub rewrite: Option<Rewrite>,
    pub fidelity: Fidelity,
}

/// A pattern that the target accepts.
pub(crate) struct Draft {
    pub output: Output,
    pub shortfalls: Shortfalls,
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
    pub fn draft(&self, plan: Plan) -> Result<Draft, Vec<Loss>> {
        let pattern = self.source.pattern;
        let root = pattern.root();
        self.draft_tree(root, plan).or_else(|losses| {
            // The target may have too few groups for them all.
            let fewer = without_captures(root, &pattern.referenced_groups());
            match fewer == *root {
                true => Err(losses),
                false => self.draft_tree(&fewer, plan).map_err(|_| losses),
            }
        })
    }

    /// The source as it stands, if it is in the target's dialect already.
    pub fn verbatim(&self) -> Option<Draft> {
        if !std::ptr::eq(self.source.dialect.notation(), self.target.notation()) {
            return None;
        }
        let Source { text, flags, .. } = *self.source;
        let printed = Printed {
            pattern: text.to_vec(),
            groups: (1..=self.source.pattern.group_count()).map(Some).collect(),
            losses: Vec::new(),
        };
        let output = self.read_back(printed, flags).ok()?;
        let shortfalls = Shortfalls::default();
        Some(Draft { output, shortfalls })
    }

    fn draft_tree(&self, root: &Node, plan: Plan) -> Result<Draft, Vec<Loss>> {
        let too_large = || Loss::new(root.span(), "the pattern is too large to write out");
        if !self.effort.spend(root.descendants().count()) {
            return Err(vec![too_large()]);
        }
        let modes = self.modes(plan.flags);
        let unit = modes[0].semantics().unit;
        let mut common = Shortfalls::default();
        let root = self.lower(root, plan, unit, &mut common);
        let universe = self.universe(unit);
        let origin = self.origin(&universe);
        let mut failure = None;
        let mut ranked = Vec::new();
        let work = Effort::of(&root);
        for mode in &modes {
            if !self.effort.spend(work) {
                failure.get_or_insert_with(too_large);
                break;
            }
            let mut shortfalls = common.clone();
            let root = lower_guards(&root, mode, origin.universe, plan.fidelity, &mut shortfalls);
            match print(&root, mode, origin) {
                Ok(mut printed) => {
                    shortfalls.approximated.append(&mut printed.losses);
                    ranked.push((printed, mode.flags(), shortfalls));
                }
                Err(loss) => drop(failure.get_or_insert(loss)),
            }
        }
        ranked.sort_by_key(|(printed, flags, shortfalls)| {
            let new_flags = flags.difference(self.source.flags).iter().count();
            let length = printed.pattern.len() + new_flags * FLAG_COST;
            (
                shortfalls.dropped.len(),
                shortfalls.approximated.len(),
                length,
            )
        });
        let dropped = ranked
            .first()
            .map_or(common.dropped, |best| best.2.dropped.clone());
        for (printed, flags, shortfalls) in ranked {
            match self.read_back(printed, flags) {
                Ok(output) => return Ok(Draft { output, shortfalls }),
                Err(loss) => drop(failure.get_or_insert(loss)),
            }
        }
        match dropped.is_empty() {
            true => Err(failure.into_iter().collect()),
            false => Err(dropped),
        }
    }

    fn lower(&self, root: &Node, plan: Plan, unit: Unit, shortfalls: &mut Shortfalls) -> Node {
        let target = self.target.notation();
        let fidelity = plan.fidelity;
        let tidier = Tidier { target, fidelity };
        let mut root = tidier.tidy(root);
        if let Some(rewrite) = plan.rewrite {
            root = tidier.tidy(&rewrite.apply(&root));
        }
        if unit != self.source.pattern.semantics().unit {
            root = recode(&root, unit, self.assumptions);
        }
        lower_structure(&root, target, shortfalls)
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

    /// The characters that a text can hold.
    fn universe(&self, unit: Unit) -> CharSet {
        let Assumptions {
            ascii,
            one_line,
            no_nul,
        } = self.assumptions;
        let absent = [(one_line, b'\n'), (no_nul, 0)]
            .into_iter()
            .filter(|it| it.0);
        let all = if ascii {
            CharSet::ascii()
        } else {
            CharSet::valid(unit)
        };
        all.difference(&absent.map(|it| it.1.into()).collect())
    }

    /// Parses what was printed, so that the verdict is on the text and not on our intentions.
    fn read_back(&self, printed: Printed, flags: Flags) -> Result<Output, Loss> {
        let source = self.source.pattern;
        let parsed = self.target.parse(&printed.pattern, flags, self.limits);
        let parsed: Pattern = parsed.map_err(|error| {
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
        Ok(Output {
            text: printed.pattern,
            flags,
            group_map,
            pattern: parsed,
        })
    }
}
