//! Requests that take a function of `dialex::tcl`.

use dialex::tcl::{self, Switches};

use crate::{Answer, Failure, FailureKind, Flags, Groups, Op, Request};

/// `regexp` with a `-start` past the end of the text. `Regex` finds nothing there, where Tcl
/// searches an empty text and reports indices outside the string.
pub(super) fn search_past_end(request: &Request, start: usize) -> Result<Answer, Failure> {
    let text = as_tcl_reads(&request.text);
    // Past the end, characters and bytes advance alike.
    let surplus_bytes = request.text.len() - text.chars().count();
    let switches = switches(request).start(start - surplus_bytes);
    let found = tcl::regexp(switches, &as_tcl_reads(&request.pattern), &text)
        .map_err(|error| Failure::new(FailureKind::Request, error))?;

    let offset = |index: isize| Some(usize::try_from(index).ok()? + surplus_bytes);
    let span = |&(first, last): &(isize, isize)| offset(first).zip(offset(last.wrapping_add(1)));
    let indices = found.indices();
    let width = indices.len().checked_div(found.count()).unwrap_or(1);
    let groups = |indices: &[_]| indices.iter().map(span).collect::<Groups>();
    let mut matches = indices.chunks(width).map(groups);
    Ok(match request.op {
        Op::Count => Answer::count(found.count()),
        Op::FindAll => Answer::Matches(matches.collect()),
        _ => Answer::Groups(matches.next()),
    })
}

fn switches(request: &Request) -> Switches {
    type Switch = fn(Switches) -> Switches;
    let named: [(bool, Switch); 5] = [
        (request.op != Op::Find, Switches::all),
        (request.flags.contains(Flags::ICASE), Switches::nocase),
        (request.flags.contains(Flags::LINESTOP), Switches::linestop),
        (
            request.flags.contains(Flags::LINEANCHOR),
            Switches::lineanchor,
        ),
        (request.flags.contains(Flags::EXPANDED), Switches::expanded),
    ];
    let given = named.into_iter().filter(|(is_given, _)| *is_given);
    given.fold(Switches::new(), |switches, (_, add)| add(switches))
}

/// Tcl reads a byte of invalid UTF-8 as the character of that number.
fn as_tcl_reads(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(char::from));
    }
    text
}
