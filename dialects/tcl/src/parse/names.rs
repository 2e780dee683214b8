//! The names of ASCII characters, as in `[[.comma.]]`.

use dialex_ir::CodePoint;

/// Runs of consecutive characters: the first one's code, and their names. Synonyms are joined by
/// commas.
const RUNS: [(CodePoint, &str); 3] = [
    (
        0x00,
        "NUL SOH STX ETX EOT ENQ ACK BEL,alert BS,backspace HT,tab LF,newline VT,vertical-tab \
         FF,form-feed CR,carriage-return SO SI DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC \
         IS4,FS IS3,GS IS2,RS IS1,US space exclamation-mark quotation-mark number-sign \
         dollar-sign percent-sign ampersand apostrophe left-parenthesis right-parenthesis \
         asterisk plus-sign comma hyphen,hyphen-minus period,full-stop slash,solidus zero one \
         two three four five six seven eight nine colon semicolon less-than-sign equals-sign \
         greater-than-sign question-mark commercial-at",
    ),
    (
        0x5B,
        "left-square-bracket backslash,reverse-solidus right-square-bracket \
         circumflex,circumflex-accent underscore,low-line grave-accent",
    ),
    (
        0x7B,
        "left-brace,left-curly-bracket vertical-line right-brace,right-curly-bracket tilde DEL",
    ),
];

pub(super) fn character_named(name: &[u8]) -> Option<CodePoint> {
    let mut named = RUNS
        .iter()
        .flat_map(|&(first, run)| (first..).zip(run.split(' ')));
    let found = named.find(|(_, synonyms)| {
        synonyms
            .split(',')
            .any(|synonym| synonym.as_bytes() == name)
    });
    found.map(|(code, _)| code)
}
