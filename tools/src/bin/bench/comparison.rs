//! Two solvers' results side by side. Cases are paired, so that the spread between inputs cancels.

use crate::repeats::Repeats;
use crate::saved_run::{Case, SavedRun};
use crate::statistics::{Ratio, interval};
use crate::summary::{Remark, groups, outcome};
use statrs::statistics::Statistics;
use std::cmp::Ordering;
use std::collections::HashMap;

const LOSSES_SHOWN: usize = 3;
/// A mean can hide a loss on one input, so the verdict names any of more than so many percent.
const GREAT_LOSS: f64 = 15.0;

/// The first solver's runs on one input, and the rival's.
type Pair<'a> = [Repeats<'a>; 2];

/// In the order of the rival's cases.
fn pair_up<'a>(first: &'a SavedRun, rival: &'a SavedRun) -> Vec<Pair<'a>> {
    let [mut firsts, mut rivals] = [first, rival].map(Repeats::by_input);
    let pair = |input| Some([firsts.remove(&input)?, rivals.remove(&input)?]);
    rival.cases.iter().map(Case::input).filter_map(pair).collect()
}

/// Gives every case the highest bound that any run knows for its input. A run that was saved with
/// a weaker bound would otherwise seem worse for the same score.
pub fn share_bounds<'a>(cases: impl Iterator<Item = &'a mut Case>) {
    let cases: Vec<_> = cases.map(|case| (case.input(), case)).collect();
    let mut highest = HashMap::new();
    for (input, case) in &cases {
        let bound = highest.entry(input.clone()).or_insert(0);
        *bound = case.lower_bound.max(*bound);
    }
    cases.into_iter().for_each(|(input, case)| case.lower_bound = highest[&input]);
}

pub fn share_an_input(first: &SavedRun, rival: &SavedRun) -> bool {
    !pair_up(first, rival).is_empty()
}

/// Returns the tables that compare two runs, which must share an input. With a `listing`, a
/// line for each input comes first.
pub fn text(first: &SavedRun, rival: &SavedRun, listing: Option<Remark>) -> String {
    let pairs = pair_up(first, rival);
    let differences = rival.origin.against(&first.origin);
    let (first, rival) = (&first.label, &rival.label);
    let mut lines = vec![format!("Quality of `{rival}` less that of `{first}`")];
    lines.extend(differences);
    if let Some(remark) = listing {
        lines.extend(pairs.iter().map(|[first, rival]| {
            let case = first.0[0];
            let outcomes = format!("{} against {}", outcomes(rival), outcomes(first));
            format!("  {}: {outcomes}{}", case.source.name(), remark(case))
        }));
    }
    let groups = groups(&pairs, |[first, _]| first.0[0]);
    lines.push(format!(
        "  {:<14}{:>6}{:>8}{:>7}{:>9}  95% interval",
        "", "cases", "better", "worse", "mean"
    ));
    lines.extend(groups.iter().map(|(label, pairs)| format!("  {label:<14}{}", gains(pairs))));
    lines.push(format!(
        "\nScore of `{rival}` (B) over that of `{first}` (A), and the contest's best / own"
    ));
    lines.push(format!("  {:<14}{:>7}  {:<18}{:>8}{:>8}", "", "B / A", "95% interval", "A", "B"));
    lines.extend(groups.iter().map(|(label, pairs)| format!("  {label:<14}{}", ratios(pairs))));
    for (side, label) in [(1, rival), (0, first)] {
        let losses = losses(&pairs, side);
        lines.extend(losses.first().map(|_| format!("  `{label}` lost most on:")));
        lines.extend(losses.iter().take(LOSSES_SHOWN).map(|(_, text)| format!("    {text}")));
    }
    lines.join("\n") + "\n\n"
}

fn outcomes(repeats: &Repeats) -> String {
    Vec::from_iter(repeats.0.iter().map(|case| outcome(case))).join(", ")
}

/// The inputs on which one side scores worse, the worst first: by how many percent, and in words.
fn losses(pairs: &[Pair], side: usize) -> Vec<(f64, String)> {
    let loss = |pair: &Pair| {
        let (own, other) = (pair[side].score()?, pair[1 - side].score()?);
        // Rounded, since a geometric mean is inexact even for one score.
        let percent = (1000.0 * (own / other - 1.0)).round() / 10.0;
        let name = pair[side].0[0].source.name();
        // The mean of repeats needs decimals to explain the percentage. One score shows none.
        let [own, other] = [own, other].map(|mean| (100.0 * mean).round() / 100.0);
        (percent > 0.0).then(|| (percent, format!("{name}: {own} against {other} (+{percent}%)")))
    };
    let mut losses = Vec::from_iter(pairs.iter().filter_map(loss));
    losses.sort_by(|one, other| other.0.total_cmp(&one.0));
    losses
}

/// The whole comparison in one line.
pub fn verdict(first: &SavedRun, rival: &SavedRun) -> String {
    let pairs = pair_up(first, rival);
    let percent = |ratio: f64| format!("{:+.2}%", 100.0 * (ratio - 1.0));
    let are_equal = pairs.iter().all(|[one, other]| one.valid_scores().eq(other.valid_scores()));
    let (word, figures) = match score_ratio(&Vec::from_iter(&pairs)) {
        Some(_) if are_equal => ("identical", "every case has the same score on both sides".into()),
        Some(Ratio { mean, interval: Some([low, high]) }) => (
            if high < 1.0 {
                "better"
            } else if low > 1.0 {
                "worse"
            } else {
                "no difference shown"
            },
            format!("score {}, 95% interval {} to {}", percent(mean), percent(low), percent(high)),
        ),
        _ => ("no difference shown", "too few cases".into()),
    };
    let [own, other] =
        [1, 0].map(|side| pairs.iter().filter(|pair| pair[side].score().is_none()).count());
    let (word, failures) = match own.cmp(&other) {
        Ordering::Equal => (word, String::new()),
        order => (
            if order.is_lt() { "better" } else { "worse" },
            format!("fails on {own} inputs against {other}; on the rest, "),
        ),
    };
    let mut line =
        format!("`{}` against `{}`: {word} ({failures}{figures})", rival.label, first.label);
    for (side, SavedRun { label, .. }) in [(1, rival), (0, first)] {
        let losses = losses(&pairs, side);
        let count = losses.iter().filter(|(percent, _)| *percent > GREAT_LOSS).count();
        if count > 0 {
            let (all, worst) = (pairs.len(), &losses[0].1);
            line += &format!(
                "; `{label}` lost over {GREAT_LOSS}% on {count} of {all} inputs, most on {worst}"
            );
        }
    }
    line + "\n"
}

fn gains(pairs: &[&Pair]) -> String {
    let gains: Vec<f64> =
        pairs.iter().map(|[first, rival]| rival.quality() - first.quality()).collect();
    let better = gains.iter().filter(|&&gain| gain > 0.0).count();
    let worse = gains.iter().filter(|&&gain| gain < 0.0).count();
    let interval = interval(&gains).map_or("too few cases".into(), |[low, high]| {
        let verdict = match (low > 0.0, high < 0.0) {
            (true, _) => "better",
            (_, true) => "worse",
            _ => "within noise",
        };
        format!("{low:+.4} to {high:+.4}  {verdict}")
    });
    format!("{:>6}{better:>8}{worse:>7}{:>+9.4}  {interval}", gains.len(), gains.iter().mean())
}

/// The rival's over the first's. It leaves out the pairs with a failure.
fn score_ratio(pairs: &[&Pair]) -> Option<Ratio> {
    Ratio::of(pairs.iter().filter_map(|[first, rival]| rival.score_over(first)))
}

/// A failure earns 0 in the contest.
fn ratios(pairs: &[&Pair]) -> String {
    let scores = |pair: &&Pair| pair.each_ref().map(Repeats::score);
    let ratio = score_ratio(pairs);
    let interval = ratio.as_ref().and_then(|ratio| ratio.interval);
    let interval =
        interval.map_or("too few cases".into(), |[low, high]| format!("{low:.4} to {high:.4}"));
    let ratio = ratio.map_or("-".into(), |ratio| format!("{:.4}", ratio.mean));
    let [first, rival] = [0, 1].map(|side| {
        let relative = |scores: [Option<f64>; 2]| {
            scores[side].map_or(0.0, |own| scores.into_iter().flatten().fold(own, f64::min) / own)
        };
        pairs.iter().map(scores).map(relative).mean()
    });
    format!("{ratio:>7}  {interval:<18}{first:>8.4}{rival:>8.4}")
}
