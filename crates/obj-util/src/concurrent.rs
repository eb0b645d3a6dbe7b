use futures_util::TryStreamExt;
use futures_util::stream::FuturesUnordered;
use obj_path::Key;
use serde_json::Value;

use crate::entries;

/// Runs `task` on all entries at once, until all finish or one fails. It spawns nothing, so it
/// works on any runtime. Needs the feature `futures`.
///
/// ```
/// # pollster::block_on(async {
/// let mirrors = serde_json::json!({"eu": "https://eu.example.org", "us": null});
/// let checked = obj_util::each_concurrent(&mirrors, |region, url| async move {
///     url.as_str().map(drop).ok_or(region)
/// });
/// assert_eq!(checked.await.unwrap_err(), "us");
/// # });
/// ```
///
/// # Errors
/// The first error to happen. The unfinished futures are dropped.
#[doc(alias = "each")]
pub async fn each_concurrent<'a, E, F: Future<Output = Result<(), E>>>(
    doc: &'a Value,
    mut task: impl FnMut(Key<'a>, &'a Value) -> F,
) -> Result<(), E> {
    let running: FuturesUnordered<F> = entries(doc).map(|(key, value)| task(key, value)).collect();
    running.try_collect().await
}
