//! Compares `dialex::tcl::Commands` with `tclsh` on generated commands: results, variables,
//! messages and error codes.
//!
//! `DIALEX_CASES` and `DIALEX_SEED` choose how many commands, and which.

use dialex::tcl::Commands;
use dialex_ir::Kind;
use fastrand::Rng;

use crate::engine::wire::{from_hex, to_hex};
use crate::families::setting;
use crate::{Dialect, Dialex, Engine, Flags, Generator, Op, Request, Script, ledger};

const SWITCHES: [(Flags, &str); 4] = [
    (Flags::ICASE, "-nocase"),
    (Flags::LINESTOP, "-linestop"),
    (Flags::LINEANCHOR, "-lineanchor"),
    (Flags::EXPANDED, "-expanded"),
];
const INDEX_PIECES: [&str; 16] = [
    "end",
    "end",
    "e",
    "-",
    "-",
    "+",
    " ",
    "0",
    "1",
    "2",
    "8",
    "0x",
    "0o",
    "0b",
    "x",
    "4294967295",
];
const STRAY_WORDS: [&str; 7] = ["-al", "-", "--", "-start", "-inline", "-command", "-a {"];
/// The characters that a list has to quote.
const AWKWARD: [char; 12] = ['{', '}', '{', '}', '\\', '"', '[', ']', '$', ';', '#', '\t'];

/// One call, and the same question in the case format, where the ledger can judge it.
struct Command {
    name: &'static str,
    words: Vec<String>,
    request: Request,
}

impl Command {
    /// Only text that Tcl 8.6 counts as dialex does can be put to both.
    fn draw(mut request: Request, rng: &mut Rng) -> Option<Self> {
        let text = |bytes: &[u8]| {
            let text = str::from_utf8(bytes).ok()?;
            text.chars()
                .all(|character| character <= '\u{FFFF}')
                .then(|| text.to_owned())
        };
        let (pattern, mut string) = (text(&request.pattern)?, text(&request.text)?);
        if rng.u8(..4) == 0 {
            string.extend((0..rng.u8(..5)).filter_map(|_| rng.choice(AWKWARD)));
            request.text = string.clone().into();
        }
        let mut words = switches(&mut request, &string, rng);
        words.extend([pattern, string]);
        if request.op.replaces() {
            words.push(text(&request.with)?);
        }
        let is_inline = words.iter().any(|word| word == "-inline");
        let most_variables = match (request.op.replaces(), is_inline) {
            _ if rng.u8(..50) == 0 => 2,
            (true, _) => 1,
            (false, true) => 0,
            (false, false) => 4,
        };
        words.extend((0..rng.u8(..=most_variables)).map(|n| format!("v{n}")));
        match rng.u8(..60) {
            0 => words.truncate(rng.usize(..words.len())),
            1 => words.insert(0, rng.choice(STRAY_WORDS)?.into()),
            _ => {}
        }
        let name = if request.op.replaces() {
            "regsub"
        } else {
            "regexp"
        };
        Some(Self {
            name,
            words,
            request,
        })
    }

    fn line(&self) -> String {
        let words = self.words.iter().map(|word| format!(" {}", to_hex(word)));
        format!("words {}{}", self.name, words.collect::<String>())
    }

    /// Our answer, in the adapter's form.
    fn answer(&self, commands: &mut Commands) -> String {
        let outcome = match self.name {
            "regsub" => commands.regsub(&self.words),
            _ => commands.regexp(&self.words),
        };
        let hex = |shown: &dyn ToString| to_hex(shown.to_string());
        let outcome = match outcome {
            Ok(outcome) => outcome,
            Err(error) => return format!("error {} {}", hex(&error), hex(error.error_code())),
        };
        let mut variables = outcome.variables().to_vec();
        variables.sort_by(|a, b| a.0.cmp(&b.0));
        let variables = variables
            .iter()
            .map(|variable| format!(" {} {}", hex(&variable.0), hex(&variable.1)));
        format!(
            "ok {}{}",
            hex(outcome.result()),
            variables.collect::<String>()
        )
    }

    /// Whether `-about` differs only in what may follow from a reference to a group that `{0}`
    /// discarded, which is the ledger's `reference-to-discarded-group`.
    fn describes_discarded_group(&self, ours: &str, theirs: &str) -> bool {
        let Ok(pattern) = self.request.parse() else {
            return false;
        };
        let nodes = || pattern.root().descendants();
        let is_kept = |group| {
            nodes()
                .any(|node| matches!(node.kind(), Kind::Capture(capture) if capture.group == group))
        };
        let rest = |reply| {
            let reply = readable(reply).concat();
            reply
                .replace(" REG_UEMPTYMATCH", "")
                .replace(" REG_UIMPOSSIBLE", "")
        };
        self.words.iter().any(|word| word == "-about")
            && rest(ours).contains("REG_UBOUNDS")
            && !pattern.referenced_groups().into_iter().all(is_kept)
            && rest(ours) == rest(theirs)
    }

    fn meets_known_bug(&self, tclsh: &mut Script) -> bool {
        // The case format has no count of replacements, so each must leave a mark.
        let request = &self
            .request
            .changed(|changed| changed.with.extend(changed.op.replaces().then_some(b'-')));
        let mut dialex = Dialex::default();
        let (ours, Ok(theirs)) = (dialex.serve(request), tclsh.answer(request)) else {
            return false;
        };
        !ours.agrees_with(&theirs, &request.text)
            && ledger::excuse(request, &ours, &Ok(theirs), &mut dialex, tclsh).is_some()
    }
}

/// The switches for `request`, which is given the start that they name.
fn switches(request: &mut Request, string: &str, rng: &mut Rng) -> Vec<String> {
    let flagged = SWITCHES
        .iter()
        .filter(|switch| request.flags.contains(switch.0));
    let mut switches: Vec<_> = flagged.map(|switch| switch.1).collect();
    if request.flags.contains(Flags::NEWLINE) {
        switches.push("-line");
    }
    if !matches!(request.op, Op::Find | Op::Replace) {
        switches.push("-all");
    }
    if !request.op.replaces() {
        let forms = [("-inline", 2), ("-indices", 2), ("-about", 5)];
        switches.extend(
            forms
                .iter()
                .filter(|form| rng.u8(..form.1) == 0)
                .map(|form| form.0),
        );
    }
    rng.shuffle(&mut switches);
    let mut words: Vec<_> = switches.into_iter().map(String::from).collect();
    request.start = None;
    if rng.u8(..3) == 0 {
        let pieces = (0..rng.u8(1..4)).filter_map(|_| rng.choice(INDEX_PIECES));
        let index: String = pieces.collect();
        let probe = Commands::new().regexp(&["-inline", "-start", &index, ".*", string]);
        if let Ok(dialex::tcl::Value::List(rest)) = probe.map(|outcome| outcome.into_parts().0) {
            request.start = Some(string.len() - rest[0].to_string().len());
        }
        words.extend(["-start".into(), index]);
    }
    if rng.bool() {
        words.push("--".into());
    }
    words
}

fn readable(reply: &str) -> Vec<String> {
    let words = reply.split(' ').skip(1).filter_map(from_hex);
    words
        .map(|word| String::from_utf8_lossy(&word).into_owned())
        .collect()
}

#[test]
#[ignore = "needs tclsh"]
fn commands_agree_with_tclsh() {
    let (count, seed) = (setting("DIALEX_CASES", 3000), setting("DIALEX_SEED", 1));
    let mut rng = Rng::with_seed(seed);
    let drawn =
        Generator::new(Dialect::Tcl, seed).filter_map(|request| Command::draw(request, &mut rng));
    let calls: Vec<_> = drawn.take(count as usize).collect();
    let (mut tclsh, mut commands) = (super::tclsh(), Commands::new());
    let replies = tclsh.exchange(&calls.iter().map(Command::line).collect::<Vec<_>>());
    let (mut agreed, mut in_ledger, mut unanswered, mut differing) = (0, 0, 0, 0);
    for (call, reply) in calls.iter().zip(replies) {
        let (name, words, ours) = (call.name, &call.words, call.answer(&mut commands));
        match reply {
            Ok(theirs) if theirs == ours => agreed += 1,
            Ok(theirs) if readable(&theirs).concat().contains("REG_ETOOBIG") => unanswered += 1,
            Ok(theirs) if call.describes_discarded_group(&ours, &theirs) => in_ledger += 1,
            Ok(_) if call.meets_known_bug(&mut tclsh) => in_ledger += 1,
            Ok(theirs) => {
                differing += 1;
                let (ours, theirs) = (readable(&ours), readable(&theirs));
                println!("{name} {words:?}\n  dialex {ours:?}\n  tclsh  {theirs:?}");
            }
            Err(trouble) => {
                unanswered += 1;
                println!("{name} {words:?}\n  tclsh: {trouble}");
            }
        }
    }
    println!(
        "{agreed} agree, {differing} differ, {in_ledger} in the ledger, {unanswered} unanswered"
    );
    assert_eq!(differing, 0);
    assert!(unanswered * 100 <= count, "tclsh left too many unanswered");
}
