//! The rotation states, as cells and as row bitmasks.

use crate::Cell;

/// Indexed by type, then rotation. The order of cells shows in saved games.
pub(super) const STATES: [&[[Cell; 4]]; 7] = [I, J, L, O, S, T, Z];

const I: &[[Cell; 4]] = &[
    [[0, 1], [1, 1], [2, 1], [3, 1]],
    [[2, 0], [2, 1], [2, 2], [2, 3]],
    [[0, 2], [1, 2], [2, 2], [3, 2]],
    [[1, 0], [1, 1], [1, 2], [1, 3]],
];
const J: &[[Cell; 4]] = &[
    [[0, 0], [0, 1], [1, 1], [2, 1]],
    [[2, 0], [1, 0], [1, 1], [1, 2]],
    [[0, 1], [1, 1], [2, 1], [2, 2]],
    [[1, 0], [1, 1], [1, 2], [0, 2]],
];
const L: &[[Cell; 4]] = &[
    [[0, 1], [1, 1], [2, 1], [2, 0]],
    [[1, 0], [1, 1], [1, 2], [2, 2]],
    [[0, 2], [0, 1], [1, 1], [2, 1]],
    [[0, 0], [1, 0], [1, 1], [1, 2]],
];
const O: &[[Cell; 4]] = &[[[1, 0], [2, 0], [1, 1], [2, 1]]];
const S: &[[Cell; 4]] = &[
    [[0, 1], [1, 1], [1, 0], [2, 0]],
    [[1, 0], [1, 1], [2, 1], [2, 2]],
    [[0, 2], [1, 2], [1, 1], [2, 1]],
    [[0, 0], [0, 1], [1, 1], [1, 2]],
];
const T: &[[Cell; 4]] = &[
    [[0, 1], [1, 1], [2, 1], [1, 0]],
    [[1, 0], [1, 1], [1, 2], [2, 1]],
    [[0, 1], [1, 1], [2, 1], [1, 2]],
    [[1, 0], [1, 1], [1, 2], [0, 1]],
];
const Z: &[[Cell; 4]] = &[
    [[0, 0], [1, 0], [1, 1], [2, 1]],
    [[2, 0], [2, 1], [1, 1], [1, 2]],
    [[0, 1], [1, 1], [1, 2], [2, 2]],
    [[1, 0], [1, 1], [0, 1], [0, 2]],
];

/// A state cut down to the smallest box that holds its cells.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    /// The top left of that box, from the piece's position.
    pub(crate) offset: Cell,
    pub(crate) width: u8,
    pub(crate) height: u8,
    /// Bit x of row y is the cell `[x, y]` of that box.
    pub(crate) rows: [u8; 4],
}

/// Indexed as [`STATES`].
pub(super) static SHAPES: [[Shape; 4]; 7] = {
    let mut shapes = [[Shape::of(O[0]); 4]; 7];
    let mut kind = 0;
    while kind < STATES.len() {
        let mut rotation = 0;
        while rotation < STATES[kind].len() {
            shapes[kind][rotation] = Shape::of(STATES[kind][rotation]);
            rotation += 1;
        }
        kind += 1;
    }
    shapes
};

impl Shape {
    const fn of(cells: [Cell; 4]) -> Self {
        let mut rows = [0_u8; 4];
        let mut index = 0;
        while index < cells.len() {
            let [x, y] = cells[index];
            rows[y as usize] |= 1 << x;
            index += 1;
        }
        let columns = rows[0] | rows[1] | rows[2] | rows[3];
        let packed = u32::from_le_bytes(rows);
        let (left, top) = (columns.trailing_zeros(), packed.trailing_zeros() / 8);
        Self {
            offset: [left as i32, top as i32],
            width: columns.count_ones() as u8,
            height: (4 - top - packed.leading_zeros() / 8) as u8,
            rows: (packed >> (8 * top + left)).to_le_bytes(),
        }
    }
}
