//! The results, as Markdown.

use crate::engines::ENGINES;
use crate::measure::Row;
use crate::timing::geometric_mean;

/// Something that is measured beside the searches, and the result.
pub type Measure = (String, String);

pub fn row_heading(suite: &str) -> String {
    let engines = ENGINES.map(|(name, _)| name).join(" | ");
    format!("\n| {suite} | Count | Time | {engines} |\n| --- | --: | --: | --: | --: | --: |")
}

pub fn row(row: &Row) -> String {
    let cell = |engine| {
        row.ratio(engine)
            .map_or("–".into(), |ratio| format!("{ratio:.2}"))
    };
    let cells: Vec<String> = (0..ENGINES.len()).map(cell).collect();
    let time = std::time::Duration::from_secs_f64(row.seconds[0].unwrap_or_default());
    format!(
        "| {} | {} | {time:.1?} | {} |",
        escaped(&row.search.name),
        row.count,
        cells.join(" | ")
    )
}

/// A line for each suite, with its worst search.
pub fn summary(suites: &[(&str, Vec<Row>)]) -> String {
    let mut table = String::from("| Searches | Rows | Mean | Worst |\n| --- | --: | --: | --- |\n");
    for (suite, rows) in suites {
        let ratios = Vec::from_iter(
            rows.iter()
                .filter_map(|row| Some((row.ratio(0)?, &row.search.name))),
        );
        if let Some((worst, name)) = ratios
            .iter()
            .max_by(|left, right| left.0.total_cmp(&right.0))
        {
            let mean = geometric_mean(ratios.iter().map(|&(ratio, _)| ratio));
            let name = name.split(':').next().unwrap_or_default();
            table += &format!(
                "| {suite} | {} | {mean:.2} | {worst:.1} ({name}) |\n",
                ratios.len()
            );
        }
    }
    table
}

pub fn measures(measures: &[Measure]) -> String {
    let line = |(what, result): &Measure| format!("| {} | {result} |\n", escaped(what));
    format!(
        "| Measure | Result |\n| --- | --- |\n{}",
        String::from_iter(measures.iter().map(line))
    )
}

fn escaped(cell: &str) -> String {
    cell.replace('|', r"\|").replace('\n', r"\n")
}
