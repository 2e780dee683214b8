//! Uses each released item that `dialex` re-exports from another crate.
//!
//! `cargo-semver-checks` does not follow such re-exports. Add to this file at each release, and
//! change nothing that is in it.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};

use dialex::emacs::{Paren, rx::Grouping};
use dialex::posix::{Collation, GroupAnchors};
use dialex::translate::Assume;
use dialex::{Dialect, Error, ErrorKind, Flags, Limit, Regex, SearchError};

fn is_shareable<T: Clone + Debug + Send + Sync + Unpin>() {}
fn is_value<T: Copy + Debug + Eq + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>(_: &[T]) {}
fn is_key<T: Hash>() {}
fn is_error<T: std::error::Error + Eq>() {}
fn is_printable<T: Display>() {}

#[test]
fn enums_keep_their_variants_and_traits() {
    let kinds = [ErrorKind::Syntax, ErrorKind::Limit, ErrorKind::Unsupported];
    is_value(&kinds);
    is_key::<ErrorKind>();
    assert_eq!(kinds.map(|kind| kind as u8), [0, 1, 2]);

    let limits = [
        Limit::PatternLength,
        Limit::Nesting,
        Limit::GroupNumber,
        Limit::ProgramSize,
        Limit::Memory,
        Limit::Steps,
    ];
    is_value(&limits);
    is_key::<Limit>();
    is_printable::<Limit>();
    assert_eq!(limits.map(|limit| limit as u8), [0, 1, 2, 3, 4, 5]);

    is_value(&[
        SearchError::Limit(Limit::Steps),
        SearchError::Cancelled,
        SearchError::SplitsCharacter,
    ]);
    is_error::<SearchError>();

    is_value(&[GroupAnchors::Anchors, GroupAnchors::Literal]);
    is_key::<GroupAnchors>();
    is_value(&[Grouping::IfNeeded, Grouping::NoGroup]);
    is_value(&[
        Paren::Group,
        Paren::Words,
        Paren::Symbols,
        Paren::Opening(r"\("),
    ]);
    assert_eq!(Paren::default(), Paren::Shy);
}

#[test]
fn flags_keep_their_bits() {
    let flags = [
        Flags::default(),
        Flags::ICASE,
        Flags::LINESTOP,
        Flags::LINEANCHOR,
        Flags::NEWLINE,
        Flags::EXPANDED,
        Flags::LONGEST,
        Flags::BYTES,
    ];
    is_value(&flags);
    is_key::<Flags>();
    assert_eq!(flags.map(|flag| flag.bits()), [0u32, 1, 2, 4, 6, 8, 16, 32]);

    let assumptions = [Assume::default(), Assume::ASCII, Assume::ONE_LINE];
    is_value(&assumptions);
    is_key::<Assume>();
    assert_eq!(assumptions.map(|assume| assume.bits()), [0u32, 1, 2]);
}

#[test]
fn structs_keep_their_methods() {
    is_shareable::<Error>();
    is_error::<Error>();
    let error: Error = Regex::new(Dialect::Ere, "a(").unwrap_err();
    let (kind, _, _, _): (ErrorKind, Range<usize>, String, Option<&str>) =
        (error.kind(), error.span(), error.message(), error.help());
    assert_eq!(kind, ErrorKind::Syntax);

    is_shareable::<Collation>();
    const PLAIN: Collation = Collation::new();
    let _: [Collation; 2] = [
        PLAIN.ignoring_accents().with_element("ch"),
        Collation::default(),
    ];
}
