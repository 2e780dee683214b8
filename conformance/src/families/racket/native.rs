//! `dialex::racket` against the live tool, with every optional argument and every sort of input.
//!
//! `DIALEX_CASES` and `DIALEX_SEED` choose the sample.

use std::io::{self, Read};
use std::ops::Range;

use dialex::racket::{self as rkt, Input, MatchError, Port, Regexp, Sort};
use fastrand::Rng;

use super::ADAPTER;
use crate::engine::wire::to_hex;
use crate::families::setting;
use crate::{Dialect, Dialex, Engine, Flags, Generator, Op, Request, Script};

const ON_ALL: &[&str] = &[
    "match",
    "match?",
    "positions",
    "skipped",
    "match/end",
    "positions/end",
    "match*",
    "positions*",
    "split",
];
const ON_PORTS: &[&str] = &["try", "peek", "peek-positions/end", "peek-positions*"];
const IN_MEMORY: &[&str] = &["replace", "replace*"];
/// The `count` of the `/end` functions, as the adapter has it.
const COUNT: usize = 3;

/// A value as Racket's `display` shows it, with texts in hexadecimal.
trait Datum {
    fn show(&self) -> String;
}

impl Datum for bool {
    fn show(&self) -> String {
        if *self { "#t" } else { "#f" }.into()
    }
}

impl Datum for Range<isize> {
    fn show(&self) -> String {
        format!("({} . {})", self.start, self.end)
    }
}

/// The hexadecimal of a text, or any other value that has been shown.
impl Datum for String {
    fn show(&self) -> String {
        self.clone()
    }
}

impl<D: Datum> Datum for Option<D> {
    fn show(&self) -> String {
        self.as_ref().map_or_else(|| false.show(), D::show)
    }
}

impl<D: Datum> Datum for Vec<D> {
    fn show(&self) -> String {
        let items: Vec<_> = self.iter().map(D::show).collect();
        format!("({})", items.join(" "))
    }
}

fn hex_groups(groups: Vec<Option<impl AsRef<[u8]>>>) -> Vec<Option<String>> {
    groups.into_iter().map(|group| group.map(to_hex)).collect()
}

fn with_end(found: Option<(impl Datum, Vec<u8>)>) -> String {
    let (groups, lead) = found.map(|pair| (pair.0.show(), to_hex(pair.1))).unzip();
    vec![groups, lead].show()
}

#[derive(Debug)]
struct Call {
    function: &'static str,
    request: Request,
    /// `string`, `bytes` or `port`.
    kind: &'static str,
    start: usize,
    end: Option<usize>,
    prefix: &'static str,
}

impl Call {
    fn new(mut request: Request, rng: &mut Rng) -> Self {
        let mut kind = ["string", "bytes", "port"][rng.usize(..3)];
        let is_bytes = request.flags.contains(Flags::BYTES);
        request.flags &= Flags::BYTES;
        if !is_bytes || kind == "string" {
            request.text = String::from_utf8_lossy(&request.text).into_owned().into();
        }
        let functions = [ON_ALL, if kind == "port" { ON_PORTS } else { IN_MEMORY }].concat();
        let function = functions[rng.usize(..functions.len())];
        // Racket's loops mix up characters and bytes when a byte pattern meets a string.
        let loops = function.ends_with('*') || function == "split";
        if kind == "string" && is_bytes && loops && !request.text.is_ascii() {
            kind = "bytes";
        }
        let length = match kind {
            "string" => String::from_utf8_lossy(&request.text).chars().count(),
            _ => request.text.len(),
        };
        // Racket 8.7 raises an error in `regexp-replace*` with a start, and leaves what comes
        // before a start out of the output port.
        let has_start = !matches!(function, "replace" | "replace*" | "skipped") && rng.bool();
        let start = if has_start { rng.usize(..=length) } else { 0 };
        let end = (function != "replace" && rng.bool()).then(|| rng.usize(start..=length));
        let prefix = ["", "", "a", "\n", "ab", "bé"][rng.usize(..6)];
        request.with = br"<\1&>".into();
        Self {
            function,
            request,
            kind,
            start,
            end,
            prefix,
        }
    }

    fn line(&self) -> String {
        let request = &self.request;
        let flags = if request.flags.is_empty() {
            "-"
        } else {
            "bytes"
        };
        let end = self.end.map_or("-".into(), |end| end.to_string());
        format!(
            "call {} {} {flags} {} {} {} {} {end} {} {}",
            self.function,
            request.dialect,
            to_hex(&request.pattern),
            self.kind,
            to_hex(&request.text),
            self.start,
            to_hex(self.prefix),
            to_hex(&request.with),
        )
    }

    /// Our answer, in the adapter's words.
    fn answer(&self) -> Result<String, Box<dyn std::error::Error>> {
        let (source, text) = (&self.request.pattern, &self.request.text);
        let is_pregexp = self.request.dialect == Dialect::RacketPx;
        macro_rules! on_each_kind {
            ($pattern:expr) => {{
                let (pattern, mut port) = ($pattern?, Port::new(ByteByByte(text)));
                let mut skipped = Vec::new();
                let mut result = match self.kind {
                    "string" => {
                        self.apply(&pattern, std::str::from_utf8(text)?.into(), &mut skipped)?
                    }
                    "bytes" => self.apply(&pattern, text.into(), &mut skipped)?,
                    _ if ON_PORTS.contains(&self.function) => {
                        self.peek(&pattern, (&mut port).into())?
                    }
                    _ => self.apply(&pattern, (&mut port).into(), &mut skipped)?,
                };
                if self.function == "skipped" {
                    result = to_hex(skipped);
                }
                let mut rest = Vec::new();
                if self.kind == "port" {
                    port.read_to_end(&mut rest)?;
                }
                Ok(format!("{result} {}", to_hex(rest)))
            }};
        }
        if self.request.flags.is_empty() {
            let compile = if is_pregexp {
                rkt::pregexp
            } else {
                rkt::regexp
            };
            on_each_kind!(compile(std::str::from_utf8(source)?))
        } else {
            let compile = if is_pregexp {
                rkt::byte_pregexp
            } else {
                rkt::byte_regexp
            };
            on_each_kind!(compile(source))
        }
    }

    fn bounded<'a, T: ?Sized>(&self, input: Input<'a, T>) -> Input<'a, T> {
        let input = input.start(self.start).prefix(self.prefix);
        match self.end {
            Some(end) => input.end(end),
            None => input,
        }
    }

    fn apply<'a, P: Sort + ?Sized, T: Sort + ?Sized>(
        &self,
        rx: &Regexp<P>,
        input: Input<'a, T>,
        skipped: &'a mut Vec<u8>,
    ) -> Result<String, MatchError>
    where
        rkt::Piece<P, T>: AsRef<[u8]>,
        str: AsRef<P::In<T>>,
    {
        let (input, with) = (
            self.bounded(input),
            &*String::from_utf8_lossy(&self.request.with),
        );
        Ok(match self.function {
            "match" => rkt::regexp_match(rx, input)?.map(hex_groups).show(),
            "match?" => rkt::regexp_is_match(rx, input)?.show(),
            "positions" => rkt::regexp_match_positions(rx, input)?.show(),
            "skipped" => {
                rkt::regexp_is_match(rx, input.output(skipped))?;
                String::new()
            }
            "match/end" => with_end(
                rkt::regexp_match_end(rx, input, COUNT)?.map(|pair| (hex_groups(pair.0), pair.1)),
            ),
            "positions/end" => with_end(rkt::regexp_match_positions_end(rx, input, COUNT)?),
            "match*" => rkt::regexp_match_all_select(rx, input, hex_groups)?.show(),
            "positions*" => {
                rkt::regexp_match_positions_all_select(rx, input, |groups| groups)?.show()
            }
            "split" => Vec::from_iter(rkt::regexp_split(rx, input)?.into_iter().map(to_hex)).show(),
            "replace" => to_hex(rkt::regexp_replace(rx, input, with)?),
            _ => to_hex(rkt::regexp_replace_all(rx, input, with)?),
        })
    }

    fn peek<P: Sort + ?Sized>(
        &self,
        rx: &Regexp<P>,
        input: Input<'_, [u8]>,
    ) -> Result<String, MatchError> {
        let input = self.bounded(input);
        Ok(match self.function {
            "try" => rkt::regexp_try_match(rx, input)?.map(hex_groups).show(),
            "peek" => rkt::regexp_match_peek(rx, input)?.map(hex_groups).show(),
            "peek-positions*" => rkt::regexp_match_peek_positions_all(rx, input)?.show(),
            _ => with_end(rkt::regexp_match_peek_positions_end(rx, input, COUNT)?),
        })
    }

    /// Plain searches of the same stretch of text, which show whether the ledger's bugs are in play.
    fn plain_searches(&self) -> Vec<Request> {
        let text = &self.request.text;
        let offset = |index: usize| match self.kind {
            "string" => String::from_utf8_lossy(text)
                .chars()
                .take(index)
                .map(char::len_utf8)
                .sum(),
            _ => index,
        };
        let stretch = &text[offset(self.start)..self.end.map_or(text.len(), offset)];
        let texts = [stretch.to_vec(), [self.prefix.as_bytes(), stretch].concat()];
        let search = |text: &Vec<u8>, op| {
            self.request.changed(|changed| {
                (changed.text, changed.op, changed.start) = (text.clone(), op, None)
            })
        };
        let ops = |text| [Op::FindAll, Op::ReplaceAll].map(|op| search(text, op));
        texts.iter().flat_map(ops).collect()
    }
}

struct ByteByByte<'a>(&'a [u8]);

impl Read for ByteByByte<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        (&mut self.0).take(1).read(out)
    }
}

#[test]
#[ignore = "needs racket"]
fn native_functions_agree_with_racket() {
    let (cases, seed) = (setting("DIALEX_CASES", 2000), setting("DIALEX_SEED", 1));
    let mut rng = Rng::with_seed(seed);
    let mut generators =
        [Dialect::Racket, Dialect::RacketPx].map(|dialect| Generator::new(dialect, seed));
    let calls = std::iter::repeat_with(|| {
        let request = generators[rng.usize(..2)].well_formed();
        Call::new(request, &mut rng)
    });
    let calls: Vec<_> = calls
        .filter(|call| call.request.parse().is_ok())
        .take(cases as usize)
        .collect();

    let (mut tool, mut dialex) = (Script::new(&ADAPTER), Dialex::default());
    let replies = tool.exchange(&calls.iter().map(Call::line).collect::<Vec<_>>());
    let (mut agree, mut set_aside, mut disagree) = (0, 0, 0);
    for (call, reply) in calls.iter().zip(replies) {
        let ours = call.answer().unwrap();
        let is_disputed = |search: &Request| {
            let ours = dialex.serve(search);
            !tool
                .answer(search)
                .is_ok_and(|answer| answer.agrees_with(&ours, &search.text))
        };
        match reply {
            Ok(theirs) if theirs.trim_end() == ours => agree += 1,
            Ok(theirs)
                if !theirs.starts_with("skip")
                    && !call.plain_searches().iter().any(is_disputed) =>
            {
                disagree += 1;
                let Request { pattern, text, .. } = &call.request;
                let (pattern, text) = (
                    String::from_utf8_lossy(pattern),
                    String::from_utf8_lossy(text),
                );
                println!(
                    "{pattern:?} on {text:?}\n  {}\n  ours:   {ours}\n  Racket: {theirs}",
                    call.line()
                );
            }
            _ => set_aside += 1,
        }
    }
    println!("{agree} agree, {disagree} disagree, {set_aside} set aside for Racket's own faults");
    assert_eq!(disagree, 0);
    assert!(set_aside * 20 < agree, "too few calls were compared");
}
