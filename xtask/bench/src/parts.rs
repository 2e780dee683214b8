//! dialex's own scans and DFA, beside the crates that do the same jobs.

use aho_corasick::packed;
use anyhow::{Context, ensure};
use dialex::Dialect;
use dialex::bytes::Regex;
use regex_automata::hybrid;

use crate::report::Measure;
use crate::texts::Texts;
use crate::timing::{geometric_mean, ratio};

/// Counts the matches in a text.
type Rival = Box<dyn FnMut(&str) -> usize>;

pub fn all(texts: &Texts) -> anyhow::Result<Vec<Measure>> {
    let (english, russian, tcl, log) = (&*texts.english, &*texts.russian, &*texts.tcl, &*texts.log);
    let literals = [
        ("Shakespeare", english),
        ("the", english),
        ("человек", russian),
        ("namespace eval", tcl),
    ];
    let sets = [
        ("Milton|Dryden|Chaucer|Spenser|Tennyson", english),
        ("любовь|деньги|работа|время", russian),
        ("foreach|lappend|upvar|switch|catch|binary|format|incr", tcl),
    ];
    let regular = [
        (r"[a-z]{5} [a-z]{6} [a-z]{7}", english),
        (r"\p{Ll}{9} \p{Ll}{9}", russian),
        (r"[!-~]+ [!-~]{16} ", log),
    ];
    let bytes = [("[#@~]", english), ("[<>%]", tcl)];
    Ok(vec![
        compare("One literal, to `memmem`", &literals, |_| (), memmem)?,
        compare(
            "A few literals, to `aho-corasick`'s packed searcher",
            &sets,
            |_| (),
            teddy,
        )?,
        compare("Three bytes, to `memchr3`", &bytes, |_| (), memchr3)?,
        compare(
            "The DFA, to `regex-automata`'s lazy one",
            &regular,
            |regex| dialex::internal::matcher(regex).insist_on_dfa(),
            lazy_dfa,
        )?,
    ])
}

fn compare(
    what: &str,
    searches: &[(&str, &str)],
    prepare: fn(&Regex),
    rival: fn(&str) -> anyhow::Result<Rival>,
) -> anyhow::Result<Measure> {
    let mut ratios = Vec::new();
    for &(pattern, text) in searches {
        let (regex, mut theirs) = (Regex::new(Dialect::Rust, pattern)?, rival(pattern)?);
        prepare(&regex);
        let ours = || regex.find_iter(text).count();
        ensure!(
            ours() == theirs(text),
            "{what}: the counts differ for {pattern}"
        );
        ratios.push(ratio(ours, || theirs(text)));
    }
    eprintln!("{what}: {ratios:.2?}");
    Ok((what.into(), format!("{:.2}", geometric_mean(ratios))))
}

fn memmem(pattern: &str) -> anyhow::Result<Rival> {
    let finder = memchr::memmem::Finder::new(pattern).into_owned();
    Ok(Box::new(move |text| {
        finder.find_iter(text.as_bytes()).count()
    }))
}

fn teddy(pattern: &str) -> anyhow::Result<Rival> {
    let searcher = packed::Searcher::new(pattern.split('|'))
        .context("there is no packed searcher for this processor")?;
    Ok(Box::new(move |text| searcher.find_iter(text).count()))
}

fn memchr3(pattern: &str) -> anyhow::Result<Rival> {
    let [_, first, second, third, _] = pattern.as_bytes().try_into()?;
    Ok(Box::new(move |text| {
        memchr::memchr3_iter(first, second, third, text.as_bytes()).count()
    }))
}

fn lazy_dfa(pattern: &str) -> anyhow::Result<Rival> {
    let regex = hybrid::regex::Regex::new(pattern)?;
    let mut cache = regex.create_cache();
    Ok(Box::new(move |text| {
        regex.find_iter(&mut cache, text).count()
    }))
}
