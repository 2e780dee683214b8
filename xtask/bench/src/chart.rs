//! Draws dialex's ratio on each search, as bars either side of 1 on a logarithmic scale.

use std::fmt::Write as _;

use crate::measure::Row;

const LINE: usize = 16;
const TOP: usize = 48;
/// Where a ratio of 1 is, and the width of a factor of 2.
const EVEN: f64 = 520.0;
const DOUBLING: f64 = 48.0;

pub fn draw<'r>(suites: impl Iterator<Item = &'r (&'r str, Vec<Row>)>) -> String {
    // A line without a ratio is a heading.
    let mut bars = Vec::new();
    for (suite, rows) in suites {
        bars.push((None, *suite));
        let mut rated = Vec::from_iter(
            rows.iter()
                .filter_map(|row| Some((row.ratio(0)?, &*row.search.name))),
        );
        rated.sort_by(|left, right| left.0.total_cmp(&right.0));
        bars.extend(rated.into_iter().map(|(ratio, name)| (Some(ratio), name)));
    }
    let height = TOP + LINE * bars.len() + 8;
    let x = |ratio: f64| EVEN + DOUBLING * ratio.log2().clamp(-5.0, 3.0);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"720\" height=\"{height}\" font-family=\"sans-serif\" font-size=\"11\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n\
         <text x=\"8\" y=\"18\" font-size=\"13\">dialex's time, as a multiple of the faster of regex and PCRE2-JIT (less is better)</text>\n"
    );
    for (ratio, label) in [(0.0625, "1/16"), (0.25, "1/4"), (1.0, "1"), (4.0, "4")] {
        let x = x(ratio);
        let _ = writeln!(
            svg,
            "<path d=\"M{x} {}V{height}\" stroke=\"#ccc\"/>",
            TOP - 4
        );
        let _ = writeln!(
            svg,
            "<text x=\"{x}\" y=\"{}\" text-anchor=\"middle\">{label}</text>",
            TOP - 8
        );
    }
    for (index, (ratio, name)) in bars.into_iter().enumerate() {
        let y = TOP + LINE * index;
        let Some(ratio) = ratio else {
            let _ = writeln!(
                svg,
                "<text x=\"8\" y=\"{}\" font-weight=\"bold\">{name}</text>",
                y + 10
            );
            continue;
        };
        let colour = if ratio <= 1.0 { "#2b7bba" } else { "#d9822b" };
        let (left, width) = (x(ratio).min(EVEN), (x(ratio) - EVEN).abs());
        let _ = writeln!(
            svg,
            "<rect x=\"{left:.0}\" y=\"{y}\" width=\"{width:.0}\" height=\"12\" fill=\"{colour}\"/>"
        );
        let _ = writeln!(
            svg,
            "<text x=\"8\" y=\"{0}\">{name}</text><text x=\"276\" y=\"{0}\" text-anchor=\"end\">{ratio:.2}</text>",
            y + 10
        );
    }
    svg + "</svg>\n"
}
