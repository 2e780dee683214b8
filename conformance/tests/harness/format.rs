//! Reading, writing and comparing the case format and the wire format.

use dialex_conformance::check::read_cases;
use dialex_conformance::engine::wire;
use dialex_conformance::{Answer, Dialect, Flags, Generator, Offsets, Op, Request, Trouble};

fn answer(json: &str) -> Answer {
    Answer::from_json(&serde_json::from_str(json).unwrap()).unwrap()
}

#[test]
fn generated_requests_survive_json_and_follow_their_seed() {
    for &dialect in Dialect::NAMED {
        let requests = |seed| Generator::new(dialect, seed).take(60).collect::<Vec<_>>();
        let first = requests(1);
        for request in &first {
            assert_eq!(Request::from_json(&request.to_json()).as_ref(), Ok(request));
        }
        assert_eq!(first, requests(1));
        assert_ne!(first, requests(2));
    }
}

#[test]
fn answers_survive_json() {
    for json in [
        r#"{"groups":null}"#,
        r#"{"matches":[[[0,1],null]]}"#,
        r#"{"count":7,"seconds":0.5}"#,
        r#"{"text_hex":"61ff"}"#,
        r#"{"parts":["a",""]}"#,
        r#"{"parts_hex":["61","ff"]}"#,
        r#"{"texts":["a",null]}"#,
        r#"{"error":{"kind":"syntax","message":"no","span":[3,4]}}"#,
    ] {
        assert_eq!(answer(json).to_string(), json);
    }
}

#[test]
fn an_expectation_compares_only_what_it_tells() {
    let found = answer(r#"{"groups":[[1,3],[2,2],null]}"#);
    for (expect, agrees) in [
        (r#"{"groups":[[1,3],[2,2]]}"#, true),
        (r#"{"groups":[[1,3]]}"#, false),
        (r#"{"groups":[[1,3],null]}"#, false),
        (r#"{"groups":null}"#, false),
        (r#"{"span":[1,3]}"#, true),
        (r#"{"span":[1,2]}"#, false),
        (r#"{"matched":true}"#, true),
        (r#"{"matched":false}"#, false),
        (r#"{"texts":["bc",null,""]}"#, true),
        (r#"{"texts":["bc","c"]}"#, false),
        (r#"{"error":{"kind":"syntax"}}"#, false),
    ] {
        assert_eq!(
            answer(expect).agrees_with(&found, b"abcd"),
            agrees,
            "{expect}"
        );
    }
    let limit = answer(r#"{"error":{"kind":"limit","message":"steps"}}"#);
    assert!(answer(r#"{"error":{"kind":"limit"}}"#).agrees_with(&limit, b""));
    assert!(!answer(r#"{"error":{"kind":"syntax"}}"#).agrees_with(&limit, b""));
    assert!(!answer(r#"{"matched":false}"#).agrees_with(&limit, b""));
    assert!(!answer(r#"{"texts":[""]}"#).agrees_with(&Answer::NO_MATCH, b""));
}

const CASE: &str = r#"{"dialect":"ere","pattern":"a","text":"","expect":{"groups":null}}"#;

#[test]
fn a_file_may_have_a_mark_crlf_and_blank_lines() {
    let file = format!("\u{FEFF}{CASE}\r\n\r\n  \n{CASE}");
    let cases = read_cases("f", file.as_bytes()).unwrap();
    let names: Vec<_> = cases.iter().map(|case| &case.name).collect();
    assert_eq!(names, ["f:1", "f:4"]);
}

#[test]
fn a_bad_file_names_the_line_and_the_cause() {
    let fault = |file: &[u8]| read_cases("f", file).unwrap_err().to_string();
    let second_line = |from, to| fault(format!("{CASE}\n{}", CASE.replace(from, to)).as_bytes());
    let utf16: Vec<_> = CASE.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let faults = [
        fault(&utf16),
        fault(b"{\"pattern\":\"\xE9\"}"),
        fault(b"[]"),
        second_line("null}}", "null}"),
        second_line(r#""text":"","#, ""),
        second_line(r#""text":"""#, r#""text_hex":"6""#),
        second_line(r#""text""#, r#""start":-1,"text""#),
        second_line(r#""text""#, r#""flags":["nocase"],"text""#),
        second_line("groups", "group"),
    ];
    insta::assert_snapshot!(faults.join("\n"));
}

#[test]
fn the_wire_converts_offsets_both_ways() {
    let request = Request::find(Dialect::Tcl, "b", "é😀b").changed(|changed| {
        (changed.op, changed.start, changed.flags) =
            (Op::FindAll, Some(6), Flags::NEWLINE | Flags::ICASE);
    });
    for (offsets, start) in [
        (Offsets::Bytes, 6),
        (Offsets::Chars, 2),
        (Offsets::Utf16, 3),
    ] {
        let line = format!("find_all tcl icase,newline {start} 62 c3a9f09f988062 - -");
        assert_eq!(wire::encode(&request, offsets), Ok(line));
        let reply = format!("matches {start} {} -1 -1 ;", start + 1);
        let expected = Answer::Matches(vec![vec![Some((6, 7)), None]]);
        assert_eq!(wire::decode(&reply, &request, offsets), Ok(expected));
    }
    let inside = request.changed(|changed| changed.start = Some(1));
    assert!(matches!(
        wire::encode(&inside, Offsets::Chars),
        Err(Trouble::Skipped(_))
    ));
    assert!(matches!(
        wire::decode("groups 1", &request, Offsets::Chars),
        Err(Trouble::Garbled(_))
    ));
}
