//! A save that opens can be played on, and whatever comes of that can be saved and opened.
#![no_main]

use objkit::tetrion::{self, Direction, Turn, guideline};
use serde::Serialize;
use serde::de::DeserializeOwned;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    play(bytes, |game: &mut tetrion::Game, choice| match choice % 4 {
        0 => _ = game.shift(Direction::Left),
        1 => _ = game.rotate(Turn::Right),
        _ => _ = game.update(),
    });
    play(bytes, |game: &mut guideline::Game, choice| match choice % 7 {
        0 => _ = game.shift(Direction::Right),
        1 => _ = game.rotate(Turn::Left),
        2 => _ = game.soft_drop(),
        3 => _ = game.hard_drop(),
        4 => _ = game.hold(),
        _ => _ = game.update(),
    });
});

fn play<G: Serialize + DeserializeOwned>(save: &[u8], act: impl Fn(&mut G, u8)) {
    let Ok(mut game) = serde_json::from_slice::<G>(save) else { return };
    for choices in save.rchunks(20).take(4) {
        let mut reopened: G = serde_json::from_value(serde_json::to_value(&game).unwrap()).unwrap();
        for &choice in choices {
            act(&mut game, choice);
            act(&mut reopened, choice);
        }
        assert_eq!(serde_json::to_value(&game).unwrap(), serde_json::to_value(&reopened).unwrap());
    }
}
