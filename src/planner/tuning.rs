//! The entry point of the tuning build, which `--features tuning` selects in place of
//! `planner::plan`.
//!
//! A variable `WALLPLAN_<NAME>` replaces the values of the knob with that name in `params`, and
//! `WALLPLAN_SCHEDULE` replaces the search for a schedule by a given one. The scripts in `tools/`
//! try values in this way without rebuilding the solver.

use super::budget::Budget;
use super::model::run::Run;
use super::model::schedule::{MOST_RUNS, Schedule};
use super::params::Params;
use super::scheduling::rating::{Rater, Terms};
use super::search::Search;
use super::state::SearchState;
use super::{Clock, KNOB_PREFIX, Outcome, Settings, Watcher, initial_state};
use crate::problem::Problem;
use std::ops::RangeInclusive;

/// The name of the one variable that gives a schedule and not a knob.
const SCHEDULE: &str = "schedule";

/// Does what `planner::plan` does, with the knobs and the schedule that the environment gives.
pub fn plan<'a>(
    problem: &Problem,
    settings: Settings,
    clock: &'a dyn Clock,
    watchers: Vec<&'a mut dyn Watcher>,
) -> Outcome {
    let mut knobs = Vec::new();
    let params = Params::replacing(problem.robots.len(), |knob, row, range| {
        knobs.push(knob);
        values(knob, range).unwrap_or(row)
    });
    check_names(&knobs);
    let schedule = schedule();
    let mut state = initial_state(problem, Budget::new(settings.limit, clock), watchers);
    let mut search = Search::new(problem, &params, settings);
    match schedule {
        Some(schedule) => {
            let rater = Rater::new(problem, &params, settings.backend, state.best().bound);
            print_rating(rater, &params, &schedule, &mut state);
            // If the anneal cannot start, the fallback's answer stays the best.
            let _ = search.anneal(schedule).run(1.0, &mut state);
        }
        None => search.run(&mut state),
    }
    state.into_outcome()
}

/// Prints the rating of `schedule` and its terms on stderr, for `tools/yardstick.py`, which fits
/// the weights of those terms.
fn print_rating(mut rater: Rater, params: &Params, schedule: &Schedule, state: &mut SearchState) {
    if let Some(rated) = rater.rate(schedule.clone(), None, params, state.budget()) {
        let Terms { commands, free_energy, wall_needs, self_conflicts, solo_steps } = rated.terms;
        eprintln!("rating: {}", rated.total);
        eprintln!("terms: {commands} {free_energy} {wall_needs} {self_conflicts} {solo_steps}");
    }
}

/// Ends the process with an error if a `WALLPLAN_` variable names no knob.
fn check_names(knobs: &[&str]) {
    for (variable, _) in std::env::vars_os() {
        let variable = variable.to_string_lossy();
        let is_known = knobs.iter().chain(&[SCHEDULE]).any(|name| variable == variable_for(name));
        if variable.starts_with(KNOB_PREFIX) && !is_known {
            refuse(format!("{variable} names no knob: see src/planner/params.rs"));
        }
    }
}

/// Returns a knob's values for few, some and many robots, or `None` if its variable is not set.
fn values(knob: &str, range: RangeInclusive<f64>) -> Option<[f64; 3]> {
    let allowed = allowed(&range);
    let expected = format!("numbers from {} to {}", allowed.start(), allowed.end());
    let values = read(knob, &expected, |text| parse_values(text, &allowed))?;
    if !values.iter().all(|value| range.contains(value)) {
        let variable = variable_for(knob);
        let (least, most) = range.into_inner();
        eprintln!("wallplan: warning: {variable} is outside its range, {least} to {most}");
    }
    Some(values)
}

/// Returns the numbers that a variable may hold: those in its knob's `range`, and any others from 0
/// to 10,000, which get a warning.
fn allowed(range: &RangeInclusive<f64>) -> RangeInclusive<f64> {
    range.start().min(0.0)..=range.end().max(1e4)
}

/// Parses one number for all three columns, `FEW,MANY`, or `FEW,SOME,MANY`.
fn parse_values(text: &str, allowed: &RangeInclusive<f64>) -> Option<[f64; 3]> {
    let number = |word: &str| word.parse().ok().filter(|number| allowed.contains(number));
    match text.split(',').map(number).collect::<Option<Vec<f64>>>()?[..] {
        [all] => Some([all; 3]),
        [few, many] => Some([few, (few * many).max(0.0).sqrt().copysign(few), many]),
        [few, some, many] => Some([few, some, many]),
        _ => None,
    }
}

/// Returns the schedule in `WALLPLAN_SCHEDULE`, such as `U5 L12`, or `None` if that is not set.
fn schedule() -> Option<Schedule> {
    read(SCHEDULE, "up to 60 runs of up to 29 commands, such as \"U5 L12\"", |text| {
        let runs: Vec<Run> = text.split_whitespace().map(Run::parse).collect::<Option<_>>()?;
        (runs.len() <= MOST_RUNS).then(|| Schedule::new(runs))
    })
}

/// Reads and parses the variable for `name`, or returns `None` if it is not set. A value that
/// `parse` rejects ends the process with a message that says what is `expected`.
fn read<T>(name: &str, expected: &str, parse: impl Fn(&str) -> Option<T>) -> Option<T> {
    let variable = variable_for(name);
    let text = std::env::var_os(&variable)?;
    let value = text.to_str().and_then(parse);
    value.or_else(|| refuse(format!("{variable} needs {expected}: found {text:?}")))
}

fn variable_for(name: &str) -> String {
    format!("{KNOB_PREFIX}{}", name.to_uppercase())
}

fn refuse(error: String) -> ! {
    eprintln!("wallplan: {error}");
    std::process::exit(2)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_variable_takes_every_value_in_its_knobs_range() {
        let parse = |text, range| parse_values(text, &allowed(&range));
        assert_eq!(parse("-0.5", -1.0..=1.0), Some([-0.5; 3]));
        assert_eq!(parse("-1,-4", -5.0..=1.0), Some([-1.0, -2.0, -4.0]));
        assert_eq!(parse("-1,1", -1.0..=1.0), Some([-1.0, 0.0, 1.0]));
        assert_eq!(parse("20000", 0.0..=1e5), Some([2e4; 3]));
        assert_eq!([parse("-2", -1.0..=1.0), parse("-1", 0.5..=1.0)], [None, None]);
    }
}
