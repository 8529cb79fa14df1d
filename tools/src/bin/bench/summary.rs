//! One solver's part of the report: its table, and its failed and worst cases.

use crate::saved_run::{Case, SavedRun};
use statrs::statistics::Statistics;
use std::path::PathBuf;

const WORST_SHOWN: usize = 5;
const HEADS: &str = "                 cases  quality  optimal  failed   slowest  mean score";
const ROBOT_BANDS: [(usize, usize); 5] = [(1, 9), (10, 32), (33, 55), (56, 78), (79, 100)];

/// Sorts `items` into the rows of a table: by their number of robots, by their number of walls, and
/// all together. Returns each row's label and its items. `case` gives the case that an item is
/// about.
pub fn groups<T>(items: &[T], case: impl Fn(&T) -> &Case) -> Vec<(String, Vec<&T>)> {
    let select = |belongs: &dyn Fn(&Case) -> bool| {
        items.iter().filter(|item| belongs(case(item))).collect::<Vec<_>>()
    };
    let mut groups = Vec::new();
    for (least, most) in ROBOT_BANDS {
        let members = select(&|case| (least..=most).contains(&case.robots));
        groups.push((format!("robots {least}-{most}"), members));
    }
    for walls in 0..=2 {
        groups.push((format!("walls {walls}"), select(&|case| case.walls == walls)));
    }
    groups.push(("walls 3+".into(), select(&|case| case.walls > 2)));
    groups.push(("all".into(), select(&|_| true)));
    groups.retain(|(_, members)| !members.is_empty());
    groups
}

/// A function that gives the text to append to a case's line when `--cases` lists it.
pub type Remark<'a> = &'a dyn Fn(&Case) -> String;

/// Returns one solver's part of the report. With a `listing`, it has a line for every case, which
/// ends in that function's text. Otherwise it lists the failed cases.
pub fn text(run: &SavedRun, listing: Option<Remark>) -> String {
    let mut lines = vec![run.label.clone()];
    for case in run.cases.iter().filter(|case| listing.is_some() || case.failure.is_some()) {
        let remark = listing.map_or(String::new(), |remark| remark(case));
        lines.push(format!("  {}{remark}", describe(case)));
    }
    lines.push(HEADS.into());
    for (label, cases) in groups(&run.cases, |case| case) {
        let quality = cases.iter().map(|case| case.quality()).mean();
        let optimal = cases.iter().filter(|case| case.is_optimal()).count();
        let failed = cases.iter().filter(|case| case.failure.is_some()).count();
        let mean = cases.iter().filter_map(|case| case.valid_score()).mean();
        let mean = if mean.is_nan() { "-".into() } else { format!("{mean:.1}") };
        let slowest = cases.iter().map(|case| case.seconds).fold(0.0, f64::max);
        lines.push(format!(
            "  {label:<14}{:>6}{quality:>9.4}{optimal:>9}{failed:>8}{slowest:>8.3} s{mean:>12}",
            cases.len()
        ));
    }
    let worst = worst(run);
    if !worst.is_empty() {
        lines.push("  Lowest quality:".into());
        lines.extend(worst.iter().map(|case| format!("    {}", describe(case))));
    }
    lines.join("\n") + "\n\n"
}

/// Returns the few cases with the lowest quality, the worst first. Optimal cases are left out.
pub fn worst(run: &SavedRun) -> Vec<&Case> {
    let mut cases: Vec<_> = run.cases.iter().filter(|case| !case.is_optimal()).collect();
    cases.sort_by(|one, other| one.quality().total_cmp(&other.quality()));
    cases.truncate(WORST_SHOWN);
    cases
}

/// Returns the shell command with which `vis` opens an input and its answer.
pub fn vis_command(pair: &[PathBuf; 2]) -> String {
    let paths = shell_words::join(pair.iter().map(|path| path.to_string_lossy()));
    format!("cargo run -r -p tools --bin vis -- {paths}")
}

fn describe(case: &Case) -> String {
    let Case { robots, walls, lower_bound, .. } = case;
    let facts = format!("{robots} robots, {walls} walls, bound {lower_bound}");
    format!("{}: {facts}, {}", case.name(), outcome(case))
}

pub fn outcome(case: &Case) -> String {
    match (&case.failure, case.score) {
        (None, Some(score)) => format!("score {score}"),
        (failure, _) => format!("FAILED: {}", failure.as_deref().unwrap_or("no score")),
    }
}
