//! Compares the functions of `dialex::emacs` with Emacs's own, on generated calls.

mod call;
mod ours;

use std::collections::BTreeMap;

use dialex_ir::Flags;
use fastrand::Rng;

use super::bugs;
use crate::{Dialect, Generator, Op, Script, Tool, Trouble};
use call::{Call, Hex};

static TOOL: Tool = super::tool(concat!(
    include_str!("../adapter.el"),
    include_str!("functions.el"),
    "(adapter-serve)\n"
));

fn calls(seed: u64) -> impl Iterator<Item = Call> {
    let mut rng = Rng::with_seed(seed);
    let requests = Generator::new(Dialect::Emacs, seed).keeping_to(&[Op::Replace]);
    let valid = requests
        .into_iter()
        .flatten()
        .filter(|request| request.parse().is_ok());
    valid.map(move |request| Call::around(&request, &mut rng))
}

/// Our outcome, which must be the same wherever the gap is.
fn our_outcome(call: &Call) -> String {
    let mut outcomes = ours::outcomes(call);
    let contiguous = outcomes.next().expect("the gap can be at the end");
    for with_gap in outcomes {
        assert_eq!(
            with_gap, contiguous,
            "the gap changes the outcome of {call:?}"
        );
    }
    contiguous
}

fn ask(emacs: &mut Script, calls: &[Call]) -> Vec<Result<String, Trouble>> {
    let line = |call| {
        format!(
            "call {}",
            serde_json::to_string(call).expect("a call is JSON")
        )
    };
    emacs.exchange(&calls.iter().map(line).collect::<Vec<_>>())
}

/// Whether both give `ours` once the regexp avoids the bugs of the ledger.
fn is_in_ledger(emacs: &mut Script, call: &Call, ours: &str) -> bool {
    let mut rewritten = call.clone();
    let flags = if call.unibyte {
        Flags::BYTES
    } else {
        Flags::empty()
    };
    for rewrite in bugs::REWRITES {
        rewritten.pattern.0 = bugs::apply(rewrite, &rewritten.pattern.0, flags);
    }
    let mut unibyte = rewritten.clone();
    let word = |twin: char| (twin.into(), Hex(b"w".into()));
    unibyte
        .syntax
        .extend(bugs::latin_1_twins(&call.text.0).map(word));
    unibyte.pattern.0.extend(bugs::TRY_EVERY_START);
    let mut agrees =
        |call: Call| our_outcome(&call) == ours && ask(emacs, &[call])[0].as_deref() == Ok(ours);
    !call.is_literal() && (agrees(rewritten) || (call.unibyte && agrees(unibyte)))
}

fn setting(name: &str, default: u64) -> u64 {
    let value = std::env::var(name).map(|it| it.parse().expect("the setting is a number"));
    value.unwrap_or(default)
}

/// `DIALEX_CALLS` and `DIALEX_SEED` say how many calls are made, and which.
#[test]
#[ignore = "needs Emacs (Debian's emacs-nox)"]
fn generated_calls_agree_with_live_emacs() {
    println!("{}", TOOL.version().unwrap_or_else(|it| panic!("{it}")));
    let mut emacs = Script::new(&TOOL);
    let count = setting("DIALEX_CALLS", 3000) as usize;
    let calls: Vec<_> = calls(setting("DIALEX_SEED", 1)).take(count).collect();
    let (mut excused, mut unanswered) = (0, 0);
    let mut disputes = BTreeMap::<_, Vec<_>>::new();
    for (call, theirs) in calls.iter().zip(ask(&mut emacs, &calls)) {
        let ours = our_outcome(call);
        let Some(theirs) = theirs.ok().filter(|it| !it.contains("Stack overflow")) else {
            unanswered += 1;
            continue;
        };
        if ours == theirs {
            continue;
        }
        if is_in_ledger(&mut emacs, call, &ours) {
            excused += 1;
        } else {
            let report = format!("{call:?}\n  dialex: {ours}\n  Emacs:  {theirs}");
            let function = format!("{:?}", call.function);
            disputes.entry(function).or_default().push(report);
        }
    }
    for (function, reports) in &mut disputes {
        reports.sort_by_key(String::len);
        let shortest = reports[..reports.len().min(3)].join("\n");
        println!(
            "{function} disagrees {} times, as on\n{shortest}",
            reports.len()
        );
    }
    let disagreements: usize = disputes.values().map(Vec::len).sum();
    println!(
        "{count} calls: {disagreements} disagree, {excused} in the ledger, {unanswered} unanswered by Emacs"
    );
    assert!(unanswered <= count / 100, "Emacs answered too few");
    assert_eq!(disagreements, 0);
}

const RECORDING: &str = "src/families/emacs/functions/recorded.jsonl";

#[test]
fn recorded_calls_agree() {
    let recording = std::fs::read_to_string(RECORDING).unwrap();
    assert!(!recording.is_empty());
    for line in recording.lines() {
        let (call, theirs): (Call, String) = serde_json::from_str(line).unwrap();
        assert_eq!(our_outcome(&call), theirs, "{call:?}");
    }
}

#[test]
#[ignore = "rewrites the recording, and needs Emacs (Debian's emacs-nox)"]
fn record_calls() {
    let mut emacs = Script::new(&TOOL);
    let is_short = |call: &Call| call.pattern.0.len() + call.text.0.len() < 40;
    let calls: Vec<_> = calls(0).filter(is_short).take(300).collect();
    let mut recording = String::new();
    for (call, theirs) in calls.iter().zip(ask(&mut emacs, &calls)) {
        let (ours, theirs) = (our_outcome(call), theirs.unwrap());
        if ours == theirs || !is_in_ledger(&mut emacs, call, &ours) {
            recording += &(serde_json::to_string(&(call, theirs)).unwrap() + "\n");
        }
    }
    std::fs::write(RECORDING, recording).unwrap();
}
