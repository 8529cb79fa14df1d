//! Results as text.

use crate::record::{CaseResult, Record};
use anyhow::{Result, ensure};
use statrs::distribution::{ContinuousCDF, StudentsT};
use statrs::statistics::Statistics;
use std::collections::HashMap;

const ROBOT_BANDS: [(usize, usize); 5] = [(1, 9), (10, 32), (33, 55), (56, 78), (79, 100)];

/// The rows of a table: a label, and the items whose case belongs to it.
fn groups<T>(items: &[T], case: impl Fn(&T) -> &CaseResult) -> Vec<(String, Vec<&T>)> {
    let select = |belongs: &dyn Fn(&CaseResult) -> bool| {
        items.iter().filter(|item| belongs(case(item))).collect::<Vec<_>>()
    };
    let mut groups = Vec::new();
    for (least, most) in ROBOT_BANDS {
        groups.push((
            format!("robots {least}-{most}"),
            select(&|case| (least..=most).contains(&case.robots)),
        ));
    }
    for walls in 0..=2 {
        groups.push((format!("walls {walls}"), select(&|case| case.walls == walls)));
    }
    groups.push(("all".into(), select(&|_| true)));
    groups.retain(|(_, members)| !members.is_empty());
    groups
}

pub fn summary(record: &Record, lists_cases: bool) -> String {
    let mut lines = vec![record.solver.clone()];
    for case in record.cases.iter().filter(|case| lists_cases || case.failure.is_some()) {
        let CaseResult { seed, robots, walls, lower_bound, .. } = case;
        lines.push(format!(
            "  seed {seed}: {robots} robots, {walls} walls, bound {lower_bound}, {}",
            outcome(case)
        ));
    }
    lines.push(format!(
        "  {:<14}{:>6}{:>9}{:>9}{:>8}{:>10}",
        "", "cases", "quality", "optimal", "failed", "slowest"
    ));
    for (label, cases) in groups(&record.cases, |case| case) {
        let quality = cases.iter().map(|case| case.quality()).mean();
        let optimal = cases.iter().filter(|case| case.is_optimal()).count();
        let failed = cases.iter().filter(|case| case.failure.is_some()).count();
        let slowest = cases.iter().map(|case| case.seconds).fold(0.0, f64::max);
        lines.push(format!(
            "  {label:<14}{:>6}{quality:>9.4}{optimal:>9}{failed:>8}{slowest:>8.3} s",
            cases.len()
        ));
    }
    lines.join("\n") + "\n\n"
}

fn outcome(case: &CaseResult) -> String {
    match (&case.failure, case.score) {
        (None, Some(score)) => format!("score {score}"),
        (failure, _) => format!("FAILED: {}", failure.as_deref().unwrap_or("no score")),
    }
}

/// Pairs the cases that both have, so that the spread between inputs cancels.
pub fn comparison(first: &Record, rival: &Record, lists_cases: bool) -> Result<String> {
    let by_input: HashMap<_, _> = first.cases.iter().map(|case| (case.input(), case)).collect();
    let pairs: Vec<_> =
        rival.cases.iter().filter_map(|case| Some((*by_input.get(&case.input())?, case))).collect();
    ensure!(!pairs.is_empty(), "`{}` and `{}` have no input in common", first.solver, rival.solver);
    let mut lines = vec![format!("Quality of `{}` less that of `{}`", rival.solver, first.solver)];
    for (first, rival) in pairs.iter().filter(|_| lists_cases) {
        lines.push(format!("  seed {}: {} against {}", first.seed, outcome(rival), outcome(first)));
    }
    lines.push(format!(
        "  {:<14}{:>6}{:>8}{:>7}{:>9}  95% interval",
        "", "cases", "better", "worse", "mean"
    ));
    for (label, pairs) in groups(&pairs, |pair| pair.0) {
        let gains: Vec<f64> =
            pairs.iter().map(|(first, rival)| rival.quality() - first.quality()).collect();
        let better = gains.iter().filter(|&&gain| gain > 0.0).count();
        let worse = gains.iter().filter(|&&gain| gain < 0.0).count();
        let mean = gains.iter().mean();
        lines.push(format!(
            "  {label:<14}{:>6}{better:>8}{worse:>7}{mean:>+9.4}  {}",
            gains.len(),
            interval(&gains)
        ));
    }
    Ok(lines.join("\n") + "\n\n")
}

/// Student's interval for the mean, and what it shows.
fn interval(gains: &[f64]) -> String {
    let count = gains.len() as f64;
    let Ok(student) = StudentsT::new(0.0, 1.0, count - 1.0) else {
        return "too few cases".into();
    };
    let margin = student.inverse_cdf(0.975) * gains.std_dev() / count.sqrt();
    let (low, high) = (gains.mean() - margin, gains.mean() + margin);
    let verdict = match (low > 0.0, high < 0.0) {
        (true, _) => "better",
        (_, true) => "worse",
        _ => "within noise",
    };
    format!("{low:+.4} to {high:+.4}  {verdict}")
}
