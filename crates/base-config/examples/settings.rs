//! Loads a struct from a YAML file, an optional TOML override and the environment.
//!
//! In `crates/base-config/examples`: `APP_DB_POOL_SIZE=20 cargo run --example settings`

use base_config::{Config, Error};
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Settings {
    port: u16,
    db: Db,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Db {
    host: String,
    pool_size: u8,
    url: String,
}

fn main() -> Result<(), Error> {
    let files = Config::builder().file("config/base.yaml").optional_file("config/local.toml");
    let config = files.env("APP").load()?;
    let Settings { port, db } = config.extract()?;
    println!("port {port}; {} connections to {} at {}", db.pool_size, db.host, db.url);
    println!("{}", config.explain("db.url")?);
    Ok(())
}
