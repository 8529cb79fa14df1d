//! Compares two solvers: the *first* in the command line, and a later one, the *rival*. Their cases
//! are paired by input, so that it does not matter how hard each input is.

use crate::repeats::Repeats;
use crate::saved_run::{Case, SavedRun};
use crate::statistics::{Ratio, interval, rounded};
use crate::summary::{Remark, groups, outcome};
use statrs::statistics::Statistics;
use std::collections::HashMap;

const LOSSES_SHOWN: usize = 3;
/// A mean can hide a loss on one input, so the verdict mentions any loss of more than this many
/// percent.
const GREAT_LOSS: f64 = 15.0;
const UNDECIDED: &str = "no difference shown";
const TOO_FEW: &str = "too few cases";

/// The first solver's cases on one input, followed by the rival's cases on the same input.
type Pair<'a> = [Repeats<'a>; 2];

/// Returns a pair for each input that both solvers have, in the order in which the rival ran them.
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
    lines.push("                 cases  better  worse     mean  95% interval".into());
    lines.extend(groups.iter().map(|(label, pairs)| format!("  {label:<14}{}", gains(pairs))));
    lines.push(format!(
        "\nScore of `{rival}` (B) over that of `{first}` (A), and the contest's best / own"
    ));
    lines.push("                  B / A  95% interval             A       B".into());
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

/// Lists the inputs on which one `side` of the pairs (0 for the first solver, 1 for the rival)
/// scores worse than the other, the greatest loss first. Each has its loss in percent, and a line
/// that describes it.
fn losses(pairs: &[Pair], side: usize) -> Vec<(f64, String)> {
    let loss = |pair: &Pair| {
        let (own, other) = (pair[side].score()?, pair[1 - side].score()?);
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

/// Returns the line that says whether `rival` is better than `first`. It goes by the ratio of their
/// scores, if that shows a better side and that side fails no more often than the other. Otherwise,
/// if a case has failed, it goes by the contest's measure.
pub fn verdict(first: &SavedRun, rival: &SavedRun, are_side_by_side: bool) -> String {
    let pairs = pair_up(first, rival);
    let all = Vec::from_iter(&pairs);
    let [own, other] =
        [1, 0].map(|side| pairs.iter().filter(|pair| pair[side].score().is_none()).count());
    let (mut word, mut figures) = by_score(&all);
    let are_equal = pairs.iter().all(|[one, other]| one.valid_scores().eq(other.valid_scores()));
    if own + other > 0 {
        let (contests_word, measure) = by_contest(&all);
        let extra = failure_rate(&pairs, 1) - failure_rate(&pairs, 0);
        let stands = word == "better" && extra <= 0.0 || word == "worse" && extra >= 0.0;
        word = if stands { word } else { contests_word };
        figures = format!("fails on {own} inputs against {other}; {figures}; {measure}");
    } else if are_equal {
        figures = "every case has the same score on both sides".into();
    }
    if are_equal && own < pairs.len() {
        word = "identical";
    }
    let mut line = format!("`{}` against `{}`: {word} ({figures})", rival.label, first.label);
    if !are_side_by_side {
        line += "; not side by side in this run, so the machine's speed is part of any difference";
    }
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

/// Returns the share of the cases that have failed on one `side` of the pairs. A count would be
/// unfair to the side with more repeats.
fn failure_rate(pairs: &[Pair], side: usize) -> f64 {
    let scores = pairs.iter().flat_map(|pair| pair[side].valid_scores());
    rounded(scores.map(|score| f64::from(score.is_none())).mean())
}

/// Judges the rival by the ratio of the scores, on the inputs that both sides have solved. Returns
/// the verdict, such as `better`, and the figures that support it.
fn by_score(pairs: &[&Pair]) -> (&'static str, String) {
    let Some(ratio) = score_ratio(pairs) else { return (UNDECIDED, "no score to compare".into()) };
    let percent = |ratio: f64| format!("{:+.2}%", 100.0 * (ratio - 1.0));
    let (word, interval) = ratio.interval.map_or((None, TOO_FEW.into()), |[low, high]| {
        let ends = format!("95% interval {} to {}", percent(low), percent(high));
        (word_for([1.0 - high, 1.0 - low]), ends)
    });
    (word.unwrap_or(UNDECIDED), format!("score {}, {interval}", percent(ratio.mean)))
}

/// Judges the rival by its gain in the contest's measure, best score / own score. Returns the
/// verdict, such as `better`, and the figures that support it.
fn by_contest(pairs: &[&Pair]) -> (&'static str, String) {
    let gain = |pair: &&Pair| pair[1].contest_measure(*pair) - pair[0].contest_measure(*pair);
    let gains = Vec::from_iter(pairs.iter().map(gain));
    let mean = format!("best / own {:+.4}", gains.iter().mean());
    let Some([low, high]) = interval(&gains) else { return (UNDECIDED, mean) };
    let figures = format!("{mean}, 95% interval {low:+.4} to {high:+.4}");
    (word_for([low, high]).unwrap_or(UNDECIDED), figures)
}

/// Returns `better` or `worse`, if the whole interval of a gain lies above or below 0.
fn word_for([low, high]: [f64; 2]) -> Option<&'static str> {
    (low > 0.0).then_some("better").or((high < 0.0).then_some("worse"))
}

/// Returns the cells of one row in the table of the rival's gains in quality.
fn gains(pairs: &[&Pair]) -> String {
    let gains: Vec<f64> =
        pairs.iter().map(|[first, rival]| rival.quality() - first.quality()).collect();
    let better = gains.iter().filter(|&&gain| gain > 0.0).count();
    let worse = gains.iter().filter(|&&gain| gain < 0.0).count();
    let interval = interval(&gains).map_or(TOO_FEW.into(), |[low, high]| {
        format!("{low:+.4} to {high:+.4}  {}", word_for([low, high]).unwrap_or("within noise"))
    });
    format!("{:>6}{better:>8}{worse:>7}{:>+9.4}  {interval}", gains.len(), gains.iter().mean())
}

/// Returns the geometric mean of the rival's score / the first solver's score. It leaves out the
/// inputs on which either has failed, and is `None` if that leaves none.
fn score_ratio(pairs: &[&Pair]) -> Option<Ratio> {
    Ratio::of(pairs.iter().filter_map(|[first, rival]| rival.score_over(first)))
}

/// Returns the cells of one row in the table of score ratios and of the contest's measure.
fn ratios(pairs: &[&Pair]) -> String {
    let ratio = score_ratio(pairs);
    let interval = ratio.as_ref().and_then(|ratio| ratio.interval);
    let interval = interval.map_or(TOO_FEW.into(), |[low, high]| format!("{low:.4} to {high:.4}"));
    let ratio = ratio.map_or("-".into(), |ratio| format!("{:.4}", ratio.mean));
    let [first, rival] =
        [0, 1].map(|side| pairs.iter().map(|pair| pair[side].contest_measure(*pair)).mean());
    format!("{ratio:>7}  {interval:<18}{first:>8.4}{rival:>8.4}")
}
