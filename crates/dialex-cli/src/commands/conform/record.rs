//! `dialex conform --record`: writes the real tools' answers into cases.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, bail};
use dialex_conformance::case::{Line, Lines, Object};
use dialex_conformance::check::{BATCH, RECORDED_WITH, ask};
use dialex_conformance::{
    Answer, Case, Dialex, Engine, References, Release, Reply, Request, Trouble, ledger,
};
use serde_json::Value;

use super::{Run, progress};
use crate::files::{is_stdin, name_of, read};
use crate::report::note;
use crate::rewrite::{distinct, rewrite};

pub(super) fn run(files: &[PathBuf], overwrite: bool, runs: Vec<Run>) -> anyhow::Result<ExitCode> {
    let mut tools = References::default();
    let mut unanswered = 0;
    for path in distinct(files) {
        unanswered += record_file(path, overwrite, &mut tools)?;
    }
    for run in runs {
        record_generated(run, &mut tools)?;
    }
    if unanswered > 0 {
        bail!("the tools gave no answer to {unanswered} of the cases, which are unchanged");
    }
    Ok(ExitCode::SUCCESS)
}

/// Every line that gets no new answer stays as it is, byte for byte. Returns how many cases the
/// tools did not answer.
fn record_file(path: &Path, overwrite: bool, tools: &mut References) -> anyhow::Result<usize> {
    let name = name_of(path);
    let content = read(path).with_context(|| name.clone())?;
    let (mut wanted, mut requests, mut kept) = (Vec::new(), Vec::new(), 0);
    for line in Lines::new(&content[..]) {
        let Line { number, object } = line.with_context(|| name.clone())?;
        let place = || format!("{name}: line {number}");
        let object = object.with_context(place)?;
        if overwrite || object.get("expect").is_none_or(Value::is_null) {
            requests.push(Request::from_json(&object).with_context(place)?);
            wanted.push((number, object));
        } else {
            kept += 1;
        }
    }

    let mut lines: Vec<_> = content
        .split_inclusive(|&byte| byte == b'\n')
        .map(Vec::from)
        .collect();
    let (mut recorded, mut unanswered) = (0, 0);
    let replies = requests.iter().zip(replies(&name, &requests, tools)?);
    for ((number, mut object), (request, reply)) in wanted.into_iter().zip(replies) {
        match reply {
            Ok(answer) => {
                object.insert("expect".into(), answer.to_json().into());
                name_tools(&mut object, request, tools)?;
                set_object(&mut lines[number - 1], object);
                recorded += 1;
            }
            Err(trouble) => {
                note(format!("{name}: line {number}: {trouble}"));
                unanswered += 1;
            }
        }
    }
    if is_stdin(path) {
        io::stdout().write_all(&lines.concat())?;
    } else if recorded > 0 {
        rewrite(path, &content, &lines.concat()).with_context(|| name.clone())?;
    }
    note(match kept {
        0 => format!("{name}: {recorded} recorded"),
        _ => format!("{name}: {recorded} recorded, {kept} kept as they were (see --overwrite)"),
    });
    Ok(unanswered)
}

fn name_tools(case: &mut Object, request: &Request, tools: &References) -> Result<(), Trouble> {
    let releases = tools.releases(request.dialect)?;
    let names: Vec<_> = releases.iter().map(Release::to_string).collect();
    case.insert(RECORDED_WITH.into(), names.join(", ").into());
    Ok(())
}

/// Keeps what is around the line's JSON: a byte-order mark, and its kind of line end.
fn set_object(line: &mut Vec<u8>, object: Object) {
    let json = line.iter().position(|&byte| byte == b'{').unwrap_or(0)..line.trim_ascii_end().len();
    line.splice(json, Value::Object(object).to_string().into_bytes());
}

/// Leaves out the cases that the tool does not answer, or answers with a bug in the ledger.
fn record_generated(run: Run, tools: &mut References) -> anyhow::Result<()> {
    let name = run.name.clone();
    let requests: Vec<_> = run.requests().collect();
    let (mut dialex, mut recorded) = (Dialex::default(), 0);
    for (reply, request) in replies(&name, &requests, tools)?.into_iter().zip(requests) {
        let Ok(expect) = reply.clone() else { continue };
        let case = Case { request, expect };
        let ours = dialex.serve(&case.request);
        if case.accepts(&ours)
            || ledger::excuse(&case.request, &ours, &reply, &mut dialex, tools).is_none()
        {
            let mut object = case.to_json();
            name_tools(&mut object, &case.request, tools)?;
            writeln!(io::stdout(), "{}", Value::Object(object))?;
            recorded += 1;
        }
    }
    note(format!("{name}: {recorded} recorded"));
    Ok(())
}

/// The tools' replies, without timings, which would differ at each recording.
fn replies(
    name: &str,
    requests: &[Request],
    tools: &mut References,
) -> Result<Vec<Reply>, Trouble> {
    let untimed = |answer| match answer {
        Answer::Count { count, .. } => Answer::count(count),
        other => other,
    };
    let (mut replies, mut progress) = (Vec::new(), progress(name, requests.len()));
    for batch in requests.chunks(BATCH) {
        replies.extend(
            ask(tools, batch)?
                .into_iter()
                .map(|reply| reply.map(untimed)),
        );
        progress(batch.len());
    }
    Ok(replies)
}
