//! The operations `highlight` and `compare`, which search all of a text and list only the start.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::atomic::AtomicBool;

use dialex::bytes::Regex;
use dialex::{Dialect, Limit, RegexBuilder, Search};
use dialex_cases::{Failure, Groups, Request};
use serde_json::{Value, json};

use super::{builder, catalogue};

/// How many spans `highlight` lists. A browser slows down with many more marks.
const HIGHLIGHTED_SPANS: usize = 5000;
/// How many spans `compare` lists for each dialect.
const COMPARED_SPANS: usize = 40;
/// Each dialect's share of steps in `compare`, so that one slow dialect cannot starve the others.
const COMPARED_STEPS: usize = 2_000_000;

/// What searching a whole text found.
#[derive(Default)]
struct Summary {
    count: usize,
    first: Vec<Groups>,
    /// Hashes that stand for all the matches, and for all their groups.
    spans: DefaultHasher,
    groups: DefaultHasher,
}

impl Summary {
    fn of(regex: &Regex, search: Search<'_, [u8]>, listed_spans: usize) -> Result<Self, Failure> {
        let listed = (listed_spans / regex.captures_len()).max(1);
        let (mut summary, mut groups) = (Self::default(), Groups::new());
        for captures in regex.captures_iter(search) {
            let captures = captures?;
            let span = |group: dialex::Match<'_, [u8]>| (group.start(), group.end());
            groups.clear();
            groups.extend(captures.iter().map(|group| group.map(span)));
            groups[0].hash(&mut summary.spans);
            groups.hash(&mut summary.groups);
            if summary.count < listed {
                summary.first.push(groups.clone());
            }
            summary.count += 1;
        }
        Ok(summary)
    }

    fn to_json(&self) -> Value {
        json!({"count": self.count, "matches": self.first})
    }
}

pub fn highlight(request: &Request, cancel: &AtomicBool) -> Result<Value, Failure> {
    let search = Search::new(&request.text[..]).cancel_on(cancel);
    let regex = builder(request).build_bytes()?;
    let mut answer = Summary::of(&regex, search, HIGHLIGHTED_SPANS)?.to_json();
    answer["names"] = regex.capture_names().collect();
    Ok(answer)
}

/// Each dialect gets those of the flags that it has.
pub fn compare(request: &Request, cancel: &AtomicBool) -> Value {
    let search = Search::new(&request.text[..]).cancel_on(cancel);
    let row = |dialect: Dialect| {
        let mut builder = RegexBuilder::new(dialect, &request.pattern);
        builder
            .flags(request.flags.of_pattern() & dialect.flags())
            .limit(Limit::Steps, COMPARED_STEPS);
        let regex = builder.build_bytes().map_err(Failure::from);
        let mut row = match regex.and_then(|regex| Summary::of(&regex, search, COMPARED_SPANS)) {
            Ok(summary) => {
                let mut row = summary.to_json();
                row["spans_hash"] = format!("{:x}", summary.spans.finish()).into();
                row["groups_hash"] = format!("{:x}", summary.groups.finish()).into();
                row
            }
            Err(failure) => json!({"error": failure}),
        };
        row["dialect"] = dialect.name().into();
        row
    };
    json!({"rows": catalogue::by_name().into_iter().map(row).collect::<Value>()})
}
