//! What an engine answers, and when two answers agree.

use std::fmt;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::fields::{Fields, FormatError, Object, put_byte_list, put_bytes};
use crate::{Op, Request};

/// A half-open range of bytes.
pub type Span = (usize, usize);

/// The span of each group from 0 up, or `None` for a group that is unset.
pub type Groups = Vec<Option<Span>>;

/// The answer to a [`Request`], or as much of one as is known.
#[derive(Clone, Debug, PartialEq)]
pub enum Answer {
    /// The first match, or `None` if there is none.
    Groups(Option<Groups>),
    /// Every match.
    Matches(Vec<Groups>),
    /// The number of matches.
    Count {
        /// How many there are.
        count: usize,
        /// The time taken to compile and search, if it was measured.
        seconds: Option<f64>,
    },
    /// The text after replacement.
    Text(Vec<u8>),
    /// The parts of a split text.
    Parts(Vec<Vec<u8>>),
    /// A translation, as the keys of its answer.
    Translation(Object),
    /// A refusal.
    Error(Failure),
    /// Of the first match, only group 0.
    Span(Span),
    /// Only whether there is a match.
    Matched(bool),
    /// Of the first match, only the text of each group, where an unset one equals an empty one.
    Texts(Vec<Option<Vec<u8>>>),
}

/// Why a request was refused.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Failure {
    /// The sort of cause, which is all that is compared.
    pub kind: FailureKind,
    /// The cause in words.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub message: String,
    /// The bytes of the pattern or template that are at fault.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub span: Option<Span>,
}

/// The sort of a [`Failure`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum FailureKind {
    /// The dialect rejects the pattern or template.
    Syntax,
    /// One of the engine's own limits was passed.
    Limit,
    /// It is valid in the dialect, but not available in the engine.
    Unsupported,
    /// The request itself is at fault.
    Request,
}

impl Failure {
    /// A failure with no span.
    pub fn new(kind: FailureKind, message: impl fmt::Display) -> Self {
        Self {
            kind,
            message: message.to_string(),
            span: None,
        }
    }
}

impl Answer {
    /// The answer of `find` when nothing matches.
    pub const NO_MATCH: Self = Self::Groups(None);

    /// A refusal with no span.
    pub fn error(kind: FailureKind, message: impl fmt::Display) -> Self {
        Self::Error(Failure::new(kind, message))
    }

    /// A count that was not timed.
    pub fn count(count: usize) -> Self {
        let seconds = None;
        Self::Count { count, seconds }
    }

    /// The answer to `request` that follows from its `matches`, unless it takes a template too.
    pub fn of_matches(request: &Request, matches: Vec<Groups>) -> Option<Self> {
        Some(match request.op {
            Op::Find => Self::Groups(matches.into_iter().next()),
            Op::FindAll => Self::Matches(matches),
            Op::Count => Self::count(matches.len()),
            Op::Split => {
                let end = request.text.len();
                let mut from = request.start.unwrap_or(0).min(end);
                let gap = |(start, end)| {
                    let gap = request.text.get(std::mem::replace(&mut from, end)..start);
                    gap.map(Vec::from)
                };
                let spans = matches.iter().filter_map(|groups| *groups.first()?);
                Self::Parts(spans.chain([(end, end)]).map(gap).collect::<Option<_>>()?)
            }
            _ => return None,
        })
    }

    /// The kind of failure, if this is one.
    pub fn failure_kind(&self) -> Option<FailureKind> {
        match self {
            Self::Error(failure) => Some(failure.kind),
            _ => None,
        }
    }

    /// Whether the two can be answers to the same request on `text`. Where one tells less than
    /// the other, only what both tell is compared; of a translation, the keys that `self` has.
    pub fn agrees_with(&self, other: &Self, text: &[u8]) -> bool {
        use Answer::*;
        match (self, other) {
            (Groups(Some(a)), Groups(Some(b))) => same_groups(a, b),
            (Matches(a), Matches(b)) => {
                a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same_groups(a, b))
            }
            (Count { count: a, .. }, Count { count: b, .. }) => a == b,
            (Error(a), Error(b)) => a.kind == b.kind,
            (Translation(a), Translation(b)) => {
                a.iter().all(|(key, value)| b.get(key) == Some(value))
            }
            (Matched(matched), any) | (any, Matched(matched)) => any.matched() == Some(*matched),
            (Span(span), Groups(Some(groups))) | (Groups(Some(groups)), Span(span)) => {
                groups.first() == Some(&Some(*span))
            }
            (Texts(_), _) | (_, Texts(_)) => match (self, other) {
                (Span(span), any) | (any, Span(span)) => {
                    let whole = any
                        .texts(text)
                        .map(|all| all.first().map_or(&[][..], |first| first));
                    whole == text.get(span.0..span.1)
                }
                _ => self.texts(text) == other.texts(text),
            },
            _ => self == other,
        }
    }

    /// Whether it tells only part of what `find` does, as an `expect` or a reference tool may.
    pub fn is_partial(&self) -> bool {
        matches!(self, Self::Span(_) | Self::Matched(_) | Self::Texts(_))
    }

    fn matched(&self) -> Option<bool> {
        match self {
            Self::Groups(groups) => Some(groups.is_some()),
            Self::Matches(matches) => Some(!matches.is_empty()),
            Self::Span(_) | Self::Texts(_) => Some(true),
            Self::Matched(matched) => Some(*matched),
            _ => None,
        }
    }

    /// The text of each group of the first match, up to the last that is not empty.
    fn texts<'a>(&'a self, text: &'a [u8]) -> Option<Vec<&'a [u8]>> {
        let mut texts: Vec<&[u8]> = match self {
            Self::Texts(texts) => texts
                .iter()
                .map(|text| text.as_deref().unwrap_or(&[]))
                .collect(),
            Self::Groups(Some(groups)) => {
                let spans = groups.iter().map(|span| span.unwrap_or_default());
                spans
                    .map(|(from, to)| text.get(from..to))
                    .collect::<Option<_>>()?
            }
            _ => return None,
        };
        while texts.pop_if(|last| last.is_empty()).is_some() {}
        Some(texts)
    }

    /// Reads an answer, or the `expect` of a case.
    pub fn from_json(object: &Object) -> Result<Self, FormatError> {
        let fields = Fields(object);
        Ok(if let Some(failure) = fields.get("error")? {
            Self::Error(failure)
        } else if object.contains_key("verdict") {
            Self::Translation(object.clone())
        } else if let Some(count) = fields.get("count")? {
            let seconds = fields.get("seconds")?;
            Self::Count { count, seconds }
        } else if object.contains_key("groups") {
            Self::Groups(fields.get("groups")?)
        } else if let Some(matches) = fields.get("matches")? {
            Self::Matches(matches)
        } else if let Some(parts) = fields.byte_list("parts")? {
            let parts = parts.into_iter().collect::<Option<_>>();
            Self::Parts(parts.ok_or_else(|| FormatError::in_key("parts", "a part is null"))?)
        } else if object.contains_key("span") {
            fields.get("span")?.map_or(Self::NO_MATCH, Self::Span)
        } else if let Some(texts) = fields.byte_list("texts")? {
            Self::Texts(texts)
        } else if let Some(matched) = fields.get("matched")? {
            Self::Matched(matched)
        } else if let Some(text) = fields.bytes("text")? {
            Self::Text(text)
        } else {
            let keys = "groups, matches, count, text, parts, verdict, error, span, matched, texts";
            return Err(FormatError(format!(
                "an answer needs one of the keys {keys}"
            )));
        })
    }

    /// The answer as a JSON object.
    pub fn to_json(&self) -> Object {
        let mut object = Object::new();
        let mut put = |key: &str, value| drop(object.insert(key.into(), value));
        match self {
            Self::Groups(groups) => put("groups", json!(groups)),
            Self::Matches(matches) => put("matches", json!(matches)),
            Self::Count { count, seconds } => {
                put("count", json!(count));
                seconds.inspect(|seconds| put("seconds", json!(seconds)));
            }
            Self::Error(failure) => put("error", json!(failure)),
            Self::Span(span) => put("span", json!(span)),
            Self::Matched(matched) => put("matched", json!(matched)),
            Self::Translation(keys) => object.clone_from(keys),
            Self::Text(text) => put_bytes(&mut object, "text", text),
            Self::Parts(parts) => {
                put_byte_list(
                    &mut object,
                    "parts",
                    parts.iter().map(|part| Some(&part[..])),
                );
            }
            Self::Texts(texts) => {
                put_byte_list(&mut object, "texts", texts.iter().map(Option::as_deref));
            }
        }
        object
    }
}

/// Unset groups at the end may be left off.
fn same_groups(a: &Groups, b: &Groups) -> bool {
    let group = |groups: &Groups, index: usize| groups.get(index).copied().flatten();
    (0..a.len().max(b.len())).all(|index| group(a, index) == group(b, index))
}

/// Shows the answer as a line of the case format.
impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Value::Object(self.to_json()).fmt(f)
    }
}
