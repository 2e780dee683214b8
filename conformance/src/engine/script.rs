//! A reference tool, kept running its adapter.

use std::process::Command;
use std::time::Duration;

use tempfile::TempDir;

use super::process::{Patience, Process, exchange};
use super::tool::no_scratch_space;
use super::{Adapter, Engine, Reply, Tool, Trouble, wire};
use crate::Request;

const STARTING: Patience = Patience {
    elapsed: Duration::from_secs(180),
    computing: Duration::from_secs(60),
};
/// A case takes a tool a millisecond or so, and waiting out hangs is most of a long run.
const ANSWERING: Patience = Patience {
    elapsed: Duration::from_secs(60),
    computing: Duration::from_millis(500),
};

/// An [`Adapter`] as an [`Engine`], by way of the [`wire`] format.
///
/// The adapter prints the line `ready`, then answers each line of its input with one line. It is
/// started by the first request, and again after a hang or crash.
pub struct Script {
    adapter: &'static Adapter,
    process: Option<Process>,
    installed: Option<Result<(Command, TempDir), Trouble>>,
}

impl Script {
    /// `adapter`, not yet started.
    pub fn new(adapter: &'static Adapter) -> Self {
        Self {
            adapter,
            process: None,
            installed: None,
        }
    }

    /// The adapter's reply to each of `lines`, for questions that the wire format cannot put.
    pub fn exchange(&mut self, lines: &[String]) -> Vec<Result<String, Trouble>> {
        let adapter = self.adapter;
        let start = || match self.installed.get_or_insert_with(|| install(adapter)) {
            Ok((command, _)) => start(adapter.tool, command),
            Err(trouble) => Err(trouble.clone()),
        };
        exchange(&mut self.process, start, ANSWERING, lines)
    }
}

fn install(adapter: &Adapter) -> Result<(Command, TempDir), Trouble> {
    let directory = TempDir::with_prefix("dialex-")
        .map_err(|cause| Trouble::Unavailable(no_scratch_space(cause)))?;
    Ok((adapter.install(directory.path())?, directory))
}

fn start(tool: &Tool, command: &mut Command) -> Result<Process, Trouble> {
    let spawned = Process::spawn(command);
    let mut process = spawned.map_err(|cause| tool.cannot_start(command, &cause))?;
    match process.receive(STARTING) {
        Ok(line) if line.trim() == "ready" => Ok(process),
        Ok(line) => Err(tool.unavailable(&format!("its adapter began with {line:?}"))),
        Err(trouble) => Err(tool.unavailable(&format!("its adapter did not start; {trouble}"))),
    }
}

impl Engine for Script {
    fn answer_all(&mut self, requests: &[Request]) -> Vec<Reply> {
        let offsets = self.adapter.offsets;
        let encoded: Vec<_> = requests
            .iter()
            .map(|request| wire::encode(request, offsets))
            .collect();
        let lines: Vec<_> = encoded.iter().flatten().cloned().collect();
        let mut replies = self.exchange(&lines).into_iter();
        let reply = |(request, encoded): (&Request, Result<String, Trouble>)| {
            encoded?;
            let line = replies.next().expect("each line has a reply")?;
            wire::decode(&line, request, offsets)
        };
        requests.iter().zip(encoded).map(reply).collect()
    }
}
