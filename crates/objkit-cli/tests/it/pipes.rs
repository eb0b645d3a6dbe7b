use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use crate::scratch::{OBJKIT, Scratch};

#[test]
fn a_slow_stream_is_answered_record_by_record() {
    let mut child = Command::new(OBJKIT)
        .args(["get", "id"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let (sender, answers) = mpsc::channel();
    std::thread::spawn(move || {
        BufReader::new(output).lines().try_for_each(|line| sender.send(line.unwrap()))
    });
    for (part, answer) in [("{\"id\":1}\n{\"i", "1"), ("d\":2}", "2")] {
        input.write_all(part.as_bytes()).unwrap();
        // The wait only keeps a failure from hanging the run.
        assert_eq!(answers.recv_timeout(Duration::from_secs(60)).unwrap(), answer);
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_ends_every_command_quietly() {
    let files = Scratch::new().with("a", r#"{"a": {}}"#).with("b", "{}");
    let commands = "get a a|set a 1 a|del a a|merge a|flatten a|unflatten a|walk a|diff a b|transform a a|resolve a|explain a a|completions zsh|--help";
    for command in commands.split('|') {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = Command::new(OBJKIT)
            .args(command.split(' '))
            .current_dir(files.path(""))
            .stdout(writer)
            .output()
            .unwrap();
        assert_eq!((run.status.code(), &run.stderr[..]), (Some(0), &b""[..]), "{command}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_under_standard_output_is_an_error() {
    for command in ["get .", "merge", "set a 1"] {
        Scratch::new().fails(
            &format!("echo '{{}}' | objkit {command} > /dev/full"),
            &["objkit: standard output: cannot write"],
        );
    }
}
