//! Each row of the scoring table, played out on a real stack.

use tetrion::Tetromino::{I, J, O, T};
use tetrion::guideline::{Award, Game, Spin};
use tetrion::{Direction, Piece, Turn};

use crate::support::{arrange, piece, position};

/// Drops an upright I into a well that many rows deep, beside blocks that stay.
fn clear(game: &mut Game, lines: usize) -> Option<Award> {
    let mut rows = vec!["#........."];
    rows.extend(vec!["#########."; lines]);
    arrange(game, &rows, piece(I, [7, 36], 1));
    game.hard_drop().award()
}

fn spin(game: &mut Game, rows: &[&str], start: Piece, turn: Turn) -> Option<Award> {
    arrange(game, rows, start);
    assert!(game.rotate(turn));
    let events = game.hard_drop();
    assert_eq!(events.rows_fallen(), 0);
    events.award()
}

fn scored(rows: &[&str], start: Piece, turn: Turn) -> (Option<Spin>, u32, u64) {
    let mut game = Game::default();
    let award = spin(&mut game, rows, start, turn).unwrap();
    assert_eq!((game.score(), game.lines()), (award.points(), award.lines()));
    (award.spin(), award.lines(), award.points())
}

const DOUBLE_SLOT: [&str; 3] = ["...#......", "###...####", "####.#####"];
const EMPTY_SLOT: [&str; 3] = ["...#......", ".##...####", ".###.#####"];

fn above_slot() -> Piece {
    piece(T, [3, 37], 1)
}

fn against_wall() -> Piece {
    piece(T, [0, 37], 0)
}

#[test]
fn plain_clears() {
    assert_eq!(clear(&mut Game::default(), 0), None);
    for (lines, points) in [(1, 100), (2, 300), (3, 500), (4, 800)] {
        let award = clear(&mut Game::default(), lines).unwrap();
        assert_eq!((award.lines(), award.points(), award.spin()), (lines as u32, points, None));
    }
}

#[test]
fn t_spins_of_no_one_and_two_lines() {
    let single = ["...#......", ".##...####", "####.#####"];
    assert_eq!(scored(&EMPTY_SLOT, above_slot(), Turn::Right), (Some(Spin::Full), 0, 400));
    assert_eq!(scored(&single, above_slot(), Turn::Right), (Some(Spin::Full), 1, 800));
    assert_eq!(scored(&DOUBLE_SLOT, above_slot(), Turn::Right), (Some(Spin::Full), 2, 1200));
}

#[test]
fn a_t_spin_triple_played_from_the_spawn() {
    let rows = ["##........", "#.........", "#.########", "#..#######", "#.########"];
    let mut game = position(&rows, piece(T, [3, 19], 0));
    while game.soft_drop() {}
    while game.shift(Direction::Left) {}
    assert!(game.rotate(Turn::Right));

    let events = game.hard_drop();
    let award = events.award().unwrap();
    assert_eq!(events.locked(), Some(piece(T, [0, 37], 1)));
    assert_eq!(events.cleared_rows(), [37, 38, 39]);
    assert_eq!((award.spin(), award.points()), (Some(Spin::Full), 1600));
    assert_eq!(game.matrix().rows()[37..], [0, 0b11, 0b01]);
}

#[test]
fn mini_t_spins_of_no_one_and_two_lines() {
    assert_eq!(scored(&[".########."], against_wall(), Turn::Right), (Some(Spin::Mini), 0, 100));
    assert_eq!(scored(&[".#########"], against_wall(), Turn::Right), (Some(Spin::Mini), 1, 200));
    let double = [".#........", "..........", "#.........", "#..#######", "#.########"];
    assert_eq!(scored(&double, piece(T, [0, 35], 2), Turn::Left), (Some(Spin::Mini), 2, 400));
}

#[test]
fn the_last_kick_makes_a_mini_full() {
    let rows = ["##........", "#.........", "#.########", "#..#######", "#..#######"];
    assert_eq!(scored(&rows, piece(T, [1, 35], 0), Turn::Right), (Some(Spin::Full), 2, 1200));
}

#[test]
fn a_spin_needs_a_t_three_corners_and_a_rotation_last() {
    let plain = |game: &mut Game| game.hard_drop().award().unwrap().spin().is_none();
    assert!(plain(&mut position(&DOUBLE_SLOT, piece(T, [3, 37], 2))));

    let mut two_corners = position(&DOUBLE_SLOT[1..], above_slot());
    assert!(two_corners.rotate(Turn::Right) && plain(&mut two_corners));

    // Kicked down to the floor, then slid under an overhang.
    let mut slid = position(&["#..#......", ".........."], piece(T, [0, 37], 1));
    assert!(slid.rotate(Turn::Left) && slid.shift(Direction::Left));
    let events = slid.hard_drop();
    assert_eq!((events.rows_fallen(), events.locked()), (0, Some(piece(T, [0, 38], 0))));
    assert_eq!(events.award(), None);

    let rows = ["...#......", "###...####", "####..####"];
    let award = spin(&mut Game::default(), &rows, piece(J, [3, 37], 1), Turn::Right);
    assert_eq!(award.unwrap().spin(), None);
}

#[test]
fn a_fall_after_the_rotation_loses_the_spin() {
    let mut game = position(&["#.........", "#.........", "#.########"], piece(T, [0, 30], 0));
    assert!(game.rotate(Turn::Right));
    let mut soft = game.clone();
    while soft.soft_drop() {}
    let mut slow = game.clone();
    let by_gravity = std::iter::repeat_with(|| slow.update()).find(|it| it.locked().is_some());
    for events in [game.hard_drop(), soft.hard_drop(), by_gravity.unwrap()] {
        assert_eq!(events.award().map(|award| (award.spin(), award.points())), Some((None, 100)));
    }
}

#[test]
fn the_level_before_the_clear_multiplies_it() {
    let mut game = Game::default();
    game.set_start_level(3).unwrap();
    for level in [3, 3, 3, 3, 4] {
        assert_eq!(game.level(), level);
        assert_eq!(clear(&mut game, 3).unwrap().points(), 500 * u64::from(level));
        clear(&mut game, 0);
    }
}

#[test]
fn back_to_back_outlives_locks_without_lines_and_ends_at_a_plain_clear() {
    let mut game = Game::default();
    spin(&mut game, &EMPTY_SLOT, above_slot(), Turn::Right);
    assert!(!game.is_back_to_back());
    assert_eq!(clear(&mut game, 4).unwrap().points(), 800);
    assert_eq!(spin(&mut game, &EMPTY_SLOT, above_slot(), Turn::Right).unwrap().points(), 400);

    let mini = spin(&mut game, &[".#########"], against_wall(), Turn::Right).unwrap();
    assert_eq!((mini.is_back_to_back(), mini.points()), (true, 300));
    clear(&mut game, 0);
    assert_eq!(spin(&mut game, &DOUBLE_SLOT, above_slot(), Turn::Right).unwrap().points(), 1800);
    clear(&mut game, 0);
    assert_eq!(clear(&mut game, 1).unwrap().points(), 100);
    clear(&mut game, 0);
    assert_eq!(clear(&mut game, 4).unwrap().points(), 800);
}

#[test]
fn combos_add_fifty_a_step_outside_the_back_to_back_bonus() {
    let mut game = Game::default();
    game.set_start_level(2).unwrap();
    let awards = [1, 4, 4].map(|lines| clear(&mut game, lines).unwrap());
    assert_eq!(awards.map(|award| award.combo()), [1, 2, 3]);
    assert_eq!(awards.map(|award| award.points()), [2 * 100, 2 * (800 + 50), 2 * (1200 + 100)]);
    clear(&mut game, 0);
    assert_eq!(game.combo(), 0);
}

#[test]
fn perfect_clears_score_on_top() {
    for (rows, start, points) in [
        (&["....######"][..], piece(I, [0, 38], 0), 100 + 800),
        (&["..########"; 2], piece(O, [-1, 38], 0), 300 + 1200),
        (&["..########", ".#########", ".#########"], piece(J, [-1, 37], 1), 500 + 1800),
        (&[".#########"; 4], piece(I, [-2, 36], 1), 800 + 2000),
    ] {
        let award = position(rows, start).hard_drop().award().unwrap();
        assert_eq!((award.is_perfect_clear(), award.points()), (true, points));
    }
}

#[test]
fn a_back_to_back_perfect_clear_of_four_lines_earns_3200() {
    let mut game = Game::default();
    clear(&mut game, 4);
    clear(&mut game, 0);
    arrange(&mut game, &[".#########"; 4], piece(I, [-2, 36], 1));
    assert_eq!(game.hard_drop().award().unwrap().points(), 1200 + 3200);
}
