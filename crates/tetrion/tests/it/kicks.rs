//! Every entry of the kick tables, written out in full.

use tetrion::Tetromino::{self, I, J, L, O, S, T, Z};
use tetrion::{Cell, Matrix, Piece, Turn};

use crate::support::piece;

/// From which state, to which, and the offsets to try.
type Table = [(usize, usize, [Cell; 5]); 8];

const JLSTZ_KICKS: Table = [
    (0, 1, [[0, 0], [-1, 0], [-1, -1], [0, 2], [-1, 2]]),
    (1, 0, [[0, 0], [1, 0], [1, 1], [0, -2], [1, -2]]),
    (1, 2, [[0, 0], [1, 0], [1, 1], [0, -2], [1, -2]]),
    (2, 1, [[0, 0], [-1, 0], [-1, -1], [0, 2], [-1, 2]]),
    (2, 3, [[0, 0], [1, 0], [1, -1], [0, 2], [1, 2]]),
    (3, 2, [[0, 0], [-1, 0], [-1, 1], [0, -2], [-1, -2]]),
    (3, 0, [[0, 0], [-1, 0], [-1, 1], [0, -2], [-1, -2]]),
    (0, 3, [[0, 0], [1, 0], [1, -1], [0, 2], [1, 2]]),
];
const I_KICKS: Table = [
    (0, 1, [[0, 0], [-2, 0], [1, 0], [-2, 1], [1, -2]]),
    (1, 0, [[0, 0], [2, 0], [-1, 0], [2, -1], [-1, 2]]),
    (1, 2, [[0, 0], [-1, 0], [2, 0], [-1, -2], [2, 1]]),
    (2, 1, [[0, 0], [1, 0], [-2, 0], [1, 2], [-2, -1]]),
    (2, 3, [[0, 0], [2, 0], [-1, 0], [2, -1], [-1, 2]]),
    (3, 2, [[0, 0], [-2, 0], [1, 0], [-2, 1], [1, -2]]),
    (3, 0, [[0, 0], [1, 0], [-2, 0], [1, 2], [-2, -1]]),
    (0, 3, [[0, 0], [-1, 0], [2, 0], [-1, -2], [2, 1]]),
];

/// A matrix that is solid but for the cells of these pieces.
fn carved(pieces: &[Piece]) -> Matrix {
    let open: Vec<_> = pieces.iter().flat_map(|piece| piece.cells()).collect();
    let cells = (0..100).map(|index| [index % 10, index / 10]);
    let mut matrix = Matrix::new(10, 10).unwrap();
    matrix.push(cells.filter(|cell| !open.contains(cell))).unwrap();
    matrix
}

fn check(kind: Tetromino, table: Table) {
    for (from, to, kicks) in table {
        let turn = if to == (from + 1) % 4 { Turn::Right } else { Turn::Left };
        let start = piece(kind, [3, 3], from);
        let places = kicks.map(|[x, y]| piece(kind, [3 + x, 3 + y], to));
        // With only one place open, that is the one taken.
        for (index, place) in places.into_iter().enumerate() {
            let mut turned = start;
            let kick = turned.rotate_with_kicks(turn, &carved(&[place]));
            assert_eq!((kick, turned), (Some(index), place), "{kind} {from}>{to}");
        }
        let mut turned = start;
        assert_eq!(turned.rotate_with_kicks(turn, &carved(&[start])), None);
        assert_eq!(turned, start);
        assert_eq!(turned.rotate_with_kicks(turn, &carved(&places)), Some(0));
    }
}

#[test]
fn each_kick_of_j_l_s_t_and_z() {
    for kind in [J, L, S, T, Z] {
        check(kind, JLSTZ_KICKS);
    }
}

#[test]
fn each_kick_of_i() {
    check(I, I_KICKS);
}

#[test]
fn o_turns_on_the_spot() {
    let start = piece(O, [3, 3], 0);
    let mut turned = start;
    assert_eq!(turned.rotate_with_kicks(Turn::Left, &carved(&[start])), Some(0));
    assert_eq!(turned, start);
}
