//! The merge driver and the diff driver, under a real git.

use crate::scratch::{Run, Scratch};

/// A repository that has the drivers, and sees no settings of the user or the system.
struct Repository(Scratch);

impl Repository {
    fn new() -> Self {
        let repository = Repository(Scratch::new());
        repository.ok("git init -q -b main . && git config user.name a && git config user.email a@example.org");
        repository.ok("objkit git-setup > .gitattributes");
        repository
    }

    fn run(&self, script: &str) -> Run {
        self.0.run(&format!(
            "unset GIT_DIR GIT_INDEX_FILE GIT_WORK_TREE; export GIT_CONFIG_NOSYSTEM=1 \
             GIT_CONFIG_GLOBAL=\"$PWD/.git/global\" GIT_CEILING_DIRECTORIES=\"$PWD\"; {script}"
        ))
    }

    #[track_caller]
    fn ok(&self, script: &str) -> String {
        let run = self.run(script);
        assert_eq!(run.code, Some(0), "{script}: {run:?}");
        run.out
    }

    fn commit(&self, name: &str, text: &str) {
        std::fs::write(self.0.path(name), text).unwrap();
        self.ok("git add -A && git commit -qm change");
    }

    /// With our version on `main`, which is checked out, and theirs on `topic`.
    fn diverged(name: &str, [ours, base, theirs]: [&str; 3]) -> Self {
        let repository = Repository::new();
        repository.commit(name, base);
        repository.ok("git checkout -qb topic");
        repository.commit(name, theirs);
        repository.ok("git checkout -q main");
        repository.commit(name, ours);
        repository
    }
}

const NEIGHBOURS: [&str; 3] = ["x = 1\ny = 0\n", "x = 0\ny = 0\n", "x = 0\ny = 2\n"];

#[test]
fn git_merges_and_rebases_through_the_driver() {
    for command in ["git merge --no-edit topic", "git rebase topic"] {
        let repository = Repository::diverged("app.toml", NEIGHBOURS);
        repository.ok(command);
        assert_eq!(repository.ok("git show HEAD:app.toml"), "x = 1\ny = 2\n");
    }
    let without_driver = Repository::diverged("app.toml", NEIGHBOURS);
    let run = without_driver.run("echo '* merge=text' > .git/info/attributes; git merge topic");
    assert_eq!(run.code, Some(1));
}

#[test]
fn a_conflict_stops_git_and_has_its_marker_size() {
    let repository =
        Repository::diverged("a.yaml", ["v: 1\nw: 0\n", "v: 0\nw: 0\n", "v: 2\nw: 2\n"]);
    let run =
        repository.run("echo '* conflict-marker-size=9' > .git/info/attributes; git merge topic");
    assert!(run.code == Some(1) && run.err.contains("a.yaml: conflict: `v`"), "{run:?}");
    // Only newer versions of git give their labels.
    let text = repository.0.read("a.yaml").replace("HEAD", "ours").replace("topic", "theirs");
    assert_eq!(text, "<<<<<<<<< ours\nv: 1\n=========\nv: 2\n>>>>>>>>> theirs\nw: 2\n");
    assert!(repository.ok("git diff --cached").to_lowercase().contains("unmerged path a.yaml"));
}

#[test]
fn labels_that_git_has_not_filled_in_get_plain_names() {
    let files = Scratch::new().with("o", "1\n").with("b", "0\n").with("t", "2\n");
    let script = "objkit merge3 --git --name=f.json --label=%X --label=%S --label=%Y o b t";
    assert_eq!(files.run(script).out, "<<<<<<< ours\n1\n=======\n2\n>>>>>>> theirs\n");
}

#[test]
fn a_path_is_never_shell_text_or_an_option() {
    let name = "-a 'b' $(touch made) %A;.toml";
    let repository = Repository::diverged(name, NEIGHBOURS);
    repository.ok("git merge --no-edit topic");
    assert_eq!(repository.0.read(name), "x = 1\ny = 2\n");
    assert_eq!(
        repository.ok("git diff HEAD~"),
        format!("diff --objkit a/{name} b/{name}\n~ /y: 0 -> 2\n")
    );
    assert!(!repository.0.path("made").exists());
}

#[test]
fn a_base_with_markers_from_several_ancestors_is_merged_by_lines() {
    let repository = Repository::diverged("a.yaml", ["v: 1\n", "v: 0\n", "v: 2\n"]);
    repository
        .ok("git branch first && git merge -q -s ours --no-edit topic && git checkout -q topic \
         && git merge -q -s ours --no-edit first");
    let run = repository.run("git merge main");
    assert!(run.code == Some(1) && run.err.contains("merged by lines"), "{run:?}");
    assert!(repository.0.read("a.yaml").contains("v: 2\n=======\nv: 1\n"));
}

#[test]
fn git_diffs_through_the_driver() {
    let repository = Repository::new();
    let base = "x: 0\ny: 0\nsh: |\n  one\n  two\n  three\n";
    repository.commit("a.yaml", base);
    let diff_of = |text: &str| {
        std::fs::write(repository.0.path("a.yaml"), text).unwrap();
        repository.ok("git diff").replace("diff --objkit a/a.yaml b/a.yaml\n", "")
    };
    let changed = "y: 0\nx: 1\nsh: |\n  one\n  2\n  three\n";
    assert_eq!(diff_of(changed), "~ /x: 0 -> 1\n~ /sh:\n-    2 | two\n+    2 | 2\n");
    assert_eq!(diff_of(&format!("# why\n{base}")), "only comments or layout differ\n");
    assert!(diff_of(&base.replace("x: 0", "x: 0.0")).contains("-x: 0\n+x: 0.0\n"));
    assert!(diff_of(&format!("{base}{{{{ end }}}}\n")).contains("+{{ end }}\n"));
}

#[test]
fn the_diff_driver_follows_new_removed_and_renamed_files() {
    let repository = Repository::new();
    let text = |n: u8| format!("first = 'a long value that makes the files alike'\nn = {n}\n");
    repository.commit("gone.json", "1\n");
    repository.commit("old.toml", &text(0));
    repository.ok("rm gone.json old.toml && echo 'a: b' > added.yaml");
    repository.commit("new.toml", &text(1));
    let wanted = "diff --objkit a/added.yaml b/added.yaml\nnew file\n@@ -0,0 +1,1 @@\n+a: b\n\
                  diff --objkit a/gone.json b/gone.json\ndeleted file\n@@ -1,1 +0,0 @@\n-1\n\
                  diff --objkit a/old.toml b/new.toml\n~ /n: 0 -> 1\n";
    assert_eq!(repository.ok("git diff -M HEAD~"), wanted);
}

#[test]
fn setup_needs_a_repository_unless_it_is_global() {
    let repository = Repository::new();
    let run = repository.run("mkdir outside && cd outside && objkit git-setup");
    assert!(run.code == Some(2) && run.out.is_empty() && run.err.contains("--global"), "{run:?}");
    let printed = repository.ok("cd outside && objkit git-setup --global");
    assert!(printed.contains("*.yml merge=objkit diff=objkit\n"));
    assert!(repository.0.read(".git/global").contains("driver = objkit merge3"));
}
