use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::{DIALEX, Folder};

#[test]
fn each_line_gets_its_answer_whatever_came_before() {
    let requests = r#"{"id":"a","dialect":"ere","pattern":"(a|ab)(c|bcd)(x)?","text":"abcd","unknown":1}
{"dialect":"tcl","op":"find_all","pattern":"a*","text":"baa"}
{"dialect":"emacs","op":"find_back","pattern":"a+","text":"aa aa","start":4}
{"dialect":"emacs","op":"replace_all","pattern":"cat","text":"Cat CAT","with":"dog","flags":["icase"]}
{"dialect":"emacs","op":"replace","pattern":"cat","text":"Cat CAT","with":"dog","flags":["icase","fixedcase"]}
{"dialect":"emacs","pattern":"\\w+","text":"a-b","syntax":{"-":"w"}}
{"dialect":"racket","op":"split","pattern":",","text_hex":"612cff","flags":["bytes"]}
{"dialect":"bre","pattern":"^a","text":"a","flags":["notbol"]}
{"dialect":"racket","pattern":"^b","text":"ab","start":1}
{"dialect":"emacs","op":"translate","pattern":"\\(a\\|b\\)+","to":"rust"}
{"dialect":"ere","pattern":"a(","text":""}
{"dialect":"pcre","pattern":"(?R)","text":""}
{"dialect":"emacs","pattern":"\\(?2147483647:a\\)","text":""}
not JSON

{"id":3,"dialect":"perl","pattern":"a","text":""}
{"dialect":"ere","pattern":"a","text":"","flags":["expanded"]}
{"dialect":"ere","op":"replace","pattern":"a","text":""}"#;
    let outcome = Folder::with(&[]).dialex(&["batch"], requests.as_bytes());
    assert_eq!(outcome.status, Some(0));
    let names: Vec<_> = dialex::Dialect::NAMED
        .iter()
        .map(|dialect| dialect.name())
        .collect();
    insta::assert_snapshot!(outcome.text().replace(&names.join(", "), "…"));
}

#[test]
fn count_reads_a_file_and_tells_its_time() {
    let request = br#"{"dialect":"ere","op":"count","pattern":"(a)+","file":"text","groups":true}"#;
    let outcome = Folder::with(&[("text", b"aa\xFFa\0a")]).dialex(&["batch"], request);
    let answer: Value = serde_json::from_str(outcome.text()).unwrap();
    assert_eq!(answer["count"], 3);
    assert!(answer["seconds"].is_f64());
}

#[test]
fn an_answer_comes_before_the_next_request() {
    let mut command = Command::new(DIALEX);
    command
        .arg("batch")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut requests = child.stdin.take().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    writeln!(requests, r#"{{"dialect":"tcl","pattern":"b","text":"ab"}}"#).unwrap();
    assert_eq!(answers.next().unwrap().unwrap(), r#"{"groups":[[1,2]]}"#);
    drop(requests);
    assert!(child.wait().unwrap().success());
}
