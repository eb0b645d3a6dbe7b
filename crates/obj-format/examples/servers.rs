//! Adds a server to a settings file, or changes its port. All that the program does not know of the
//! file stays: other keys, comments and layout.
//!
//! `cargo run -p obj-format --all-features --example servers app.yaml web 8080`

use obj_format::File;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
struct Settings {
    #[serde(default)]
    servers: Vec<Server>,
}

#[derive(Serialize, Deserialize)]
struct Server {
    name: String,
    port: u16,
    proxy: Option<String>,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [path, name, port] = &arguments[..] else {
        return Err("usage: servers FILE NAME PORT".into());
    };
    let port = port.parse()?;

    File::edit_in_place(path, |file| {
        let mut settings: Settings = file.get("")?;
        match settings.servers.iter_mut().find(|server| server.name == *name) {
            Some(server) => server.port = port,
            None => settings.servers.push(Server { name: name.clone(), port, proxy: None }),
        }
        file.store("", &settings)
    })?;
    Ok(())
}
