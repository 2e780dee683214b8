//! Lisp values that remember where in the source they came from, and may be partly unknown.

use std::rc::Rc;

use dialex_emacs::rx::lisp::{Character, Datum, Value, encode};
use dialex_ir::Span;

use crate::written::{Origin, Quoting, Written};

/// A character of a string, or a hole in it.
#[derive(Clone, Copy)]
pub(in crate::elisp) struct Letter {
    pub character: Character,
    pub origin: Origin,
}

#[derive(Clone)]
pub(in crate::elisp) enum Object {
    /// Whatever the expression at this place gives when the program runs.
    Unknown(Span),
    Integer(i64),
    /// A symbol other than `nil`.
    Symbol(Rc<str>),
    /// A string, with the expression that gave it.
    Text(Rc<[Letter]>, Span),
    List(Rc<List>),
    /// A `lambda` form.
    Function(Datum),
    /// A syntax table, by its number.
    Table(usize),
    /// Any other constant.
    Other(Datum),
}

pub(in crate::elisp) struct List {
    pub items: Vec<Object>,
    /// Whether the last item follows a dot.
    pub is_dotted: bool,
    pub depth: usize,
    /// Its items and characters, as if it shared no part.
    pub size: usize,
}

impl Letter {
    pub(super) fn hole(span: Span) -> Self {
        let origin = Origin::new(span.range(), Quoting::Unknown);
        Self {
            character: 0,
            origin,
        }
    }

    /// The letters of a string that the call at `span` has made.
    pub(super) fn computed(text: impl IntoIterator<Item = Character>, span: Span) -> Vec<Self> {
        let origin = Origin::new(span.range(), Quoting::Computed);
        text.into_iter()
            .map(|character| Self { character, origin })
            .collect()
    }

    /// The letters of the string literal at `span`, whose value is `text`.
    pub(in crate::elisp) fn of_literal(text: &[Character], span: Span, source: &str) -> Vec<Self> {
        let (mut letters, mut at) = (Vec::with_capacity(text.len()), span.start + 1);
        let mut characters = text.iter().copied();
        let is_plain = source.as_bytes().get(span.start) == Some(&b'"');
        while let Some(rest) = source
            .get(at..span.end - 1)
            .filter(|rest| is_plain && !rest.is_empty())
        {
            let length = spelling_length(rest).min(rest.len());
            if !rest.starts_with("\\\n") && !rest.starts_with("\\ ") {
                let origin = Origin::new(at..at + length, Quoting::LispString);
                letters.extend(
                    characters
                        .next()
                        .map(|character| Self { character, origin }),
                );
            }
            at += length;
        }
        match letters.len() == text.len() {
            true => letters,
            false => Self::computed(text.iter().copied(), span),
        }
    }
}

/// The length of the character or escape that `text` starts with.
fn spelling_length(text: &str) -> usize {
    let mut rest = text;
    let modifiers = [r"\C-", r"\M-", r"\S-", r"\^"];
    while let Some(base) = modifiers
        .iter()
        .find_map(|modifier| rest.strip_prefix(modifier))
    {
        rest = base;
    }
    let digits = |from: usize, radix: u32, most: usize| {
        from + rest[from..]
            .chars()
            .take(most)
            .take_while(|digit| digit.is_digit(radix))
            .count()
    };
    let first = |text: &str| text.chars().next().map_or(0, char::len_utf8);
    let base = match rest.as_bytes() {
        [b'\\', b'0'..=b'7', ..] => digits(1, 8, 3),
        [b'\\', b'x', ..] => digits(2, 16, usize::MAX),
        [b'\\', b'u', ..] => digits(2, 16, 4),
        [b'\\', b'U', ..] => digits(2, 16, 8),
        [b'\\', b'N', b'{', ..] => rest.find('}').map_or(rest.len(), |end| end + 1),
        [b'\\', ..] => 1 + first(&rest[1..]),
        _ => first(rest),
    };
    text.len() - rest.len() + base
}

/// `letters` as the bytes of a pattern, unless one of them is beyond Unicode.
pub(in crate::elisp) fn written(letters: &[Letter]) -> Option<Written> {
    let mut written = Written::default();
    for letter in letters {
        match char::from_u32(letter.character) {
            _ if letter.origin.is_hole() => written.push_hole(letter.origin.span()),
            Some(character) => written.push(character, letter.origin),
            None => written.push_bytes(&encode(&[letter.character])?, letter.origin),
        }
    }
    Some(written)
}

impl Object {
    pub(super) fn nil() -> Self {
        Self::list(Vec::new(), false)
    }

    pub(super) fn truth(value: bool) -> Self {
        if value {
            Self::Symbol("t".into())
        } else {
            Self::nil()
        }
    }

    pub(super) fn list(items: Vec<Object>, is_dotted: bool) -> Self {
        let depth = |item: &Object| match item {
            Object::List(list) => list.depth,
            _ => 0,
        };
        Self::List(Rc::new(List {
            depth: 1 + items.iter().map(depth).max().unwrap_or(0),
            size: items
                .iter()
                .map(Object::size)
                .fold(1, usize::saturating_add),
            items,
            is_dotted,
        }))
    }

    /// `(ITEMS… . TAIL)`.
    pub(super) fn with_tail(mut items: Vec<Object>, tail: Object) -> Self {
        match &tail {
            _ if items.is_empty() => tail,
            Object::List(rest) => {
                items.extend(rest.items.iter().cloned());
                Self::list(items, rest.is_dotted)
            }
            _ => {
                items.push(tail);
                Self::list(items, true)
            }
        }
    }

    pub(super) fn size(&self) -> usize {
        match self {
            Object::Text(letters, _) => 1 + letters.len(),
            Object::List(list) => list.size,
            _ => 1,
        }
    }

    /// Whether it is other than `nil`, if that is known.
    pub(in crate::elisp) fn is_true(&self) -> Option<bool> {
        match self {
            Object::Unknown(_) => None,
            Object::List(list) => Some(!list.items.is_empty()),
            _ => Some(true),
        }
    }

    /// The items of a proper list.
    pub(super) fn items(&self) -> Option<&[Object]> {
        match self {
            Object::List(list) if !list.is_dotted => Some(&list.items),
            _ => None,
        }
    }

    /// The items of a list of either kind.
    pub(in crate::elisp) fn children(&self) -> &[Object] {
        match self {
            Object::List(list) => &list.items,
            _ => &[],
        }
    }

    pub(in crate::elisp) fn symbol(&self) -> Option<&str> {
        match self {
            Object::Symbol(name) => Some(name),
            _ => (self.is_true() == Some(false)).then_some("nil"),
        }
    }

    pub(in crate::elisp) fn table(&self) -> Option<usize> {
        match *self {
            Object::Table(table) => Some(table),
            _ => None,
        }
    }

    pub(super) fn integer(&self) -> Option<i64> {
        match *self {
            Object::Integer(number) => Some(number),
            _ => None,
        }
    }

    pub(super) fn character(&self) -> Option<Character> {
        Character::try_from(self.integer()?).ok()
    }

    /// The characters of a string that has no hole.
    pub(super) fn string(&self) -> Option<Vec<Character>> {
        let Object::Text(letters, _) = self else {
            return None;
        };
        let known = |letter: &Letter| (!letter.origin.is_hole()).then_some(letter.character);
        letters.iter().map(known).collect()
    }

    /// Lisp's `equal`, if the answer is known.
    pub(super) fn equals(&self, other: &Self) -> Option<bool> {
        match (self, other) {
            (Object::Integer(left), Object::Integer(right)) => Some(left == right),
            (Object::Symbol(left), Object::Symbol(right)) => Some(left == right),
            (Object::Text(..), Object::Text(..)) => Some(self.string()? == other.string()?),
            (Object::List(left), Object::List(right)) => {
                let mut pairs = left.items.iter().zip(&right.items);
                let are_equal = pairs.try_fold(true, |all, (a, b)| Some(all & a.equals(b)?))?;
                Some(
                    are_equal
                        && (left.items.len(), left.is_dotted)
                            == (right.items.len(), right.is_dotted),
                )
            }
            (Object::Unknown(_) | Object::Function(_) | Object::Table(_) | Object::Other(_), _)
            | (_, Object::Unknown(_)) => None,
            _ => Some(false),
        }
    }

    /// The same value as data at `span`, if all of it is known.
    pub(super) fn datum(&self, span: Span) -> Option<Datum> {
        let value = match self {
            Object::Integer(number) => Value::Integer(*number),
            Object::Symbol(name) => Value::Symbol((**name).into()),
            Object::Text(..) => Value::String(self.string()?.into()),
            Object::List(list) => {
                let items = list
                    .items
                    .iter()
                    .map(|item| item.datum(span))
                    .collect::<Option<_>>()?;
                if list.is_dotted {
                    Value::Dotted(items)
                } else {
                    Value::List(items)
                }
            }
            Object::Other(datum) => datum.value.clone(),
            Object::Unknown(_) | Object::Function(_) | Object::Table(_) => return None,
        };
        Some(Datum::new(value, span))
    }
}
