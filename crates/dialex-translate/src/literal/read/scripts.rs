//! Reading the strings of JavaScript, Python and PostgreSQL.

use super::{Fault, Outcome, Reader};
use crate::literal::escapes;

impl Reader<'_> {
    pub(super) fn javascript(&mut self) -> Outcome {
        let is_raw = self.eat("String.raw");
        match self.opening(&["`", "\"", "'"]) {
            Some("`") if is_raw => self.raw_with_pairs("`"),
            Some("`") => self.until("`", &escapes::JAVASCRIPT_TEMPLATE),
            Some(quote) if !is_raw => self.until(quote, &escapes::JAVASCRIPT),
            _ => self.fail(Fault::NoOpening("a quote"), 0),
        }
    }

    /// Adjacent strings are one, as in a long pattern written over several lines.
    pub(super) fn python(&mut self) -> Outcome {
        loop {
            let start = self.offset();
            let prefix = self.take_while(2, |c| "rRuUfFbB".contains(c));
            let Some(quote) = self.opening(&["\"\"\"", "'''", "\"", "'"]) else {
                return self.fail(Fault::NoOpening("a quote"), start);
            };
            match prefix {
                "r" | "R" => self.raw_with_pairs(quote)?,
                "" | "u" | "U" => self.until(quote, &escapes::PYTHON)?,
                _ if prefix.contains(['f', 'F']) => return self.fail(Fault::Substitution, start),
                _ => return self.fail(Fault::NoOpening("a quote or `r`, as a `str` does"), start),
            }
            let next = self.rest.trim_start();
            if !next
                .trim_start_matches(['r', 'R', 'u', 'U'])
                .starts_with(['"', '\''])
            {
                return Ok(());
            }
            self.rest = next;
        }
    }

    pub(super) fn postgres(&mut self) -> Outcome {
        let start = self.offset();
        if self.eat("$") {
            let tag = self.take_while(usize::MAX, |c| c.is_alphanumeric() || c == '_');
            return match self.eat("$") {
                true => self.raw(&format!("${tag}$")),
                false => self.fail(Fault::NoOpening("`'` or `$$`"), start),
            };
        }
        let has_escapes = self.eat("E") || self.eat("e");
        if !self.eat("'") {
            return self.fail(Fault::NoOpening("`'` or `$$`"), start);
        }
        loop {
            match has_escapes {
                true => self.until("'", &escapes::POSTGRES)?,
                false => self.raw("'")?,
            }
            // Two quotes are one.
            if !self.eat("'") {
                return Ok(());
            }
            self.push('\'');
        }
    }

    /// Reads the first of `quotes` that comes next.
    fn opening(&mut self, quotes: &[&'static str]) -> Option<&'static str> {
        quotes.iter().copied().find(|quote| self.eat(quote))
    }

    /// A raw string in which a backslash stays, but keeps the next character from closing it.
    fn raw_with_pairs(&mut self, closing: &str) -> Outcome {
        let start = self.offset() - closing.len();
        while !self.eat(closing) {
            let here = self.offset();
            if closing == "`" && self.eat("${") {
                return self.fail(Fault::Substitution, here);
            }
            if self.eat("\\") {
                self.push('\\');
            }
            match self.next() {
                Some(c) => self.push(c),
                None => return self.fail(Fault::Unclosed, start),
            }
        }
        Ok(())
    }

    /// Reads `XXXX` or `{X…}` after a `\u`. A surrogate pair of the former is one character.
    pub(super) fn javascript_unicode(&mut self) -> Option<()> {
        if self.rest.starts_with('{') {
            return self.braced_number("{");
        }
        let mut units = vec![self.utf16_unit()?];
        if (0xD800..0xDC00).contains(&units[0]) && self.eat("\\u") {
            units.push(self.utf16_unit()?);
        }
        self.value.extend(String::from_utf16(&units).ok()?.bytes());
        Some(())
    }

    fn utf16_unit(&mut self) -> Option<u16> {
        let digits = self.take_while(4, |c| c.is_ascii_hexdigit());
        u16::from_str_radix(digits, 16)
            .ok()
            .filter(|_| digits.len() == 4)
    }
}
