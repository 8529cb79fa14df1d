//! The table that ends a report on three or more solvers.

use crate::repeats::Repeats;
use crate::saved_run::SavedRun;
use crate::statistics::Ratio;
use statrs::statistics::Statistics;

/// One solver's results on the inputs that all solvers have.
struct Row<'a> {
    label: &'a str,
    /// The inputs on which any of its cases failed.
    failures: usize,
    quality: f64,
    /// Its score over the first solver's, on the inputs where neither failed.
    ratio: Option<Ratio>,
}

/// Ranks `runs` by their failures, and then by their scores against those of the first. Only the
/// inputs that all of them have count, since a solver with easier inputs would otherwise look better.
pub fn text(runs: &[&SavedRun]) -> String {
    let sides = Vec::from_iter(runs.iter().map(|run| Repeats::by_input(run)));
    let mut inputs = Vec::from_iter(sides[0].keys());
    inputs.retain(|&input| sides.iter().all(|side| side.contains_key(input)));
    inputs.sort();
    if inputs.is_empty() {
        return "\nThere is no ranking, because no input is common to all solvers.\n".into();
    }
    let repeats_of = |side: usize| Vec::from_iter(inputs.iter().map(|&it| &sides[side][it]));
    let row = |side: usize| Row::new(&runs[side].label, &repeats_of(side), &repeats_of(0));
    let mut rows = Vec::from_iter((0..runs.len()).map(row));
    rows.sort_by(|one, other| one.key().partial_cmp(&other.key()).expect("no figure is NaN"));

    let mut lines = vec![
        format!("\nRanking, best first, on the inputs that all solvers have: {}", inputs.len()),
        "  failed  quality  score / first (95% interval)  solver".into(),
    ];
    for Row { label, failures, quality, ratio } in rows {
        let ratio = match ratio {
            _ if label == runs[0].label => "1, the first".into(),
            Some(ratio) => format!("{ratio:.4}"),
            None => "-".into(),
        };
        lines.push(format!("  {failures:>6}{quality:>9.4}  {ratio:<30}{label}"));
    }
    lines.join("\n") + "\n"
}

impl<'a> Row<'a> {
    /// `own` and `first` hold this solver's and the first solver's repeats on the same inputs.
    fn new(label: &'a str, own: &[&Repeats], first: &[&Repeats]) -> Self {
        let pairs = own.iter().zip(first);
        Self {
            label,
            failures: own.iter().filter(|repeats| repeats.score().is_none()).count(),
            quality: own.iter().map(|repeats| repeats.quality()).mean(),
            ratio: Ratio::of(pairs.filter_map(|(own, first)| own.score_over(first))),
        }
    }

    /// The least key ranks first. The quality decides where the first solver has failed throughout.
    fn key(&self) -> (usize, f64, f64) {
        let ratio = self.ratio.as_ref().map_or(f64::INFINITY, |ratio| ratio.mean);
        (self.failures, ratio, -self.quality)
    }
}
