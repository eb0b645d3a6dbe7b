//! Reports each image that is pulled from Docker Hub by its full name, and with `--fix` moves it to a
//! mirror. A comment with `lint: allow`, beside the image or above it, exempts one.
//!
//! `cargo run -p obj-format --all-features --example lint -- --fix compose.yaml`

use std::process::ExitCode;

use obj_format::{Error, File};
use obj_query::Query;
use obj_text::Item;

/// The mirror's name for `image`, if it needs one.
fn fix_for(image: Item<'_>) -> Option<String> {
    let mut comments = image.comments_above().into_iter().chain(image.trailing_comment());
    if comments.any(|comment| comment.contains("lint: allow")) {
        return None;
    }
    let name: String = image.deserialize().ok()?;
    Some(format!("mirror.example.org/{}", name.strip_prefix("docker.io/")?))
}

fn main() -> Result<ExitCode, Error> {
    let (flags, paths): (Vec<_>, Vec<_>) =
        std::env::args().skip(1).partition(|word| word == "--fix");
    let images = Query::parse("$..image")?;
    let mut status = ExitCode::SUCCESS;
    for path in paths {
        let mut file = File::open(&path)?;
        for image in file.select(&images)? {
            if let Some(fix) = fix_for(image) {
                let at = image.key_position().unwrap_or(image.position());
                println!("{path}:{}:{}: use {fix}", at.line(), at.column());
                status = if flags.is_empty() { ExitCode::FAILURE } else { status };
            }
        }
        if !flags.is_empty()
            && file.update_matches(&images, |_, image| Ok::<_, Error>(fix_for(image)), ..)? > 0
        {
            file.save_if_unchanged(&path)?;
        }
    }
    Ok(status)
}
