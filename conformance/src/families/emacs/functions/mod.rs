//! Compares the functions of `dialex::emacs` with Emacs's own, on generated calls.

mod call;
mod excuses;
mod ours;

use std::collections::BTreeMap;

use fastrand::Rng;

use crate::families::setting;
use crate::{Adapter, Dialect, Generator, Op, Script, Trouble};
use call::Call;

static ADAPTER: Adapter = super::adapter(concat!(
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

/// `DIALEX_CALLS` and `DIALEX_SEED` say how many calls are made, and which. Each disagreement is
/// printed with its line for `recorded.jsonl`.
#[test]
#[ignore = "needs Emacs (Debian's emacs-nox)"]
fn generated_calls_agree_with_live_emacs() {
    println!("{}", ADAPTER.tool.find().unwrap().release);
    let mut emacs = Script::new(&ADAPTER);
    let count = setting("DIALEX_CALLS", 3000) as usize;
    let calls: Vec<_> = calls(setting("DIALEX_SEED", 1)).take(count).collect();
    let (mut disagreements, mut unanswered, mut excused) = (0, 0, BTreeMap::new());
    for (call, theirs) in calls.iter().zip(ask(&mut emacs, &calls)) {
        let ours = our_outcome(call);
        let Some(theirs) = theirs
            .ok()
            .filter(|outcome| !outcome.contains("Stack overflow"))
        else {
            unanswered += 1;
            continue;
        };
        if ours == theirs {
            continue;
        } else if let Some(bug) = excuses::excuse(&mut emacs, call, &theirs) {
            *excused.entry(bug).or_insert(0) += 1;
        } else {
            let line = serde_json::to_string(&(call, &theirs)).unwrap();
            println!("{call:?}\n  dialex: {ours}\n  Emacs:  {theirs}\n  {line}");
            disagreements += 1;
        }
    }
    println!("{count} calls: {disagreements} disagree, {unanswered} unanswered by Emacs");
    println!("set aside for Emacs's bugs: {excused:#?}");
    assert!(unanswered <= count / 100, "Emacs answered too few");
    assert_eq!(disagreements, 0);
}

/// Calls, and what Emacs made of each.
fn recorded() -> (Vec<Call>, Vec<String>) {
    let read = |line| serde_json::from_str::<(Call, String)>(line).unwrap();
    include_str!("recorded.jsonl").lines().map(read).unzip()
}

#[test]
fn recorded_calls_agree() {
    let (calls, outcomes) = recorded();
    assert!(!calls.is_empty());
    for (call, theirs) in calls.iter().zip(outcomes) {
        assert_eq!(our_outcome(call), theirs, "{call:?}");
    }
}

#[test]
#[ignore = "needs Emacs (Debian's emacs-nox)"]
fn recorded_calls_are_those_of_live_emacs() {
    let (calls, outcomes) = recorded();
    let live = ask(&mut Script::new(&ADAPTER), &calls);
    for ((call, live), recorded) in calls.iter().zip(live).zip(outcomes) {
        assert_eq!(live.unwrap(), recorded, "{call:?}");
    }
}
