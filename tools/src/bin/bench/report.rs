//! The whole report of a run: each solver's summary, the comparisons, the standing against
//! the store of best answers, the verdicts and the ranking.

use crate::best::Standings;
use crate::comparison;
use crate::experiment::{Entrant, Experiment};
use crate::ranking;
use crate::record::{CaseResult, Record};
use crate::summary::{self, Remark};

/// Returns the report for `records`, which hold one solver or saved run for each argument.
pub fn text(
    records: &mut [Record],
    entrants: &[Entrant],
    experiment: &Experiment,
    lists_cases: bool,
) -> String {
    if records.len() > 1 {
        comparison::share_bounds(records);
    }
    let records = &*records;
    let just_run = Vec::from_iter(entrants.iter().map(|entrant| &records[entrant.place]));
    let standings = experiment
        .store
        .as_ref()
        .map(|store| Standings::new(store, records, &just_run, &experiment.inputs));
    let remark = |case: &CaseResult| standings.as_ref().map_or(String::new(), |it| it.remark(case));
    let listing = lists_cases.then_some(&remark as Remark);
    let mut text = summaries(records, entrants, experiment, listing);

    let first = &records[0];
    // After an early end, two solvers may not have finished the same input yet.
    let rivals =
        Vec::from_iter(records[1..].iter().filter(|it| comparison::share_an_input(first, it)));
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

/// Returns a summary of each record. An early end may have left a solver without cases. If it has
/// left all of them so, the bench's closing error says that, once.
fn summaries(
    records: &[Record],
    entrants: &[Entrant],
    experiment: &Experiment,
    listing: Option<Remark>,
) -> String {
    let mut text = String::new();
    for (place, record) in records.iter().enumerate() {
        if record.cases.is_empty() {
            if let Some(end) = experiment.early_end()
                && Entrant::any_has_cases(entrants, records)
            {
                text += &format!("{}\n  {end} before any case was done\n\n", record.label);
            }
            continue;
        }
        text += &summary::text(record, listing);
        let entrant = entrants.iter().find(|entrant| entrant.place == place);
        if let Some(shelf) = entrant.and_then(|entrant| entrant.shelf.as_ref())
            && let Some(worst) = summary::worst(record).first()
            && let Some(pair) = shelf.pair(&worst.source, worst.solver_seed)
        {
            text += &format!("See the worst: {}\n\n", summary::vis_command(&pair));
        }
    }
    text
}
