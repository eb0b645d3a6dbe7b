//! Spawning, hold, drops, gravity and topping out.

use tetrion::Tetromino::{I, J, L, O, T};
use tetrion::guideline::Game;
use tetrion::{Direction, ErrorKind, Matrix, Piece, Source, TopOut};

use crate::support::{piece, position, sequence, stack};

#[test]
fn a_piece_spawns_a_row_lower_if_it_can() {
    assert_eq!(Game::new(sequence("T")).piece(), Some(Piece::new(T, [3, 19])));

    let mut game = position(&["....#....."; 20], piece(O, [-1, 30], 0));
    assert_eq!(game.hard_drop().spawned().unwrap().position(), [3, 18]);
}

#[test]
fn the_queue_shows_what_comes() {
    let mut game = Game::new(Source::bag(3));
    let queue: Vec<_> = game.upcoming().take(8).collect();
    let spawned: Vec<_> = (0..8).map(|_| game.hard_drop().spawned().unwrap().kind()).collect();
    assert_eq!(spawned, queue);
}

#[test]
fn hold_works_once_for_each_lock_and_spawns_afresh() {
    let mut game = Game::new(sequence("IJL"));
    game.shift(Direction::Left);
    assert_eq!(game.hold().spawned(), Some(Piece::new(J, [3, 19])));
    let before = game.clone();
    assert!(!game.can_hold() && !game.hold().ran());
    assert_eq!(game, before);

    game.hard_drop();
    assert_eq!(game.hold().spawned(), Some(Piece::new(I, [3, 19])));
    assert_eq!(game.held(), Some(L));
}

#[test]
fn the_end_of_a_sequence_loses_no_piece() {
    let mut game = Game::new(sequence("I"));
    assert!(!game.hold().ran());
    assert!(game.hard_drop().out_of_pieces() && game.update().out_of_pieces());
    assert!(!game.is_over() && !game.hard_drop().ran());
    game.set_source(sequence("O"));
    assert_eq!(game.update().spawned().map(Piece::kind), Some(O));
}

#[test]
fn drops_score_by_the_row_at_any_level() {
    let mut game = Game::new(sequence("O"));
    game.set_start_level(9).unwrap();
    assert!(game.soft_drop() && game.shift(Direction::Down));
    assert_eq!((game.score(), game.ghost()), (2, Some(Piece::new(O, [3, 38]))));
    assert_eq!(game.hard_drop().rows_fallen(), 17);
    assert_eq!(game.score(), 2 + 2 * 17);
}

#[test]
fn the_ghost_stops_on_an_overhang_and_passes_under_one() {
    let rows = ["##........", "..........", "..........", "..........", ".#........"];
    assert_eq!(position(&rows, piece(O, [-1, 20], 0)).ghost(), Some(piece(O, [-1, 33], 0)));
    assert_eq!(position(&rows, piece(O, [-1, 36], 0)).ghost(), Some(piece(O, [-1, 37], 0)));
}

#[test]
fn gravity_follows_the_curve() {
    for level in 1..=15 {
        let mut game = position(&[], piece(O, [3, 0], 0));
        game.set_start_level(level).unwrap();
        let (mut ticks, mut rows) = (0, 0);
        while rows < 30 {
            rows += game.update().rows_fallen();
            ticks += 1;
        }
        let n = f64::from(level - 1);
        let seconds_per_row = (0.8 - 0.007 * n).powf(n);
        let expected = (30.0 * seconds_per_row * 60.0).ceil();
        assert_eq!(f64::from(ticks), expected, "level {level}");
    }
}

#[test]
fn gravity_stops_growing_at_twenty_rows_a_tick() {
    for level in [19, 20, 116, u32::MAX] {
        let mut game = position(&[], piece(O, [3, 0], 0));
        game.set_start_level(level).unwrap();
        assert_eq!(game.update().rows_fallen(), 20, "level {level}");
    }
}

#[test]
fn only_cleared_rows_close() {
    let mut game = position(&["#.........", "######....", ".........."], piece(I, [6, 37], 0));
    let mut matrix = game.matrix().clone();
    matrix.push([[9, 39]]).unwrap();
    matrix.push([[0, 30]]).unwrap();
    game.set_matrix(matrix).unwrap();
    assert_eq!(game.hard_drop().cleared_rows(), [38]);
    assert!(game.matrix().pieces().flat_map(|it| it.cells()).eq([[0, 38], [9, 39], [0, 31]]));
}

#[test]
fn a_blocked_spawn_ends_the_game() {
    let mut game = position(&["....#....."; 21], piece(O, [-1, 30], 0));
    let mut holder = game.clone();
    assert_eq!(holder.hold().topped_out(), Some(TopOut::BlockOut));
    assert_eq!(game.hard_drop().topped_out(), Some(TopOut::BlockOut));

    let over = game.clone();
    assert!(!game.update().ran() && !game.hard_drop().ran() && !game.hold().ran());
    assert!(!game.soft_drop() && game.set_piece(Some(piece(O, [0, 0], 0))).is_err());
    assert_eq!((game.top_out(), &game), (Some(TopOut::BlockOut), &over));
}

#[test]
fn a_lock_wholly_out_of_sight_ends_the_game_before_any_clear() {
    let mut rows = vec!["#........."; 21];
    rows[0] = "....######";
    let events = position(&rows, piece(I, [0, 18], 0)).hard_drop();
    assert_eq!((events.topped_out(), events.cleared_rows().len()), (Some(TopOut::LockOut), 0));

    let one_cell_in_sight = position(&["#........."; 19], piece(I, [-2, 10], 1)).hard_drop();
    assert_eq!(one_cell_in_sight.topped_out(), None);
}

#[test]
fn bad_settings_change_nothing() {
    let mut game = Game::default();
    assert_eq!(game.set_start_level(0).unwrap_err().kind(), ErrorKind::OutOfRange);
    assert_eq!(game.set_matrix(Matrix::default()).unwrap_err().kind(), ErrorKind::Size);
    let tower = stack(&["....#....."; 21]);
    assert_eq!(game.set_matrix(tower).unwrap_err().kind(), ErrorKind::Overlap);
    assert_eq!(game, Game::default());
}
