//! Changes three settings of a commented file: `cargo run -p obj-text --example edit_settings`.

use obj_text::Document;

const SETTINGS: &str = r#"{
  // How it looks.
  "editor": { "fontSize": 12 },
  "telemetry": true, // on by default
  "plugins": ["lint"]
}"#;

fn main() -> Result<(), obj_text::Error> {
    let settings = Document::parse(SETTINGS)?;
    let mut editor = settings.edit();
    editor.set("editor.fontSize", 14)?.del("telemetry")?.set("plugins[-]", "fmt")?;
    println!("{}", editor.finish()?);
    Ok(())
}
