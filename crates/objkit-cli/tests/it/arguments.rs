//! Which options each command takes and shows.

use crate::scratch::Scratch;

const COMMANDS: &str = "get select set del patch merge flatten unflatten walk diff transform resolve explain completions man";

#[test]
fn help_is_as_shown() {
    let scripts: String =
        ["", "get", "select", "set", "merge", "walk", "diff", "resolve", "explain"]
            .map(|name| format!("objkit {name} --help\n"))
            .concat();
    insta::assert_snapshot!(Scratch::new().transcript(&scripts));
}

#[test]
fn every_example_in_the_help_is_a_valid_command_line() {
    let files = Scratch::new();
    for command in COMMANDS.split(' ') {
        let help = files.ok(&format!("objkit {command} --help"));
        for example in help.split_once("\nExamples:\n").expect(command).1.lines() {
            let run = files.run(
                example.split(" > ").next().filter(|_| !example.contains('\'')).unwrap_or(example),
            );
            let lacks_only_its_files = run
                .err
                .lines()
                .all(|line| line.contains("No such file") || line.contains("is empty"));
            assert!(lacks_only_its_files, "{example}: {}", run.err);
        }
    }
}

#[test]
fn the_first_four_options_go_anywhere_on_any_command() {
    let files = Scratch::new().with("f", r#"{"a":1}"#);
    let flags = "-c -r --strict --encoding utf-8";
    for command in ["explain a f", "walk f", "flatten f", "diff f f", "completions bash"] {
        let (before, after) =
            (format!("objkit {flags} {command}"), format!("objkit {command} {flags}"));
        assert_eq!(files.ok(&before), files.ok(&after));
    }
}

#[test]
fn set_takes_what_looks_like_an_option_as_its_value() {
    for value in ["-0", "-H", "-S", "-x", "--tab", "--query", "--to=yaml"] {
        let out = Scratch::new().ok(&format!("echo '{{}}' | objkit set -s k {value}"));
        assert_eq!(out, format!(r#"{{"k":"{value}"}}"#));
    }
    assert_eq!(Scratch::new().ok("echo '{}' | objkit set n -0"), r#"{"n":-0}"#);

    let files = Scratch::new().with("f", "[]");
    assert_eq!(files.ok("objkit set -s '[-]' --from f -i; cat f"), r#"["--from"]"#);
    assert_eq!(files.ok("objkit set -s '$[0]' --query text f"), r#"["text"]"#);
}

#[test]
fn an_option_that_cannot_work_is_refused_wherever_it_stands() {
    let files = Scratch::new().with("f", "{}");
    for (script, cause) in [
        ("objkit diff --each . f f", "--each does not apply to diff"),
        ("objkit --tab walk f", "--tab does not apply to walk"),
        ("objkit -c get . --tab f", "--tab cannot be used with --compact"),
        ("objkit --to yaml select --paths a f", "--to cannot be used with --paths"),
        ("objkit diff --to yaml f f", "--patch"),
    ] {
        files.fails(script, &[cause]);
    }
}

#[test]
fn completions_know_the_commands() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(Scratch::new().ok(&format!("objkit completions {shell}")).contains("unflatten"));
    }
}

#[test]
fn the_man_page_has_every_command_with_its_options() {
    let page = Scratch::new().ok("objkit man");
    assert!(page.contains(".TH objkit 1") && page.contains(r"\-\-null\-deletes"));
    for command in COMMANDS.split(' ') {
        assert!(page.contains(&format!("\n.SS {command}\n")), "{command}");
    }
}
