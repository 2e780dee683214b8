//! The errors that say what to write instead.

use dialex_ir::{Error, Span};

use super::Parser;
use super::token::{Kind, Token};
use crate::rules::Rules;
use crate::{Fault, locale};

impl Parser<'_> {
    /// Rejects GNU's `\|`, `\+` and `\?`, and a lone `\}`, in a strict basic expression.
    pub(super) fn reject_basic_extension(&self, token: Token) -> Result<(), Error> {
        use Kind::{Bar, CloseBrace, Plus, Question};
        let is_extension = matches!(token.kind, Bar | Plus | Question | CloseBrace);
        if is_extension && self.has(Rules::STRICT) && !self.is_extended() {
            return Err(self.undefined_escape(token));
        }
        Ok(())
    }

    pub(super) fn undefined_escape(&self, token: Token) -> Error {
        let gnu = self.gnu_dialect();
        let instead = |text: &str| format!("write `{text}`");
        let help = match token.ascii() {
            b'd' => instead("[0-9]") + " or `[[:digit:]]`",
            b'D' => instead("[^0-9]"),
            b's' => instead("[[:space:]]"),
            b'S' => instead("[^[:space:]]"),
            b'w' => instead("[[:alnum:]_]"),
            b'W' => instead("[^[:alnum:]_]"),
            b'A' | b'`' => instead("^"),
            b'z' | b'Z' | b'\'' => instead("$"),
            b'+' => instead(r"\{1,\}") + ", or use gnu-bre",
            b'?' => instead(r"\{0,1\}") + ", or use gnu-bre",
            b'|' => "a basic expression has no alternatives; use ere or gnu-bre".to_owned(),
            b'b' | b'B' | b'<' | b'>' => format!("POSIX has no word boundaries; use {gnu}"),
            b'1'..=b'9' => {
                "an extended expression has no back references; use bre or gnu-ere".into()
            }
            b'n' | b't' | b'r' | b'f' | b'v' | b'x' => "write the character itself".to_owned(),
            b']' | b'}' if self.is_extended() => {
                "leave out the backslash, or use ere@2024".to_owned()
            }
            b'p' | b'P' => "write a class such as `[[:alpha:]]`".to_owned(),
            _ => "leave out the backslash".to_owned(),
        };
        Fault::Undefined("this escape")
            .at(token.span)
            .with_help(help)
    }

    /// The branch that `next` ends has nothing in it.
    pub(super) fn empty_branch(&self, next: Token) -> Error {
        let here = next.span.start;
        let before = self.cursor.source()[..here].last();
        let operator_length = if self.is_extended() { 1 } else { 2 };
        let span = Span::new(here.saturating_sub(operator_length), next.span.end);
        let (construct, help) = match (before, next.kind) {
            (None, Kind::End) => ("an empty pattern", "write `^` to match any text"),
            (Some(b'('), Kind::Close) => ("an empty group", "leave it out"),
            _ => ("an empty alternative", "write `(a)?` for `(a|)`"),
        };
        let help = format!("{help}, or use {}", self.gnu_dialect());
        Fault::Undefined(construct).at(span).with_help(help)
    }

    pub(super) fn anchor_in_group(&self, token: Token) -> Error {
        let anchor = char::from(token.ascii());
        let help = format!(
            r"move the anchor out of the group, write `\{anchor}` for the character, or use gnu-bre"
        );
        let fault = Fault::Undefined("an anchor inside a basic expression's group");
        fault.at(token.span).with_help(help)
    }

    pub(super) fn nothing_to_repeat(&self, operator: Token) -> Error {
        let follows_open = self.cursor.source()[..operator.span.start].ends_with(b"(");
        let help = match self.cursor.rest() {
            _ if operator.kind != Kind::Question || !follows_open => self.as_character(operator),
            [b':', ..] => "POSIX has no `(?:…)`; write a plain group, `(…)`".to_owned(),
            [b'=' | b'!', ..] | [b'<', b'=' | b'!', ..] => "POSIX has no lookaround".to_owned(),
            [b'<' | b'P', ..] => "POSIX has no named groups; write `(…)`".to_owned(),
            [b'i', ..] => "POSIX has no inline options; ignore case with a flag".to_owned(),
            _ => self.as_character(operator),
        };
        Fault::BadRepeat.at(operator.span).with_help(help)
    }

    pub(super) fn stacked_repeat(&self, operator: Token) -> Error {
        Fault::BadRepeat
            .at(operator.span)
            .with_help(match operator.kind {
                Kind::Question if self.is_extended() && !self.has(Rules::MINIMAL_MODIFIER) => {
                    "lazy repeats came with POSIX.1-2024: use ere@2024, or \
                     to stop at the first `x`, repeat `[^x]`"
                }
                Kind::Plus => "POSIX has no possessive repeats; leave out the `+`",
                _ => "to repeat a repeat, put it in a group",
            })
    }

    /// The interval that `open` starts went wrong at `last`.
    pub(super) fn malformed_interval(&mut self, open: Token, mut last: Token) -> Error {
        while !matches!(last.kind, Kind::End | Kind::CloseBrace) && last.ascii() != b',' {
            last = self.peek();
            self.skip(last);
        }
        let fault = match last.kind {
            Kind::End => Fault::UnmatchedBrace,
            _ => Fault::BadInterval,
        };
        fault
            .at(open.span.to(last.span))
            .with_help(self.as_character(open))
    }

    pub(super) fn unmatched(&self, fault: Fault, parenthesis: Token) -> Error {
        fault
            .at(parenthesis.span)
            .with_help(self.as_character(parenthesis))
    }

    pub(super) fn bad_reference(&self, digit: u8, token: Token) -> Error {
        let has_plain_parenthesis = self.cursor.source().contains(&b'(') && self.groups == 0;
        let help = match (has_plain_parenthesis, self.is_extended()) {
            (true, false) => r"a basic expression writes its groups `\(…\)`".to_owned(),
            (true, true) => "an extended expression writes its groups `(…)`".to_owned(),
            _ => format!("group {digit} must close before this, and not in another alternative"),
        };
        Fault::BackReference.at(token.span).with_help(help)
    }

    pub(super) fn unclosed_bracket(fault: Fault, open: usize) -> Error {
        let help =
            r"write `\[` to match the character; a `]` that comes first in a list is a member";
        fault.at(open..open + 1).with_help(help)
    }

    pub(super) fn unknown_class(name: &[u8], span: Span) -> Error {
        Fault::ClassName.at(span).with_help(match name {
            b"word" => "write `[:alnum:]_`".to_owned(),
            _ => format!("the classes are {}", locale::CLASS_NAMES.join(", ")),
        })
    }

    fn as_character(&self, operator: Token) -> String {
        let has_backslash = operator.span.range().len() > 1;
        let backslash = if has_backslash { "" } else { "\\" };
        let character = char::from(operator.ascii());
        format!("write `{backslash}{character}` to match the character")
    }

    fn gnu_dialect(&self) -> &'static str {
        if self.is_extended() {
            "gnu-ere"
        } else {
            "gnu-bre"
        }
    }
}
