//! The game engine beside two others. Both sides get the same pieces and the same inputs.

use std::hint::black_box;
use std::time::Duration;

use anyhow::{Result, anyhow, ensure};
use falling_tetromino_engine as falling;
use objkit::tetrion::{Direction, Events, Game, Matrix, Source, Tetromino, Turn, guideline};
use serde_json::json;

use crate::harness::{Bench, Peer, Script, Side, Table};

const TICKS: usize = 100_000;
const PIECES: usize = 2_000;
const SEED: u64 = 1;

pub(super) fn rows(bench: &Bench, table: &mut Table<'_>) -> Result<()> {
    table.begin_races("Tetrion");
    classic(bench, table, "classic", "100,000 times a move and an update, gravity 1/8", 0.125)?;
    classic(bench, table, "classic-fast", "the same, gravity 1", 1.0)?;

    let plan = plan()?;
    let peers = [Peer::new("falling-tetromino-engine", falling_side(&plan)).beat_by(1.0)];
    table.race("guideline", "place and lock 2,000 pieces", guideline_side(&plan), peers)
}

fn classic(
    bench: &Bench,
    table: &mut Table<'_>,
    row: &str,
    work: &str,
    gravity: f64,
) -> Result<()> {
    let choices =
        [(Direction::Left, "left"), (Direction::Right, "right"), (Direction::Down, "down")];
    // Another stream of pieces serves as the dice.
    let dice = Source::uniform(SEED + 1).map(|piece| piece as usize).filter(|&die| die < 6);
    let (moves, names): (Vec<_>, Vec<_>) = dice.take(TICKS).map(|die| choices[die % 3]).unzip();
    let pieces: String = Source::uniform(SEED).take(TICKS).map(Tetromino::letter).collect();

    let new_game = |source| {
        let mut game = Game::new(Matrix::default(), source);
        game.set_gravity(black_box(gravity)).map(|()| game)
    };
    let play = |(): &mut ()| {
        let (mut game, mut moved, mut games) = (new_game(Source::uniform(SEED))?, 0, 1);
        for &direction in &moves {
            moved += usize::from(game.shift(direction));
            if !game.update().ran() {
                game = new_game(game.upcoming())?;
                games += 1;
            }
        }
        Ok((moved, games, game))
    };
    let ours = Side::staged(
        || (),
        play,
        |(), (moved, games, game)| Ok(json!([moved, games, game.state()])),
    );
    let job = json!({"gravity": gravity, "pieces": pieces, "moves": names});
    let peers =
        [Peer::new("tetrion on Node", Script::side(bench, "tetrion.js", job)).beat_by(20.0)];
    table.race(row, work, ours, peers)
}

#[derive(Clone, Copy)]
struct Placement {
    turns: &'static [Turn],
    shift: i8,
}

fn place(game: &mut guideline::Game, Placement { turns, shift }: Placement) -> Events {
    for &turn in turns {
        game.rotate(turn);
    }
    for _ in 0..shift.abs() {
        game.shift(if shift < 0 { Direction::Left } else { Direction::Right });
    }
    game.hard_drop()
}

/// The game of a greedy bot, so that lines clear as in real play.
fn plan() -> Result<Vec<Placement>> {
    const TURNS: [&[Turn]; 4] = [&[], &[Turn::Right], &[Turn::Right, Turn::Right], &[Turn::Left]];
    const SHIFTS: [i8; 11] = [0, -1, 1, -2, 2, -3, 3, -4, 4, -5, 5];
    let mut game = guideline::Game::new(Source::bag(SEED));
    let mut plan = Vec::new();
    for _ in 0..PIECES {
        let all = TURNS.iter().flat_map(|turns| SHIFTS.map(|shift| Placement { turns, shift }));
        let best = all.min_by_key(|&placement| {
            let mut trial = game.clone();
            place(&mut trial, placement);
            untidiness(trial.matrix().rows())
        });
        if let Some(best) = best {
            place(&mut game, best);
            plan.push(best);
        }
    }
    ensure!(!game.is_over(), "the bot topped out");
    Ok(plan)
}

/// A weighted sum of heights, holes and bumps.
fn untidiness(rows: &[u64]) -> u32 {
    let mut covered = 0;
    let cost = |row: &u64| {
        covered |= row;
        let (holes, bumps) = (covered & !row, (covered ^ (covered >> 1)) & 0x1ff);
        u64::count_ones(covered) + 12 * u64::count_ones(holes) + 2 * u64::count_ones(bumps)
    };
    rows.iter().map(cost).sum()
}

fn guideline_side(plan: &[Placement]) -> Side<'_> {
    let play = move |game: &mut guideline::Game| {
        for &placement in plan {
            black_box(place(game, placement));
        }
        Ok(())
    };
    Side::staged(
        || guideline::Game::new(Source::bag(SEED)),
        play,
        |game, ()| {
            let stack = game.matrix().rows().iter().rev().take_while(|&&row| row != 0);
            Ok(json!([game.lines(), stack.collect::<Vec<_>>()]))
        },
    )
}

#[derive(Clone)]
struct SameBag(Source);

impl falling::TetrominoGenerator for SameBag {
    fn from_rng(_: &mut falling::GameRng) -> Self {
        SameBag(Source::bag(SEED))
    }

    fn using_rng<'a>(
        &'a mut self,
        _: &'a mut falling::GameRng,
    ) -> impl Iterator<Item = falling::Tetromino> + 'a {
        use falling::Tetromino::{I, J, L, O, S, T, Z};
        self.0.by_ref().map(|piece| [I, J, L, O, S, T, Z][piece as usize])
    }
}

/// The peer at its cheapest: time stands still, with no delays, notifications or preview.
fn falling_side(plan: &[Placement]) -> Side<'_> {
    use falling::Button::{DropHard, MoveLeft, MoveRight, RotateLeft, RotateRight};
    type Game = falling::prelude_generic::Game<SameBag, falling::SuperRot, falling::Tetromino>;

    let new_game = || {
        Game::builder()
            .seed(SEED)
            .spawn_delay(Duration::ZERO)
            .line_clear_duration(Duration::ZERO)
            .send_notifications(false)
            .allow_spawn_manipulation(false)
            .generate_piece_preview(0)
            .build()
    };
    let play = move |game: &mut Game| {
        let mut press = |button| {
            let outcome = game.update(Duration::ZERO, Some(falling::Input::Activate(button)));
            black_box(outcome).map_err(|error| anyhow!("{error:?}"))
        };
        for &Placement { turns, shift } in plan {
            for &turn in turns {
                press(if turn == Turn::Left { RotateLeft } else { RotateRight })?;
            }
            for _ in 0..shift.abs() {
                press(if shift < 0 { MoveLeft } else { MoveRight })?;
            }
            press(DropHard)?;
        }
        Ok(())
    };
    Side::staged(new_game, play, |game, ()| {
        let rows = game.state().board.iter().map(|(tiles, _)| {
            tiles.iter().rev().fold(0, |row, tile| row << 1 | u64::from(tile.is_some()))
        });
        Ok(json!([game.state().lineclears, rows.take_while(|&row| row != 0).collect::<Vec<_>>()]))
    })
}
