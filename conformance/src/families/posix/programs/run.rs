//! Running the programs, with a process for each question.
//!
//! No pattern or text is ever read as code. They travel as arguments, variables and files, but for
//! sed's script, where they stand between delimiters that they cannot hold, under `--sandbox`.

use std::process::Command;
use std::{fs, io};

use tempfile::TempDir;

use super::sed::{SED, on_one_line};
use crate::case::Span;
use crate::{Answer, Dialect, FailureKind, Flags, Op, Probe, Reply, Request, Tool, Trouble};

pub static GREP: Tool = Tool {
    name: "GNU grep",
    package: "grep",
    variable: "DIALEX_GREP",
    programs: &["grep", "ggrep"],
    probe: Probe::Banner("(GNU grep)"),
};

pub static AWK: Tool = Tool {
    name: "GNU awk",
    package: "gawk",
    variable: "DIALEX_AWK",
    programs: &["gawk", "awk"],
    probe: Probe::Banner("GNU Awk"),
};

pub static FIND: Tool = Tool {
    name: "GNU find",
    package: "findutils",
    variable: "DIALEX_FIND",
    programs: &["find", "gfind"],
    probe: Probe::Banner("(GNU findutils)"),
};

/// Runs a program for at most a second of processor time.
const LAUNCHER: &str = r#"ulimit -S -t 1; ulimit -c 0; exec "$0" "$@""#;

/// A program that says one of these has failed, though it exits as it does for a bad pattern.
const FAILURES: [&str; 6] = [
    "internal error",
    "program error",
    "stack overflow",
    "memory exhausted",
    "cannot allocate memory",
    "no space left",
];

/// Replaces in the file `text` by the files `pattern` and `with`, each of which ends in a spare byte.
const GENSUB: &str = r#"
    function contents(name,    all) { getline all < name; return substr(all, 1, length(all) - 1) }
    BEGIN {
        RS = "^$"; text = contents("text"); pattern = contents("pattern"); with = contents("with")
        IGNORECASE = icase + 0
        printf "%s", gensub(pattern, with, which, text)
    }"#;

/// Why a program printed no result.
pub enum Outcome {
    /// It refused the pattern or the template, in these words.
    Refused(String),
    Trouble(Trouble),
}

impl Outcome {
    pub fn skipped(reason: &str) -> Self {
        Trouble::skipped(reason).into()
    }

    pub fn into_reply(self) -> Reply {
        match self {
            Outcome::Refused(words) => Ok(Answer::error(FailureKind::Syntax, words)),
            Outcome::Trouble(trouble) => Err(trouble),
        }
    }
}

impl From<Trouble> for Outcome {
    fn from(trouble: Trouble) -> Self {
        Outcome::Trouble(trouble)
    }
}

impl From<io::Error> for Outcome {
    fn from(cause: io::Error) -> Self {
        Trouble::Unavailable(format!("cannot write a temporary file: {cause}")).into()
    }
}

/// A program about to run in a scratch folder of its own.
struct Job {
    tool: &'static Tool,
    command: Command,
    folder: TempDir,
}

impl Job {
    fn new(tool: &'static Tool, request: &Request) -> Result<Self, Outcome> {
        let folder = TempDir::with_prefix("dialex-")?;
        let locale = if request.flags.contains(Flags::BYTES) {
            "C"
        } else {
            "C.UTF-8"
        };
        let mut command = Command::new("sh");
        command
            .args(["-c", LAUNCHER])
            .arg(tool.find()?.program)
            .current_dir(&folder);
        command
            .env("LC_ALL", locale)
            .env_remove("LANGUAGE")
            .env_remove("POSIXLY_CORRECT");
        Ok(Self {
            tool,
            command,
            folder,
        })
    }

    /// Writes a file of `content` and a newline.
    fn line(&self, name: &str, content: &[u8]) -> io::Result<()> {
        fs::write(self.folder.path().join(name), [content, b"\n"].concat())
    }

    /// What the program prints. It exits with `refusal` if it does not take the pattern.
    fn output(&mut self, refusal: i32) -> Result<Vec<u8>, Outcome> {
        let output = self.command.output();
        let output = output.map_err(|cause| self.tool.cannot_start(&self.command, &cause))?;
        let complaints = String::from_utf8_lossy(&output.stderr);
        let complaint = complaints.lines().find(|line| !line.contains("warning: "));
        let words = complaint.map_or("", |line| {
            line.split_once(": ").map_or(line, |(_, words)| words)
        });
        let is_failure = (FAILURES.iter()).any(|failure| words.to_lowercase().contains(failure));
        match output.status.code() {
            Some(status) if status == refusal && !is_failure => Err(Outcome::Refused(words.into())),
            Some(4) if words.contains("character class syntax") => {
                Err(Outcome::Refused(words.into()))
            }
            // grep exits with 1 where nothing matches.
            Some(0 | 1) if complaint.is_none() => Ok(output.stdout),
            None if output.status.to_string().contains("SIGXCPU") => Err(Trouble::Hang.into()),
            _ => Err(Trouble::Crash(format!("{}: {words}", output.status)).into()),
        }
    }
}

/// Whether grep selects a line, and the matches that `-o` shows.
pub fn grep(request: &Request) -> Result<(bool, Vec<Span>), Outcome> {
    let run = |mode: &str| {
        let mut job = Job::new(&GREP, request)?;
        job.line("pattern", &request.pattern)?;
        job.line("text", &request.text)?;
        let syntax = if request.dialect == Dialect::Egrep {
            "-E"
        } else {
            "-G"
        };
        job.command
            .args(request.flags.contains(Flags::ICASE).then_some("-i"));
        job.command.args([syntax, mode, "-f", "pattern", "text"]);
        job.output(2)
    };
    let span = |line: &[u8]| {
        let colon = line.iter().position(|&byte| byte == b':')?;
        let start: usize = str::from_utf8(&line[..colon]).ok()?.parse().ok()?;
        Some((start, start + line.len() - colon - 1))
    };
    let spans: Vec<_> = run("-aob")?
        .split(|&byte| byte == b'\n')
        .filter_map(span)
        .collect();
    Ok((!spans.is_empty() || run("-ac")? != b"0\n", spans))
}

/// Whether `find -regex` takes a folder whose path is the text.
pub fn find(request: &Request) -> Result<bool, Outcome> {
    const LONGEST_NAME: usize = 255;
    let (Ok(name), Ok(pattern)) = (
        str::from_utf8(&request.text),
        str::from_utf8(&request.pattern),
    ) else {
        return Err(Outcome::skipped("find is asked only in UTF-8"));
    };
    // The path is made in the scratch folder, so it must not lead out of that.
    let is_step =
        |step: &str| !matches!(step, "" | "." | ".." | "names") && step.len() <= LONGEST_NAME;
    let is_inside = name
        .strip_prefix("./")
        .unwrap_or(name)
        .split('/')
        .all(is_step);
    if !is_inside || name.contains('\0') || pattern.contains('\0') {
        return Err(Outcome::skipped(
            "the text cannot be a path inside a folder",
        ));
    }
    let mut job = Job::new(&FIND, request)?;
    fs::create_dir_all(job.folder.path().join(name))?;
    fs::write(job.folder.path().join("names"), name)?;
    let test = if request.flags.contains(Flags::ICASE) {
        "-iregex"
    } else {
        "-regex"
    };
    job.command.args(["-files0-from", "names", test]);
    job.command.arg(pattern).arg("-print0");
    Ok(!job.output(1)?.is_empty())
}

/// The text after sed's `s` or awk's `gensub`.
pub fn substitute(request: &Request) -> Result<Vec<u8>, Outcome> {
    let ends_in_backslash = |source: &[u8]| {
        source
            .iter()
            .rev()
            .take_while(|&&byte| byte == b'\\')
            .count()
            % 2
            == 1
    };
    let is_awk = request.dialect == Dialect::Awk;
    if ends_in_backslash(&request.with) || (!is_awk && ends_in_backslash(&request.pattern)) {
        return Err(Outcome::skipped(
            "the program cannot be given a final backslash",
        ));
    }
    if is_awk {
        gensub(request)
    } else {
        sed(request)
    }
}

fn gensub(request: &Request) -> Result<Vec<u8>, Outcome> {
    let mut job = Job::new(&AWK, request)?;
    job.line("text", &request.text)?;
    job.line("pattern", &request.pattern)?;
    job.line("with", &request.with)?;
    let which = if request.op == Op::ReplaceAll {
        "which=g"
    } else {
        "which=1"
    };
    let icase = format!("icase={}", u8::from(request.flags.contains(Flags::ICASE)));
    job.command.args(["-v", which, "-v", &icase, GENSUB]);
    job.output(2)
}

fn sed(request: &Request) -> Result<Vec<u8>, Outcome> {
    const DELIMITER: u8 = 0x01;
    // In looking for the delimiter, sed takes the bracket of `\c[` for the start of a list.
    if request.pattern.is_empty()
        || request.pattern.windows(3).any(|escape| escape == br"\c[")
        || [&request.pattern, &request.with]
            .iter()
            .any(|field| field.contains(&DELIMITER))
    {
        return Err(Outcome::skipped("this cannot be written in an s command"));
    }
    let options = [
        (request.op == Op::ReplaceAll, b'g'),
        (request.flags.contains(Flags::ICASE), b'I'),
        (request.flags.contains(Flags::NEWLINE), b'M'),
    ];
    let options = options
        .into_iter()
        .filter_map(|(is_on, letter)| is_on.then_some(letter));
    // The loop gathers every line in the pattern space.
    let fields = [
        b":a;$!{N;ba}\ns".to_vec(),
        on_one_line(&request.pattern),
        on_one_line(&request.with),
        options.collect(),
    ];
    let mut job = Job::new(&SED, request)?;
    job.line("script", &fields.join(&DELIMITER))?;
    job.line("text", &request.text)?;
    job.command
        .args((request.dialect == Dialect::SedE).then_some("-E"));
    job.command.args(["--sandbox", "-f", "script", "text"]);
    let mut text = job.output(1)?;
    text.pop();
    Ok(text)
}
