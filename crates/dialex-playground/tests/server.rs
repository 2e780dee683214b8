//! The server's guards, and the operations behind it.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, LazyLock};

use dialex_playground::{Server, answer_batch};
use serde_json::{Value, json};

static ADDRESS: LazyLock<String> = LazyLock::new(|| {
    let server = Server::bind(0).unwrap();
    let address = server.url().replace("http://", "");
    std::thread::spawn(|| server.run());
    address
});

/// The status and the body of the response.
fn exchange(head: &str, body: &str) -> (u16, String) {
    let mut stream = TcpStream::connect(&*ADDRESS).unwrap();
    let request = format!("{head}\r\nConnection: close\r\n\r\n{body}");
    stream.write_all(request.as_bytes()).unwrap();
    let mut response = String::new();
    stream.read_to_string(&mut response).unwrap();
    let (head, body) = response.split_once("\r\n\r\n").unwrap();
    (head[9..12].parse().unwrap(), body.into())
}

fn post(headers: &str, body: &str) -> (u16, String) {
    let length = body.len();
    let head = format!("POST /batch HTTP/1.1\r\n{headers}\r\nContent-Length: {length}");
    exchange(&head, body)
}

fn answer(request: Value) -> Value {
    let answers = answer_batch(request.to_string().as_bytes(), &Arc::default());
    answers.parse().unwrap()
}

#[test]
fn each_line_of_a_batch_gets_its_answer() {
    let requests = r#"{"id":7,"dialect":"ere","pattern":"a|ab","text":"ab"}
        not JSON
        {"op":"highlight","dialect":"tcl","pattern":"(b)","text":"ab"}"#;
    let (status, answers) = post(&format!("Host: {}", *ADDRESS), requests);
    let answers: Vec<_> = answers.lines().collect();
    assert_eq!((status, answers.len()), (200, 3));
    assert_eq!(answers[0], r#"{"id":7,"groups":[[0,2]]}"#);
    assert!(answers[1].contains("invalid JSON"));
    assert_eq!(
        answers[2],
        r#"{"count":1,"matches":[[[1,2],[1,2]]],"names":[null,null]}"#
    );
}

#[test]
fn another_host_or_origin_is_refused() {
    let ours = &*ADDRESS;
    let port = ours.rsplit(':').next().unwrap();
    for (headers, status) in [
        (format!("Host: localhost:{port}"), 200),
        (format!("Host: {ours}\r\nOrigin: http://{ours}"), 200),
        (format!("Host: example.org:{port}"), 403),
        (format!("Host: 127.0.0.1.example.org:{port}"), 403),
        (format!("Host: {ours}\r\nOrigin: http://example.org"), 403),
        (format!("Host: {ours}\r\nOrigin: http://127.0.0.1:1"), 403),
        (format!("Host: {ours}\r\nOrigin: null"), 403),
        ("Accept: */*".into(), 403),
    ] {
        assert_eq!(post(&headers, "").0, status, "{headers}");
    }
}

#[test]
fn only_the_pages_files_are_served() {
    let get = |path| exchange(&format!("GET {path} HTTP/1.1\r\nHost: {}", *ADDRESS), "");
    assert!(get("/").1.contains("<title>dialex playground"));
    assert_eq!(get("/../Cargo.toml").0, 404);
}

#[test]
fn a_large_request_is_refused_unread() {
    let head = "POST /batch HTTP/1.1\r\nContent-Length: 99000000\r\nHost: ";
    assert_eq!(exchange(&[head, &ADDRESS].concat(), "").0, 413);
}

#[test]
fn no_file_is_read() {
    for op in ["find", "highlight"] {
        let request = json!({"op": op, "dialect": "ere", "pattern": "a", "file": "Cargo.toml"});
        assert_eq!(answer(request)["error"]["kind"], "request");
    }
}

#[test]
fn a_huge_answer_is_refused() {
    let (text, with) = ("a".repeat(20_000), "&".repeat(20_000));
    for (op, pattern) in [("replace_all", "a"), ("replace", "a+")] {
        let request =
            json!({"op": op, "dialect": "ere", "pattern": pattern, "text": text, "with": with});
        assert_eq!(answer(request)["error"]["kind"], "limit");
    }
}

#[test]
fn a_cancelled_batch_stops_in_its_first_search() {
    for op in ["find", "find_all", "highlight"] {
        let (pattern, text) = (r"(a*)(a*)(a*)\3\2\1b", "a".repeat(3001) + "b");
        let request = json!({"op": op, "dialect": "gnu-ere", "pattern": pattern, "text": text});
        let requests = format!("{request}\n{request}");
        let answers = answer_batch(requests.as_bytes(), &Arc::new(AtomicBool::new(true)));
        assert_eq!(answers.lines().count(), 1);
        assert!(answers.contains("cancelled"), "{answers}");
    }
}
