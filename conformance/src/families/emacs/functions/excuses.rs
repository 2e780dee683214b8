//! The calls on which Emacs 28.2 goes against its manual: those that meet a bug of the ledger, and
//! those that meet one which the case format cannot show.
//!
//! A call is excused only if Emacs agrees once it is changed to avoid the bug.

use dialex::emacs::{Context, Extent};
use dialex_ir::Flags;

use super::call::{Call, Function, Hex};
use super::{ask, our_outcome, ours};
use crate::Script;
use crate::engine::wire::from_hex;
use crate::families::emacs::bugs;

/// A call without one bug, if `call` can meet it. It may have another outcome than `call`.
type Avoidance = fn(call: &Call, theirs: &str) -> Option<Call>;

const AVOIDANCES: [(&str, Avoidance); 4] = [
    ("a back reference counts bytes", without_uneven_cases),
    ("point is inside a replacement that grew", without_growth),
    ("perform-replace leaves its region", without_crossing),
    (
        "a string's raw bytes are folded as Latin-1",
        without_latin_1_cases,
    ),
];

/// The bug for which Emacs's outcome is `theirs` and not ours.
pub fn excuse(emacs: &mut Script, call: &Call, theirs: &str) -> Option<&'static str> {
    if agrees_once_rewritten(emacs, call) {
        return Some("a bug of the ledger");
    }
    let explains = |(_, avoid): &(_, Avoidance)| {
        avoid(call, theirs).is_some_and(|changed| {
            gives(emacs, &changed, &our_outcome(&changed)) || agrees_once_rewritten(emacs, &changed)
        })
    };
    AVOIDANCES
        .into_iter()
        .find(explains)
        .map(|avoidance| avoidance.0)
}

fn gives(emacs: &mut Script, call: &Call, outcome: &str) -> bool {
    ask(emacs, std::slice::from_ref(call))[0].as_deref() == Ok(outcome)
}

/// Whether both give our outcome for `call` once its regexp avoids the bugs of the ledger.
fn agrees_once_rewritten(emacs: &mut Script, call: &Call) -> bool {
    if call.is_literal() {
        return false;
    }
    let rewritten = |rewrites: &[bugs::Rewrite]| Call {
        pattern: Hex(bugs::apply(rewrites, &call.pattern.0, flags(call))),
        ..call.clone()
    };
    let (all, usual) = (&bugs::REWRITES[..], &bugs::REWRITES[1..]);
    let mut candidates = vec![rewritten(usual), rewritten(all)];
    if bugs::has_open_interval(&call.pattern.0) {
        for mut candidate in candidates.clone() {
            candidate.pattern.0.extend(bugs::TRY_EVERY_START);
            candidates.push(candidate);
        }
    }
    if call.unibyte {
        let mut unibyte = rewritten(usual);
        let word = |twin: char| (twin.into(), Hex(b"w".into()));
        (unibyte.syntax).extend(bugs::latin_1_twins(&call.text.0).map(word));
        candidates.push(unibyte.clone());
        unibyte.pattern.0.extend(bugs::TRY_EVERY_START);
        candidates.push(unibyte);
    }
    let ours = our_outcome(call);
    (candidates.iter())
        .any(|candidate| our_outcome(candidate) == ours && gives(emacs, candidate, &ours))
}

fn flags(call: &Call) -> Flags {
    if call.unibyte {
        Flags::BYTES
    } else {
        Flags::empty()
    }
}

/// The manual leaves point at the end of the replacement. Emacs measures that before it converts
/// the case, which makes two characters of `ß`.
fn without_growth(call: &Call, theirs: &str) -> Option<Call> {
    let text = |outcome: &str| from_hex(outcome.rsplit(' ').next()?);
    let length = |call: &Call| Some(call.unit().chars(&text(&our_outcome(call))?).count());
    let unconverted = Call {
        fixedcase: true,
        ..call.clone()
    };
    let can_meet = match call.function {
        Function::ReplaceMatch => text(&our_outcome(call)) == text(theirs),
        function => function == Function::PerformReplace,
    };
    (can_meet && length(call)? != length(&unconverted)?).then_some(unconverted)
}

/// The manual keeps `perform-replace` between START and END. Emacs takes a match that touches the
/// one before, wherever it ends.
fn without_crossing(call: &Call, _: &str) -> Option<Call> {
    let (start, end) = call.start.zip(call.bound)?;
    let emacs = ours::context(call).ok()?;
    let mut buffer = ours::buffer(call, 0).ok()?;
    let mut crosses = |emacs: &Context, position| {
        buffer.goto_char(position);
        let found = match call.backward {
            true => emacs.looking_back(&buffer, &call.pattern.0, None, Extent::Nearest),
            false => emacs.looking_at(&buffer, &call.pattern.0),
        };
        found.is_ok_and(|found| {
            found.is_some_and(|found| found.start() < start || found.end() > end)
        })
    };
    // A capital in the regexp makes `perform-replace` respect case.
    let exact = emacs.with_case_fold_search(false);
    let crosses = |position| crosses(&emacs, position) || crosses(&exact, position);
    let is_regexp = call.function == Function::PerformReplace && !call.literal;
    let (min, max) = if call.backward {
        (start, call.max)
    } else {
        (call.min, end)
    };
    (is_regexp && (start..=end).any(crosses)).then(|| Call {
        min,
        max,
        ..call.clone()
    })
}

/// Raw bytes have no case. Each becomes one whose Latin-1 twin has none either.
fn without_latin_1_cases(call: &Call, _: &str) -> Option<Call> {
    let mut changed = call.clone();
    let mut seen = Vec::new();
    let bytes = changed.pattern.0.iter_mut().chain(&mut changed.text.0);
    for byte in bytes.filter(|byte| !byte.is_ascii()) {
        if !seen.contains(byte) {
            seen.push(*byte);
        }
        *byte = 0x80 + seen.iter().position(|earlier| earlier == byte)? as u8;
    }
    let can_meet = call.unibyte && call.fold && call.is_literal() && !call.pattern.0.is_ascii();
    can_meet.then_some(changed)
}

fn without_uneven_cases(call: &Call, _: &str) -> Option<Call> {
    let text = Hex(bugs::with_even_cases(&call.text.0));
    let folds = call.fold && bugs::folds_a_reference(&call.pattern.0, flags(call) | Flags::ICASE);
    (folds && !call.is_literal() && text != call.text).then(|| Call {
        text,
        ..call.clone()
    })
}
