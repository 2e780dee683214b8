//! `*`, `+`, `?` and intervals, and what each grammar makes of one with nothing to repeat.

use dialex_ir::{Assertion, Count, Error, Greed, Kind as NodeKind, Node, Span, Unit};

use super::Parser;
use super::token::{Kind, Token};
use crate::rules::Rules;
use crate::{Fault, MAX_COUNT, Warning};

/// What stands in an interval, up to the next comma or closing brace.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Field {
    Blank,
    Number(u32),
    Malformed,
}

impl Parser<'_> {
    /// Applies the repeats that follow `atom`, which follows `earlier` in its branch.
    pub(super) fn repeats(&mut self, mut atom: Node, earlier: &[Node]) -> Result<Node, Error> {
        let mut stacked = false;
        let repeats_nothing = self.has(Rules::LAX_REPEATS) && is_blank(&atom);
        loop {
            let operator = self.peek();
            if !operator.is_repeat() || (!stacked && !self.can_repeat(&atom, operator)) {
                return Ok(atom);
            }
            if stacked && repeats_nothing && !self.is_count(operator) {
                return Ok(atom);
            }
            self.reject_basic_extension(operator)?;
            if stacked && !self.can_stack(operator) {
                return Err(self.stacked_repeat(operator));
            }
            let Some(count) = self.count(operator)? else {
                return Ok(atom);
            };
            if !stacked && repeats_nothing {
                self.after_nothing(earlier, operator);
            }
            let greed = self.greed();
            let span = self.cursor.since(atom.span().start);
            atom = Node::repeat(atom, count, greed, span);
            stacked = true;
        }
    }

    /// Reads the `?` that may follow a repeat since POSIX.1-2024.
    fn greed(&mut self) -> Greed {
        let is_modified = self.has(Rules::MINIMAL_MODIFIER) && self.cursor.eat("?");
        if is_modified == self.has(Rules::MINIMAL_BY_DEFAULT) {
            Greed::Greedy
        } else {
            Greed::Lazy
        }
    }

    fn can_repeat(&mut self, atom: &Node, operator: Token) -> bool {
        let NodeKind::Assertion(assertion) = atom.kind() else {
            return true;
        };
        // The standard's grammar lets `$` repeat, though not `^`; glibc lets neither.
        let is_dollar = matches!(assertion, Assertion::LineEnd | Assertion::LastLineEnd);
        // Quirk: in UTF-8, grep drops a `*`, `+` or `?` that follows a word boundary.
        let is_dropped = matches!(assertion, Assertion::Boundary(_))
            && self.unit() == Unit::Char
            && operator.kind != Kind::OpenBrace;
        self.is_extended()
            && ((self.has(Rules::STRICT) && is_dollar)
                || (self.has(Rules::LAX_REPEATS) && !is_dropped && self.is_count(operator)))
    }

    fn can_stack(&self, operator: Token) -> bool {
        // Quirk: glibc's basic expressions allow `a*\+`, but neither `a\+*` nor `a*\{2\}`.
        let is_gnu_operator = matches!(operator.kind, Kind::Plus | Kind::Question);
        !self.has(Rules::STRICT)
            && (self.is_extended() || self.has(Rules::LAX_REPEATS) || is_gnu_operator)
    }

    /// What `grep -E` does on reading an `operator` that repeats an anchor or nothing at all.
    fn after_nothing(&mut self, earlier: &[Node], operator: Token) {
        if earlier.iter().rev().all(is_blank) {
            let operator = operator.ascii();
            self.warnings.push(Warning { operator });
        }
    }

    /// Quirk: in checking a pattern, `grep -E` drops each `*`, `+`, `?` and `{` that follows an anchor
    /// or nothing. If a `)` comes next, it takes that for an ordinary character.
    pub(super) fn note_dropped_repeats(&mut self, previous: Option<&Node>) {
        let is_anchor = |node: &Node| matches!(node.kind(), NodeKind::Assertion(_));
        if !(self.has(Rules::LAX_REPEATS) && self.is_extended() && previous.is_none_or(is_anchor)) {
            return;
        }
        let (start, rest) = (self.cursor.offset(), self.cursor.rest());
        let dropped = rest
            .iter()
            .take_while(|byte| b"*+?{".contains(byte))
            .count();
        if dropped > 0 && rest.get(dropped) == Some(&b')') && self.cursor.depth() > 0 {
            self.uncounted_closes
                .push(Span::new(start, start + dropped + 1));
        }
    }

    /// The atom for an `operator` that has just been read where no repeat can be.
    pub(super) fn leading_repeat(&mut self, operator: Token) -> Result<Node, Error> {
        self.reject_basic_extension(operator)?;
        let literal = Node::char(operator.code, operator.span);
        if !self.has(Rules::LAX_REPEATS) {
            let is_refused = self.is_extended() || operator.kind == Kind::OpenBrace;
            if is_refused && !self.has(Rules::LITERAL_REPEATS) {
                return Err(self.nothing_to_repeat(operator));
            }
            return Ok(literal);
        }
        if self.is_extended() && self.is_count(operator) {
            // The operator is read again, and applied to this.
            return Ok(Node::empty(operator.span.start..operator.span.start));
        }
        self.skip(operator);
        Ok(literal)
    }

    /// Whether `operator` is well formed, however large its counts. Leaves the cursor before it.
    fn is_count(&mut self, operator: Token) -> bool {
        let count = self.count(operator);
        self.cursor.seek(operator.span.start);
        match count {
            Ok(count) => count.is_some(),
            Err(error) => error.fault() == Some(&Fault::TooBig),
        }
    }

    /// Reads the repeat that starts with `operator`; nothing if it is an ordinary `{` after all.
    fn count(&mut self, operator: Token) -> Result<Option<Count>, Error> {
        self.skip(operator);
        Ok(Some(match operator.kind {
            Kind::Star => Count::STAR,
            Kind::Plus => Count::PLUS,
            Kind::Question => Count::OPTIONAL,
            _ => return self.interval(operator),
        }))
    }

    fn interval(&mut self, open: Token) -> Result<Option<Count>, Error> {
        let (least, mut last) = self.field();
        let mut most = least;
        let has_comma = last.ascii() == b',';
        if has_comma && least != Field::Malformed {
            (most, last) = self.field();
        }
        let span = self.cursor.since(open.span.start);
        let count = match (least, most) {
            (Field::Malformed, _) | (_, Field::Malformed) => {
                let is_lax = self.is_extended() && self.has(Rules::LAX_REPEATS);
                if is_lax || self.has(Rules::LITERAL_REPEATS) {
                    self.cursor.seek(open.span.start);
                    return Ok(None);
                }
                return Err(self.malformed_interval(open, last));
            }
            (Field::Blank, _) if !has_comma => return Err(self.malformed_interval(open, last)),
            (Field::Blank, _) if self.has(Rules::STRICT) => {
                return Err(Fault::BadInterval
                    .at(span)
                    .with_help("write `0` before the comma"));
            }
            _ => Count::new(least.number().unwrap_or(0), most.number()),
        };
        if last.kind != Kind::CloseBrace || count.max.is_some_and(|max| max < count.min) {
            return Err(Fault::BadInterval.at(span));
        }
        if count.max.unwrap_or(count.min) > MAX_COUNT {
            let help = format!("a count is at most {MAX_COUNT}");
            return Err(Fault::TooBig.at(span).with_help(help));
        }
        Ok(Some(count))
    }

    /// Reads a field of an interval and the token that ends it.
    fn field(&mut self) -> (Field, Token) {
        let mut field = Field::Blank;
        loop {
            let token = self.peek();
            self.skip(token);
            // Quirk: glibc reads `\0` as a digit here, and `\,` as the comma.
            let plain = match token.kind {
                Kind::End => return (Field::Malformed, token),
                Kind::CloseBrace => return (field, token),
                Kind::Escape if !self.has(Rules::STRICT) => matches!(token.ascii(), b'0' | b','),
                kind => kind == Kind::Ordinary,
            };
            field = match token.ascii() {
                b',' if plain => return (field, token),
                digit @ b'0'..=b'9' if plain => {
                    let shifted = field.number().unwrap_or(0) * 10;
                    Field::Number((shifted + u32::from(digit - b'0')).min(MAX_COUNT + 1))
                }
                _ => return (Field::Malformed, token),
            };
        }
    }
}

fn is_blank(node: &Node) -> bool {
    matches!(node.kind(), NodeKind::Assertion(_) | NodeKind::Empty)
}

impl Field {
    fn number(self) -> Option<u32> {
        match self {
            Field::Number(number) => Some(number),
            _ => None,
        }
    }
}
