//! Bracket expressions.

use dialex_ir::{BoundaryKind, CharSet, CodePoint, Error, Flags, Span, Unit, unit};

use super::escape::Escape;
use super::token::Token;
use super::{Flavour, Parser, character, names};
use crate::classes::{self, Shorthand};
use crate::{Fault, Properties, Syntax, postgres};

/// Tcl expands `\w` in brackets to a list that ends with this character, which can start a range.
const LAST_CONNECTOR: CodePoint = 0xFF3F;

#[derive(Clone, Copy)]
enum Element<'a> {
    Char(CodePoint),
    /// A `-` that is neither first nor last.
    Dash,
    Shorthand(Shorthand),
    Complement(Shorthand),
    Class(&'a [u8]),
    Collating(&'a [u8]),
    Equivalence(&'a [u8]),
    Close,
}

/// A bracket expression that is being read.
///
/// Like Tcl, it reads an element before judging the one before it, which decides the fault that
/// is reported where there are two.
struct List<'p, 'a> {
    parser: &'p mut Parser<'a>,
    start: usize,
    next: (Element<'a>, Span),
    /// The characters and ranges, whose other cases may match too.
    ranges: Vec<(CodePoint, CodePoint)>,
    /// The characters whose cases have been worked out already.
    cased: Vec<(CodePoint, CodePoint)>,
    classes: Vec<CharSet>,
}

impl Parser<'_> {
    /// Reads from after the `[` at `start` through its `]`.
    pub(super) fn bracket(&mut self, start: usize) -> Result<Token, Error> {
        if self.cursor.eat("[:<:]]") {
            return Ok(self.word_boundary(BoundaryKind::Start));
        }
        if self.cursor.eat("[:>:]]") {
            return Ok(self.word_boundary(BoundaryKind::End));
        }
        let negated = self.cursor.eat("^");
        let members = List::open(self, start)?.members()?;
        Ok(Token::Set(if negated {
            self.complement(&members)
        } else {
            members
        }))
    }
}

impl<'p, 'a> List<'p, 'a> {
    fn open(parser: &'p mut Parser<'a>, start: usize) -> Result<Self, Error> {
        let first = parser.cursor.offset();
        let mut list = Self {
            parser,
            start,
            next: (Element::Close, Span::new(first, first)),
            ranges: Vec::new(),
            cased: Vec::new(),
            classes: Vec::new(),
        };
        list.take()?;
        match list.next.0 {
            Element::Close => list.next.0 = Element::Char(']'.into()),
            Element::Dash => list.next.0 = Element::Char('-'.into()),
            _ => {}
        }
        Ok(list)
    }

    fn members(mut self) -> Result<CharSet, Error> {
        while !matches!(self.next.0, Element::Close) {
            self.term()?;
        }
        let listed = CharSet::from_ranges(self.ranges).intersection(classes::any());
        let listed = self.parser.in_any_case(listed);
        let listed = listed.union(&CharSet::from_ranges(self.cased).intersection(classes::any()));
        Ok(self.classes.iter().fold(listed, |all, set| all.union(set)))
    }

    fn term(&mut self) -> Result<(), Error> {
        if let (Element::Dash, span) = self.next {
            return Err(not_a_range(span));
        }
        let (element, span) = self.take()?;
        let low = match element {
            Element::Class(name) => {
                let class = self.class(name, span)?;
                self.add_class(class);
                return Ok(());
            }
            Element::Equivalence(name) => {
                let code = self.collating_element(name, span)?;
                self.add_character(code);
                return Ok(());
            }
            Element::Complement(class) => {
                let others = self.parser.shorthand_complement(class);
                self.add_class(others);
                return Ok(());
            }
            Element::Char(code) if !matches!(self.next.0, Element::Dash) => {
                self.add_character(code);
                return Ok(());
            }
            Element::Shorthand(class) => {
                self.add_class(self.parser.syntax.shorthand(class));
                if (self.parser.syntax, class) != (Syntax::Advanced, Shorthand::Word) {
                    return Ok(());
                }
                LAST_CONNECTOR
            }
            _ => self.endpoint(element, span)?,
        };
        let high = match self.next.0 {
            Element::Dash => self.range_end(low, span)?,
            _ => low,
        };
        self.ranges.push((low, high));
        Ok(())
    }

    fn range_end(&mut self, low: CodePoint, low_span: Span) -> Result<CodePoint, Error> {
        self.take()?;
        if let (
            Element::Class(_)
            | Element::Equivalence(_)
            | Element::Shorthand(_)
            | Element::Complement(_),
            span,
        ) = self.next
        {
            return Err(not_a_range(low_span.to(span)));
        }
        let (element, span) = self.take()?;
        let high = self.endpoint(element, span)?;
        if high < low {
            return Err(not_a_range(low_span.to(span)));
        }
        if high != low {
            self.parser.noted |= Properties::REG_UUNPORT;
        }
        Ok(high)
    }

    fn endpoint(&mut self, element: Element, span: Span) -> Result<CodePoint, Error> {
        match element {
            Element::Char(code) => Ok(code),
            Element::Dash => Ok('-'.into()),
            Element::Collating(name) => self.collating_element(name, span),
            _ => Err(not_a_range(span)),
        }
    }

    /// Adds a character that is no part of a range. PostgreSQL folds its case by another rule.
    fn add_character(&mut self, code: CodePoint) {
        let ignores_case = self.parser.flags.contains(Flags::ICASE);
        match self.parser.syntax {
            Syntax::Postgres if ignores_case => {
                self.cased.extend(postgres::cases_of(code).ranges())
            }
            _ => self.ranges.push((code, code)),
        }
    }

    fn add_class(&mut self, class: CharSet) {
        if !self.classes.contains(&class) {
            self.parser.set_ranges += class.ranges().len();
            self.classes.push(class);
        }
    }

    fn class(&self, name: &[u8], span: Span) -> Result<CharSet, Error> {
        let (syntax, ignores_case) = (self.parser.syntax, self.parser.flags.contains(Flags::ICASE));
        let name = match (str::from_utf8(name).unwrap_or_default(), syntax) {
            // Ignoring case, Tcl lets these match digits too.
            ("lower" | "upper", Syntax::Advanced) if ignores_case => "alnum",
            ("lower" | "upper", Syntax::Postgres) if ignores_case => "alpha",
            ("word", Syntax::Advanced) => {
                return Err(Fault::Class.at(span).with_help("write `\\w`"));
            }
            (name, _) => name,
        };
        syntax.class(name).ok_or_else(|| {
            let word = (syntax == Syntax::Postgres).then_some("word");
            let names: Vec<_> = classes::names().chain(word).collect();
            Fault::Class
                .at(span)
                .with_help(format!("the classes are {}", names.join(", ")))
        })
    }

    fn collating_element(&mut self, name: &[u8], span: Span) -> Result<CodePoint, Error> {
        if let Some((code, length)) = Unit::Char.first(name)
            && length == name.len()
        {
            return Ok(unit::stray_byte(code).map_or(code, CodePoint::from));
        }
        self.parser.noted |= Properties::REG_ULOCALE;
        names::character_named(name).ok_or_else(|| Fault::CollatingElement.at(span))
    }

    /// Returns the next element, and reads the one after it.
    fn take(&mut self) -> Result<(Element<'a>, Span), Error> {
        let start = self.parser.cursor.offset();
        let element = self.read(start)?;
        let after = (element, self.parser.cursor.since(start));
        Ok(std::mem::replace(&mut self.next, after))
    }

    fn read(&mut self, start: usize) -> Result<Element<'a>, Error> {
        let code = self.parser.next_char().ok_or_else(|| self.unclosed())?;
        Ok(match (character(code), self.parser.cursor.peek()) {
            (']', _) => Element::Close,
            ('-', next) if next != Some(b']') => Element::Dash,
            ('\\', _) => self.backslash(start)?,
            ('[', Some(b'.')) => Element::Collating(self.name(".]")),
            ('[', Some(b'=')) => {
                self.parser.noted |= Properties::REG_ULOCALE;
                Element::Equivalence(self.name("=]"))
            }
            ('[', Some(b':')) => {
                self.parser.noted |= Properties::REG_ULOCALE;
                Element::Class(self.name(":]"))
            }
            _ => Element::Char(code),
        })
    }

    /// One that never ends takes all the rest, so that it is the next element that is at fault.
    fn name(&mut self, terminator: &str) -> &'a [u8] {
        let cursor = &mut self.parser.cursor;
        cursor.next_char();
        let name = cursor.take_through(terminator);
        name.unwrap_or_else(|| cursor.take_while(|_| true))
    }

    fn backslash(&mut self, start: usize) -> Result<Element<'a>, Error> {
        self.parser.noted |= Properties::REG_UBBS;
        if self.parser.flavour != Flavour::Advanced {
            return Ok(Element::Char('\\'.into()));
        }
        self.parser.noted |= Properties::REG_UNONPOSIX;
        let help = match (self.parser.escape(start)?, self.parser.syntax) {
            (Escape::Char(code), _) => {
                let substitute = self.parser.substitute_for(code);
                self.ranges.extend(substitute.map(|code| (code, code)));
                return Ok(Element::Char(code));
            }
            (Escape::Class(class), _) => return Ok(Element::Shorthand(class)),
            (Escape::Complement(class), Syntax::Postgres) => return Ok(Element::Complement(class)),
            (Escape::Complement(_), Syntax::Advanced) => {
                "negate the brackets, or alternate: `[^\\d]`, `(?:\\D|[ab])`"
            }
            (Escape::Other(_), _) => "brackets hold no constraints and no back references",
        };
        let span = self.parser.cursor.since(start);
        Err(Fault::Escape.at(span).with_help(help))
    }

    fn unclosed(&self) -> Error {
        Fault::Brackets.at(self.start..self.parser.cursor.source().len())
    }
}

fn not_a_range(span: Span) -> Error {
    let help = "for a literal `-`, put it first or last in the brackets";
    Fault::Range.at(span).with_help(help)
}
