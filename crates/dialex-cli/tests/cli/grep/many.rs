//! From 64 patterns up, lines are chosen by a set of patterns rather than by one alternation.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::grep;

const LOG: &str = "job7: 12 done\nJOB8: 3 done\njob70: x\nsubjob9: 4 done\n\nabab\njob99: 5";

/// `job0: [0-9]+` and so on. Each has a string to filter by, and none is a plain string.
fn rules() -> String {
    let rules = (0..100).map(|number| format!("job{number}: [0-9]+"));
    rules.collect::<Vec<_>>().join("\n")
}

#[test]
fn each_way_of_choosing_lines_works() {
    let cases = [
        ("-n", "1:job7: 12 done\n4:subjob9: 4 done\n7:job99: 5\n"),
        ("-nv", "2:JOB8: 3 done\n3:job70: x\n5:\n6:abab\n"),
        ("-ci", "4\n"),
        ("-ow", "job7: 12\njob99: 5\n"),
        ("-x", "job99: 5\n"),
        ("-cz", "1\n"),
    ];
    for (options, expected) in cases {
        assert_eq!(grep(&["-E", options, &rules()], LOG), expected, "{options}");
    }
}

#[test]
fn a_pattern_without_a_string_is_tried_on_every_line() {
    let patterns = format!("{}\n^$\n(..)\\1", rules());
    let printed = grep(&["-En", &patterns], "x\n\nabab\nab\njob1: 1\n");
    assert_eq!(printed, "2:\n3:abab\n5:job1: 1\n");
}

#[test]
fn a_record_of_null_data_may_hold_newlines() {
    let patterns = format!("{}\n^first.second$", rules());
    let printed = grep(&["-Ez", &patterns], "first\nsecond\0first\0second\0");
    assert_eq!(printed, "first\nsecond\0");
}

const WORDS: [&str; 6] = ["disk", "Disk", "café", "port", "sshd", "user"];

/// Two words and a number, with one of `joints` between the words.
fn random_rule(rng: &mut Rng, joints: &[&str]) -> String {
    let [first, second] = [(); 2].map(|()| rng.choice(WORDS).unwrap());
    let (start, end) = (rng.choice(["", "", "^"]), rng.choice(["", "", "$"]));
    let (joint, number) = (rng.choice(joints).unwrap(), rng.u8(..3));
    format!(
        "{}{first}{joint}{second}{number}{}",
        start.unwrap(),
        end.unwrap()
    )
}

fn random_line(rng: &mut Rng) -> String {
    let word = |_| {
        let (word, tail) = (
            rng.choice(WORDS),
            rng.choice(["", " ", "  ", "0", "1 ", "2", "_"]),
        );
        [word.unwrap(), tail.unwrap()].concat()
    };
    (0..4).map(word).collect::<Vec<_>>()[..rng.usize(..=4)].concat() + "\n"
}

#[test]
fn many_patterns_choose_the_lines_that_each_chooses_alone() {
    let extended = [" +", ".*", "[^ ]?", r"\b ", r"(.)\1"];
    let searches: [(&[&str], &[&str]); 5] = [
        (&["-E"], &extended),
        (&["-Eiw"], &extended),
        (&["-Ex"], &extended),
        (&["-P"], &[" +?", "(?! ).", r"\s*+", r"(.)\1"]),
        (&["-d", "emacs"], &[r"\s-+", r"\_>.", r"\(.\)\1", r"\w*"]),
    ];
    let mut rng = Rng::with_seed(1);
    let text: String = (0..400).map(|_| random_line(&mut rng)).collect();
    for (options, joints) in searches {
        let chosen_by = |patterns: &str| -> BTreeSet<String> {
            let printed = grep(&[options, &["-n", patterns]].concat(), &text);
            printed.lines().map(String::from).collect()
        };
        let rules = Vec::from_iter((0..64).map(|_| random_rule(&mut rng, joints)));
        let expected = BTreeSet::from_iter(rules.iter().flat_map(|rule| chosen_by(rule)));
        assert!((1..300).contains(&expected.len()), "{options:?}");
        assert_eq!(chosen_by(&rules.join("\n")), expected, "{options:?}");
    }
}

#[test]
fn thousands_of_words_match_as_a_few_do() {
    let others: String = (0..3000).map(|number| format!("\nword{number}")).collect();
    let text = "xab abc\nABC\ncafé a.c\nnone\nabcd\0ab\n";
    for few in ["ab\nabc\né", "a.c", "ab\n"] {
        for options in ["-aFob", "-aob", "-aFcv", "-aFnw", "-aFi", "-aFx", "-aFz"] {
            let with_others = grep(&[options, &format!("{few}{others}")], text);
            assert_eq!(
                with_others,
                grep(&[options, few], text),
                "{options} {few:?}"
            );
        }
    }
}
