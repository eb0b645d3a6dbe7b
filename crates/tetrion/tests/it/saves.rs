//! Saved games: the stored formats, and what is refused.

use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tetrion::{Direction, Game, Matrix, Source, Turn, guideline};

const PLAIN: &str = include_str!("../formats/classic-plain.json");
const CLASSIC: &str = include_str!("../formats/classic.json");
const GUIDELINE: &str = include_str!("../formats/guideline-v1.json");

/// The game that `classic.json` holds.
fn classic_game() -> Game {
    let mut game = Game::new(Matrix::new(6, 8).unwrap(), Source::uniform(u64::MAX));
    game.set_gravity(5.0).unwrap();
    while game.update().locked().is_none() {}
    game.set_gravity(0.1).unwrap();
    (0..11).for_each(|_| _ = game.update());
    game
}

/// The game that `guideline-v1.json` holds.
fn guideline_game() -> guideline::Game {
    let mut game = guideline::Game::new(Source::bag(7));
    game.hard_drop();
    game.hold();
    game.shift(Direction::Left);
    game.rotate(Turn::Right);
    (0..20).for_each(|_| _ = game.update());
    game
}

fn compact(json: &str) -> String {
    json.split_whitespace().collect()
}

#[test]
fn the_original_shape_is_read_and_written_unchanged() {
    let game: Game = serde_json::from_str(PLAIN).unwrap();
    assert!(game.matrix().occupied([1, 11]));
    assert_eq!(game.upcoming(), Source::default());
    assert_eq!(serde_json::to_string(&game).unwrap(), compact(PLAIN));
}

#[test]
fn the_classic_file_opens() {
    assert_eq!(serde_json::from_str::<Game>(CLASSIC).unwrap(), classic_game());
    assert_eq!(serde_json::to_string(&classic_game()).unwrap(), compact(CLASSIC));
}

#[test]
fn the_guideline_file_opens() {
    assert_eq!(serde_json::from_str::<guideline::Game>(GUIDELINE).unwrap(), guideline_game());
    assert_eq!(serde_json::to_string(&guideline_game()).unwrap(), compact(GUIDELINE));
}

#[test]
fn ten_tenths_stay_below_one_unless_edited() {
    assert_eq!(serde_json::from_str::<Game>(CLASSIC).unwrap().steps(), 0.9999999999999999);
    let edited: Game = load(CLASSIC, "/steps", json!(0.5)).unwrap();
    assert_eq!(edited.steps(), 0.5);
}

#[test]
fn extreme_gravities_survive() {
    for gravity in [f64::MAX, f64::MIN_POSITIVE, 5e-324, 1.2345e-200, 1e15, 4294967296.0, 0.0] {
        let mut game = Game::default();
        game.set_gravity(gravity).unwrap();
        let text = serde_json::to_string(&game).unwrap();
        assert_eq!(serde_json::from_str::<Game>(&text).unwrap(), game);
    }
}

#[test]
fn a_binary_format_works_too() {
    for game in [Game::default(), classic_game()] {
        let bytes = postcard::to_allocvec(&game).unwrap();
        assert_eq!(postcard::from_bytes::<Game>(&bytes).unwrap(), game);
    }
    let bytes = postcard::to_allocvec(&guideline_game()).unwrap();
    assert_eq!(postcard::from_bytes::<guideline::Game>(&bytes).unwrap(), guideline_game());
}

#[test]
fn a_sequence_saves_what_is_left() {
    let mut source: Source = "IJL".parse().unwrap();
    source.next();
    assert_eq!(json!(source), json!({"sequence": "JL"}));
    assert_eq!(serde_json::from_value::<Source>(json!(source)).unwrap(), source);
}

#[test]
fn huge_counts_neither_hang_nor_overflow() {
    let mut saved: Value = serde_json::from_str(GUIDELINE).unwrap();
    saved["source"]["bag"]["drawn"] = json!(u64::MAX);
    saved["score"] = json!(u64::MAX);
    saved["falling"]["progress"] = json!(0);
    for key in ["lines", "start_level", "combo"] {
        saved[key] = json!(u32::MAX);
    }
    let mut game: guideline::Game = serde_json::from_value(saved).unwrap();
    let upright_i = crate::support::piece(tetrion::Tetromino::I, [7, 30], 1);
    crate::support::arrange(&mut game, &["#########."], upright_i);
    assert_eq!(game.hard_drop().award().unwrap().points(), u64::MAX);
    assert_eq!((game.score(), game.level(), game.combo()), (u64::MAX, u32::MAX, u32::MAX));
}

fn load<G: DeserializeOwned>(file: &str, pointer: &str, value: Value) -> serde_json::Result<G> {
    let mut saved: Value = serde_json::from_str(file).unwrap();
    *saved.pointer_mut(pointer).unwrap() = value;
    serde_json::from_value(saved)
}

/// A line for each edit of the file, with the message that refuses it.
fn refusals<G: DeserializeOwned + std::fmt::Debug>(file: &str, edits: &[(&str, Value)]) -> String {
    let refusal = |(pointer, value): &(&str, Value)| {
        format!(
            "{pointer} = {value}\n    {}\n",
            load::<G>(file, pointer, value.clone()).unwrap_err()
        )
    };
    edits.iter().map(refusal).collect()
}

#[test]
fn bad_classic_saves() {
    let edits = [
        ("/piece/type", json!("X")),
        ("/piece/rotation", json!(4)),
        ("/piece/rotation", json!(-1)),
        ("/piece", json!({"position": [0, 0], "rotation": 1, "type": "O"})),
        ("/piece/position", json!([-5, 0])),
        ("/piece/position", json!([1, 6])),
        ("/gravity", json!(-1)),
        ("/gravity", json!(null)),
        ("/steps", json!(-0.5)),
        ("/matrix/size", json!([-6, 8])),
        ("/matrix/size", json!([6, 1_000_000_000_000_u64])),
        ("/matrix/pieces/0/1", json!([6, 7])),
        ("/matrix/pieces/0", json!([[0, 7], [0, 7]])),
        ("/matrix/pieces/0", json!([])),
        ("/matrix/types", json!("II")),
        ("/matrix/types", json!("?")),
        ("/source/uniform/seed", json!("-1")),
        ("/source", json!({"sequence": "IX"})),
        ("/exact/steps", json!("many")),
    ];
    insta::assert_snapshot!(refusals::<Game>(CLASSIC, &edits));
}

#[test]
fn bad_guideline_saves() {
    let edits = [
        ("/version", json!(2)),
        ("/start_level", json!(0)),
        ("/held", json!("X")),
        ("/top_out", json!("lock_out")),
        ("/matrix/size", json!([12, 40])),
        ("/matrix/pieces/0/0", json!([0, 40])),
        ("/falling/piece/type", json!("t")),
        ("/falling/piece/position", json!([3, 50])),
        ("/falling/progress", json!(60_000_000)),
        ("/falling/rested", json!(30)),
        ("/falling/resets_used", json!(16)),
        ("/falling/lowest", json!(0)),
        ("/falling/kick", json!(5)),
    ];
    insta::assert_snapshot!(refusals::<guideline::Game>(GUIDELINE, &edits));
}

#[test]
fn misspelt_keys_and_the_other_rules_are_refused() {
    let message = |result: serde_json::Result<()>| result.unwrap_err().to_string();
    let classic = |text: &str| message(serde_json::from_str::<Game>(text).map(drop));
    let guideline = |text: &str| message(serde_json::from_str::<guideline::Game>(text).map(drop));
    assert!(classic(&PLAIN.replace("\"piece\"", "\"peice\"")).contains("unknown field `peice`"));
    assert!(classic(GUIDELINE).contains("unknown field `version`"));
    assert!(guideline(&GUIDELINE.replace("held", "hold")).contains("missing field `held`"));
    assert!(guideline(CLASSIC).contains("missing field `version`"));
}
