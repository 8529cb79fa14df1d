//! Prints the whole report of a run: each solver's summary, the comparisons, the standing against
//! the store of best answers, and the verdicts.

use crate::best::Standings;
use crate::comparison;
use crate::experiment::{Entrant, Experiment};
use crate::process;
use crate::record::{CaseResult, Record};
use crate::report::{self, Remark};
use anyhow::{Result, bail};
use tools::files;

/// Prints the report for `records`, which hold one solver or saved run for each argument.
pub fn print_report(
    records: &mut [Record],
    entrants: &[Entrant],
    experiment: &Experiment,
    lists_cases: bool,
) -> Result<()> {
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
    print_summaries(records, entrants, listing)?;

    let first = &records[0];
    let (rivals, strangers): (Vec<_>, Vec<_>) =
        records[1..].iter().partition(|rival| comparison::share_an_input(first, rival));
    for rival in &rivals {
        files::print(&comparison::text(first, rival, listing))?;
    }
    if let Some(standings) = &standings {
        files::print(&standings.text(lists_cases))?;
        files::print(if rivals.is_empty() { "" } else { "\n" })?;
    }
    for rival in &rivals {
        files::print(&comparison::verdict(first, rival))?;
    }
    // After an interrupt, two solvers may simply not have finished the same input yet.
    if let Some(stranger) = strangers.first().filter(|_| !process::is_interrupted()) {
        bail!("`{}` and `{}` have no input in common", first.label, stranger.label);
    }
    Ok(())
}

/// Prints a summary of each record. An interrupt may have left a solver without cases. If it has
/// left all of them so, the bench's closing error says that, once.
fn print_summaries(
    records: &[Record],
    entrants: &[Entrant],
    listing: Option<Remark>,
) -> Result<()> {
    for (place, record) in records.iter().enumerate() {
        if record.cases.is_empty() {
            if Entrant::any_has_cases(entrants, records) {
                files::print(&format!("{}\n  {}\n\n", record.label, process::INTERRUPTED_EARLY))?;
            }
            continue;
        }
        files::print(&report::summary(record, listing))?;
        let entrant = entrants.iter().find(|entrant| entrant.place == place);
        if let Some(shelf) = entrant.and_then(|entrant| entrant.shelf.as_ref())
            && let Some(worst) = report::worst(record).first()
            && let Some(pair) = shelf.pair(&worst.source, worst.solver_seed)
        {
            files::print(&format!("See the worst: {}\n\n", report::vis_command(&pair)))?;
        }
    }
    Ok(())
}
