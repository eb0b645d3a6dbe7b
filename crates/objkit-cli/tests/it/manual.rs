//! Runs every `console` block of the README and the manual, in a copy of the samples.

use std::fs;
use std::path::Path;

use crate::scratch::Scratch;

#[test]
fn the_documented_commands_print_what_is_shown() {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = fs::read_dir(package.join("../../docs")).unwrap().map(|page| page.unwrap().path());
    let pages = pages.filter(|page| page.extension().is_some_and(|end| end == "md"));
    let (mut commands_run, mut untrue) = (0, Vec::new());
    for page in pages.chain([package.join("../../README.md"), package.join("README.md")]) {
        let files = Scratch::new();
        for sample in fs::read_dir(package.join("samples")).unwrap().map(Result::unwrap) {
            // cargo would take a folder with a Cargo.toml for another package.
            let name = sample.file_name().to_str().unwrap().replace(".sample", "");
            fs::copy(sample.path(), files.path(&name)).unwrap();
        }
        for block in fs::read_to_string(&page).unwrap().split("```console").skip(1) {
            for example in block.split("\n```").next().unwrap().split("\n$ ").skip(1) {
                let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
                let script = command
                    .replace("cargo run -q --bin objkit --", "objkit")
                    .replace("crates/objkit-cli/samples/", "");
                let printed = files.run(&format!("({script}) 2>&1")).out;
                if printed.trim_end() != shown.trim_end() {
                    untrue.push(format!("{}\n$ {command}\n{printed}", page.display()));
                }
                commands_run += 1;
            }
        }
    }
    assert!(untrue.is_empty(), "these print something else:\n{}", untrue.join("\n"));
    assert!(commands_run > 40);
}
