//! Anyone's engine, as a command that speaks the case format.

use std::fmt::Display;
use std::process::Command;
use std::time::Duration;

use super::process::{Patience, Process, exchange};
use super::{Engine, Reply, Trouble};
use crate::case::parse_object;
use crate::{Answer, Request};

/// A shell command that reads one request a line and writes one answer a line.
pub struct ShellCommand {
    command: Command,
    patience: Patience,
    process: Option<Process>,
    /// How many requests it has failed, until it first answers one.
    false_starts: Option<usize>,
}

impl ShellCommand {
    /// A command that fails so many requests before it answers any does not speak the format.
    const FALSE_STARTS: usize = 3;

    /// The engine that the shell runs for `line`, which is given `timeout` for each answer.
    pub fn new(line: &str, timeout: Duration) -> Self {
        let (shell, flag) = if cfg!(windows) {
            ("cmd", "/C")
        } else {
            ("sh", "-c")
        };
        let mut command = Command::new(shell);
        command.args([flag, line]);
        // In a group of its own, whatever the shell starts is stopped with it.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        Self {
            command,
            patience: Patience {
                elapsed: timeout,
                computing: Duration::MAX,
            },
            process: None,
            false_starts: Some(0),
        }
    }

    fn ask(&mut self, requests: &[Request]) -> Vec<Reply> {
        let lines: Vec<_> = requests.iter().map(Request::to_string).collect();
        let cannot_start = |cause| Trouble::Unavailable(format!("cannot start a shell: {cause}"));
        let start = || Process::spawn(&mut self.command).map_err(cannot_start);
        let replies = exchange(&mut self.process, start, self.patience, &lines);
        replies.into_iter().map(|line| decode(&line?)).collect()
    }

    /// Asks an engine that has not yet answered anything.
    fn try_out(&mut self, request: &Request, failed: usize) -> Reply {
        let reply = self.ask(std::slice::from_ref(request)).remove(0);
        self.false_starts = reply.is_err().then_some(failed + 1);
        reply.map_err(|trouble| match failed + 1 {
            Self::FALSE_STARTS.. => Trouble::Unavailable(format!(
                "the engine answered none of its first requests ({trouble}); it must write and \
                 flush one line of JSON for each line that it reads"
            )),
            _ => trouble,
        })
    }
}

fn decode(line: &str) -> Reply {
    let answer = parse_object(line.as_bytes()).and_then(|object| Answer::from_json(&object));
    let garbled = |cause: &dyn Display| Trouble::Garbled(format!("{cause}, in {line:.200}"));
    match answer {
        Ok(answer) if answer.is_partial() => Err(garbled(&"`find` must answer with `groups`")),
        Ok(answer) => Ok(answer),
        Err(cause) => Err(garbled(&cause)),
    }
}

impl Engine for ShellCommand {
    fn answer_all(&mut self, requests: &[Request]) -> Vec<Reply> {
        let mut replies = Vec::with_capacity(requests.len());
        while let (Some(failed), Some(request)) = (self.false_starts, requests.get(replies.len())) {
            match self.try_out(request, failed) {
                fatal @ Err(Trouble::Unavailable(_)) => replies.resize(requests.len(), fatal),
                reply => replies.push(reply),
            }
        }
        replies.extend(self.ask(&requests[replies.len()..]));
        replies
    }
}
