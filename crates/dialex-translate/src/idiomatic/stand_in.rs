//! The source's tree, with the target's nearest classes and boundaries in place of its own.

use std::collections::HashMap;

use dialex_ir::{Assertion, Boundary, CharSet, CodePoint, Direction, Flags, Kind, Node, Unit};
use dialex_print::{BracketStyle, Brevity, Features, Idiom, Idioms, Inline, Loss, Mode, Switch};

use super::boundaries::{self, LINE_SEPARATORS};
use super::{case, wording};
use crate::context::Context;
use crate::draft::Habits;
use crate::lower::holds;
use crate::{Source, Task};

/// What a switch such as `(*UCP)` costs, in characters.
const SWITCH_PRICE: usize = 8;
/// What it costs to write a boundary as lookaround, or with the wrong idea of accented letters.
const MISFIT_PRICE: usize = 24;
/// How many boundaries are fitted to their neighbours, which takes time for each.
const MOST_FITTED: usize = 128;

/// A tree that the target can write briefly, and how to write it.
pub(super) struct StandIn {
    pub root: Node,
    pub habits: Habits,
    /// How each of its classes and boundaries differs from the source's.
    pub given_up: Vec<Loss>,
    price: usize,
}

impl StandIn {
    /// The stand-in under whichever of the target's switches reads best.
    pub fn best(task: Task, brevity: Brevity) -> Option<Self> {
        let notation = task.target.notation();
        let icase = notation
            .icase
            .filter(|_| case::is_ignored_throughout(task.source));
        let switched = notation.idiomatic.switch.map(|switch| {
            let mut stand_in =
                Self::new(task, brevity, icase.into_iter().chain([switch]).collect());
            stand_in.price += SWITCH_PRICE;
            stand_in
        });
        let plain = Self::new(task, brevity, Vec::from_iter(icase));
        [plain]
            .into_iter()
            .chain(switched)
            .min_by_key(|stand_in| stand_in.price)
    }

    fn new(task: Task, brevity: Brevity, switches: Vec<Switch>) -> Self {
        let Task { source, target, .. } = task;
        let mode_with = |line: Option<&Switch>| {
            let switches: Vec<_> = switches.iter().chain(line).copied().collect();
            Mode::new(target, Flags::empty(), &switches)
        };
        let lines = target.notation().line_switches.iter().map(Some);
        let modes: Vec<_> = std::iter::once(None).chain(lines).map(mode_with).collect();
        let source_mode = Mode::new(source.dialect, source.flags, &[]);
        let universe = task.assumptions.universe(Unit::Char);
        let mut builder = Builder {
            source,
            modes: &modes,
            idioms: Idioms::new(&source_mode, &modes[0], &universe, brevity),
            universe: &universe,
            brevity,
            found: HashMap::new(),
            to_fit: MOST_FITTED,
            habits: Habits {
                switches: switches.clone(),
                ..Habits::default()
            },
            given_up: Vec::new(),
            price: 0,
        };
        let root = source.pattern.root();
        Self {
            root: Context::Open.replace(root, &mut |node, context| builder.replace(node, context)),
            habits: builder.habits,
            given_up: builder.given_up,
            price: builder.price,
        }
    }
}

struct Builder<'a> {
    source: &'a Source<'a>,
    /// The target under each of its switches for lines, and first under none.
    modes: &'a [Mode],
    idioms: Idioms<'a>,
    universe: &'a CharSet,
    brevity: Brevity,
    /// The idiom for each class met so far, by its text and its set.
    found: HashMap<(&'a str, CharSet), Option<Idiom>>,
    to_fit: usize,
    habits: Habits,
    given_up: Vec<Loss>,
    price: usize,
}

impl<'a> Builder<'a> {
    fn mode(&self) -> &'a Mode {
        &self.modes[0]
    }

    /// What stands for `node`, unless that is made of what stands for its children.
    fn replace(&mut self, node: &Node, context: &Context) -> Option<Node> {
        let written = self.source.written(node);
        if matches!(written, r"\]" | r"\}") {
            self.keep_backslash(written, node);
        }
        if self.source.pattern.semantics().unit == Unit::Byte {
            return self.ascii_class(node).or_else(|| self.respell_bytes(node));
        }
        match node.kind() {
            Kind::Char(code) if self.mode().ignores_case() => self.letter(*code, node),
            Kind::Class(class) => match case::folded_letter(node, self.source) {
                Some(letter) => self.letter(letter, node),
                None => (self.dot(class.set(), node)).or_else(|| self.class(&[node], node)),
            },
            Kind::Alternation(branches) => self.choice(branches, node),
            Kind::Assertion(Assertion::Boundary(boundary)) => {
                self.boundary(boundary, node, context)
            }
            Kind::Assertion(_) | Kind::Look(_) => self.line_anchor(node),
            _ => None,
        }
    }

    /// People escape a closing bracket to match its opening one, though they need not.
    fn keep_backslash(&mut self, written: &str, node: &Node) {
        let is_usual = self.mode().notation().brackets == BracketStyle::Escaped;
        if let Some(set) = node.as_set().filter(|_| is_usual) {
            let idiom = Idiom {
                text: written.to_owned(),
                class: set.into(),
                price: written.len(),
            };
            self.habits.spellings.insert(written, &idiom);
        }
    }

    /// Where space is short, the target's name for a class of bytes, if both keep within ASCII.
    fn ascii_class(&mut self, node: &Node) -> Option<Node> {
        let (Kind::Class(class), Brevity::Terse) = (node.kind(), self.brevity) else {
            return None;
        };
        let (written, set) = (self.source.written(node), class.set());
        if !written.starts_with('\\') || !set.is_subset(&CharSet::ascii()) {
            return None;
        }
        let idiom = self.idiom(&[(written, set)], written, set.clone())?;
        if !idiom.class.set().is_subset(&CharSet::ascii()) {
            self.price += MISFIT_PRICE;
            return None;
        }
        self.give_up("the output's class", set, idiom.class.set(), node);
        Some(Node::class(idiom.class, node.span()))
    }

    /// Any other class of bytes keeps its set, and so gives nothing up. Its bracket still keeps its order.
    fn respell_bytes(&mut self, node: &Node) -> Option<Node> {
        let written = self.source.written(node);
        // Where the target gives `k` a third case, each would have to be written `(?-i:[Kk])`.
        if self.mode().ignores_case() && case::folded_letter(node, self.source).is_some() {
            let cases = self.mode().parse_class(written);
            let misfits = cases.is_some_and(|cases| !cases.set().is_subset(&CharSet::ascii()));
            self.price += usize::from(misfits) * MISFIT_PRICE;
        }
        if let Kind::Class(class) = node.kind()
            && written.starts_with('[')
            && written.is_ascii()
        {
            let mut set = class.set().intersection(&CharSet::ascii());
            if class.set().contains(u8::MAX) {
                set = set.union(&CharSet::valid(Unit::Char).difference(&CharSet::ascii()));
            }
            self.idiom(&[(written, &set)], written, set.clone());
        }
        None
    }

    /// The idiom for a choice of `classes`, which the source has as `written` and is `set`.
    fn idiom(
        &mut self,
        classes: &[(&str, &CharSet)],
        written: &'a str,
        set: CharSet,
    ) -> Option<Idiom> {
        let key = (written, set);
        if let Some(known) = self.found.get(&key) {
            return known.clone();
        }
        let idiom = self.idioms.find(classes);
        if let Some(idiom) = &idiom {
            self.habits.spellings.insert(written, idiom);
        }
        self.price += idiom.as_ref().map_or(MISFIT_PRICE, |idiom| idiom.price);
        self.found.insert(key, idiom.clone());
        idiom
    }

    /// One class for `whole`, which is a choice among `parts`.
    fn class(&mut self, parts: &[&Node], whole: &Node) -> Option<Node> {
        let sets: Vec<_> = parts
            .iter()
            .map(|part| part.as_set())
            .collect::<Option<_>>()?;
        let set = CharSet::from_ranges(sets.iter().flat_map(CharSet::ranges).copied());
        if self.universe.is_subset(&set) || self.universe.is_disjoint(&set) {
            return Some(Node::class(set, whole.span()));
        }
        let texts = parts.iter().map(|part| self.source.written(part));
        let classes: Vec<_> = texts.zip(&sets).collect();
        let idiom = self.idiom(&classes, self.source.written(whole), set.clone())?;
        self.give_up("the output's class", &set, idiom.class.set(), whole);
        Some(Node::class(idiom.class, whole.span()))
    }

    /// `\sw\|\s_` as one bracket. Their idioms may overlap, which would slow a backtracker.
    fn choice(&mut self, branches: &[Node], node: &Node) -> Option<Node> {
        let is_class = |branch: &Node| {
            matches!(branch.kind(), Kind::Class(_))
                && case::folded_letter(branch, self.source).is_none()
        };
        let parts: Vec<_> = branches.iter().collect();
        branches
            .iter()
            .any(is_class)
            .then(|| self.class(&parts, node))?
    }

    /// The target's `.`, for a class that is the source's.
    fn dot(&mut self, set: &CharSet, node: &Node) -> Option<Node> {
        let valid = CharSet::valid(Unit::Char);
        let within_line = valid.difference(&CharSet::single('\n'));
        let is_dot = |set: &CharSet| {
            !set.contains('\n')
                && within_line
                    .difference(set)
                    .is_subset(&CharSet::of(LINE_SEPARATORS))
        };
        if !is_dot(set) || self.source.written(node).starts_with('[') {
            return None;
        }
        let mut offered = self
            .mode()
            .classes()
            .iter()
            .map(|named| named.meaning.set());
        let dot = offered
            .find(|set| is_dot(set))
            .unwrap_or(&within_line)
            .clone();
        self.give_up("the output's class", set, &dot, node);
        Some(Node::class(dot, node.span()))
    }

    /// A letter, in the cases that the target gives it.
    fn letter(&mut self, letter: CodePoint, node: &Node) -> Option<Node> {
        let (mode, set) = (self.mode(), node.as_set()?);
        let literal = mode.printer().literal(letter, Unit::Char);
        let class = match mode.notation().inline {
            _ if mode.ignores_case() => {
                let class = mode.parse_class(&literal)?;
                // Otherwise a `[Cc]` elsewhere would lend its spelling to every `c`.
                if literal.bytes().all(|byte| byte.is_ascii_alphabetic()) {
                    let (text, class, price) = (literal.clone(), class.clone(), 1);
                    (self.habits.spellings).insert(&literal, &Idiom { text, class, price });
                }
                class
            }
            Inline::Prefix if letter < 0x80 => set.intersection(&CharSet::ascii()).into(),
            Inline::Prefix => return None,
            Inline::PrefixOrGroup | Inline::Group => {
                let text = format!("(?i:{literal})");
                let class = mode.parse_class(&text)?;
                if class.set().len() > 2 {
                    let (class, price) = (class.clone(), text.len());
                    self.habits
                        .spellings
                        .insert(&literal, &Idiom { text, class, price });
                }
                class
            }
        };
        self.give_up("ignoring case, the output", &set, class.set(), node);
        Some(Node::class(class, node.span()))
    }

    fn boundary(&mut self, source: &Boundary, node: &Node, context: &Context) -> Option<Node> {
        let word = source.word.set();
        let nearest = boundaries::nearest(source, self.mode(), self.universe, self.brevity);
        let may_meet_accents = |own: &Boundary| {
            let is_wide = |side| context.neighbours(side).set.contains('é');
            word.contains('é')
                && !own.word.set().contains('é')
                && [Direction::Behind, Direction::Ahead]
                    .into_iter()
                    .all(is_wide)
        };
        let looks = Features::LOOKAHEAD | Features::LOOKBEHIND;
        let can_look = self.mode().notation().has(looks);
        let (class, breaks) = match nearest {
            // A boundary of ASCII beside a class that takes `é` would cut its words in two.
            Some((own, true)) if !(can_look && may_meet_accents(own)) => {
                let misfits = self.universe.contains('é')
                    && own.word.set().contains('é') != word.contains('é');
                self.price += usize::from(misfits) * MISFIT_PRICE;
                (own.word.clone(), own.breaks.clone())
            }
            _ if can_look => {
                self.price += MISFIT_PRICE;
                (self.idiom(&[("", word)], "", word.clone())?.class, None)
            }
            _ => return None,
        };
        let target = Boundary {
            word: class,
            breaks,
            ..source.clone()
        };
        let within = |boundary: &Boundary| boundary.word.set().intersection(self.universe);
        let message = wording::difference(
            "the output's idea of a word",
            &within(source),
            &within(&target),
        );
        let by_script = match (source.breaks.is_some(), target.breaks.is_some()) {
            _ if self.universe.is_subset(&CharSet::ascii()) => "",
            (true, false) => "; only the source ends a word where the script changes",
            (false, true) => "; only the output ends a word where the script changes",
            _ => "",
        };
        self.note(message.map(|message| message + by_script), node);
        self.to_fit = self.to_fit.saturating_sub(1);
        let context = if self.to_fit > 0 {
            context
        } else {
            &Context::Open
        };
        Some(boundaries::fitted(source, target, context, node.span()))
    }

    fn line_anchor(&mut self, node: &Node) -> Option<Node> {
        let anchor = boundaries::line_anchor(node, self.modes)?;
        let line_ends = |anchor: &Node| -> CharSet {
            let ends_line = |&code: &CodePoint| holds(anchor, Some(code), Some(code)) == Some(true);
            CharSet::of(LINE_SEPARATORS)
                .iter()
                .filter(ends_line)
                .collect()
        };
        self.give_up(
            "the output's idea of a line end",
            &line_ends(node),
            &line_ends(anchor),
            node,
        );
        Some(anchor.clone().with_span(node.span()))
    }

    fn give_up(&mut self, subject: &str, wanted: &CharSet, taken: &CharSet, node: &Node) {
        if wanted != taken {
            let [wanted, taken] = [wanted, taken].map(|set| set.intersection(self.universe));
            self.note(wording::difference(subject, &wanted, &taken), node);
        }
    }

    /// Notes a loss at `node`, unless an earlier place has the same.
    fn note(&mut self, message: Option<String>, node: &Node) {
        let is_new = |message: &String| self.given_up.iter().all(|loss| loss.message != *message);
        if let Some(message) = message.filter(is_new) {
            self.given_up.push(Loss::new(node.span(), message));
        }
    }
}
