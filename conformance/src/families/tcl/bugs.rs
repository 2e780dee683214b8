//! How to recognise the bugs of Tcl 8.6 that the ledger lists.

use crate::{Dispute, KnownBug, Op};

pub const ALL: &[KnownBug] = &[
    KnownBug {
        id: "surrogate-halves",
        explains: surrogate_halves,
    },
    KnownBug {
        id: "regsub-literal-shortcut",
        explains: literal_shortcut,
    },
];

/// The two agree once each character above U+FFFF gives way to one like it from below.
fn surrogate_halves(dispute: &mut Dispute) -> bool {
    let narrowed = dispute.request.changed(|request| {
        let before_start = request.start.map(|start| start.min(request.text.len()));
        if let (Some(start), Some(within)) = (&mut request.start, before_start) {
            *start -= within - narrow(&request.text[..within]).len();
        }
        request.pattern = narrow(&request.pattern);
        request.text = narrow(&request.text);
    });
    dispute.both_agree_on(&narrowed)
}

fn narrow(bytes: &[u8]) -> Vec<u8> {
    let stand_in = |character: char| match character {
        ..='\u{FFFF}' => character,
        _ if character.is_uppercase() => 'Ⰰ',
        _ if character.is_lowercase() => 'ⰰ',
        _ if character.is_alphabetic() => '字',
        _ => '☺',
    };
    let mut narrowed = Vec::new();
    for chunk in bytes.utf8_chunks() {
        narrowed.extend(
            chunk
                .valid()
                .chars()
                .map(stand_in)
                .collect::<String>()
                .bytes(),
        );
        narrowed.extend(chunk.invalid());
    }
    narrowed
}

/// `regsub -all` agrees once a director keeps it from treating the pattern as a plain string.
fn literal_shortcut(dispute: &mut Dispute) -> bool {
    let request = dispute.request;
    let is_operator = |&byte: &u8| dialex_tcl::OPERATORS.contains(char::from(byte));
    request.op == Op::ReplaceAll
        && !request.pattern.iter().any(is_operator)
        && dispute
            .tool_agrees_on(&request.changed(|it| it.pattern = [b"***:", &*it.pattern].concat()))
}
