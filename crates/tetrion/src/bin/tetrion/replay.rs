//! `tetrion replay`.

use std::path::Path;
use std::{fs, io};

use anyhow::{Context, Result, bail, ensure};
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use tetrion::{Direction, Game, Source, Tetromino, Turn};

#[derive(Deserialize)]
#[serde(expecting = r#"an object with "start", "pieces" and "actions""#)]
struct Recording<G> {
    start: G,
    pieces: String,
    actions: String,
}

/// The numbers of a game as they are spelt, since serde_json may round their last digit.
#[derive(Deserialize)]
struct Spelling {
    gravity: Box<RawValue>,
    steps: Box<RawValue>,
}

#[derive(Serialize)]
struct Outcome<S> {
    results: String,
    state: S,
}

/// Replays the file and returns the outcome as JSON.
pub(crate) fn run(file: &Path) -> Result<String> {
    let (name, text) = if file == "-" {
        ("standard input".into(), io::read_to_string(io::stdin()))
    } else {
        (file.display().to_string(), fs::read_to_string(file))
    };
    let text = text.with_context(|| format!("cannot read {name}"))?;
    replay(text.trim_start_matches('\u{feff}')).context(name)
}

fn replay(text: &str) -> Result<String> {
    let Recording::<Game> { start: mut game, pieces, actions } = serde_json::from_str(text)?;
    let spelling = serde_json::from_str::<Recording<Spelling>>(text)?.start;
    game.set_gravity(spelling.gravity.get().parse()?)?;
    game.set_steps(spelling.steps.get().parse()?)?;

    let kinds = pieces.chars().enumerate().map(|(index, letter)| {
        Tetromino::try_from(letter).with_context(|| format!("pieces[{index}]"))
    });
    game.set_source(Source::sequence(kinds.collect::<Result<Vec<_>>>()?));

    let mut results = String::with_capacity(actions.len());
    for (index, action) in actions.chars().enumerate() {
        let worked = act(&mut game, action).with_context(|| format!("actions[{index}]"))?;
        results.push(if worked { '1' } else { '0' });
    }
    Ok(serde_json::to_string(&Outcome { results, state: game.state() })?)
}

fn act(game: &mut Game, action: char) -> Result<bool> {
    Ok(match action {
        'l' => game.shift(Direction::Left),
        'r' => game.shift(Direction::Right),
        'd' => game.shift(Direction::Down),
        'a' => game.rotate(Turn::Left),
        'c' => game.rotate(Turn::Right),
        'u' => {
            let events = game.update();
            ensure!(!events.out_of_pieces(), r#"this update spawns, but "pieces" has none left"#);
            events.ran()
        }
        _ => bail!("found {action:?}, wanted one of l, r, d, a, c, u"),
    })
}
