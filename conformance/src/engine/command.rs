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
    has_answered: bool,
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
            has_answered: false,
        }
    }

    fn ask(&mut self, requests: &[Request]) -> Vec<Reply> {
        let lines: Vec<_> = requests.iter().map(Request::to_string).collect();
        let cannot_start = |cause| Trouble::Unavailable(format!("cannot start a shell: {cause}"));
        let start = || Process::spawn(&mut self.command).map_err(cannot_start);
        let replies = exchange(&mut self.process, start, self.patience, &lines);
        replies.into_iter().map(|line| decode(&line?)).collect()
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
        if self.has_answered {
            return self.ask(requests);
        }
        let (first, rest) = requests.split_at(Self::FALSE_STARTS.min(requests.len()));
        let mut replies = self.ask(first);
        self.has_answered = replies.iter().any(Result::is_ok);
        if let Some(Err(trouble)) = replies.first().filter(|_| !self.has_answered) {
            let fatal = Trouble::Unavailable(format!(
                "the engine answered none of its first requests ({trouble}); it must write and \
                 flush one line of JSON for each line that it reads"
            ));
            return vec![Err(fatal); requests.len()];
        }
        replies.extend(self.ask(rest));
        replies
    }
}
