//! Random files in which no two comments, tags or scalars are equal.

use obj_format::Format;
use proptest::prelude::RngExt;
use proptest::test_runner::TestRng;

pub(super) struct Generator {
    pub(super) rng: TestRng,
    count: usize,
    text: String,
    /// The anchors so far, each with whether it names a mapping.
    anchors: Vec<(usize, bool)>,
}

impl Generator {
    pub(super) fn new(rng: TestRng) -> Self {
        Generator { rng, count: 0, text: String::new(), anchors: Vec::new() }
    }

    pub(super) fn file(&mut self, format: Format) -> String {
        self.anchors.clear();
        match format {
            Format::Yaml => self.yaml_block(0, true),
            Format::Toml => self.toml_table("", 0),
            _ => self.json_container(0, true),
        }
        std::mem::take(&mut self.text)
    }

    fn number(&mut self) -> usize {
        self.count += 1;
        self.count
    }

    fn one_in(&mut self, count: u32) -> bool {
        self.rng.random_ratio(1, count)
    }

    /// Perhaps a blank line and a comment, and then the margin.
    fn start_line(&mut self, depth: usize, mark: &str) {
        let (margin, number) = ("  ".repeat(depth), self.number());
        if !self.text.is_empty() && self.one_in(4) {
            self.text += "\n";
        }
        if !self.text.is_empty() && self.one_in(3) {
            self.text += &format!("{margin}{mark} c{number}.\n");
        }
        self.text += &margin;
    }

    fn end_line(&mut self, mark: &str) {
        let number = self.number();
        if self.one_in(3) {
            self.text += &format!(" {mark} c{number}.");
        }
        self.text += "\n";
    }

    fn pick_anchor(&mut self, needs_mapping: bool) -> Option<usize> {
        let nth = self.rng.random_range(0..self.anchors.len() * 3 + 1);
        self.anchors.get(nth).filter(|it| it.1 || !needs_mapping).map(|it| it.0)
    }

    fn yaml_block(&mut self, depth: usize, is_mapping: bool) {
        if let Some(anchor) = self.pick_anchor(true).filter(|_| is_mapping) {
            self.text += &format!("{}<<: *a{anchor}\n", "  ".repeat(depth));
        }
        for _ in 0..self.rng.random_range(1..5) {
            self.start_line(depth, "#");
            let number = self.number();
            self.text += &if is_mapping { format!("k{number}:") } else { "-".into() };
            self.yaml_value(depth, number);
        }
    }

    fn yaml_value(&mut self, depth: usize, number: usize) {
        if let Some(anchor) = self.pick_anchor(false).filter(|_| self.one_in(2)) {
            self.text += &format!(" *a{anchor}");
            return self.end_line("#");
        }
        let (has_anchor, is_block, is_mapping) =
            (self.one_in(6), depth < 2 && self.one_in(2), !self.one_in(3));
        if has_anchor {
            self.text += &format!(" &a{number}");
        }
        if self.one_in(5) {
            self.text += &format!(" !t{number}.");
        }
        if !is_block {
            let is_flow = self.one_in(5);
            self.text +=
                &if is_flow { format!(" [v{number}, w{number}]") } else { format!(" v{number}") };
        }
        self.end_line("#");
        if is_block {
            self.yaml_block(depth + 1, is_mapping);
        }
        self.anchors.extend(has_anchor.then_some((number, is_block && is_mapping)));
    }

    fn toml_table(&mut self, path: &str, depth: usize) {
        for _ in 0..self.rng.random_range(1..4) {
            self.start_line(0, "#");
            let number = self.number();
            self.text += &format!("k{number} = ");
            if self.one_in(4) {
                self.toml_array();
            } else {
                self.text += &format!("'v{number}'");
            }
            self.end_line("#");
        }
        for _ in 0..self.rng.random_range(0..3 - depth) {
            self.start_line(0, "#");
            let path = format!("{path}k{}", self.number());
            self.text += &format!("[{path}]");
            self.end_line("#");
            self.toml_table(&format!("{path}."), depth + 1);
        }
    }

    fn toml_array(&mut self) {
        self.text += "[\n";
        for _ in 0..self.rng.random_range(1..4) {
            self.start_line(1, "#");
            let number = self.number();
            self.text += &format!("'v{number}',");
            self.end_line("#");
        }
        self.text += "]";
    }

    fn json_container(&mut self, depth: usize, is_object: bool) {
        if depth == 0 {
            self.text += "// c0.\n";
        }
        self.text += if is_object { "{\n" } else { "[\n" };
        for remaining in (0..self.rng.random_range(1..5)).rev() {
            self.start_line(depth + 1, "//");
            let number = self.number();
            if is_object {
                self.text += &format!("\"k{number}\": ");
            }
            if depth < 2 && self.one_in(2) {
                let is_object = self.one_in(2);
                self.json_container(depth + 1, is_object);
            } else {
                self.text += &format!("\"v{number}\"");
            }
            self.text += if remaining > 0 { "," } else { "" };
            self.end_line("//");
        }
        self.text += &("  ".repeat(depth) + if is_object { "}" } else { "]" });
    }
}
