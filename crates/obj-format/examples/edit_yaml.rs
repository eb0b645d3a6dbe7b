//! Changes one value of a YAML file and keeps its comments.
//!
//! `cargo run -p obj-format --features yaml --example edit_yaml [FILE]` sets `image.tag` in FILE.
//! Without a file, it prints what becomes of a sample.

use obj_format::{File, Format};

const SAMPLE: &str = "\
# The chart's defaults.
image:
  name: web
  tag: '1.10'  # pinned
";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1);
    let mut file = match &path {
        Some(path) => File::open(path)?,
        None => File::parse(SAMPLE, Format::Yaml)?,
    };
    file.edit(|editor| editor.set("image.tag", "1.11"))?;
    match path {
        Some(path) => std::fs::write(path, file.to_bytes()?)?,
        None => print!("{}", file.text()),
    }
    Ok(())
}
