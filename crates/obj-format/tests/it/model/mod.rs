//! Random steps on random files, compared with a model in which each entry has an identity.

mod entry;
mod oracle;
mod print;
mod steps;

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

use obj_format::Format::{self, Env, Json, Toml, Yaml};
use obj_format::{Error, ErrorKind, File, Options};
use obj_util::same_value;

use self::entry::Maker;
use self::oracle::{Links, Outcome, relink, require};
use self::print::Printer;
use self::steps::{Model, Step};

struct Case {
    format: Format,
    text: String,
    documents: Vec<Model>,
    links: Links,
}

impl Case {
    fn new(format: Format, seed: u64) -> Self {
        let (mut maker, mut texts, mut documents) =
            (Maker::new(format, seed), Vec::new(), Vec::new());
        let count = if matches!(format, Yaml | Json) && maker.one_in(6) { 2 } else { 1 };
        let mut links = Links::Whole;
        for _ in 0..count {
            let (root, removes_comments) = (maker.root(), maker.one_in(3));
            let mut model = Model { root, removes_comments, ..Model::default() };
            texts.push(Printer::print(&mut model.root, &mut maker));
            let steps = [1, 1, 2, 3, 6][maker.below(5)];
            for _ in 0..steps {
                model.step(&mut maker, steps == 1);
            }
            links = links.max(match relink(&mut model.root.value, &mut Default::default()) {
                // A removed anchor comes back if a later step puts a value in its place.
                Links::Cut if model.has_copies => Links::Unknown,
                links => links,
            });
            documents.push(model);
        }
        let mut text = texts.join(if format == Yaml { "---\n" } else { "" });
        // The last line break of a block of text is part of it.
        if maker.one_in(6) && !text.ends_with(" two\n") {
            text.pop();
        }
        Case {
            format,
            text: if maker.one_in(4) { text.replace('\n', "\r\n") } else { text },
            documents,
            links,
        }
    }

    fn edited(&self) -> Result<File, Error> {
        File::parse(&self.text, self.format)?.edited(|index, editor| {
            let model = &self.documents[index];
            editor.remove_comments(model.removes_comments);
            model.steps.iter().try_for_each(|step| step.apply(editor))
        })
    }

    fn check(&self) -> Outcome {
        let text = match self.edited() {
            _ if self.links == Links::Unknown => return Ok(()),
            Ok(file) => file.text().to_owned(),
            Err(error) if error.kind() == ErrorKind::Refused && self.links == Links::Cut => {
                return Ok(());
            }
            Err(error) => {
                return Err(format!(
                    "refused, {}: {error}",
                    error.to_string().rsplit(": ").next().unwrap().replace(char::is_numeric, "")
                ));
            }
        };
        let options = Options::new().format(self.format).strict(self.format != Json);
        let file = options.read("", text.as_bytes()).map_err(|it| format!("unreadable: {it}"))?;
        // A line break inside a new value of a .env file is part of the value.
        let text = match self.format {
            Env => text.replace("up\ndown\n", "").replace("one\n# two", ""),
            _ => text,
        };
        let crlf_count = if self.text.contains('\r') { text.matches('\n').count() } else { 0 };
        let has_own_ends = text.matches("\r\n").count() == crlf_count;
        require(has_own_ends && text.matches('\r').count() == crlf_count, "mixed line ends", "")?;
        require(file.roots().len() == self.documents.len(), "a document is lost", "")?;
        let mut pairs = self.documents.iter().zip(file.roots());
        pairs.try_for_each(|(model, root)| oracle::check(model, root))?;
        self.check_update(&file)
    }

    /// The data alone must lead there too, unless an alias or equal neighbours leave it open how.
    fn check_update(&self, wanted: &File) -> Outcome {
        let mut file = File::parse(&self.text, self.format).unwrap();
        match file.update(wanted.json()).map_err(|error| error.to_string()) {
            _ if self.text.contains('*') => Ok(()),
            Err(error) if error.contains("step by step") => Ok(()),
            Err(error) => {
                require(self.format == Env && error.contains("`${`"), "no update", &error)
            }
            Ok(()) => {
                let is_equal = file.roots().zip(wanted.roots()).all(|it| same_value(it.0, it.1));
                require(is_equal, "wrong update", file.text())
            }
        }
    }

    fn describe(&self) -> String {
        let step = |step: &Step| match step {
            Step::Merge(file) | Step::Patch(file) => format!("with\n{}\n", file.text()),
            _ => format!("{step:?}\n"),
        };
        let steps: String = self.documents.iter().flat_map(|it| &it.steps).map(step).collect();
        let edited = catch_unwind(AssertUnwindSafe(|| self.edited())).ok().and_then(Result::ok);
        format!(
            "{}\n=== steps\n{steps}=== result\n{}",
            self.text,
            edited.as_ref().map_or("", File::text)
        )
    }
}

/// Shows the shortest case of each kind of fault.
fn check(format: Format) {
    let mut faults = BTreeMap::<String, Vec<String>>::new();
    for seed in 0..4 * u64::from(proptest::test_runner::Config::default().cases) {
        let case = Case::new(format, seed);
        if let Err(fault) =
            catch_unwind(AssertUnwindSafe(|| case.check())).unwrap_or(Err("panic".into()))
        {
            let kind = fault.split(':').next().unwrap().to_owned();
            faults
                .entry(kind)
                .or_default()
                .push(format!("seed {seed}, {fault}\n{}", case.describe()));
        }
    }
    for cases in faults.values() {
        println!("##### {} like {}", cases.len(), cases.iter().min_by_key(|it| it.len()).unwrap());
    }
    assert!(faults.is_empty());
}

#[test]
fn yaml_is_edited_as_its_model_is() {
    check(Yaml);
}

#[test]
fn toml_is_edited_as_its_model_is() {
    check(Toml);
}

#[test]
fn variables_are_edited_as_their_model_is() {
    check(Env);
}

#[test]
fn json_is_edited_as_its_model_is() {
    check(Json);
}
