//! tcllib's `textutil::split::splitx`, written from its documentation and its behaviour.

use std::error::Error;

use dialex::IndexedStr;
use dialex::tcl::{Regexp, Switches};

/// The parts of `string` between the matches of `regexp`, with the first group of each match.
pub fn splitx<'t>(string: &'t str, regexp: &str) -> Result<Vec<&'t str>, Box<dyn Error>> {
    if string.is_empty() || regexp.is_empty() {
        return Ok(string.split_inclusive(|_| true).collect());
    }
    let endless = || format!("splitting on regexp \"{regexp}\" would cause infinite loop").into();
    let separator = Regexp::new(Switches::new(), regexp)?;
    if separator.regexp("")?.is_match() {
        return Err(endless());
    }

    let string = IndexedStr::new(string);
    let (mut list, mut start) = (Vec::new(), 0);
    loop {
        let found = separator.start(start).regexp_indexed(&string)?;
        let Some(whole) = found.var_range(0) else {
            break;
        };
        // On such an empty match tcllib never ends.
        if whole.end == start {
            return Err(endless());
        }
        list.extend(string.get(start..whole.start));
        list.extend(found.var_range(1).and_then(|group| string.get(group)));
        start = whole.end;
    }
    list.extend(string.get(start..string.len()));
    Ok(list)
}
