//! Sets, decoding and trees, against plain models of them.

use std::collections::BTreeSet;

use dialex_ir::{CharSet, Count, Fold, Greed, Node, Unit};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn set() -> impl Strategy<Value = CharSet> {
    prop::collection::vec((0..40u32, 0..40u32), 0..4).prop_map(CharSet::from_ranges)
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1986), failure_persistence: None, ..Config::default() })]

    #[test]
    fn sets_combine_as_their_members_do(a in set(), b in set()) {
        let (left, right): (BTreeSet<_>, BTreeSet<_>) = (a.iter().collect(), b.iter().collect());
        prop_assert_eq!(a.union(&b), left.union(&right).copied().collect());
        prop_assert_eq!(a.intersection(&b), left.intersection(&right).copied().collect());
        prop_assert_eq!(a.difference(&b), left.difference(&right).copied().collect());
        prop_assert_eq!((a.is_subset(&b), a.is_disjoint(&b)), (left.is_subset(&right), left.is_disjoint(&right)));
    }

    #[test]
    fn any_bytes_read_alike_from_both_ends(bytes in prop::collection::vec(prop::sample::select(&b"a\x80\x9F\xA0\xC0\xC3\xE0\xED\xF0\xF4"[..]), 0..8)) {
        let forward: Vec<_> = Unit::Char.chars(&bytes).collect();
        let (mut rest, mut written) = (&bytes[..], Vec::new());
        for &code in forward.iter().rev() {
            let (last, length) = Unit::Char.last(rest).unwrap();
            prop_assert_eq!(last, code);
            rest = &rest[..rest.len() - length];
        }
        forward.iter().for_each(|&code| Unit::Char.encode(code, &mut written));
        prop_assert_eq!(&written, &bytes);
        let valid: String = bytes.utf8_chunks().map(|chunk| chunk.valid()).collect();
        prop_assert_eq!(forward.into_iter().filter_map(char::from_u32).collect::<String>(), valid);
    }
}

#[test]
fn folding_reaches_every_case_from_any_one() {
    let fold = Fold::new([('Σ', 'σ'), ('ς', 'σ')].map(|(from, to)| (from.into(), to.into())));
    for one in ["Σ", "σ", "ς"] {
        assert_eq!(fold.close(&CharSet::of(one)), CharSet::of("Σσς"));
    }
}

#[test]
fn a_very_deep_tree_is_walked_and_dropped_on_the_heap() {
    let deep = (0..200_000).fold(Node::char('a', 0..1), |body, _| {
        Node::repeat(body, Count::STAR, Greed::Greedy, 0..1)
    });
    assert_eq!(deep.descendants().count(), 200_001);
}
