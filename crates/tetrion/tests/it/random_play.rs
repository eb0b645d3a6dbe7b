//! Invariants that any play keeps.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use tetrion::{Direction, Events, Game, Matrix, Piece, Source, Turn, guideline};

use crate::support::stack;

fn config() -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(5);
    ProptestConfig { rng_seed, failure_persistence: None, ..Default::default() }
}

/// Checks the matrix against its own list of pieces, and returns how many blocks it holds.
fn check_board(matrix: &Matrix, falling: Option<Piece>) -> usize {
    let mut rows = vec![0_u64; matrix.height()];
    let mut count = 0;
    for cell @ [x, y] in matrix.pieces().flat_map(|piece| piece.cells()) {
        assert!(matrix.contains(cell));
        assert_eq!(rows[y as usize] & (1 << x), 0, "two blocks at {cell:?}");
        rows[y as usize] |= 1 << x;
        count += 1;
    }
    assert_eq!(rows, matrix.rows());
    assert!(matrix.pieces().all(|piece| (1..=4).contains(&piece.cells().len())));

    if let Some(piece) = falling {
        assert!(piece.cells().iter().all(|&cell| matrix.contains(cell) && !matrix.occupied(cell)));
        let mut stepped = piece;
        while stepped.shift(Direction::Down, matrix) {}
        assert_eq!(piece.dropped(matrix), stepped);
    }
    count
}

fn blocks_after(before: usize, events: Option<Events>, matrix: &Matrix) -> usize {
    let Some(events) = events else { return before };
    before + 4 * usize::from(events.locked().is_some())
        - matrix.width() * events.cleared_rows().len()
}

#[cfg(feature = "serde")]
fn reloaded<G: serde::Serialize + serde::de::DeserializeOwned>(game: &G) -> G {
    serde_json::from_str(&serde_json::to_string(game).unwrap()).unwrap()
}

#[cfg(not(feature = "serde"))]
fn reloaded<G: Clone>(game: &G) -> G {
    game.clone()
}

const SHIFTS: [Direction; 3] = [Direction::Left, Direction::Right, Direction::Down];
const TURNS: [Turn; 2] = [Turn::Left, Turn::Right];

fn act_classic(game: &mut Game, action: usize) -> Option<Events> {
    match action {
        0..3 => game.shift(SHIFTS[action]),
        3..5 => game.rotate(TURNS[action - 3]),
        _ => return Some(game.update()),
    };
    None
}

fn act_guideline(game: &mut guideline::Game, action: usize) -> Option<Events> {
    match action {
        0..6 => game.shift(SHIFTS[action % 3]),
        6..8 => game.rotate(TURNS[action - 6]),
        8 => return Some(game.hard_drop()),
        9 => return Some(game.hold()),
        _ => return Some(game.update()),
    };
    None
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn classic(
        seed: u64,
        width in 4_usize..8,
        gravity in prop_oneof![Just(0.1), 0.0..4.0],
        actions in prop::collection::vec(0_usize..10, 300),
    ) {
        let mut game = Game::new(Matrix::new(width, 14).unwrap(), Source::uniform(seed));
        game.set_gravity(gravity).unwrap();
        let mut blocks = 0;
        let mut copy = Game::default();
        for action in actions {
            let mut saved = reloaded(&game);
            let events = act_classic(&mut game, action);
            prop_assert_eq!(act_classic(&mut saved, action), events);
            copy.clone_from(&saved);
            prop_assert_eq!(&copy, &game);
            blocks = blocks_after(blocks, events, game.matrix());
            prop_assert_eq!(check_board(game.matrix(), game.piece()), blocks);
        }
    }

    #[test]
    fn guideline_rules(
        seed: u64,
        level in 1_u32..22,
        actions in prop::collection::vec(0_usize..16, 200),
    ) {
        let mut game = guideline::Game::new(Source::bag(seed));
        game.set_start_level(level).unwrap();
        // A narrow well, so that random drops clear lines.
        game.set_matrix(stack(&["###...####"; 6])).unwrap();
        let mut blocks = 42;
        let mut copy = guideline::Game::default();
        for action in actions {
            let mut saved = reloaded(&game);
            let events = act_guideline(&mut game, action);
            prop_assert_eq!(act_guideline(&mut saved, action), events);
            copy.clone_from(&saved);
            prop_assert_eq!(&copy, &game);
            blocks = blocks_after(blocks, events, game.matrix());
            prop_assert_eq!(check_board(game.matrix(), game.piece()), blocks);
        }
    }
}
