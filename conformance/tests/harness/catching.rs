//! The harness catches engines that are wrong on purpose. dialex stands in for the tool.

use dialex_conformance::check::{Comparison, Report, Status};
use dialex_conformance::{
    Answer, Dialect, Dialex, Engine, Flags, Generator, Op, Reply, Request, Trouble, ledger,
};

/// A tool that is right, but for the cases that the ledger says it gets wrong.
fn tool(request: &Request) -> Reply {
    let Some(entry) = ledger::entries()
        .iter()
        .find(|entry| entry.case.request == *request)
    else {
        return Dialex::default().answer(request);
    };
    Answer::from_json(&entry.tool).map_err(|_| Trouble::Hang)
}

fn compare(dialect: Dialect, subject: &mut dyn Engine, tools: &mut dyn Engine) -> Report {
    let mut comparison = Comparison {
        subject,
        tools,
        shrink_limit: 4,
    };
    let requests = Generator::new(dialect, 1).keeping_to(&[Op::Find]).unwrap();
    comparison
        .run("test", requests.take(400), &mut |_| {})
        .unwrap()
}

fn catch(dialect: Dialect, mistake: fn(&mut Request)) -> Report {
    let mut wrong = |request: &Request| Dialex::default().answer(&request.changed(mistake));
    let report = compare(dialect, &mut wrong, &mut tool);
    assert_eq!(report.status(), Status::Disagreed, "{report}");
    assert!(report.tally.disagreed > 0, "{report}");
    report
}

#[test]
fn a_right_engine_passes_on_cases_of_every_sort() {
    let report = compare(Dialect::Spencer, &mut Dialex::default(), &mut tool);
    assert_eq!(report.tally.agreed, 400, "{report}");
    assert!(
        (1..200).contains(&report.tally.rejected),
        "{:?}",
        report.tally
    );
}

#[test]
fn an_engine_that_reads_plus_as_star_is_caught_and_its_cases_shrunk() {
    let report = catch(Dialect::Spencer, |request| {
        let pluses = request.pattern.iter_mut().filter(|byte| **byte == b'+');
        pluses.for_each(|plus| *plus = b'*');
    });
    let minimal = Request::find(Dialect::Spencer, "a+", "");
    let shown = &report.disagreements;
    assert!(
        shown.iter().any(|found| found.case.request == minimal),
        "{report}"
    );
    assert!(shown.iter().any(|found| found.count > 1), "{report}");
}

#[test]
fn an_engine_that_ignores_a_flag_or_the_start_is_caught() {
    let report = catch(Dialect::Emacs, |request| request.flags.remove(Flags::ICASE));
    assert_eq!(
        report.disagreements[0].case.request.flags,
        Flags::ICASE,
        "{report}"
    );
    let report = catch(Dialect::Racket, |request| request.start = None);
    assert!(
        report.disagreements[0].case.request.start.is_some(),
        "{report}"
    );
}

#[test]
fn an_engine_that_crashes_disagrees() {
    let mut crashing = |_: &Request| Err(Trouble::Crash("on purpose".into()));
    let report = compare(Dialect::Spencer, &mut crashing, &mut tool);
    assert_eq!(report.tally.disagreed, 400);
}

#[test]
fn a_tool_that_answers_nothing_is_no_pass() {
    for trouble in [Trouble::Hang, Trouble::skipped("on purpose")] {
        let mut mute = |_: &Request| Err(trouble.clone());
        let report = compare(Dialect::Spencer, &mut Dialex::default(), &mut mute);
        assert_eq!(Status::of(&[report]), Status::Trouble);
    }
}

#[test]
fn a_ledger_line_is_stale_once_the_tool_is_mended() {
    let dialects = Dialect::NAMED.iter().copied();
    let stale = ledger::audit(dialects, &mut Dialex::default())
        .unwrap()
        .faults;
    assert!(!stale.is_empty());
    let steady = ledger::entries().iter().filter(|entry| !entry.intermittent);
    assert_eq!(stale.len(), steady.count());
}
