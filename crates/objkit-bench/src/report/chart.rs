//! The ratios of the summary, as ranges on a logarithmic axis.

use super::headlines::{Headline, range};
use super::show_range;
use crate::harness::Unit;

const WIDTH: f64 = 900.0;
const LEFT: f64 = 390.0;
const RIGHT: f64 = 800.0;
const TOP: f64 = 56.0;
const LINE: f64 = 22.0;
const FASTER: &str = "#0969da";
const SLOWER: &str = "#bc4c00";

pub(super) fn draw(headlines: &[Headline<'_>]) -> String {
    let lines: Vec<_> = headlines.iter().filter(|it| it.outcomes[0].unit == Unit::Ratio).collect();
    let outcomes = lines.iter().flat_map(|line| &line.outcomes);
    let ends = outcomes.flat_map(|it| [it.figure, it.target.unwrap_or(1.0)]).chain([0.5, 2.0]);
    let (least, most) = range(ends.map(f64::log2)).unwrap_or_default();
    let (least, most) = (least.floor(), most.ceil());
    let x = |ratio: f64| (LEFT + (ratio.log2() - least) / (most - least) * (RIGHT - LEFT)).round();
    let bottom = TOP + LINE * lines.len() as f64;
    let height = bottom + 12.0;

    let mut svg = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="13">"#
        ),
        format!(r#"<rect width="{WIDTH}" height="{height}" fill="white"/>"#),
        text(
            12.0,
            22.0,
            "start",
            "The peer's time over objkit's: right of 1, objkit is faster. A dot is one input, and a tick is the target.",
        ),
    ];
    for ratio in (least as i32..=most as i32).map(|power| 2_f64.powi(power)) {
        let (x, colour) = (x(ratio), if ratio == 1.0 { "#444" } else { "#ddd" });
        svg.push(format!(r#"<path d="M{x} {TOP}V{bottom}" stroke="{colour}"/>"#));
        let label = if ratio < 1.0 { format!("1/{}", ratio.recip()) } else { ratio.to_string() };
        svg.push(text(x, TOP - 6.0, "middle", &label));
    }
    for (nth, Headline { work, peer, outcomes }) in lines.iter().enumerate() {
        let y = TOP + LINE * (nth as f64 + 0.5);
        let figures = || outcomes.iter().map(|it| it.figure);
        let (from, to) = range(figures().map(x)).unwrap_or_default();
        svg.push(text(LEFT - 12.0, y + 4.0, "end", &format!("{work}, beside {peer}")));
        svg.push(format!(r##"<path d="M{from} {y}H{to}" stroke="#aaa" stroke-width="3"/>"##));
        for figure in figures() {
            let (x, colour) = (x(figure), if figure < 1.0 { SLOWER } else { FASTER });
            svg.push(format!(r#"<circle cx="{x}" cy="{y}" r="4.5" fill="{colour}"/>"#));
        }
        let mut targets: Vec<f64> = outcomes.iter().filter_map(|it| it.target).map(x).collect();
        targets.dedup();
        for x in targets {
            svg.push(format!(r#"<path d="M{x} {}v16" stroke="black" stroke-width="2"/>"#, y - 8.0));
        }
        let label = show_range(figures(), |figure| Unit::Ratio.show(figure));
        svg.push(text(RIGHT + 12.0, y + 4.0, "start", &label));
    }
    svg.join("\n") + "\n</svg>\n"
}

fn text(x: f64, y: f64, anchor: &str, markdown: &str) -> String {
    let text = markdown.replace('`', "").replace('&', "&amp;").replace('<', "&lt;");
    format!(r#"<text x="{x}" y="{y}" text-anchor="{anchor}">{text}</text>"#)
}
