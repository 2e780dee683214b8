//! Turns a pattern into its [`Term`], leaving out whatever cannot matter to the question asked.

mod assertions;
mod references;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use dialex_core::preference::{self, Traits, Want};
use dialex_ir::{
    Boundary, CharSet, Condition, Conditional, Count, CountedRounds, EmptyRound, Fold, Greed,
    GroupsInLoops, Kind, LastRound, Node, Padding, Pattern, Redivision, Reentry, ReferenceMatch,
    Repeat, Selection, Semantics, UnsetReference,
};

use super::Doubt;
use super::budget::Budget;
use super::one_pass::is_one_pass;
use super::term::{Label, Loop, Order, Term};

/// What matters about the ways in which a node can match.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Detail {
    /// Only where they end.
    Ends,
    /// The order in which they are tried.
    Order,
    /// How they divide their text among the node's parts.
    Division,
}

/// The term for `pattern` on texts of `universe`, where group `groups[label]` has each label.
pub(super) fn normalize(
    pattern: &Pattern,
    groups: &[usize],
    universe: &CharSet,
    budget: &mut Budget,
) -> Result<Term, Doubt> {
    let (root, semantics) = (pattern.root(), pattern.semantics());
    let mut normalizer = Normalizer::new(pattern, groups, universe, budget);
    let want = normalizer.want(root);
    let in_order = normalizer.term(root, Detail::Order)?;
    let has_references = root.has_references();
    let tests_again = semantics.reference_match == ReferenceMatch::TextAndPattern
        && has_references
        && groups_assert(root);
    // Under these rules a match with references is not always the best that there is.
    let skips_divisions = has_references
        && (semantics.redivision == Redivision::Never || semantics.padding == Padding::First);
    let mut needs_no_selection = || {
        let one_pass = |budget: &mut Budget| is_one_pass(&in_order, universe, budget);
        want == Want::Longest && normalizer.budget.with_half(one_pass)
    };
    let as_written = |term| {
        let rules = Term::AsWritten(root.clone(), semantics);
        Term::Sequence(vec![term, rules])
    };
    let body = if tests_again {
        as_written(in_order)
    } else if semantics.selection == Selection::First || needs_no_selection() {
        in_order
    } else if normalizer.labels.len() == 1 && !root.has_references() {
        Term::scope(want, normalizer.term(root, Detail::Ends)?)
    } else if semantics.selection == Selection::LongestFirstPath {
        Term::scope(want, in_order)
    } else if skips_divisions {
        as_written(in_order)
    } else {
        normalizer.surely_set.clear();
        Term::scope(want, normalizer.term(root, Detail::Division)?)
    };
    Ok(Term::capture(normalizer.labels_of(0).to_vec(), body))
}

struct Normalizer<'a> {
    root: &'a Node,
    semantics: Semantics,
    universe: &'a CharSet,
    /// The labels of the groups that have any.
    labels: HashMap<usize, Vec<Label>>,
    /// The label by which references know each group.
    referenced: HashMap<usize, Label>,
    /// The labelled groups that every way to the present node has set.
    surely_set: Vec<usize>,
    /// The groups that may capture the empty text.
    empty_groups: HashSet<usize>,
    /// The labelled groups met so far.
    met: Vec<usize>,
    /// Whether a group stands in several places, so that even a lone round can find it set.
    has_copied_groups: bool,
    /// How many loops around the present node can have a second round.
    loops: usize,
    boundaries: Vec<(Arc<Boundary>, Term)>,
    /// For each group and fold that a reference has had, the part of the fold that can matter.
    folds: Vec<((usize, Fold), Option<Fold>)>,
    budget: &'a mut Budget,
}

impl<'a> Normalizer<'a> {
    fn new(
        pattern: &'a Pattern,
        groups: &[usize],
        universe: &'a CharSet,
        budget: &'a mut Budget,
    ) -> Self {
        let mut labels = HashMap::<usize, Vec<Label>>::new();
        for (label, &group) in groups.iter().enumerate() {
            labels.entry(group).or_default().push(label);
        }
        // Groups that are read get further labels, in the order in which they are first read.
        let mut referenced = HashMap::new();
        for group in pattern.root().descendants().filter_map(group_read_by) {
            let label = groups.len() + referenced.len();
            referenced.entry(group).or_insert_with(|| {
                labels.entry(group).or_default().push(label);
                label
            });
        }
        Self {
            root: pattern.root(),
            semantics: pattern.semantics(),
            universe,
            labels,
            referenced,
            surely_set: Vec::new(),
            empty_groups: pattern
                .root()
                .descendants()
                .filter_map(empty_group)
                .collect(),
            met: Vec::new(),
            has_copied_groups: has_copied_groups(pattern.root()),
            loops: 0,
            boundaries: Vec::new(),
            folds: Vec::new(),
            budget,
        }
    }

    fn labels_of(&self, group: usize) -> &[Label] {
        self.labels.get(&group).map_or(&[], Vec::as_slice)
    }

    fn term(&mut self, node: &Node, mut detail: Detail) -> Result<Term, Doubt> {
        self.budget.spend(2)?;
        if detail == Detail::Division && !node.has_captures() && !node.has_references() {
            detail = Detail::Ends;
        }
        match node.kind() {
            Kind::Empty => Ok(Term::EMPTY),
            Kind::Char(code) => self.set(&CharSet::single(*code)),
            Kind::Class(class) => self.set(class.set()),
            Kind::Assertion(assertion) => self.assertion(assertion),
            Kind::MatchStart => Err(Doubt::Construct("a match whose start is moved")),
            Kind::Backref(backref) => self.reference(backref, false),
            Kind::Concat(items) => self.sequence(items, detail),
            Kind::Alternation(branches) => self.choice(branches, detail),
            Kind::Repeat(repeat)
                if detail == Detail::Division && self.semantics.last_round == LastRound::Apart =>
            {
                self.last_round_apart(node, repeat)
            }
            Kind::Repeat(repeat) => self.repeat(repeat, repeat.count, detail),
            Kind::Capture(capture) => self.capture(capture.group, &capture.body, detail),
            Kind::Group(body) => self.term(body, detail),
            Kind::Atomic(body) => self.term(body, Detail::Order).map(Term::atomic),
            Kind::Look(look) => self.look(look),
            Kind::Conditional(conditional) => self.conditional(conditional, detail),
        }
    }

    /// Whether `node` takes the longest part that it can, or the shortest.
    fn want(&self, node: &Node) -> Want {
        match self.semantics.selection {
            Selection::Preference => Traits::of(node).want(),
            Selection::First | Selection::Longest | Selection::LongestFirstPath => Want::Longest,
        }
    }

    /// The term for a node that takes its part of a text before what follows it does.
    fn part(&mut self, node: &Node, detail: Detail) -> Result<Term, Doubt> {
        let term = self.term(node, detail)?;
        Ok(if detail != Detail::Division || has_fixed_length(node) {
            term
        } else {
            Term::scope(self.want(node), term)
        })
    }

    /// The term for a node that a match may pass by, so that its groups are not surely set.
    fn optional(&mut self, node: &Node, detail: Detail) -> Result<Term, Doubt> {
        let before = self.surely_set.len();
        let term = self.term(node, detail);
        self.surely_set.truncate(before);
        term
    }

    fn set(&mut self, set: &CharSet) -> Result<Term, Doubt> {
        self.budget.spend(2 + set.ranges().len() / 8)?;
        Ok(Term::set(set.intersection(self.universe)))
    }

    fn sequence(&mut self, items: &[Node], detail: Detail) -> Result<Term, Doubt> {
        if detail == Detail::Division && self.semantics.selection == Selection::Preference {
            return self.preferred_sequence(items);
        }
        let mut terms = Vec::with_capacity(items.len());
        for item in items {
            terms.push(self.part(item, detail)?);
        }
        Term::sequence(terms, self.budget)
    }

    /// Under preferences, neighbours that agree take their part as one.
    fn preferred_sequence(&mut self, items: &[Node]) -> Result<Term, Doubt> {
        let mut terms = Vec::new();
        for (items, want) in preference::parts(items) {
            let term = match items {
                [item] => self.term(item, Detail::Division)?,
                _ => self.sequence(items, Detail::Ends)?,
            };
            let fixed = items.iter().all(has_fixed_length);
            terms.push(if fixed { term } else { Term::scope(want, term) });
        }
        Term::sequence(terms, self.budget)
    }

    /// Where a round is required, all but the last take their part as one.
    fn last_round_apart(&mut self, node: &Node, repeat: &Repeat) -> Result<Term, Doubt> {
        let Some(min) = repeat.count.min.checked_sub(1) else {
            return self.repeat(repeat, repeat.count, Detail::Division);
        };
        let count = Count::new(min, repeat.count.max.map(|max| max - 1));
        let earlier = Term::scope(self.want(node), self.repeat(repeat, count, Detail::Ends)?);
        let last = self.part(&repeat.body, Detail::Division)?;
        Term::sequence(vec![earlier, last], self.budget)
    }

    fn choice(&mut self, branches: &[Node], detail: Detail) -> Result<Term, Doubt> {
        let mut terms = Vec::with_capacity(branches.len());
        for branch in branches {
            terms.push(self.optional(branch, detail)?);
        }
        let order = match (detail, self.semantics.selection) {
            (Detail::Ends, _) | (_, Selection::Longest | Selection::Preference) => Order::Free,
            _ => Order::Matters,
        };
        Term::choice(terms, order, self.budget)
    }

    fn capture(&mut self, group: usize, body: &Node, detail: Detail) -> Result<Term, Doubt> {
        let body = self.term(body, detail)?;
        if detail == Detail::Ends || !self.labels.contains_key(&group) {
            return Ok(body);
        }
        self.surely_set.push(group);
        self.met.push(group);
        Ok(Term::capture(self.labels_of(group).to_vec(), body))
    }

    fn repeat(&mut self, repeat: &Repeat, count: Count, detail: Detail) -> Result<Term, Doubt> {
        // Asked before the body is met, whose own groups are not yet set when it starts.
        let can_be_empty = self.can_be_empty(&repeat.body);
        let (set_before, met_before) = (self.surely_set.len(), self.met.len());
        let repeats = count.max != Some(1);
        self.loops += usize::from(repeats);
        let body = match repeat.body.kind() {
            Kind::Backref(backref) => self.reference(backref, true)?,
            _ => self.part(&repeat.body, detail)?,
        };
        self.loops -= usize::from(repeats);
        let mut resets = Vec::new();
        if self.semantics.groups_in_loops == GroupsInLoops::Reset
            && (repeats || self.has_copied_groups)
        {
            let (met, set) = (&self.met[met_before..], &self.surely_set[set_before..]);
            self.budget.spend(met.len() * (1 + set.len() / 16))?;
            // A group that every round sets need not be unset, unless the round reads it first.
            let matters = |group: &&usize| repeat.body.has_references() || !set.contains(group);
            resets.extend(
                met.iter()
                    .filter(matters)
                    .flat_map(|&group| self.labels_of(group)),
            );
            resets.sort_unstable();
        }
        if count.min == 0 {
            self.surely_set.truncate(set_before);
        }
        let reentered = repeats && self.loops > 0 && self.semantics.reentry == Reentry::Remembers;
        let watched = detail != Detail::Ends
            && !count.is_exact()
            && can_be_empty
            && (reentered || !is_rigid(&repeat.body));
        let empty = self.empty_rule(&repeat.body, count, detail, reentered);
        Ok(Term::repeat(Loop {
            empty: empty.filter(|_| watched),
            remembers: watched && reentered,
            lazy: detail == Detail::Order && repeat.greed == Greed::Lazy,
            body,
            count,
            resets,
        }))
    }

    /// Whether `node` may match the empty text. A reference cannot, where its group cannot.
    fn can_be_empty(&self, node: &Node) -> bool {
        match node.kind() {
            _ if !node.can_be_empty() || !node.has_references() => node.can_be_empty(),
            Kind::Backref(backref) => {
                let unset_is_empty = self.semantics.unset_reference == UnsetReference::MatchesEmpty;
                self.empty_groups.contains(&backref.group)
                    || (unset_is_empty && !self.surely_set.contains(&backref.group))
            }
            Kind::Concat(items) => items.iter().all(|item| self.can_be_empty(item)),
            Kind::Alternation(branches) => branches.iter().any(|branch| self.can_be_empty(branch)),
            Kind::Repeat(repeat) => repeat.count.min == 0 || self.can_be_empty(&repeat.body),
            Kind::Capture(capture) => self.can_be_empty(&capture.body),
            Kind::Group(body) | Kind::Atomic(body) => self.can_be_empty(body),
            _ => true,
        }
    }

    /// The rules for empty rounds, as far as a loop of `count` rounds can show them.
    fn empty_rule(
        &self,
        body: &Node,
        count: Count,
        detail: Detail,
        reentered: bool,
    ) -> Option<(EmptyRound, CountedRounds)> {
        let counted = self.semantics.counted_rounds;
        let rule = match (preference::empty_round(self.semantics, body), detail) {
            (EmptyRound::EndsLoop, Detail::Division) => EmptyRound::OnlyFirst,
            (rule, _) => rule,
        };
        let counts =
            rule == EmptyRound::EndsLoop || (rule == EmptyRound::OnlyFirst && count.min == 0);
        match count.max.map(|max| max - count.min) {
            Some(_) if counted == CountedRounds::WrittenOut => None,
            Some(1) if counts && !reentered => None,
            None if count.min == 0 => Some((rule, CountedRounds::Checked)),
            _ => Some((rule, counted)),
        }
    }

    fn conditional(&mut self, conditional: &Conditional, detail: Detail) -> Result<Term, Doubt> {
        let test = match &conditional.condition {
            Condition::GroupSet(group) => Term::IsSet(self.referenced[group]),
            Condition::Holds(test) => self.optional(test, detail)?,
        };
        let (yes, no) = (
            self.optional(&conditional.yes, detail)?,
            self.optional(&conditional.no, detail)?,
        );
        Ok(Term::Conditional(Box::new([test, yes, no])))
    }
}

/// Whether a group tests what surrounds it.
fn groups_assert(node: &Node) -> bool {
    let is_test = |part: &Node| matches!(part.kind(), Kind::Assertion(_) | Kind::Look(_));
    match node.kind() {
        Kind::Capture(_) => node.descendants().any(is_test),
        _ => node.children().any(groups_assert),
    }
}

/// Whether `node` has one way to match and sets no group. Once such a round is empty all later ones
/// are, and change nothing, so no rule for empty rounds can show.
fn is_rigid(node: &Node) -> bool {
    match node.kind() {
        Kind::Backref(_) | Kind::Assertion(_) | Kind::Char(_) | Kind::Class(_) => true,
        Kind::Concat(_) | Kind::Group(_) => node.children().all(is_rigid),
        _ => false,
    }
}

fn has_copied_groups(root: &Node) -> bool {
    let mut seen = HashSet::new();
    (root.descendants())
        .any(|node| matches!(node.kind(), Kind::Capture(capture) if !seen.insert(capture.group)))
}

fn empty_group(node: &Node) -> Option<usize> {
    match node.kind() {
        Kind::Capture(capture) => node.can_be_empty().then_some(capture.group),
        _ => None,
    }
}

fn has_fixed_length(node: &Node) -> bool {
    node.length().max == Some(node.length().min)
}

fn group_read_by(node: &Node) -> Option<usize> {
    match node.kind() {
        Kind::Backref(backref) => Some(backref.group),
        Kind::Conditional(conditional) => match conditional.condition {
            Condition::GroupSet(group) => Some(group),
            Condition::Holds(_) => None,
        },
        _ => None,
    }
}
