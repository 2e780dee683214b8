//! `dialex compare`.

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use dialex::{Dialect, RegexBuilder};
use dialex_conformance::check::Status;
use dialex_conformance::{Answer, Dialex, Engine, References, Reply, Request, Trouble, ledger};
use dialex_inspect::Subject;
use dialex_ir::NoteScope;
use serde_json::{Value, json};

use crate::options::{FlagOptions, dialect_parser, dialects_or_all};
use crate::report::{note, printable, quoted};
use crate::versions::Notes;

/// Show what the same characters match in each dialect, or why they do not parse
///
/// Each dialect gets those of the given flags that it has. Offsets count bytes. The exit status is
/// 0, unless --reference finds a tool that disagrees with dialex (1) or cannot be run (2).
#[derive(clap::Args)]
#[command(after_help = r"Examples:
  dialex compare 'a|ab\d' ab1
  dialex compare --why -d grep,sed,awk 'a\tb\+' atb")]
pub struct Args {
    /// Only these dialects
    #[arg(short, long, value_delimiter = ',', value_parser = dialect_parser())]
    dialect: Vec<Dialect>,
    #[command(flatten)]
    flags: FlagOptions,
    /// Add the real tools' answers
    #[arg(long)]
    reference: bool,
    /// Under each row, show how the dialect reads the pattern, or what to write instead
    #[arg(long)]
    why: bool,
    /// How to report
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// The pattern, with no string-literal quoting
    #[arg(allow_hyphen_values = true)]
    pattern: OsString,
    /// The text
    #[arg(allow_hyphen_values = true)]
    text: OsString,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    /// A row for each dialect
    #[default]
    Text,
    /// A line of JSON for each dialect
    Json,
}

struct Row {
    request: Request,
    ours: Answer,
    why: Option<String>,
    tool: Option<(Reply, Verdict)>,
}

/// How a tool's reply stands to dialex's answer.
#[derive(Clone, Copy)]
enum Verdict {
    Agrees,
    KnownBug(&'static str),
    Disagrees,
    NotAsked,
    Trouble,
}

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    let (mut dialex, mut tools) = (Dialex::default(), References::default());
    let (pattern, text) = (
        args.pattern.as_encoded_bytes(),
        args.text.as_encoded_bytes(),
    );
    let (mut status, mut notes) = (Status::Agreed, Vec::new());
    for &dialect in dialects_or_all(&args.dialect) {
        let mut request = Request::find(dialect, pattern, text);
        request.flags = (args.flags.flags() & dialect.flags()).into();
        let ours = dialex.serve(&request);
        if !args.why {
            let lines = Notes::of(dialect, pattern, request.flags.of_pattern()).lines_for(text);
            notes.extend(lines.iter().map(|line| format!("note: {dialect}: {line}")));
        }
        let tool = args
            .reference
            .then(|| consult(&request, &ours, &mut dialex, &mut tools));
        status = status.max(match tool {
            Some((_, Verdict::Disagrees)) => Status::Disagreed,
            Some((_, Verdict::Trouble)) => Status::Trouble,
            _ => Status::Agreed,
        });
        let row = Row {
            why: args.why.then(|| reading(&request)),
            request,
            ours,
            tool,
        };
        match args.format {
            Format::Text => row.write(&mut io::stdout())?,
            Format::Json => writeln!(io::stdout(), "{}", row.to_json())?,
        }
    }
    notes.iter().for_each(note);
    Ok(ExitCode::from(status as u8))
}

/// How the dialect reads the pattern, with what is likely wrong in it; or how to mend it.
fn reading(request: &Request) -> String {
    let (dialect, flags) = (request.dialect, request.flags.of_pattern());
    let regex = match RegexBuilder::new(dialect, &request.pattern)
        .flags(flags)
        .build_bytes()
    {
        Ok(regex) => regex,
        Err(error) => {
            return error
                .help()
                .map(|help| format!("help: {help}"))
                .unwrap_or_default();
        }
    };
    let subject = Subject::new(&regex);
    let explanation = subject.explain();
    let tree = explanation.lines().take_while(|line| !line.is_empty());
    let warnings = subject.bugs().into_iter();
    let warnings =
        warnings.map(|warning| format!("warning: {}; {}", warning.message, warning.help));
    let notes = dialex::internal::frontend(dialect)
        .version_notes(&request.pattern, flags)
        .into_iter()
        .filter(|note| note.scope != NoteScope::RepeatedSearches);
    let notes = notes.map(|note| format!("note: {}; {}", note.message, note.help));
    let lines: Vec<_> = tree
        .map(String::from)
        .chain(warnings)
        .chain(notes)
        .collect();
    lines.join("\n")
}

fn consult(
    request: &Request,
    ours: &Answer,
    dialex: &mut Dialex,
    tools: &mut References,
) -> (Reply, Verdict) {
    let reply = tools.answer(request);
    let verdict = match &reply {
        Ok(theirs) if theirs.agrees_with(ours, &request.text) => Verdict::Agrees,
        Ok(_) => ledger::excuse(request, ours, &reply, dialex, tools)
            .map_or(Verdict::Disagrees, Verdict::KnownBug),
        Err(Trouble::Skipped(_)) => Verdict::NotAsked,
        Err(_) => Verdict::Trouble,
    };
    (reply, verdict)
}

impl Row {
    fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let Request { dialect, text, .. } = &self.request;
        writeln!(out, "{dialect:<12} {}", describe(&self.ours, text))?;
        for line in self.why.iter().flat_map(|why| why.lines()) {
            writeln!(out, "{:<14} {}", "", printable(line))?;
        }
        let Some((reply, verdict)) = &self.tool else {
            return Ok(());
        };
        let remark = match verdict {
            Verdict::Agrees => "  (agrees)".into(),
            Verdict::KnownBug(bug) => format!("  (a known bug of the tool: {bug})"),
            Verdict::Disagrees => "  (DISAGREES)".into(),
            Verdict::NotAsked | Verdict::Trouble => String::new(),
        };
        let reply = reply.as_ref().map_or_else(
            |trouble| printable(trouble.to_string()),
            |answer| describe(answer, text),
        );
        writeln!(out, "{:<12} {reply}{remark}", "  its tool")
    }

    fn to_json(&self) -> Value {
        let mut row =
            json!({"dialect": self.request.dialect.name(), "answer": self.ours.to_json()});
        if let Some(why) = &self.why {
            row["why"] = why.as_str().into();
        }
        if let Some((reply, verdict)) = &self.tool {
            row["reference"] = reply
                .as_ref()
                .map_or_else(Trouble::to_json, Answer::to_json)
                .into();
            row["agrees"] = matches!(verdict, Verdict::Agrees).into();
            if let Verdict::KnownBug(bug) = verdict {
                row["ledger"] = (*bug).into();
            }
        }
        row
    }
}

fn describe(answer: &Answer, text: &[u8]) -> String {
    let span = |(start, end): (usize, usize)| {
        format!(
            "{start}..{end} {}",
            quoted(text.get(start..end).unwrap_or_default())
        )
    };
    match answer {
        Answer::Groups(None) => "no match".into(),
        Answer::Groups(Some(groups)) => numbered(groups.iter().map(|group| group.map(span))),
        Answer::Span(whole) => span(*whole),
        Answer::Matched(true) => "a match".into(),
        Answer::Matched(false) => "no match".into(),
        Answer::Texts(texts) => {
            // CMake tells of nine groups, however many there are.
            let last = texts
                .iter()
                .rposition(|text| text.iter().any(|bytes| !bytes.is_empty()));
            let texts = texts.iter().take(last.unwrap_or(0) + 1);
            numbered(texts.map(|text| text.as_ref().map(quoted)))
        }
        Answer::Error(failure) => {
            let place = failure.span.map(|(start, _)| format!(" at byte {start}"));
            format!(
                "error{}: {}",
                place.unwrap_or_default(),
                printable(&failure.message)
            )
        }
        other => printable(other.to_string()),
    }
}

/// The whole match, then each group after its number.
fn numbered(groups: impl Iterator<Item = Option<String>>) -> String {
    let show = |(number, group): (usize, Option<String>)| {
        let group = group.unwrap_or_else(|| "unset".into());
        if number == 0 {
            group
        } else {
            format!("  {number}: {group}")
        }
    };
    groups.enumerate().map(show).collect()
}
