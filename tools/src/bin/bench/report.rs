//! The whole report of a run: each solver's summary, the comparisons, the standing against
//! the store of best answers, the verdicts and the ranking.

use crate::best::Standings;
use crate::experiment::Experiment;
use crate::saved_run::Case;
use crate::side::Side;
use crate::summary::{self, Remark};
use crate::{comparison, ranking};

/// Returns the report on all `sides`. If `lists_cases`, it has a line for every case.
pub fn text(sides: &mut [Side], experiment: &Experiment, lists_cases: bool) -> String {
    if sides.len() > 1 {
        comparison::share_bounds(sides.iter_mut().flat_map(|side| &mut side.run.cases));
    }
    let standings =
        experiment.store.as_ref().map(|store| Standings::new(store, sides, &experiment.inputs));
    let remark = |case: &Case| standings.as_ref().map_or(String::new(), |it| it.remark(case));
    let listing = lists_cases.then_some(&remark as Remark);
    let mut text = summaries(sides, experiment, listing);

    let first = &sides[0].run;
    // After an early end, two solvers may not have finished the same input yet.
    let rivals = sides[1..].iter().filter(|side| comparison::share_an_input(first, &side.run));
    let rivals = Vec::from_iter(rivals);
    for rival in &rivals {
        text += &comparison::text(first, &rival.run, listing);
    }
    if let Some(standings) = &standings {
        text += &standings.text(lists_cases);
        text += if rivals.is_empty() { "" } else { "\n" };
    }
    for rival in &rivals {
        text += &comparison::verdict(first, &rival.run, sides[0].is_command && rival.is_command);
    }
    if rivals.len() > 1 {
        text += &ranking::text(&[&[&sides[0]], &rivals[..]].concat());
    }
    text
}

/// Returns a summary for each solver and saved run. If the run has ended early, a solver that has
/// finished no case gets one line that says so. If no solver has finished a case, those lines are
/// left out, because the bench's closing error says it.
fn summaries(sides: &[Side], experiment: &Experiment, listing: Option<Remark>) -> String {
    let mut text = String::new();
    for Side { run, shelf, .. } in sides {
        if run.cases.is_empty() {
            if let Some(end) = experiment.early_end()
                && sides.iter().any(Side::has_new_cases)
            {
                text += &format!("{}\n  {end} before any case was done\n\n", run.label);
            }
            continue;
        }
        text += &summary::text(run, listing);
        if let Some(shelf) = shelf
            && let Some(worst) = summary::worst(run).first()
            && let Some(pair) = shelf.pair(&worst.source, worst.solver_seed)
        {
            text += &format!("See the worst: {}\n\n", summary::vis_command(&pair));
        }
    }
    text
}
