//! `dialex equiv`.

use crate::dialex;

/// The exit status and all that is printed, for arguments that spaces part.
fn equiv(args: &str) -> (i32, String) {
    let args: Vec<_> = ["equiv"].into_iter().chain(args.split(' ')).collect();
    let (status, out, errors) = dialex(&args);
    (status, out + &errors)
}

#[test]
fn the_status_tells_the_verdict() {
    assert_eq!(equiv("-d ere a|ab -d rust ab|a"), (0, "exact\n".into()));
    assert_eq!(equiv("-d ere a|ab -d rust a|ab").0, 1);
    assert_eq!(equiv("-d rust (a)b a(b)").0, 3);
}

#[test]
fn a_difference_comes_with_both_matches() {
    let (_, printed) = equiv("-d ere int|integer -d rust int|integer");
    let witness = "witness: \"integer\"\n  ere   0..7 \"integer\"\n  rust  0..3 \"int\"\n";
    assert!(printed.ends_with(witness), "{printed}");
}

#[test]
fn assumptions_and_flags_count() {
    assert_eq!(equiv(r"-d pcre -\w -d rust -\w").0, 1);
    assert_eq!(equiv(r"-d pcre -\w -d rust -\w --assume ascii").0, 0);
    assert_eq!(equiv("-d ere a [aA] --first-flags icase").0, 0);
    assert_eq!(equiv("-d ere a [aA] --second-flags icase").0, 1);
    assert_eq!(equiv("-d ere a A -i").0, 0);
}

#[test]
fn trouble_names_its_cause() {
    for (args, cause) in [
        ("-d ere a( a", "in the first pattern: Unmatched"),
        ("-d ere a -d pcre a(?R)", "in the second pattern: recursion"),
        ("-d ere -d ere -d ere a a", "once or twice"),
        ("-d ere a a --first-flags notbol", "no flag of a pattern"),
    ] {
        let (status, printed) = equiv(args);
        assert!(status == 2 && printed.contains(cause), "{args}: {printed}");
    }
}
