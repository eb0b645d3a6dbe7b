//! Classic rules where the recorded cases do not reach: events, limits and the mended defects.

use tetrion::Tetromino::{I, O, T};
use tetrion::{Direction, Error, ErrorKind, Game, Matrix, Piece, Source, TopOut, Turn};

use crate::support::{piece, sequence};

fn game(width: usize, height: usize, pieces: &str, gravity: f64) -> Game {
    let mut game = Game::new(Matrix::new(width, height).unwrap(), sequence(pieces));
    game.set_gravity(gravity).unwrap();
    game
}

#[test]
fn updates_report_spawn_lock_clear_and_top_out() {
    let mut game = game(4, 2, "IOT", 1.0);
    assert!(!game.shift(Direction::Left) && !game.rotate(Turn::Left));
    assert_eq!(game.update().spawned(), Some(Piece::new(I, [0, 0])));
    let lock = game.update();
    assert_eq!(lock.locked(), Some(Piece::new(I, [0, 0])));
    assert_eq!((lock.cleared_rows(), lock.spawned(), lock.award()), (&[1][..], None, None));
    game.update();
    assert_eq!(game.update().cleared_rows(), [0; 0]);
    assert_eq!(game.update().topped_out(), Some(TopOut::BlockOut));

    let over = game.clone();
    assert!(!game.update().ran());
    assert_eq!(game, over);
}

#[test]
fn a_lock_keeps_only_the_fraction_of_the_steps() {
    let mut game = game(10, 3, "O", 5.25);
    game.update();
    let events = game.update();
    assert_eq!((events.rows_fallen(), events.locked().is_some()), (1, true));
    assert_eq!(game.steps(), 0.25);
}

#[test]
fn huge_gravity_locks_at_once() {
    for steps in [0.0, f64::MAX] {
        let mut game = game(10, 22, "O", f64::MAX);
        game.set_steps(steps).unwrap();
        game.update();
        assert_eq!(game.update().rows_fallen(), 20);
        assert_eq!((game.piece(), game.steps()), (None, 0.0));
    }
}

#[test]
fn gravity_and_steps_are_finite_and_not_negative() {
    let mut game = Game::default();
    for bad in [-0.5, f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        assert_eq!(game.set_gravity(bad).unwrap_err().path(), "gravity");
        assert_eq!(game.set_steps(bad).unwrap_err().kind(), ErrorKind::OutOfRange);
    }
    assert_eq!(game, Game::default());
}

#[test]
fn an_odd_width_centres_the_piece() {
    let cells = game(9, 22, "T", 1.0).update().spawned().unwrap().cells();
    assert_eq!(cells, [[3, 1], [4, 1], [5, 1], [4, 0]]);
}

#[test]
fn an_empty_sequence_waits_for_another() {
    let mut game = game(10, 22, "", 1.0);
    assert!(game.update().out_of_pieces() && !game.is_over());
    game.set_source(sequence("T"));
    assert_eq!(game.update().spawned().map(Piece::kind), Some(T));
    assert_eq!(game.ghost(), Some(Piece::new(T, [3, 20])));
}

#[test]
fn the_largest_matrix_clears_a_line_and_lowers_its_top_row() {
    let mut matrix = Matrix::new(Matrix::MAX_WIDTH, Matrix::MAX_HEIGHT).unwrap();
    matrix.push((0..60).map(|x| [x, 1023])).unwrap();
    matrix.push([[0, 0]]).unwrap();
    let mut game = Game::new(matrix, sequence("I"));
    game.set_gravity(2000.0).unwrap();
    game.update();
    while game.shift(Direction::Right) {}
    assert_eq!(game.update().cleared_rows(), [1023]);
    assert!(game.matrix().pieces().flat_map(|piece| piece.cells()).eq([[0, 1023]]));
}

#[test]
fn the_smallest_matrix_tops_out() {
    let mut game = Game::new(Matrix::new(1, 1).unwrap(), Source::default());
    assert_eq!(game.update().topped_out(), Some(TopOut::BlockOut));
}

#[test]
fn sizes_past_the_limits_are_refused() {
    for (width, height, limit) in
        [(0, 1, "64"), (65, 1, "64"), (1, 0, "1024"), (1, 1025, "1024"), (1, usize::MAX, "1024")]
    {
        let error = Matrix::new(width, height).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Size);
        assert!(error.to_string().ends_with(&format!("limit of {limit}")), "{error}");
    }
}

#[test]
fn a_refused_edit_changes_nothing() {
    let mut matrix = Matrix::default();
    matrix.push([[4, 1]]).unwrap();
    let before = matrix.clone();
    let error = matrix.push([[0, 0], [4, 1]]).unwrap_err();
    assert_eq!((error.kind(), error.path()), (ErrorKind::Overlap, "pieces[1][1]"));
    assert_eq!(matrix.push([[1, 1], [10, 0]]).unwrap_err().kind(), ErrorKind::Outside);
    assert_eq!(matrix.push([]).unwrap_err().kind(), ErrorKind::Size);
    assert_eq!(matrix, before);

    let mut game = game(10, 22, "O", 1.0);
    game.update();
    let before = game.clone();
    assert_eq!(game.set_matrix(matrix).unwrap_err().kind(), ErrorKind::Overlap);
    let outside = Some(Piece::new(O, [8, 0]));
    assert_eq!(game.set_piece(outside).unwrap_err().kind(), ErrorKind::Outside);
    assert_eq!(game, before);
}

#[test]
fn pieces_far_outside_go_nowhere() {
    let matrix = Matrix::default();
    for position in [[i32::MAX, 0], [i32::MIN, 0], [0, i32::MAX], [0, i32::MIN]] {
        let mut far = piece(I, position, 1);
        assert!(!far.shift(Direction::Left, &matrix) && !far.shift(Direction::Down, &matrix));
        assert_eq!(far.rotate_with_kicks(Turn::Left, &matrix), None);
        assert_eq!(far.dropped(&matrix), piece(I, position, 1));
        assert!(!far.cells().iter().any(|&cell| matrix.contains(cell)));
    }
}

#[test]
fn types_can_cross_threads() {
    fn shared<T: Send + Sync + Clone + std::fmt::Debug + 'static>() -> usize {
        size_of::<T>()
    }
    shared::<(Game, tetrion::guideline::Game, tetrion::Events)>();
    assert_eq!(shared::<Error>(), size_of::<usize>());
}

#[test]
fn a_new_matrix_takes_the_place_of_the_old_and_prints_its_blocks() {
    let mut game = game(4, 3, "O", 9.0);
    let mut matrix = Matrix::new(4, 3).unwrap();
    matrix.push([[0, 2]]).unwrap();
    game.set_matrix(matrix).unwrap();
    game.update();
    game.update();
    assert_eq!((game.matrix().to_string(), game.gravity()), ("....\n.OO.\n#OO.\n".into(), 9.0));
}
