/// The end of a message that offers the nearest of the `known` words, if one is near enough.
pub(crate) fn did_you_mean<'a>(word: &str, known: impl Iterator<Item = &'a str>) -> Option<String> {
    // Edit distance is quadratic, and nobody mistypes a longer word by hand.
    const LONGEST: usize = 64;
    let word = Some(word).filter(|word| word.len() <= LONGEST)?.to_lowercase();
    let (distance, nearest) = known
        .filter(|known| known.len() <= LONGEST)
        .map(|known| (strsim::osa_distance(&word, &known.to_lowercase()), known))
        .min_by_key(|(distance, _)| *distance)?;
    (distance <= word.len().div_ceil(4).min(3)).then(|| format!("did you mean `{nearest}`?"))
}
