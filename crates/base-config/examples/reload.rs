//! Loads the settings again whenever a file changes, and keeps the old ones if the new are bad.
//!
//! Run `cargo run -p base-config --example reload`, and edit a file in `examples/config/`.

use std::path::{Path, PathBuf, absolute};
use std::sync::mpsc;
use std::time::Duration;

use base_config::Config;
use notify::{Event, RecursiveMode, Watcher};

#[derive(Debug, serde::Deserialize)]
#[expect(dead_code, reason = "this example only prints them")]
struct Db {
    host: String,
    port: u16,
}

fn load() -> Result<(Db, Vec<PathBuf>), Box<dyn std::error::Error>> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/config");
    let config = Config::builder()
        .file(folder.join("base.yaml"))
        .optional_file(folder.join("local.toml"))
        .env("APP")
        .load()?;
    Ok((config.get("db")?, config.watch_paths().iter().map(absolute).collect::<Result<_, _>>()?))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (sender, events) = mpsc::channel::<notify::Result<Event>>();
    let mut watcher = notify::recommended_watcher(sender)?;
    let (mut db, mut paths) = load()?;
    loop {
        // Editors replace a file, and some do not exist yet, so it is their folders that are watched.
        for folder in paths.iter().filter_map(|path| path.ancestors().find(|it| it.is_dir())) {
            watcher.watch(folder, RecursiveMode::NonRecursive)?;
        }
        println!("{db:?}");
        // Loading opens the files, which is an event too.
        while events.recv()??.kind.is_access() {}
        // One save makes several events.
        while events.recv_timeout(Duration::from_millis(100)).is_ok() {}
        match load() {
            Ok(new) => (db, paths) = new,
            Err(error) => eprintln!("keeping the old settings: {error}"),
        }
    }
}
