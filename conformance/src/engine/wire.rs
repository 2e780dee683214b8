//! The lines that adapters read and write: words with one space between them, all in ASCII.
//!
//! A tool needs no JSON parser for them, and no pattern or text can be taken for code. `HEX` is
//! bytes as lower-case hexadecimal digits, or `-` for none. A request always has eight words:
//!
//! ```text
//! OP DIALECT FLAGS START PATTERN TEXT WITH SYNTAX
//! find emacs icase,longest - 612a 626161 - 2d:5f,5f:77
//! ```
//!
//! `FLAGS` is names joined by commas, `START` a number, the next three are `HEX`, and `SYNTAX` is
//! `HEX:HEX` for each character and its descriptor, joined by commas. Any of them may be `-`.
//!
//! | answer | meaning |
//! | --- | --- |
//! | `none` | no match |
//! | `groups 0 3 -1 -1 1 2` | the start and end of each group; negative if it is unset |
//! | `matches 0 1 0 1 ; 2 3 -1 -1 ;` | the same for each match, if there are any |
//! | `count 7`, `count 7 0.002` | the number of matches, and the seconds taken |
//! | `text HEX`, `parts HEX…` | the result of replacing or splitting |
//! | `span 0 3`, `texts HEX…`, `matched` | as much of a match as the tool tells |
//! | `error KIND HEX` | a refusal, such as `error syntax`, and its message |
//! | `skip WORDS…` | the tool cannot be asked this, and why |
//! | `failed HEX` | the adapter or the tool broke, with this message; that is never an answer |

use dialex_ir::{CodePoint, Unit, unit};

use super::{Reply, Trouble};
use crate::{Answer, Groups, Op, Request};

/// What an adapter's offsets count, in `START` and in answers. Under the flag `bytes` they always
/// count bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Offsets {
    /// Bytes.
    Bytes,
    /// Characters, where a byte of invalid UTF-8 is one.
    Chars,
    /// As `Chars`, but a character above U+FFFF is two.
    Utf16,
}

/// The byte offset of each of a tool's offsets into one text, unless they are the same.
struct Ruler(Option<Vec<usize>>);

impl Ruler {
    fn new(request: &Request, offsets: Offsets) -> Self {
        let text = &request.text;
        if offsets == Offsets::Bytes || request.unit() == Unit::Byte || text.is_ascii() {
            return Self(None);
        }
        let is_pair = |code: CodePoint| (0x1_0000..unit::FIRST_STRAY).contains(&code);
        let (mut marks, mut at) = (vec![0], 0);
        while let Some((code, length)) = Unit::Char.first(&text[at..]) {
            if offsets == Offsets::Utf16 && is_pair(code) {
                marks.push(at + length / 2);
            }
            at += length;
            marks.push(at);
        }
        Self(Some(marks))
    }

    /// Past the end of the text, both sorts of offset advance alike.
    fn to_tool(&self, byte: usize) -> Option<usize> {
        let Some(marks) = &self.0 else {
            return Some(byte);
        };
        let last = marks.len() - 1;
        let past_end = byte.checked_sub(marks[last]).map(|excess| last + excess);
        past_end.or_else(|| marks.binary_search(&byte).ok())
    }

    fn to_bytes(&self, offset: usize) -> usize {
        let Some(marks) = &self.0 else {
            return offset;
        };
        let within = offset.min(marks.len() - 1);
        marks[within].saturating_add(offset - within)
    }

    fn groups(&self, words: &[&str]) -> Option<Groups> {
        let numbers = words.iter().map(|word| word.parse().ok());
        let numbers: Vec<i64> = numbers.collect::<Option<_>>()?;
        let offset = |number: i64| Some(self.to_bytes(number.try_into().ok()?));
        let span = |&[start, end]: &[i64; 2]| offset(start).zip(offset(end));
        let (pairs, odd) = numbers.as_chunks();
        odd.is_empty().then(|| pairs.iter().map(span).collect())
    }
}

/// `bytes` as a `HEX` word.
pub fn to_hex(bytes: impl AsRef<[u8]>) -> String {
    or_dash(hex::encode(bytes))
}

/// The bytes of a `HEX` word.
pub fn from_hex(word: &str) -> Option<Vec<u8>> {
    hex::decode(if word == "-" { "" } else { word }).ok()
}

fn or_dash(word: String) -> String {
    if word.is_empty() { "-".into() } else { word }
}

/// The line for `request`.
pub fn encode(request: &Request, offsets: Offsets) -> Result<String, Trouble> {
    if request.op == Op::Translate {
        return Err(Trouble::skipped("no reference tool translates"));
    }
    let start = request.start.map(|start| {
        let start = Ruler::new(request, offsets).to_tool(start);
        start.ok_or_else(|| Trouble::skipped("the start is inside a character"))
    });
    let entry = |(key, value): (&char, _)| format!("{}:{}", to_hex(key.to_string()), to_hex(value));
    let syntax: Vec<_> = request.syntax.iter().map(entry).collect();
    let words = [
        request.op.name().to_owned(),
        request.dialect.name().to_owned(),
        or_dash(request.flags.names().join(",")),
        or_dash(
            start
                .transpose()?
                .map(|start| start.to_string())
                .unwrap_or_default(),
        ),
        to_hex(&request.pattern),
        to_hex(&request.text),
        to_hex(&request.with),
        or_dash(syntax.join(",")),
    ];
    Ok(words.join(" "))
}

/// The reply to `request` that `line` stands for.
pub fn decode(line: &str, request: &Request, offsets: Offsets) -> Reply {
    let words: Vec<_> = line.split_ascii_whitespace().collect();
    if let ["skip", reason @ ..] = &words[..] {
        return Err(Trouble::Skipped(reason.join(" ")));
    }
    if let ["failed", message] = &words[..]
        && let Some(message) = from_hex(message)
    {
        return Err(Trouble::Crash(String::from_utf8_lossy(&message).into()));
    }
    answer(&words, &Ruler::new(request, offsets))
        .ok_or_else(|| Trouble::Garbled(format!("{line:.200}")))
}

fn answer(words: &[&str], ruler: &Ruler) -> Option<Answer> {
    let all_hex = |words: &[&str]| {
        words
            .iter()
            .copied()
            .map(from_hex)
            .collect::<Option<Vec<_>>>()
    };
    Some(match words {
        ["none"] => Answer::NO_MATCH,
        ["matched"] => Answer::Matched(true),
        ["groups", spans @ ..] => Answer::Groups(Some(ruler.groups(spans)?)),
        ["span", span @ ..] => Answer::Span((*ruler.groups(span)?.first()?)?),
        ["matches", all @ ..] => {
            let matches = all
                .split(|word| *word == ";")
                .filter(|spans| !spans.is_empty());
            Answer::Matches(
                matches
                    .map(|spans| ruler.groups(spans))
                    .collect::<Option<_>>()?,
            )
        }
        ["count", count] => Answer::count(count.parse().ok()?),
        ["count", count, seconds] => Answer::Count {
            count: count.parse().ok()?,
            seconds: Some(seconds.parse().ok()?),
        },
        ["text", text] => Answer::Text(from_hex(text)?),
        ["parts", parts @ ..] => Answer::Parts(all_hex(parts)?),
        ["texts", texts @ ..] => Answer::Texts(all_hex(texts)?.into_iter().map(Some).collect()),
        ["error", kind, message] => {
            let kind = serde_json::from_value((*kind).into()).ok()?;
            Answer::error(kind, String::from_utf8_lossy(&from_hex(message)?))
        }
        _ => return None,
    })
}
