//! "Did you mean": the known word that is nearest to a mistyped one.

use obj_path::internal::printable;

/// The end of a message that offers the nearest of the `known` words; empty if none is near.
pub fn did_you_mean(word: &str, known: impl IntoIterator<Item: AsRef<str>>) -> String {
    nearest(word, known).map_or_else(String::new, |known| {
        format!("; did you mean `{}`?", printable(known.as_ref()))
    })
}

/// The nearest of the `known` words, in any case, if one is near enough to be meant.
pub fn nearest<K: AsRef<str>>(word: &str, known: impl IntoIterator<Item = K>) -> Option<K> {
    // Edit distance is quadratic, and nobody mistypes a longer word by hand.
    const LONGEST: usize = 100;
    const MOST_TRIED: usize = 10_000;
    let (word, reach) = (word.to_lowercase(), word.chars().count().div_ceil(3).min(3));
    let nearest = (known.into_iter().take(MOST_TRIED))
        .filter(|known| known.as_ref().len().max(word.len()) <= LONGEST)
        .map(|known| (strsim::osa_distance(&word, &known.as_ref().to_lowercase()), known))
        .filter(|(distance, _)| *distance <= reach)
        .min_by_key(|(distance, _)| *distance);
    nearest.map(|(_, known)| known)
}
