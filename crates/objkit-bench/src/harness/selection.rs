use anyhow::{Result, ensure};

/// The names given on the command line: `group` or `group/row`. None means all.
pub(crate) struct Selection(Vec<String>);

impl Selection {
    pub(super) fn new(names: impl IntoIterator<Item = String>) -> Self {
        Selection(names.into_iter().collect())
    }

    pub(crate) fn is_all(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether `name`, something that it is part of, or a part of it was chosen.
    pub(crate) fn wants(&self, name: &str) -> bool {
        self.is_all() || self.0.iter().any(|chosen| covers(chosen, name) || covers(name, chosen))
    }

    pub(crate) fn check_groups(&self, groups: &[&str]) -> Result<()> {
        for chosen in &self.0 {
            let is_known = groups.iter().any(|group| covers(group, chosen));
            ensure!(is_known, "`{chosen}` is in no group; the groups are {}", groups.join(", "));
        }
        Ok(())
    }

    /// Fails if a name in `group` chose none of the rows that ran.
    pub(super) fn check_rows(&self, group: &str, rows: &[String]) -> Result<()> {
        for chosen in self.0.iter().filter(|chosen| covers(group, chosen)) {
            let has_run = rows.iter().any(|row| covers(chosen, row));
            ensure!(
                has_run,
                "there is no row `{chosen}`; `cargo xtask bench --check {group}` shows them all"
            );
        }
        Ok(())
    }
}

fn covers(whole: &str, part: &str) -> bool {
    part.strip_prefix(whole).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

#[cfg(test)]
mod tests {
    use super::Selection;

    #[test]
    fn a_name_chooses_whole_segments() {
        let selection = Selection::new(["http/glob".to_owned(), "base".to_owned()]);
        assert!(["http", "http/glob", "base/read"].iter().all(|name| selection.wants(name)));
        assert!(!["http/glob-anchored", "heap"].iter().any(|name| selection.wants(name)));
    }

    #[test]
    fn an_unknown_name_is_an_error() {
        let selection = Selection::new(["http/glbo".to_owned()]);
        assert!(selection.check_groups(&["http"]).is_ok());
        assert!(selection.check_groups(&["base"]).is_err());
        assert!(selection.check_rows("http", &["http/glob".to_owned()]).is_err());
    }
}
