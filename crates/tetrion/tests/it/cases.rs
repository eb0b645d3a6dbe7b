//! What the original did, as recorded in `cases/tetrion.json`.

use std::collections::HashMap;

use serde::de::DeserializeOwned;
use serde_json::value::RawValue;
use serde_json::{Value, json};
use tetrion::{Direction, Game, Matrix, Piece, Tetromino, Turn};

/// An object whose members stay text, so that no number is rounded on the way.
#[derive(serde::Deserialize)]
pub(crate) struct Fields(HashMap<String, Box<RawValue>>);

impl Fields {
    pub(crate) fn text(&self, key: &str) -> &str {
        self.0[key].get()
    }

    pub(crate) fn get<T: DeserializeOwned>(&self, key: &str) -> T {
        serde_json::from_str(self.text(key)).unwrap()
    }
}

pub(crate) fn all() -> Vec<Fields> {
    serde_json::from_str::<Fields>(include_str!("../cases/tetrion.json")).unwrap().get("cases")
}

fn direction(name: &str) -> Direction {
    match name {
        "left" | "l" => Direction::Left,
        "right" | "r" => Direction::Right,
        "down" | "d" => Direction::Down,
        _ => panic!("no direction {name}"),
    }
}

fn turn(name: &str) -> Turn {
    match name {
        "left" | "a" => Turn::Left,
        "right" | "c" => Turn::Right,
        _ => panic!("no turn {name}"),
    }
}

fn trace(case: &Fields) -> Value {
    let mut game: Game = case.get("start");
    game.set_source(case.get::<String>("pieces").parse().unwrap());
    let act = |action: char| match action {
        'u' => game.update().ran(),
        'a' | 'c' => game.rotate(turn(&action.to_string())),
        _ => game.shift(direction(&action.to_string())),
    };
    let actions: String = case.get("actions");
    let results: String = actions.chars().map(act).map(|ok| if ok { '1' } else { '0' }).collect();

    let name = case.text("name");
    assert_eq!(results, case.get::<String>("results"), "{name}");
    assert_eq!(game.steps().to_string(), case.get::<Fields>("expect").text("steps"), "{name}");
    assert_eq!(game.upcoming().next(), None, "{name}");
    // Through text, as the expected state comes.
    serde_json::from_str(&serde_json::to_string(&game.state()).unwrap()).unwrap()
}

fn run(case: &Fields) -> Value {
    let matrix = || case.get::<Matrix>("matrix");
    match case.get::<String>("op").as_str() {
        "types" => json!(Tetromino::ALL),
        "states" => json!(case.get::<Tetromino>("type").states()),
        "manifest" => json!(case.get::<Piece>("piece").cells()),
        "contains" => json!(matrix().contains(case.get("cell"))),
        "occupied" => json!(matrix().occupied(case.get("cell"))),
        "clear" if case.0.contains_key("line") => {
            let mut matrix = matrix();
            json!({"result": matrix.clear_line(case.get("line")), "matrix": matrix})
        }
        "clear" => {
            let mut matrix = matrix();
            // It cannot fail, so it returns nothing where the original returns true.
            matrix.clear();
            json!({"result": true, "matrix": matrix})
        }
        "collapse" => {
            let mut matrix = matrix();
            matrix.collapse();
            json!({"matrix": matrix})
        }
        "move" => {
            let mut piece: Piece = case.get("piece");
            let result = piece.shift(direction(&case.get::<String>("direction")), &matrix());
            json!({"result": result, "piece": piece})
        }
        "rotate" => {
            let mut piece: Piece = case.get("piece");
            let result = piece.rotate(turn(&case.get::<String>("direction")), &matrix());
            json!({"result": result, "piece": piece})
        }
        "trace" => trace(case),
        op => panic!("no operation {op}"),
    }
}

#[test]
fn every_recorded_case() {
    let cases = all();
    assert_eq!(cases.len(), 58);
    for case in cases {
        assert_eq!(run(&case), case.get::<Value>("expect"), "{}", case.text("name"));
    }
}
