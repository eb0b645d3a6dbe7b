use tetrion::{ErrorKind, Source, Tetromino};

fn letters(source: Source) -> String {
    source.take(28).map(Tetromino::letter).collect()
}

/// Saved games and published seeds break if these change.
#[test]
fn seeds_deal_what_they_always_have() {
    assert_eq!(letters(Source::uniform(7)), "SOJZLJJLTJZOTJZJTSOTIIILLISS");
    assert_eq!(letters(Source::bag(7)), "ILJOTZSJTZSILOLISOZTJJTSLIOZ");
}

#[test]
fn bags_hold_each_type_once_and_come_in_every_order() {
    let pieces: Vec<_> = Source::bag(1).take(7 * 80_000).collect();
    let orders: std::collections::HashSet<_> = pieces.chunks(7).collect();
    assert_eq!(orders.len(), 5040);
    assert!(orders.iter().all(|bag| Tetromino::ALL.iter().all(|kind| bag.contains(kind))));
}

#[test]
fn uniform_draws_are_even() {
    for kind in Tetromino::ALL {
        let count = Source::uniform(1).take(70_000).filter(|&drawn| drawn == kind).count();
        assert!((9_600..10_400).contains(&count), "{kind}: {count}");
    }
}

#[test]
fn a_bad_letter_is_named_with_its_place() {
    let error = "IJx".parse::<Source>().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::UnknownType);
    assert_eq!(error.to_string(), "sequence[2]: found 'x', wanted one of I, J, L, O, S, T, Z");
}

#[test]
fn a_sequence_knows_how_many_pieces_are_left() {
    let mut source: Source = "IJL".parse().unwrap();
    source.next();
    assert_eq!(source.size_hint(), (2, Some(2)));
}

#[cfg(feature = "rand")]
#[test]
fn a_generator_gives_each_source_its_own_seed() {
    use rand::{Rng, SeedableRng};

    let mut rng = rand::rngs::StdRng::seed_from_u64(1);
    let mut same = rand::rngs::StdRng::seed_from_u64(1);
    assert_eq!(Source::bag_from_rng(&mut rng), Source::bag(same.next_u32().into()));
    assert_eq!(Source::uniform_from_rng(&mut rng).seed(), Some(same.next_u32().into()));
    assert_eq!(Source::sequence([]).seed(), None);
}
