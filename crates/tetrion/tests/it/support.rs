use tetrion::guideline::{Game, HEIGHT, WIDTH};
use tetrion::{Cell, Matrix, Piece, Source, Tetromino};

pub(crate) fn piece(kind: Tetromino, position: Cell, rotation: usize) -> Piece {
    Piece::new(kind, position).with_rotation(rotation).unwrap()
}

/// A guideline matrix whose lowest rows are drawn, with `#` for a block.
pub(crate) fn stack(rows: &[&str]) -> Matrix {
    let mut matrix = Matrix::new(WIDTH, HEIGHT).unwrap();
    for (row, y) in rows.iter().zip((HEIGHT - rows.len()) as i32..) {
        for (x, _) in row.match_indices('#') {
            matrix.push([[x as i32, y]]).unwrap();
        }
    }
    matrix
}

/// Puts a game in a position, keeping its score and chains.
pub(crate) fn arrange(game: &mut Game, rows: &[&str], piece: Piece) {
    game.set_piece(None).unwrap();
    game.set_matrix(stack(rows)).unwrap();
    game.set_piece(Some(piece)).unwrap();
}

pub(crate) fn position(rows: &[&str], piece: Piece) -> Game {
    let mut game = Game::default();
    arrange(&mut game, rows, piece);
    game
}

pub(crate) fn sequence(letters: &str) -> Source {
    letters.parse().unwrap()
}
