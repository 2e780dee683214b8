//! The requests that are one step simpler than a given one.

use std::collections::{BTreeSet, HashSet};
use std::ops::Range;

use dialex_ir::{Node, Unit};

use crate::generate::boundaries;
use crate::{Flags, Op, Request, families};

/// Simpler requests weigh less: first by size, then by how far their letters are from `a`.
pub(super) fn weight(request: &Request) -> (usize, usize) {
    let bytes = || {
        [&request.pattern, &request.text, &request.with]
            .into_iter()
            .flatten()
    };
    let options = request.flags.bits().count_ones() as usize
        + request.syntax.len()
        + usize::from(request.start.is_some())
        + request.op as usize;
    let oddness = bytes().map(|byte| usize::from(byte.wrapping_sub(b'a').min(2)));
    (bytes().count() + options, oddness.sum())
}

/// Requests that weigh less than `request`, with the boldest cuts first.
pub(super) fn simpler(request: &Request) -> Vec<Request> {
    let edits = structural_edits(request);
    let edited = |(range, with): &Edit| {
        request.changed(|changed| drop(changed.pattern.splice(range.clone(), with.iter().copied())))
    };
    let pattern_cuts = cuts(&request.pattern, Unit::Char).into_iter();
    let text_cuts = cuts(&request.text, request.unit());
    let template_cuts = cuts(&request.with, Unit::Char).into_iter();

    let mut all = with_fewer_options(request);
    all.extend(edits.iter().map(edited));
    all.extend(text_cuts.iter().map(|cut| cut_text(request, cut)));
    all.extend(template_cuts.map(|cut| request.changed(|changed| drop(changed.with.drain(cut)))));
    all.extend(pattern_cuts.map(|cut| edited(&(cut, Vec::new()))));
    all.extend(with_plainer_letters(request));
    // A part of the pattern can often go only along with the text that it matches.
    for removal in edits
        .iter()
        .rev()
        .filter(|edit| edit.1.is_empty())
        .take(12)
        .map(edited)
    {
        all.extend(
            text_cuts
                .iter()
                .rev()
                .take(24)
                .map(|cut| cut_text(&removal, cut)),
        );
    }

    let grammar = families::of(request.dialect).grammar(request.dialect);
    let (heaviest, mut seen) = (weight(request), HashSet::new());
    all.retain(|candidate| {
        let start_fits =
            candidate.start.is_none() || grammar.ops_with_start.contains(&candidate.op);
        start_fits && weight(candidate) < heaviest && seen.insert(candidate.clone())
    });
    all
}

fn with_fewer_options(request: &Request) -> Vec<Request> {
    let mut all = vec![request.changed(|changed| changed.start = None)];
    for op in [Op::Find, Op::FindAll] {
        all.push(request.changed(|changed| (changed.op, changed.with) = (op, Vec::new())));
    }
    if request.op == Op::ReplaceAll {
        all.push(request.changed(|changed| changed.op = Op::Replace));
    }
    let is_ascii = request.pattern.is_ascii() && request.text.is_ascii();
    let flags = request
        .flags
        .iter()
        .filter(|&flag| flag != Flags::BYTES || is_ascii);
    // Half of `newline` is no flag to a dialect that has only the whole.
    let whole = |flag| {
        if Flags::NEWLINE.contains(flag) {
            Flags::NEWLINE
        } else {
            flag
        }
    };
    all.extend(flags.map(|flag| request.changed(|changed| changed.flags.remove(whole(flag)))));
    let entries = request.syntax.keys();
    all.extend(entries.map(|key| request.changed(|changed| drop(changed.syntax.remove(key)))));
    all
}

/// Bytes to put in place of a range of the pattern.
type Edit = (Range<usize>, Vec<u8>);

/// Each node alone, left out, or replaced by a child or a letter; the largest cuts first.
fn structural_edits(request: &Request) -> Vec<Edit> {
    const MOST_NODES: usize = 150;
    let (Ok(parsed), pattern) = (request.parse(), &request.pattern) else {
        return Vec::new();
    };
    let source = |node: &Node| pattern.get(node.span().range()).map(<[u8]>::to_vec);
    let mut edits = Vec::new();
    for node in parsed.root().descendants().take(MOST_NODES) {
        let Some(own) = source(node) else { continue };
        edits.push((0..pattern.len(), own));
        let stand_ins = node
            .children()
            .filter_map(source)
            .chain([vec![], vec![b'a']]);
        edits.extend(stand_ins.map(|with| (node.span().range(), with)));
    }
    edits.sort_by_key(|(range, with)| with.len() as isize - range.len() as isize);
    edits
}

/// Runs of characters, longest first: halves, quarters and so on, then every short run.
fn cuts(bytes: &[u8], unit: Unit) -> Vec<Range<usize>> {
    const SHORT: usize = 4;
    const MOST: usize = 400;
    let marks = &boundaries(bytes, unit);
    let length = marks.len() - 1;
    let long = std::iter::successors(Some(length), |run| Some(run / 2));
    let runs = long
        .take_while(|&run| run > SHORT)
        .chain((1..=SHORT.min(length)).rev());
    let of_length = |run: usize| {
        let starts = (0..=length - run).step_by(if run > SHORT { run / 2 } else { 1 });
        starts.map(move |start| marks[start]..marks[start + run])
    };
    runs.flat_map(of_length).take(MOST).collect()
}

fn cut_text(request: &Request, cut: &Range<usize>) -> Request {
    request.changed(|changed| {
        changed.text.drain(cut.clone());
        changed.start = changed
            .start
            .map(|start| start - (start.clamp(cut.start, cut.end) - cut.start));
    })
}

/// Each character of the text turned to `a` or `b`: in the text alone, and in the pattern too.
fn with_plainer_letters(request: &Request) -> Vec<Request> {
    let unit = request.unit();
    let swapped = |bytes: &[u8], from, to| {
        let mut out = Vec::new();
        for code in unit.chars(bytes) {
            unit.encode(if code == from { to } else { code }, &mut out);
        }
        out
    };
    let mut all = Vec::new();
    for from in unit.chars(&request.text).collect::<BTreeSet<_>>() {
        if request.start.is_some() && from > 0x7F {
            continue;
        }
        for to in [b'a', b'b'].map(u32::from) {
            let in_text =
                request.changed(|changed| changed.text = swapped(&changed.text, from, to));
            all.push(
                in_text.changed(|changed| changed.pattern = swapped(&changed.pattern, from, to)),
            );
            all.push(in_text);
        }
    }
    all
}
