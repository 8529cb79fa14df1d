//! The tuning build's `WALLPLAN_` variables, which override the tuned numbers and the schedule.

use super::anneal::{self, OnJam};
use super::choice::rating::{Rater, Terms};
use super::model::run::Run;
use super::model::schedule::Schedule;
use super::params::Params;
use super::{Clock, Outcome, Settings, Workshop, outcome, search, set_up};
use crate::problem::Problem;

const PREFIX: &str = "WALLPLAN_";
const SCHEDULE: &str = "schedule";
const MOST_RUNS: usize = 60;
/// Knobs of earlier releases, which scripts may still set.
const RETIRED: &[&str] = &[
    "starts",
    "climbs",
    "step_odds",
    "scout_temperature",
    "wall_margin",
    "run_cost",
    "reversal_cost",
    "stop_credit",
    "crowding_cost",
    "first_run_cost",
    "entrants",
    "race_share",
    "race_cooling",
    "conflict_worth",
    "optimism",
    "command_cost",
    "patterns",
    "opening",
    "wall_cost",
    "coarseness_cost",
    "drift_cost",
];

/// Plans as the variables say.
pub fn plan(problem: &Problem, settings: Settings, clock: &dyn Clock) -> Outcome {
    check_names(Params::NAMES);
    let params = Params::replacing(problem.robots.len(), |knob, row| values(knob).unwrap_or(row));
    let mut shop = set_up(problem, settings, clock, params);
    match schedule() {
        Some(schedule) => {
            print_rating(&mut shop, &schedule);
            anneal::run(&mut shop, schedule, 1.0, OnJam::Persist);
        }
        None => search(&mut shop),
    }
    outcome(shop)
}

/// For `tools/yardstick.py`, which fits the weights of the terms.
fn print_rating(shop: &mut Workshop, schedule: &Schedule) {
    if let Some(rated) = Rater::new(shop).rate(shop, schedule.clone(), None) {
        let Terms { commands, scarcity, stops, tangles, company, solo_steps } = rated.terms;
        eprintln!("rating: {}", rated.total);
        eprintln!("terms: {commands} {scarcity} {stops} {tangles} {} {solo_steps}", -company);
    }
}

/// Refuses a variable that names no knob.
fn check_names(knobs: &[&str]) {
    for (variable, _) in std::env::vars_os() {
        let variable = variable.to_string_lossy();
        let is_among = |names: &[&str]| names.iter().any(|name| variable == variable_for(name));
        if is_among(RETIRED) {
            eprintln!("wallplan: warning: {variable} no longer has any effect");
        } else if variable.starts_with(PREFIX) && !is_among(knobs) && !is_among(&[SCHEDULE]) {
            refuse(format!("{variable} names no knob: see src/planner/params.rs"));
        }
    }
}

/// One number for all robot counts, or with commas between, two for the outer ones, or all three.
fn values(knob: &str) -> Option<[f64; 3]> {
    read(knob, "numbers from 0 to 10000", |text| {
        let number = |word: &str| word.parse().ok().filter(|number| (0.0..=1e4).contains(number));
        match text.split(',').map(number).collect::<Option<Vec<f64>>>()?[..] {
            [all] => Some([all; 3]),
            [few, many] => Some([few, (few * many).sqrt(), many]),
            [few, some, many] => Some([few, some, many]),
            _ => None,
        }
    })
}

/// The one schedule to anneal, written as `--stats` does.
fn schedule() -> Option<Schedule> {
    read(SCHEDULE, "up to 60 runs of up to 29 commands, such as \"U5 L12\"", |text| {
        let runs: Vec<Run> = text.split_whitespace().map(Run::parse).collect::<Option<_>>()?;
        (runs.len() <= MOST_RUNS).then(|| Schedule::new(runs))
    })
}

fn read<T>(name: &str, expected: &str, parse: impl Fn(&str) -> Option<T>) -> Option<T> {
    let variable = variable_for(name);
    let text = std::env::var_os(&variable)?;
    let value = text.to_str().and_then(parse);
    value.or_else(|| refuse(format!("{variable} needs {expected}: found {text:?}")))
}

fn variable_for(name: &str) -> String {
    format!("{PREFIX}{}", name.to_uppercase())
}

fn refuse(error: String) -> ! {
    eprintln!("wallplan: {error}");
    std::process::exit(2)
}
