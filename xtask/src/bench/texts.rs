//! The texts that the benchmark searches: files of Debian packages, and a seeded log.

use std::collections::BTreeMap;
use std::fmt::Write as _;
use std::process::Command;

use anyhow::{Context, ensure};

/// Each text is cut or repeated to about this many bytes.
const SIZE: usize = 6_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Corpus {
    Lisp,
    Tcl,
    English,
    Russian,
    UnicodeData,
    Log,
}

pub struct Texts(BTreeMap<Corpus, String>);

impl Texts {
    pub fn load() -> anyhow::Result<Self> {
        use Corpus::{English, Lisp, Log, Russian, Tcl, UnicodeData};
        let texts = [Lisp, Tcl, English, Russian, UnicodeData, Log]
            .map(|corpus| Ok((corpus, corpus.load()?)));
        texts.into_iter().collect::<anyhow::Result<_>>().map(Self)
    }

    pub fn get(&self, corpus: Corpus) -> &str {
        &self.0[&corpus]
    }
}

impl Corpus {
    pub fn load(self) -> anyhow::Result<String> {
        let (package, script) = match self {
            Corpus::Lisp => ("emacs-el", "zcat /usr/share/emacs/*/lisp/progmodes/*.el.gz"),
            Corpus::Tcl => ("tcllib", "cat /usr/share/tcltk/tcllib*/*/*.tcl"),
            Corpus::English => ("dict-gcide", "zcat /usr/share/dictd/gcide.dict.dz"),
            Corpus::Russian => ("fortunes-ru", "cat /usr/share/games/fortunes/ru/*.u8"),
            Corpus::UnicodeData => ("unicode-data", "cat /usr/share/unicode/UnicodeData.txt"),
            Corpus::Log => return Ok(log()),
        };
        let output = Command::new("sh")
            .args(["-c", script])
            .env("LC_ALL", "C")
            .output();
        let bytes = output.context("cannot run sh")?.stdout;
        ensure!(
            !bytes.is_empty(),
            "no {self:?} text; on Debian, `apt-get install {package}`"
        );
        // The engines disagree about which other characters make words, and must count alike.
        let is_kept = |c: char| {
            matches!(c, '\t' | '\n' | ' '..='~')
                || (self == Corpus::Russian && matches!(c, 'Ѐ'..='џ'))
        };
        let source = String::from_utf8_lossy(&bytes[..bytes.len().min(2 * SIZE)]);
        let mut text = String::with_capacity(SIZE);
        for line in source
            .lines()
            .filter(|line| line.chars().all(is_kept))
            .cycle()
        {
            if text.len() >= SIZE {
                break;
            }
            text.extend([line, "\n"]);
        }
        Ok(text)
    }
}

/// A web server's log.
fn log() -> String {
    let mut random = fastrand::Rng::with_seed(1986);
    let mut log = String::with_capacity(SIZE);
    while log.len() < SIZE {
        let mut pick = |choices: &[&'static str]| choices[random.usize(..choices.len())];
        let level = pick(&[
            "INFO", "INFO", "INFO", "INFO", "DEBUG", "DEBUG", "WARN", "ERROR",
        ]);
        let user = pick(&[
            "-",
            "-",
            "-",
            "root",
            "backup",
            "www-data",
            "ops@example.org",
        ]);
        let method = pick(&["GET", "GET", "GET", "POST", "PUT", "DELETE"]);
        let folder = pick(&[
            "/api/v1/items",
            "/static/img",
            "/login",
            "/docs/manual",
            "/search",
        ]);
        let ending = pick(&["", "", ".html", ".png", ".json", "?page=2&sort=name"]);
        let status = pick(&["200", "200", "200", "200", "301", "404", "500"]);
        let agent = pick(&[
            "curl/8.5.0",
            "Mozilla/5.0 (X11; Linux x86_64)",
            "Wget/1.21",
            "feed reader 2",
        ]);
        let [day, hour, minute, second] = [28, 24, 60, 60].map(|bound| random.u8(..bound));
        let [a, b, c] = [(); 3].map(|()| random.u8(..));
        let (item, size) = (random.u32(..100_000), random.u32(..50_000));
        let _ = writeln!(
            log,
            "2024-03-{:02} {hour:02}:{minute:02}:{second:02} {level} 10.{a}.{b}.{c} {user} \
             \"{method} {folder}/{item}{ending} HTTP/1.1\" {status} {size} \"{agent}\"",
            day + 1
        );
    }
    log
}
