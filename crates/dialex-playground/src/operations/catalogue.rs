//! The operation `dialects`: what the page's menus offer.

use dialex::Dialect;
use dialex_cases::Flags;
use dialex_translate::literal::Host;
use serde_json::{Value, json};

macro_rules! define_summaries {
    ($($(#[doc = $line:literal])+ $variant:ident = $name:literal, $feature:literal, $syntax:expr;)*) => {
        /// Each dialect's name, and the documentation of its variant.
        const SUMMARIES: &[(&str, &str)] = &[$(($name, concat!($($line),+))),*];
    };
}

dialex_dialects::with_dialects!(define_summaries);

/// Every dialect, in the order in which a reader would look for it.
pub fn by_name() -> Vec<Dialect> {
    let mut dialects = Dialect::NAMED.to_vec();
    dialects.sort_by_key(|dialect| dialect.name());
    dialects
}

pub fn answer() -> Value {
    let dialects: Value = by_name().into_iter().map(describe).collect();
    let hosts: Value = Host::ALL.iter().map(|host| host.name()).collect();
    json!({"dialects": dialects, "hosts": hosts})
}

fn describe(dialect: Dialect) -> Value {
    let mut flags = Flags::from(dialect.flags()).names();
    // Only Tcl's users know the two halves of `newline` apart.
    if dialect == Dialect::Tcl {
        flags.extend(["linestop", "lineanchor"]);
    }
    let entry = SUMMARIES.iter().find(|(name, _)| *name == dialect.name());
    let first_sentence = |text: &'static str| text.split_inclusive(". ").next().map(str::trim);
    let summary = entry.and_then(|(_, text)| first_sentence(text));
    json!({"name": dialect.name(), "summary": summary, "flags": flags})
}
