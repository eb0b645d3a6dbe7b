use tetrion::Tetromino::{O, T};
use tetrion::guideline::Game;
use tetrion::{Direction, Turn};

use crate::support::{piece, position};

fn ticks_until_lock(game: &mut Game) -> usize {
    (1..1000).find(|_| game.update().locked().is_some()).unwrap()
}

fn wait(game: &mut Game, ticks: usize) {
    assert!((0..ticks).all(|_| game.update().locked().is_none()));
}

/// Right, left, right and so on.
fn wiggle(game: &mut Game, times: usize, ticks_before_each: usize) {
    for direction in [Direction::Right, Direction::Left].into_iter().cycle().take(times) {
        wait(game, ticks_before_each);
        assert!(game.shift(direction));
    }
}

#[test]
fn a_grounded_piece_locks_after_thirty_ticks() {
    assert_eq!(ticks_until_lock(&mut position(&[], piece(O, [3, 38], 0))), 30);
    assert_eq!(ticks_until_lock(&mut position(&[], piece(O, [3, 37], 0))), 60 + 30);
}

#[test]
fn a_shift_or_rotation_restarts_the_delay_and_a_blocked_one_does_not() {
    let mut game = position(&[], piece(O, [-1, 38], 0));
    wait(&mut game, 29);
    assert!(game.rotate(Turn::Left));
    wait(&mut game, 20);
    assert!(!game.shift(Direction::Left) && !game.soft_drop());
    assert_eq!(ticks_until_lock(&mut game), 10);

    let mut game = position(&[], piece(O, [3, 38], 0));
    wiggle(&mut game, 14, 29);
    assert_eq!(ticks_until_lock(&mut game), 30);
}

#[test]
fn the_fifteenth_restart_is_the_last_input() {
    let mut game = position(&[], piece(O, [3, 38], 0));
    wiggle(&mut game, 15, 29);
    assert!(!game.shift(Direction::Left) && !game.rotate(Turn::Left) && !game.can_hold());
    assert_eq!(ticks_until_lock(&mut game), 1);
}

#[test]
fn a_new_lowest_row_restores_all_restarts() {
    let mut game = position(&["#####....."], piece(O, [3, 37], 0));
    wiggle(&mut game, 1, 0);
    assert!(game.shift(Direction::Right));
    wiggle(&mut game, 20, 0);
    assert!(game.soft_drop());
    wiggle(&mut game, 14, 29);
    assert_eq!(ticks_until_lock(&mut game), 30);
}

#[test]
fn with_no_restarts_left_a_piece_locks_as_it_lands() {
    let mut game = position(&[], piece(T, [3, 37], 1));
    assert!(game.rotate(Turn::Left));
    wiggle(&mut game, 20, 0);
    let events = (0..60).map(|_| game.update()).last().unwrap();
    assert_eq!((events.rows_fallen(), events.locked()), (1, Some(piece(T, [3, 38], 0))));
}
