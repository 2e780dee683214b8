//! The texts that the benchmark searches: files of Debian packages, and a seeded log.

use std::fmt::Write as _;
use std::process::Command;
use std::rc::Rc;

use anyhow::{Context, ensure};

/// Each text is cut or repeated to about this many bytes.
const SIZE: usize = 6_000_000;

pub struct Texts {
    pub lisp: Rc<str>,
    pub tcl: Rc<str>,
    pub english: Rc<str>,
    pub russian: Rc<str>,
    pub unicode_data: Rc<str>,
    pub log: Rc<str>,
}

impl Texts {
    pub fn load() -> anyhow::Result<Self> {
        // The engines disagree about which other characters make words, and must count alike.
        let is_ascii = |letter| matches!(letter, '\t' | ' '..='~');
        let is_russian = |letter| matches!(letter, '\t' | ' '..='~' | 'Ѐ'..='џ');
        Ok(Self {
            lisp: load(
                "emacs-el",
                "zcat /usr/share/emacs/*/lisp/progmodes/*.el.gz",
                is_ascii,
            )?,
            tcl: load("tcllib", "cat /usr/share/tcltk/tcllib*/*/*.tcl", is_ascii)?,
            english: load(
                "dict-gcide",
                "zcat /usr/share/dictd/gcide.dict.dz",
                is_ascii,
            )?,
            russian: load(
                "fortunes-ru",
                "cat /usr/share/games/fortunes/ru/*.u8",
                is_russian,
            )?,
            unicode_data: load(
                "unicode-data",
                "cat /usr/share/unicode/UnicodeData.txt",
                is_ascii,
            )?,
            log: log().into(),
        })
    }
}

/// The whole lines within the first `bytes` of `text`.
pub fn first_lines(text: &str, bytes: usize) -> Rc<str> {
    let last_newline = memchr::memrchr(b'\n', &text.as_bytes()[..bytes]);
    text[..last_newline.map_or(0, |at| at + 1)].into()
}

/// The lines that `script` prints from a Debian `package`, but for those with other characters.
fn load(package: &str, script: &str, is_kept: fn(char) -> bool) -> anyhow::Result<Rc<str>> {
    let script = format!("{script} | head -c {}", 2 * SIZE);
    let output = Command::new("sh")
        .args(["-c", &script])
        .env("LC_ALL", "C")
        .output();
    let bytes = output.context("cannot run sh")?.stdout;
    ensure!(
        !bytes.is_empty(),
        "a text is missing; on Debian, `apt-get install {package}`"
    );
    let source = String::from_utf8_lossy(&bytes);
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
    Ok(text.into())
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
