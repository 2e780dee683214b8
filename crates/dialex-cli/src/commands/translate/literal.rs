//! `--from-literal` and `--to-literal`.

use std::ffi::OsStr;

use anyhow::{Context, bail};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use dialex::{Dialect, Flags};
use dialex_cases::literal::{RACKET_PREFIXES, write_pattern};
use dialex_translate::literal::{Host, regexp};

use crate::report::Fault;

pub fn host_parser() -> impl TypedValueParser<Value = Host> {
    PossibleValuesParser::new(Host::ALL.iter().map(|host| host.name())).try_map(|name| {
        let named = Host::ALL.iter().find(|host| host.name() == name);
        named.copied().ok_or("no such host")
    })
}

/// How one side's pattern and template are quoted.
pub struct Quoting {
    dialect: Dialect,
    host: Option<Host>,
}

impl Quoting {
    /// `option` is absent for no quoting, and has no value for the dialect's own language.
    pub fn new(dialect: Dialect, option: Option<Option<Host>>) -> Self {
        let own = match dialect {
            Dialect::Emacs | Dialect::EmacsRx => Host::Lisp,
            Dialect::Racket | Dialect::RacketPx => Host::Racket,
            Dialect::Tcl | Dialect::TclClassic => Host::Tcl,
            Dialect::Rust => Host::Rust,
            Dialect::Spencer | Dialect::Spencer4_1 => Host::C,
            Dialect::JavaScript => Host::JavaScript,
            Dialect::Python => Host::Python,
            Dialect::Postgres => Host::Postgres,
            _ => Host::Shell,
        };
        let host = option.map(|host| host.unwrap_or(own));
        Self { dialect, host }
    }

    /// An rx form is Lisp already.
    fn is_form(&self) -> bool {
        (self.dialect, self.host) == (Dialect::EmacsRx, Some(Host::Lisp))
    }

    /// A JavaScript pattern in JavaScript stands between slashes, with its flags.
    fn has_slashes(&self) -> bool {
        (self.dialect, self.host) == (Dialect::JavaScript, Some(Host::JavaScript))
    }

    pub fn read(&self, given: &OsStr) -> anyhow::Result<Vec<u8>> {
        let Some(host) = self.host else {
            return Ok(given.as_encoded_bytes().to_vec());
        };
        let literal = given.to_str().context("a literal must be UTF-8")?;
        (host.read(literal))
            .map_err(|error| Fault::new(error, literal.as_bytes()))
            .with_context(|| format!("in the {host} literal"))
    }

    /// The pattern, and the flags that its literal implies.
    pub fn read_pattern(&self, given: &OsStr) -> anyhow::Result<(Vec<u8>, Flags)> {
        if self.is_form() {
            return Ok((given.as_encoded_bytes().to_vec(), Flags::empty()));
        }
        let slashed = given
            .to_str()
            .filter(|given| given.trim_start().starts_with('/'));
        if let Some(literal) = slashed.filter(|_| self.has_slashes()) {
            let (pattern, flags) = regexp::read(literal)
                .map_err(|error| Fault::new(error, literal.as_bytes()))
                .context("in the javascript literal")?;
            return Ok((pattern.into(), flags));
        }
        let mut flags = Flags::empty();
        if self.host == Some(Host::Racket) {
            let mut rest = given.to_str().unwrap_or_default().trim_start();
            for (dialect, prefix) in RACKET_PREFIXES {
                if rest.starts_with(prefix) && dialect != self.dialect {
                    bail!("a {prefix} literal needs --from {dialect}");
                }
                rest = rest.strip_prefix(prefix).unwrap_or(rest);
            }
            flags.set(Flags::BYTES, rest.starts_with('#'));
        }
        Ok((self.read(given)?, flags))
    }

    pub fn write(&self, text: &[u8]) -> Vec<u8> {
        self.host
            .map_or_else(|| text.to_vec(), |host| host.write(text).into())
    }

    pub fn write_pattern(&self, pattern: &[u8], flags: Flags) -> Vec<u8> {
        match self.host {
            Some(host) => write_pattern(host, self.dialect, pattern, flags).into(),
            None => pattern.to_vec(),
        }
    }
}
