//! The plain evaluator, as the judge of groups and as a second opinion on whole matches.

use dialex_core::{Hints, Input, SearchError, Starts, plain};
use dialex_ir::Pattern;

use crate::case::Span;
use crate::families::STEPS;
use crate::{Flags, Groups, Op, Probe, Request, Tool};

/// Reports and recorded cases name it, lest its answers be taken for glibc's.
pub static EVALUATOR: Tool = Tool {
    name: "dialex's evaluator of POSIX",
    package: "",
    variable: "",
    programs: &[],
    probe: Probe::Linked(env!("CARGO_PKG_VERSION")),
};

pub struct Evaluator<'a> {
    request: &'a Request,
    pattern: Pattern,
}

impl<'a> Evaluator<'a> {
    pub fn new(request: &'a Request) -> Option<Self> {
        let pattern = request.parse().ok()?;
        Some(Self { request, pattern })
    }

    /// The groups of the match at `span`, if the evaluator finds that match too.
    pub fn divide(&self, span: Span) -> Result<Option<Groups>, SearchError> {
        let mut input = self.input(span.0);
        (input.starts, input.end) = (Starts::Anchored, span.1);
        let found = plain::find_within(&self.pattern, &input, STEPS)?;
        Ok(found.filter(|groups| groups[0] == Some(span)))
    }

    /// The matches that the request is about, by sed's rule; none if they take too long to find.
    pub fn matches(&self) -> Option<Vec<Groups>> {
        let request = self.request;
        let (mut matches, mut last_end) = (Vec::new(), None);
        let mut from = request.start.unwrap_or(0);
        while from <= request.text.len() {
            let found = plain::find_within(&self.pattern, &self.input(from), STEPS);
            let Some(groups) = found.ok()? else { break };
            let (start, end) = groups[0]?;
            if start < end || last_end != Some(end) {
                matches.push(groups);
            }
            if matches!(request.op, Op::Find | Op::Replace) {
                break;
            }
            let next_character = request.unit().first(&request.text[end..]);
            let step = next_character.map_or(1, |(_, length)| length);
            (from, last_end) = (if start < end { end } else { end + step }, Some(end));
        }
        Some(matches)
    }

    fn input(&self, start: usize) -> Input<'a> {
        let mut input = Input::new(&self.request.text);
        input.start = start;
        let (hints, flags) = (&mut input.hints, self.request.flags);
        hints.set(Hints::NOT_BOL, flags.contains(Flags::NOTBOL));
        hints.set(Hints::NOT_EOL, flags.contains(Flags::NOTEOL));
        input
    }
}
