use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, thread};

pub(crate) const OBJKIT: &str = env!("CARGO_BIN_EXE_objkit");

pub(crate) struct Scratch(tempfile::TempDir);

#[derive(Debug)]
pub(crate) struct Run {
    pub(crate) code: Option<i32>,
    pub(crate) out: String,
    pub(crate) err: String,
}

impl Scratch {
    pub(crate) fn new() -> Self {
        Scratch(tempfile::tempdir().unwrap())
    }

    pub(crate) fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    /// Opens the folder to all, with a copy of the command as `./objkit` that any user can run.
    pub(crate) fn shared(self) -> Self {
        self.ok(&format!("chmod 777 . && cp '{OBJKIT}' objkit"));
        self
    }

    /// Whether `probe` works here. If not, the test is to be skipped, and this says so.
    pub(crate) fn can(&self, probe: &str) -> bool {
        let works = self.run(probe).code == Some(0);
        if !works {
            // Unlike `eprintln!`, this is shown for a test that passes.
            let test = thread::current();
            _ = writeln!(io::stderr(), "skipped {}: `{probe}` fails here", test.name().unwrap());
        }
        works
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn file_count(&self) -> usize {
        fs::read_dir(self.0.path()).unwrap().count()
    }

    /// Runs a shell script with `objkit` on its path.
    pub(crate) fn run(&self, script: &str) -> Run {
        let path = format!(
            "{}:{}",
            Path::new(OBJKIT).parent().unwrap().display(),
            env::var("PATH").unwrap()
        );
        let output = Command::new("sh")
            .args(["-c", script])
            .env("PATH", path)
            .current_dir(&self.0)
            .output()
            .unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run { code: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }

    /// What a script that must succeed quietly prints, less the last line end.
    #[track_caller]
    pub(crate) fn ok(&self, script: &str) -> String {
        let run = self.run(script);
        assert_eq!((run.code, run.err.as_str()), (Some(0), ""), "{script}");
        run.out.strip_suffix('\n').unwrap_or(&run.out).into()
    }

    /// Asserts that the script exits with 2 and one line that holds all of `parts`.
    #[track_caller]
    pub(crate) fn fails(&self, script: &str, parts: &[&str]) -> Run {
        let run = self.run(script);
        assert_eq!((run.code, run.err.lines().count()), (Some(2), 1), "{script}: {run:?}");
        assert!(parts.iter().all(|part| run.err.contains(part)), "{script}: {}", run.err);
        run
    }

    /// What a script prints, less the last line end. It must exit with `code`, and say one line
    /// that holds all of `parts`.
    #[track_caller]
    pub(crate) fn notes(&self, script: &str, code: i32, parts: &[&str]) -> String {
        let run = self.run(script);
        assert_eq!((run.code, run.err.lines().count()), (Some(code), 1), "{script}: {run:?}");
        assert!(parts.iter().all(|part| run.err.contains(part)), "{script}: {}", run.err);
        run.out.strip_suffix('\n').unwrap_or(&run.out).into()
    }

    /// Asserts that the script exits with 1 and prints nothing at all.
    #[track_caller]
    pub(crate) fn finds_nothing(&self, script: &str) {
        let run = self.run(script);
        assert_eq!((run.code, run.out.as_str(), run.err.as_str()), (Some(1), "", ""), "{script}");
    }

    /// Each line of `scripts` with its output, errors and exit status.
    pub(crate) fn transcript(&self, scripts: &str) -> String {
        let describe = |script: &str| {
            let Run { code, out, err } = self.run(script);
            let status =
                if code == Some(0) { String::new() } else { format!("(exit {})\n", code.unwrap()) };
            format!("$ {script}\n{out}{err}{status}")
        };
        scripts.lines().map(str::trim).filter(|line| !line.is_empty()).map(describe).collect()
    }
}

/// The text of the file `name` after a script that must succeed quietly.
#[track_caller]
pub(crate) fn edited(name: &str, before: &str, script: &str) -> String {
    let files = Scratch::new().with(name, before);
    assert_eq!(files.ok(script), "", "{script}");
    files.read(name)
}
