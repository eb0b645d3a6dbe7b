use std::collections::BTreeMap;

use serde::Deserialize;

use crate::{builder, stack, with};

#[test]
fn every_float_comes_back_exactly() {
    let bits = std::iter::successors(Some(1_u64), |it| {
        Some(it.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(1))
    });
    let mut floats: Vec<_> =
        bits.map(f64::from_bits).filter(|it| it.is_finite()).take(500).collect();
    floats.extend([f64::MAX, f64::MIN_POSITIVE, 5e-324]);
    let json = format!("{floats:?}");
    let layers = [
        builder().defaults(&BTreeMap::from([("l", &floats)])),
        builder().text("a.json", format!(r#"{{"l": {json}}}"#)),
        builder().text("a.toml", format!("l = {json}")),
        stack(&[&format!("l: {json}")]),
        with(&[], &[("APP_L", &json)]),
        with(&["l: [0]"], &[("APP_L", json.trim_matches(['[', ']']))]),
    ];
    for layer in layers {
        assert_eq!(layer.load().unwrap().get::<Vec<f64>>("l").unwrap(), floats);
    }
    // By way of an `f64`, this one is rounded twice.
    assert_eq!(stack(&["7.038531e-26"]).extract::<f32>().unwrap(), 7.038_531e-26);
}

#[test]
fn infinities_and_nan_are_floats() {
    let layers = [
        stack(&["l: [.inf, -.Inf, .nan]"]),
        builder().text("a.toml", "l = [inf, -inf, nan]"),
        builder().defaults(&BTreeMap::from([("l", [f64::INFINITY, -f64::INFINITY, f64::NAN])])),
        with(&["l: [1]"], &[("APP_L", "inf,-inf,NaN")]),
    ];
    #[derive(Deserialize)]
    struct Flat {
        #[serde(flatten)]
        all: BTreeMap<String, Vec<f64>>,
    }
    for layer in layers {
        assert_eq!(format!("{:?}", layer.extract::<Flat>().unwrap().all["l"]), "[inf, -inf, NaN]");
    }
    assert_eq!(stack(&["-.inf"]).extract::<f32>().unwrap(), f32::NEG_INFINITY);
}

#[test]
fn integers_of_128_bits_keep_every_digit() {
    let (most, least) = (u128::MAX, i128::MIN);
    let layers = [
        stack(&[&format!("{{a: {most}, l: [$root.a, {least}]}}")]),
        builder().defaults(&BTreeMap::from([("l", (most, least))])),
        with(&[], &[("APP_L", &format!("[{most}, {least}]"))]),
        with(&["l: [1, 1]"], &[("APP_L_0", &most.to_string()), ("APP_L_1", &least.to_string())]),
    ];
    for layer in layers {
        assert_eq!(layer.load().unwrap().get::<(u128, i128)>("l").unwrap(), (most, least));
    }
    let config = stack(&[&format!("{{a: {most}, b: 'n${{root.a}}'}}")]).load().unwrap();
    assert_eq!(config.get::<String>("b").unwrap(), format!("n{most}"));
    assert_eq!(config.get::<f64>("a").unwrap(), most as f64);
    assert!(config.get::<u64>("a").is_err());
}
