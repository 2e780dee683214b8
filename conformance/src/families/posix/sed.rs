//! Replacement by GNU sed's `s` command.
//!
//! sed cannot stay running between cases, so many go into one script. A text enters it as
//! hexadecimal escapes, a pattern or template between delimiters that it cannot end, and
//! `--sandbox` rules out the commands that run programs or touch files.

use std::io::{self, Seek, Write};
use std::process::{Command, Output};

use dialex_ir::{Frontend, Limits};
use dialex_posix::Preset;

use crate::engine::dispatch;
use crate::{Answer, Dialect, FailureKind, Flags, Op, Probe, Reply, Request, Tool, Trouble};

pub static SED: Tool = Tool {
    name: "GNU sed",
    package: "sed",
    variable: "DIALEX_SED",
    programs: &["sed", "gsed"],
    probe: Probe::Banner("(GNU sed)"),
};

/// Runs the script on standard input once, for at most two seconds of processor time.
const LAUNCHER: &str = r#"ulimit -S -t 2; ulimit -c 0; exec "$0" --sandbox -n "$@" -f -"#;

const DELIMITER: u8 = 0x01;
const CASES_PER_SCRIPT: usize = 100;

/// What a script prints after each result.
const TERMINATOR: &[u8] = b"\n\0end\0\n";

/// The replies to `requests`, whose patterns `regcomp` accepts.
pub fn replace_all(requests: &[Request]) -> Vec<Reply> {
    let route = |request: &Request| {
        let sed = Sed {
            extended: matches!(request.dialect, Dialect::Ere | Dialect::GnuEre),
            bytes: request.flags.contains(Flags::BYTES),
        };
        (obstacle(request), sed, sed.may_refuse(request))
    };
    dispatch(requests, route, |(obstacle, sed, alone), batch| {
        if let Some(reason) = obstacle {
            return vec![Err(Trouble::skipped(reason)); batch.len()];
        }
        let scripts = batch.chunks(if alone { 1 } else { CASES_PER_SCRIPT });
        scripts.flat_map(|cases| sed.answer(cases)).collect()
    })
}

/// Why `request` cannot be put to sed.
fn obstacle(request: &Request) -> Option<&'static str> {
    let has_own_escape =
        escaped_bytes(&request.pattern).any(|byte| b"afnrtvcdox\n".contains(&byte));
    let is_unquotable = |source: &[u8]| {
        let backslashes = source.iter().rev().take_while(|&&byte| byte == b'\\');
        source.contains(&DELIMITER) || backslashes.count() % 2 == 1
    };
    if request.flags.intersects(Flags::NOTBOL | Flags::NOTEOL) || request.start.is_some() {
        Some("sed always searches a whole text")
    } else if has_own_escape || request.text.contains(&0) {
        Some("sed reads this escape, or NUL, otherwise than regcomp and regexec")
    } else if is_unquotable(&request.pattern) || is_unquotable(&request.with) {
        Some("this cannot be written in an s command")
    } else {
        None
    }
}

/// The bytes that follow a backslash.
fn escaped_bytes(source: &[u8]) -> impl Iterator<Item = u8> {
    let mut bytes = source.iter().copied();
    std::iter::from_fn(move || bytes.find(|&byte| byte == b'\\').and_then(|_| bytes.next()))
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Sed {
    extended: bool,
    bytes: bool,
}

impl Sed {
    /// A guess, which only keeps `case` from spoiling a script for the others.
    fn may_refuse(&self, case: &Request) -> bool {
        let preset = if self.extended {
            Preset::SedExtended
        } else {
            Preset::Sed
        };
        let parsed = preset.parse(&case.pattern, dialex_ir::Flags::BYTES, &Limits::default());
        parsed
            .and_then(|pattern| preset.parse_template(&case.with, &pattern))
            .is_err()
    }

    /// Runs `cases` together; if that fails, each half of them.
    fn answer(&self, cases: &[Request]) -> Vec<Reply> {
        let output = match self.run(cases) {
            Ok(output) => output,
            Err(trouble) => return vec![Err(trouble); cases.len()],
        };
        let texts = results(&output.stdout);
        if output.status.success() && texts.len() == cases.len() {
            return texts
                .into_iter()
                .map(|text| Ok(Answer::Text(text)))
                .collect();
        }
        if cases.len() == 1 {
            return vec![failure(&output)];
        }
        let halves = cases.chunks(cases.len().div_ceil(2));
        halves.flat_map(|half| self.answer(half)).collect()
    }

    fn run(&self, cases: &[Request]) -> Result<Output, Trouble> {
        let mut command = Command::new("sh");
        command
            .args(["-c", LAUNCHER])
            .arg(SED.find()?.program)
            .args(self.extended.then_some("-E"));
        command.env("LC_ALL", if self.bytes { "C" } else { "C.UTF-8" });
        command.env_remove("POSIXLY_CORRECT");
        let mut run = || -> io::Result<Output> {
            let mut script = tempfile::tempfile()?;
            script.write_all(
                &cases
                    .iter()
                    .flat_map(|case| self.commands(case))
                    .collect::<Vec<_>>(),
            )?;
            script.rewind()?;
            let mut one_line = tempfile::NamedTempFile::new()?;
            one_line.write_all(b"\n")?;
            command.arg(one_line.path()).stdin(script).output()
        };
        run().map_err(|cause| SED.cannot_start(&command, &cause))
    }

    fn commands(&self, case: &Request) -> Vec<u8> {
        let load = |text: &[u8]| {
            let escapes: String = text.iter().map(|byte| format!(r"\x{byte:02x}")).collect();
            format!("z;s/^/{escapes}/\n").into_bytes()
        };
        // To sed, an empty pattern means the one before.
        let pattern: &[u8] = match (&case.pattern[..], self.extended) {
            ([], true) => b"a{0}",
            ([], false) => br"a\{0\}",
            (pattern, _) => pattern,
        };
        let options = [
            (case.op == Op::ReplaceAll, b'g'),
            (case.flags.contains(Flags::ICASE), b'I'),
            (case.flags.contains(Flags::NEWLINE), b'M'),
        ];
        let mut script = load(&case.text);
        script.extend([b's', DELIMITER]);
        for field in [pattern, &case.with] {
            script.extend(on_one_line(field));
            script.push(DELIMITER);
        }
        script.extend(
            options
                .iter()
                .filter(|option| option.0)
                .map(|option| option.1),
        );
        script.extend(b"\np\n");
        script.extend(load(&TERMINATOR[1..TERMINATOR.len() - 1]));
        script.extend(b"p\n");
        script
    }
}

/// `field` with each newline, escaped or not, written `\n`.
pub(super) fn on_one_line(field: &[u8]) -> Vec<u8> {
    let (mut line, mut escaped) = (Vec::new(), false);
    for &byte in field {
        match byte {
            b'\n' if escaped => line.push(b'n'),
            b'\n' => line.extend(br"\n"),
            _ => line.push(byte),
        }
        escaped = byte == b'\\' && !escaped;
    }
    line
}

fn results(mut printed: &[u8]) -> Vec<Vec<u8>> {
    let mut results = Vec::new();
    while let Some(end) = printed
        .windows(TERMINATOR.len())
        .position(|window| window == TERMINATOR)
    {
        results.push(printed[..end].to_vec());
        printed = &printed[end + TERMINATOR.len()..];
    }
    results
}

fn failure(output: &Output) -> Reply {
    let complaint = String::from_utf8_lossy(&output.stderr);
    let message = complaint
        .trim_end()
        .splitn(3, ": ")
        .last()
        .unwrap_or_default();
    match output.status.code() {
        Some(1) if message.contains("RHS") || message.contains(r"\c") => {
            Ok(Answer::error(FailureKind::Syntax, message))
        }
        Some(1 | 4) => Err(Trouble::skipped(
            "sed rejects a pattern that regcomp accepts",
        )),
        None if output.status.to_string().contains("SIGXCPU") => Err(Trouble::Hang),
        _ => Err(Trouble::Crash(format!("{}: {message}", output.status))),
    }
}
