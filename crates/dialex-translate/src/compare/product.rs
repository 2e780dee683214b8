//! The product of two transducers, searched breadth first for a text on which their outputs differ.
//! That text is a shortest one, and if there is none the patterns are equivalent.

use std::collections::{BTreeSet, HashSet};

use dialex_ir::{CharSet, CodePoint, Unit, WordBreaks};

use super::budget::Budget;
use super::interner::{Id, Interner};
use super::nfa::Nfa;
use super::term::Term;
use super::transducer::{Mark, Marks, Moves, Step, Tag, Transducer};
use super::{Doubt, Texts, alphabet, scripts};

/// The steps that one pair of moves counts for.
const EDGE_COST: usize = 10;

/// Where the two patterns are asked to match.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Starts {
    /// At any one position. This asks for more than a search does, but is much cheaper, as it
    /// follows one attempt at a time.
    AnyOne,
    /// At each position in turn, until there is a match.
    Search,
}

/// A shortest text on which the transducers part.
pub(super) enum Difference {
    InMatch(Vec<u8>),
    /// The whole match is the same on every text.
    InGroups(Vec<u8>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair {
    configs: [Id; 2],
    /// Whether the one attempt of [`Starts::AnyOne`] has been made.
    attempted: bool,
    /// Whether the transducers have put an end of the whole match in different places.
    parted: bool,
}

struct Edge {
    /// The next character and the pair after it; none at the end of the text.
    to: Option<(CodePoint, Id)>,
    marks: [Id; 2],
}

/// For each node of a breadth-first search but the first, the node and character that led to it.
struct Origins(Vec<(Id, CodePoint)>);

impl Origins {
    /// Notes the path to `node`, if it is new.
    fn note(&mut self, node: Id, from: Id, code: CodePoint) {
        if node as usize > self.0.len() {
            self.0.push((from, code));
        }
    }

    fn text_to(&self, mut node: Id, unit: Unit) -> Vec<u8> {
        let mut codes = Vec::new();
        while node > 0 {
            let (from, code) = self.0[node as usize - 1];
            codes.push(code);
            node = from;
        }
        codes.reverse();
        alphabet::spell(&codes, unit)
    }
}

/// How the values that the two transducers have given one tag compare.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Values {
    set: [bool; 2],
    together: bool,
}

impl Values {
    fn after(self, marks: [Option<Mark>; 2]) -> Self {
        let is_set = |side: usize| marks[side].map_or(self.set[side], |mark| mark != Mark::Unset);
        Self {
            set: [0, 1].map(is_set),
            together: marks == [Some(Mark::Here); 2] || (self.together && marks == [None; 2]),
        }
    }

    fn agree(self) -> bool {
        self.together || self.set == [false; 2]
    }
}

pub(super) struct Product<'t> {
    transducers: [Transducer<'t>; 2],
    /// For each transducer, whether it takes a character byte by byte.
    by_bytes: [bool; 2],
    unit: Unit,
    /// The kinds of character, whatever their script.
    kinds: Vec<CharSet>,
    /// One character of each kind and script.
    alphabet: Vec<CodePoint>,
    /// The rule that parts scripts, if there is just one and it sees whole characters.
    breaks: Option<&'t dyn WordBreaks>,
    marks: Interner<Marks>,
}

impl<'t> Product<'t> {
    pub(super) fn new(
        terms: &'t [Term; 2],
        texts: &Texts,
        budget: &mut Budget,
    ) -> Result<Self, Doubt> {
        let rules = scripts::rules(terms);
        let scripts: Vec<_> = rules.iter().flat_map(|rule| rule.kinds()).collect();
        let mut transducer = |term, universe: &CharSet| {
            let nfa = Nfa::new(term, budget)?;
            let behind = alphabet::sets_behind(term);
            let kinds_behind =
                alphabet::partition(universe, behind.iter().chain(&scripts), budget)?;
            Ok(Transducer::new(nfa, kinds_behind))
        };
        let transducers = [
            transducer(&terms[0], &texts.seen_by[0])?,
            transducer(&terms[1], &texts.seen_by[1])?,
        ];
        let kinds = texts.kinds(terms, budget)?;
        let parts = alphabet::partition(&texts.universe, kinds.iter().chain(&scripts), budget)?;
        let parts_bytes =
            |side: usize| texts.by_bytes()[side] && !scripts::rules(&terms[side..=side]).is_empty();
        let breaks = match rules[..] {
            [rule] if !parts_bytes(0) && !parts_bytes(1) => Some(&**rule),
            _ => None,
        };
        Ok(Self {
            transducers,
            by_bytes: texts.by_bytes(),
            unit: texts.unit,
            kinds,
            alphabet: alphabet::representatives(&parts),
            breaks,
            marks: Interner::default(),
        })
    }

    pub(super) fn difference(
        &mut self,
        starts: Starts,
        budget: &mut Budget,
    ) -> Result<Option<Difference>, Doubt> {
        let Some(rule) = self.breaks else {
            return self.explore(&self.alphabet.clone(), starts, budget);
        };
        // It takes a while to tell which scripts a proof needs, and a difference seldom needs them.
        let few = scripts::two_of_each(&self.kinds, &self.alphabet);
        if let found @ Some(Difference::InMatch(_)) = self.explore(&few, starts, budget)? {
            return Ok(found);
        }
        let enough = scripts::enough(rule, &self.kinds, &self.alphabet, budget)?;
        self.explore(&enough, starts, budget)
    }

    fn explore(
        &mut self,
        alphabet: &[CodePoint],
        starts: Starts,
        budget: &mut Budget,
    ) -> Result<Option<Difference>, Doubt> {
        let mut pairs = Interner::default();
        pairs.intern(Pair {
            configs: [Transducer::START; 2],
            attempted: false,
            parted: false,
        });
        let mut origins = Origins(Vec::new());
        let mut graph: Vec<Vec<Edge>> = Vec::new();
        while (graph.len() as Id) < pairs.len() {
            let from = graph.len() as Id;
            let mut edges = Vec::new();
            for code in [None].into_iter().chain(alphabet.iter().copied().map(Some)) {
                for (pair, marks) in self.successors(pairs[from], code, starts, budget)? {
                    if code.is_none() && pair.parted {
                        return Ok(Some(Difference::InMatch(origins.text_to(from, self.unit))));
                    }
                    let to = code.map(|code| {
                        let to = pairs.intern(pair);
                        origins.note(to, from, code);
                        (code, to)
                    });
                    edges.push(Edge { to, marks });
                }
            }
            graph.push(edges);
        }
        drop_dead_ends(&mut graph);
        let mut texts = Vec::new();
        for tag in self.suspects(&graph) {
            texts.extend(self.text_that_parts(tag, &graph, budget)?);
        }
        let shortest = texts
            .into_iter()
            .min_by_key(|text| self.unit.chars(text).count());
        Ok(shortest.map(Difference::InGroups))
    }

    fn successors(
        &mut self,
        pair: Pair,
        code: Option<CodePoint>,
        starts: Starts,
        budget: &mut Budget,
    ) -> Result<Vec<(Pair, [Id; 2])>, Doubt> {
        let attempts: &[bool] = match starts {
            Starts::Search => &[true],
            Starts::AnyOne if pair.attempted => &[false],
            Starts::AnyOne => &[true, false],
        };
        let mut found = Vec::new();
        for &attempt in attempts {
            let step = Step { code, attempt };
            let left = self.moves(0, pair.configs[0], step, budget)?;
            if left.is_empty() {
                continue;
            }
            let right = self.moves(1, pair.configs[1], step, budget)?;
            budget.spend(EDGE_COST * left.len() * right.len())?;
            for (left, right) in left
                .iter()
                .flat_map(|from| right.iter().map(move |to| (from, to)))
            {
                let next = Pair {
                    configs: [left.1, right.1],
                    attempted: starts == Starts::AnyOne && (pair.attempted || attempt),
                    parted: pair.parted || !left.0.range(..2).eq(right.0.range(..2)),
                };
                let unmatched =
                    |side: usize| self.transducers[side].is_searching(next.configs[side]);
                if !(next.attempted && unmatched(0) && unmatched(1)) {
                    let marks = [left, right].map(|step| self.marks.intern(step.0.clone()));
                    found.push((next, marks));
                }
            }
        }
        Ok(found)
    }

    /// The moves of one transducer over a whole character.
    fn moves(
        &mut self,
        side: usize,
        from: Id,
        step: Step,
        budget: &mut Budget,
    ) -> Result<Moves, Doubt> {
        let transducer = &mut self.transducers[side];
        let Some(code) = step.code.filter(|&code| self.by_bytes[side] && code > 0x7F) else {
            return transducer.moves(from, step, budget);
        };
        let mut moves = vec![(Marks::new(), from)];
        for (index, byte) in alphabet::spell(&[code], Unit::Char).into_iter().enumerate() {
            let step = Step {
                code: Some(byte.into()),
                ..step
            };
            let placed = |(&tag, &mark): (&Tag, &Mark)| match mark {
                Mark::Here if index > 0 => (tag, Mark::Inside),
                _ => (tag, mark),
            };
            for (earlier, config) in std::mem::take(&mut moves) {
                for (later, config) in transducer.moves(config, step, budget)?.iter() {
                    budget.spend(EDGE_COST)?;
                    let mut marks = earlier.clone();
                    marks.extend(later.iter().map(placed));
                    moves.push((marks, *config));
                }
            }
        }
        Ok(moves.into())
    }

    /// The tags that the transducers do not always mark alike.
    fn suspects(&self, graph: &[Vec<Edge>]) -> BTreeSet<Tag> {
        let pairs: HashSet<_> = graph.iter().flatten().map(|edge| edge.marks).collect();
        let unlike = |ids: [Id; 2]| {
            let [left, right] = ids.map(|id| &self.marks[id]);
            let tags = left.keys().chain(right.keys()).copied();
            tags.filter(move |tag| left.get(tag) != right.get(tag))
        };
        pairs.into_iter().flat_map(unlike).collect()
    }

    /// A shortest text at the end of which `tag` has different values.
    fn text_that_parts(
        &self,
        tag: Tag,
        graph: &[Vec<Edge>],
        budget: &mut Budget,
    ) -> Result<Option<Vec<u8>>, Doubt> {
        let mut nodes = Interner::default();
        nodes.intern((0, Values::default()));
        let mut origins = Origins(Vec::new());
        let mut from = 0;
        while from < nodes.len() {
            let (pair, values) = nodes[from];
            for edge in &graph[pair as usize] {
                budget.spend(EDGE_COST / 2)?;
                let values = values.after(edge.marks.map(|id| self.marks[id].get(&tag).copied()));
                match edge.to {
                    Some((code, to)) => origins.note(nodes.intern((to, values)), from, code),
                    None if values.agree() => {}
                    None => return Ok(Some(origins.text_to(from, self.unit))),
                }
            }
            from += 1;
        }
        Ok(None)
    }
}

/// Removes the edges after which no text can end, because a guess was wrong.
fn drop_dead_ends(graph: &mut [Vec<Edge>]) {
    let mut sources = vec![Vec::new(); graph.len()];
    let mut pending = Vec::new();
    for (from, edges) in graph.iter().enumerate() {
        for edge in edges {
            match edge.to {
                Some((_, to)) => sources[to as usize].push(from),
                None => pending.push(from),
            }
        }
    }
    let mut live = vec![false; graph.len()];
    while let Some(node) = pending.pop() {
        live[node] = true;
        pending.append(&mut sources[node]);
    }
    for edges in graph {
        edges.retain(|edge| edge.to.is_none_or(|(_, to)| live[to as usize]));
    }
}
