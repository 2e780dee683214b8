use dialex::Dialect::{self, Emacs, Ere, Pcre, Racket, RacketPx, Tcl};
use dialex_inspect::Subject;

use crate::compile;

fn explain(dialect: Dialect, pattern: &str) -> String {
    Subject::new(&compile(dialect, pattern)).explain()
}

#[test]
fn emacs_classes_keep_their_names() {
    insta::assert_snapshot!(explain(
        Emacs,
        r"^\s-*(def\(?:un\|[a-z]+\)\_>[^()]\{2,5\}\(\W+?\)\1\cg"
    ));
}

#[test]
fn modes_lookaround_and_conditionals() {
    insta::assert_snapshot!(explain(
        RacketPx,
        r"(?i:ab-c)D(?<!x)(?(?=a)ab|\X)(?>\d??|)\p{L}$"
    ));
}

#[test]
fn each_dialect_has_its_selection_rule() {
    for (dialect, pattern, rule) in [
        (Racket, "a", "the first match that backtracking finds"),
        (Ere, "a", "then longest; each part in turn takes as much"),
        (
            Tcl,
            "a+b*?",
            "then longest; each part in turn takes what it prefers",
        ),
        (Tcl, "x(a+?)b*", "then shortest"),
    ] {
        assert!(explain(dialect, pattern).contains(rule), "{pattern}");
    }
}

#[test]
fn users_text_stays_text() {
    let regex = compile(Pcre, "<script>&\u{1B}\u{202E}[\u{7}\\p{L}]");
    let subject = Subject::new(&regex);
    for output in [subject.explain(), subject.diagram(), subject.program()] {
        assert!(
            !output.contains(['\u{1B}', '\u{202E}', '\u{7}']),
            "{output}"
        );
    }
    assert!(subject.diagram().contains("&lt;script&gt;&amp;"));
}

#[test]
fn the_deepest_pattern_fits_a_small_stack() {
    let pattern = format!("{}a{}", "(x|y".repeat(245), ")+".repeat(245));
    let inspect = move || {
        let regex = compile(Racket, &pattern);
        let subject = Subject::new(&regex);
        assert!(subject.explain().contains("group 245"));
        assert!(subject.diagram().contains("too deeply to draw"));
        subject.bugs().len()
    };
    let thread = std::thread::Builder::new()
        .stack_size(2 << 20)
        .spawn(inspect);
    assert_eq!(thread.unwrap().join().unwrap(), 0);
}

#[test]
fn parts_know_where_they_are_written() {
    let regex = compile(Pcre, "ab(c|d)+");
    let subject = Subject::new(&regex);
    let parts = subject.outline().children;
    let spans = parts.iter().map(|part| part.span.unwrap().range());
    assert_eq!(spans.collect::<Vec<_>>(), [0..2, 2..8]);
    assert!(subject.diagram().contains(r#"data-span="2 7""#));
}
