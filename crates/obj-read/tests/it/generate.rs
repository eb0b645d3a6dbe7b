//! Makes YAML, most of it valid, from a list of random choices.

const WORDS: &str = "a|b|c|key|two words|<<|é→|1|0|-1|007|1.5|1e3|0x1F|.inf|+|-x|?x|:x|a:b|a#b|a\tb|\
    ~|null|true|False|2001-01-01|'a'|''|'it''s'|'<<'|\"b\"|\"\"|\"a: #\"|\"\\n\\\"\\u00e9\\x41\\_\"";
const PIECES: &str = " | |  |\n|\n|\n  |\r|\r\n|\t|:|: |- |-|? |#| #|,|[|]|{|}|'|\"|\\|\\u|>|+|1|&x |\
    *x|!|!t |!!|%|@|---|\n---|\n--- |\n...\n|%YAML 1.2\n|\0|\x7F|\u{85}|\u{90}|\u{feff}|\u{ffff}";

pub(crate) struct Generator<I> {
    choices: I,
    text: String,
}

impl<I: Iterator<Item = u16>> Generator<I> {
    pub(crate) fn text(choices: I, mutations: usize) -> String {
        let mut it = Generator { choices, text: String::new() };
        let changes: Vec<_> =
            (0..mutations).map(|_| [1 << 16, 3, 1 << 16].map(|n| it.below(n))).collect();
        for nth in 0..=it.below(3) {
            if nth > 0 || it.below(2) == 1 {
                it.one_of("---|---|---|...\n---|# head\n---");
                it.value(0, 0);
            } else {
                it.block(0, 0);
            }
        }
        let mut text = match it.below(4) {
            1 => it.text.replace('\n', "\r\n"),
            2 => it.text.trim_end_matches('\n').into(),
            _ => it.text,
        };
        for [place, removed, piece] in changes {
            let start = text.floor_char_boundary(place % (text.len() + 1));
            let piece = PIECES.split('|').nth(piece % 64).unwrap_or("");
            text.replace_range(start..text.ceil_char_boundary(start + removed), piece);
        }
        text
    }

    fn below(&mut self, count: usize) -> usize {
        usize::from(self.choices.next().unwrap_or(0)) % count
    }

    fn one_of(&mut self, options: &str) {
        let nth = self.below(options.split('|').count());
        self.text.extend(options.split('|').nth(nth));
    }

    fn indent(&mut self, column: usize) {
        self.text += &" ".repeat(column);
    }

    fn end_line(&mut self) {
        self.one_of("\n|\n|\n|\n|\n| \n| # note: 'a\n|\n\n|\n   \n|\n# note\n|\n     #\n");
    }

    fn properties(&mut self) {
        if self.below(6) == 1 {
            self.one_of("&x |&x |&x |&y |!t |!!binary |!!str |&x !t |!!str &y |!!float |!!map ");
        }
    }

    /// The text stands at `column`.
    fn block(&mut self, column: usize, depth: usize) {
        let is_list = self.below(3) == 1;
        for nth in 0..=self.below(4) {
            self.indent(if nth > 0 { column } else { 0 });
            self.one_of(if is_list { "-" } else { WORDS });
            if is_list && self.below(3) == 1 {
                self.indent(1);
                self.block(column + 2, depth + 1);
            } else {
                self.one_of(if is_list { "" } else { ":|:|:| :" });
                self.value(column, depth + 1);
            }
        }
    }

    /// What follows the indicator of an entry at `column`, to the end of its last line.
    fn value(&mut self, column: usize, depth: usize) {
        let inner = column + 1 + self.below(3);
        self.indent(1);
        self.properties();
        match self.below(if depth < 4 { 12 } else { 9 }) {
            0..4 => self.flow(inner, 3),
            4 => {}
            5 => self.flow(inner, 0),
            6 => {
                self.end_line();
                self.indent(inner);
                self.flow(inner, 2);
            }
            7 => {
                let quote = ["", "'", "\""][self.below(3)];
                self.text += &format!("{quote}first");
                self.lines(inner);
                self.text += quote;
            }
            8 => {
                let sign = ['|', '>'][self.below(2)];
                self.text.push(sign);
                self.one_of("||-|+|1|1-|+1| # note");
                self.lines(inner);
            }
            _ => {
                let inner = if self.below(8) == 1 { column } else { inner };
                self.end_line();
                self.indent(inner);
                return self.block(inner, depth);
            }
        }
        self.end_line();
    }

    fn lines(&mut self, column: usize) {
        for _ in 0..self.below(5) {
            self.one_of("\n|\n|\n|\n\n| \n|\\\n");
            self.indent(column);
            self.one_of("text|text|more text|- é|| | deeper|\ttab|\\t|[a|---|# no note");
        }
    }

    fn flow(&mut self, column: usize, depth: usize) {
        let (opener, closer) = match self.below(if depth < 3 { 4 } else { 1 }) {
            0 if self.text.contains("&x") && self.below(6) == 1 => return self.text += "*x",
            0 => return self.one_of(WORDS),
            1 => ('{', '}'),
            _ => ('[', ']'),
        };
        self.text.push(opener);
        for left in (0..self.below(4)).rev() {
            if self.below(8) == 1 {
                self.end_line();
                self.indent(column);
            }
            if opener == '{' {
                self.one_of(WORDS);
                self.one_of(": |: |: | : |:");
            }
            self.properties();
            self.flow(column, depth + 1);
            self.one_of(if left > 0 { ", |,| , " } else { "|| |," });
        }
        self.text.push(closer);
    }
}
