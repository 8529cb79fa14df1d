//! The table that ends a report on three or more solvers.

use crate::repeats::Repeats;
use crate::side::Side;
use crate::statistics::Ratio;
use statrs::statistics::Statistics;

/// Returns a table that ranks the `solvers` by the contest's measure, the mean of best score / own score.
/// Only the inputs that all of them have count, since a solver with easier inputs would otherwise
/// look better.
pub fn text(solvers: &[&Side]) -> String {
    let sides = Vec::from_iter(solvers.iter().map(|solver| Repeats::by_input(&solver.run)));
    let mut inputs = Vec::from_iter(sides[0].keys());
    inputs.retain(|&input| sides.iter().all(|side| side.contains_key(input)));
    inputs.sort();
    if inputs.is_empty() {
        return "\nThere is no ranking, because no input is common to all solvers.\n".into();
    }
    let mut rows = Vec::new();
    for (place, (Side { run, .. }, side)) in solvers.iter().zip(&sides).enumerate() {
        let measure =
            |&input: &&String| side[input].contest_measure(sides.iter().map(|all| &all[input]));
        let measure = inputs.iter().map(measure).mean();
        let failures = inputs.iter().filter(|&&input| side[input].score().is_none()).count();
        let quality = inputs.iter().map(|&input| side[input].quality()).mean();
        let ratio = Ratio::of(inputs.iter().filter_map(|&it| side[it].score_over(&sides[0][it])));
        let ratio = match ratio {
            _ if place == 0 => "1, the first".into(),
            Some(ratio) => format!("{ratio:.4}"),
            None => "-".into(),
        };
        let row = format!("{measure:>12.4}{failures:>8}{quality:>9.4}  {ratio:<30}{}\n", run.label);
        rows.push((measure, row));
    }
    rows.sort_by(|(one, _), (other, _)| other.total_cmp(one));
    let mut text =
        format!("\nRanking, best first, on the inputs that all solvers have: {}\n", inputs.len());
    text += "  best / own  failed  quality  score / first (95% interval)  solver\n";
    text.extend(rows.into_iter().map(|(_, row)| row));
    text
}
