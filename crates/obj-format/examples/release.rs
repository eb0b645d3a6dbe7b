//! Sets the version in the `Cargo.toml`, `package.json` and `Chart.yaml` of the current folder:
//! in all three, or in none.
//!
//! `cargo run -p obj-format --all-features --example release 1.3.0`

use obj_format::{Error, File};

fn main() -> Result<(), String> {
    let new = std::env::args().nth(1).ok_or("usage: release VERSION")?;
    let done =
        File::edit_all_in_place(&["Cargo.toml", "package.json", "Chart.yaml"], |name, file| {
            let path = if name.ends_with("Cargo.toml") { "package.version" } else { "version" };
            println!("{}: {} to {new}", name.display(), file.get::<String>(path)?);
            file.set(path, &new)
        });
    done.map_err(|errors| errors.iter().map(Error::to_string).collect::<Vec<_>>().join("; "))
}
