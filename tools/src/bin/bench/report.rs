//! The whole report of a run: each solver's summary, the comparisons, the standing against
//! the store of best answers, the verdicts and the ranking.

use crate::best::Standings;
use crate::comparison;
use crate::experiment::{Entrant, Experiment};
use crate::ranking;
use crate::saved_run::{Case, SavedRun};
use crate::summary::{self, Remark};

/// Returns the report for `runs`, which hold one solver or saved run for each argument.
pub fn text(
    runs: &mut [SavedRun],
    entrants: &[Entrant],
    experiment: &Experiment,
    lists_cases: bool,
) -> String {
    if runs.len() > 1 {
        comparison::share_bounds(runs);
    }
    let runs = &*runs;
    let just_run = Vec::from_iter(entrants.iter().map(|entrant| &runs[entrant.place]));
    let standings = experiment
        .store
        .as_ref()
        .map(|store| Standings::new(store, runs, &just_run, &experiment.inputs));
    let remark = |case: &Case| standings.as_ref().map_or(String::new(), |it| it.remark(case));
    let listing = lists_cases.then_some(&remark as Remark);
    let mut text = summaries(runs, entrants, experiment, listing);

    let first = &runs[0];
    // After an early end, two solvers may not have finished the same input yet.
    let rivals =
        Vec::from_iter(runs[1..].iter().filter(|it| comparison::share_an_input(first, it)));
    for rival in &rivals {
        text += &comparison::text(first, rival, listing);
    }
    if let Some(standings) = &standings {
        text += &standings.text(lists_cases);
        text += if rivals.is_empty() { "" } else { "\n" };
    }
    for rival in &rivals {
        text += &comparison::verdict(first, rival);
    }
    if rivals.len() > 1 {
        text += &ranking::text(&[&[first], &rivals[..]].concat());
    }
    text
}

/// Returns a summary of each run. An early end may have left a solver without cases. If it has
/// left all of them so, the bench's closing error says that, once.
fn summaries(
    runs: &[SavedRun],
    entrants: &[Entrant],
    experiment: &Experiment,
    listing: Option<Remark>,
) -> String {
    let mut text = String::new();
    for (place, run) in runs.iter().enumerate() {
        if run.cases.is_empty() {
            if let Some(end) = experiment.early_end()
                && Entrant::any_has_cases(entrants, runs)
            {
                text += &format!("{}\n  {end} before any case was done\n\n", run.label);
            }
            continue;
        }
        text += &summary::text(run, listing);
        let entrant = entrants.iter().find(|entrant| entrant.place == place);
        if let Some(shelf) = entrant.and_then(|entrant| entrant.shelf.as_ref())
            && let Some(worst) = summary::worst(run).first()
            && let Some(pair) = shelf.pair(&worst.source, worst.solver_seed)
        {
            text += &format!("See the worst: {}\n\n", summary::vis_command(&pair));
        }
    }
    text
}
