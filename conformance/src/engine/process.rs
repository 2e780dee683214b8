//! A child process that answers each line with a line, and is replaced when it hangs or ends.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use super::Trouble;

/// How long one answer may take.
#[derive(Clone, Copy, Debug)]
pub(super) struct Patience {
    /// By the clock.
    pub elapsed: Duration,
    /// In processor time, where the system tells it. A busy machine does not use this up, so it
    /// can be far shorter.
    pub computing: Duration,
}

impl Patience {
    /// More for a long request, which may hold a whole file.
    fn for_line(self, line: &str) -> Self {
        let extra = Duration::from_micros(50 * line.len() as u64);
        Self {
            elapsed: self.elapsed.saturating_add(extra),
            computing: self.computing.saturating_add(extra),
        }
    }
}

/// One run of a program. Threads serve its pipes, so that neither side can block the other.
pub(super) struct Process {
    child: Child,
    input: Option<Sender<String>>,
    output: Receiver<io::Result<Vec<u8>>>,
    last_words: Receiver<String>,
}

impl Process {
    const POLL: Duration = Duration::from_millis(100);

    pub fn spawn(command: &mut Command) -> io::Result<Self> {
        let piped = Stdio::piped;
        let mut child = command
            .stdin(piped())
            .stdout(piped())
            .stderr(piped())
            .spawn()?;
        let mut stdin = child.stdin.take().expect("it is piped");
        let stdout = child.stdout.take().expect("it is piped");
        let stderr = child.stderr.take().expect("it is piped");

        let (input, unwritten) = mpsc::channel::<String>();
        thread::spawn(move || {
            unwritten
                .iter()
                .try_for_each(|line| stdin.write_all(line.as_bytes()))
        });
        let (lines, output) = mpsc::channel();
        thread::spawn(move || {
            BufReader::new(stdout)
                .split(b'\n')
                .try_for_each(|line| lines.send(line))
        });
        let (words, last_words) = mpsc::channel();
        thread::spawn(move || words.send(tail(stderr)));
        Ok(Self {
            child,
            input: Some(input),
            output,
            last_words,
        })
    }

    fn send(&self, lines: &[String]) {
        let text = lines.iter().flat_map(|line| [line, "\n"]).collect();
        // A process that has ended shows that when it is read.
        let _ = self.input.as_ref().map(|input| input.send(text));
    }

    pub fn receive(&mut self, patience: Patience) -> Result<String, Trouble> {
        let began = Instant::now();
        let mut computed_before = None;
        loop {
            match self.output.recv_timeout(Self::POLL) {
                Ok(Ok(line)) => {
                    let garbled = |_| Trouble::Garbled("the line is not UTF-8".into());
                    return String::from_utf8(line).map_err(garbled);
                }
                Ok(Err(_)) | Err(RecvTimeoutError::Disconnected) => return Err(self.crash()),
                Err(RecvTimeoutError::Timeout) => {}
            }
            let computed = self.processor_time().unwrap_or_default();
            let computing = computed.saturating_sub(*computed_before.get_or_insert(computed));
            if began.elapsed() > patience.elapsed || computing > patience.computing {
                return Err(Trouble::Hang);
            }
        }
    }

    /// The user and system time in Linux's `/proc/PID/stat`, which counts hundredths of a second.
    fn processor_time(&self) -> Option<Duration> {
        let stat = std::fs::read_to_string(format!("/proc/{}/stat", self.child.id())).ok()?;
        let after_name = stat.rsplit_once(')')?.1.split_whitespace();
        let ticks = after_name
            .skip(11)
            .take(2)
            .map(|field| field.parse::<u64>().ok());
        Some(Duration::from_millis(10 * ticks.sum::<Option<u64>>()?))
    }

    fn crash(&mut self) -> Trouble {
        let words = self.last_words.recv_timeout(Duration::from_secs(2));
        let status = self
            .stop()
            .map_or_else(|cause| cause.to_string(), |status| status.to_string());
        Trouble::Crash(match words.unwrap_or_default().trim() {
            "" => status,
            words => format!("{status}: {words}"),
        })
    }

    fn stop(&mut self) -> io::Result<std::process::ExitStatus> {
        if self.input.take().is_some() {
            // A shell command leads a group of its own; for any other child there is no such group.
            #[cfg(unix)]
            let _ = rustix::process::kill_process_group(
                rustix::process::Pid::from_child(&self.child),
                rustix::process::Signal::KILL,
            );
            self.child.kill()?;
        }
        self.child.wait()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.stop();
    }
}

/// The end of what `stream` holds.
fn tail(mut stream: impl Read) -> String {
    const KEPT: usize = 600;
    let (mut kept, mut chunk) = (Vec::new(), [0; 4096]);
    while let Ok(length @ 1..) = stream.read(&mut chunk) {
        kept.extend_from_slice(&chunk[..length]);
        kept.drain(..kept.len().saturating_sub(KEPT));
    }
    String::from_utf8_lossy(&kept).into_owned()
}

/// Puts `lines` to the process in `slot`, which `start` fills whenever it is empty. A hang or
/// crash is blamed on the first line without an answer, and a new process gets the rest.
pub(super) fn exchange(
    slot: &mut Option<Process>,
    mut start: impl FnMut() -> Result<Process, Trouble>,
    patience: Patience,
    lines: &[String],
) -> Vec<Result<String, Trouble>> {
    let mut replies = Vec::with_capacity(lines.len());
    while replies.len() < lines.len() {
        let mut process = match slot.take().map_or_else(&mut start, Ok) {
            Ok(process) => process,
            Err(trouble) => {
                replies.resize(lines.len(), Err(trouble));
                break;
            }
        };
        let unanswered = &lines[replies.len()..];
        process.send(unanswered);
        let survived = unanswered.iter().all(|line| {
            replies.push(process.receive(patience.for_line(line)));
            replies.last().is_some_and(Result::is_ok)
        });
        *slot = survived.then_some(process);
    }
    replies
}
