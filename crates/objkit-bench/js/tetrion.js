// @ts-check
const tetrion = require('tetrion')
const { serve } = require('./serve')

const { move, update } = tetrion.game.actions

/**
 * @param {{gravity: number, pieces: string, moves: import('tetrion').Direction[]}} job
 * @returns {import('./serve').Work}
 */
function prepare({ gravity, pieces, moves }) {
  // The engine draws its pieces with Math.random, so that is how it gets the job's.
  const draws = Float64Array.from(pieces, (letter) => ('IJLOSTZ'.indexOf(letter) + 0.5) / 7)
  let drawn = 0
  Math.random = () => draws[drawn++]

  /** @returns {import('tetrion').Game} */
  function newGame() {
    return { over: false, gravity, steps: 0, piece: null, matrix: { size: [10, 22], pieces: [] } }
  }

  return () => {
    drawn = 0
    let game = newGame()
    let moved = 0
    let games = 1
    for (const direction of moves) {
      if (move(game, direction)) moved++
      if (!update(game)) {
        game = newGame()
        games++
      }
    }
    return () => [moved, games, game]
  }
}

serve(prepare)
