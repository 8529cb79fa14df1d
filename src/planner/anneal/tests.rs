//! Tests of when an anneal ends or fails, of a race's trial, and of the agenda.

use super::*;
use crate::grid::Walls;
use crate::planner::budget::{Budget, Limit};
use crate::planner::initial_state;
use crate::planner::tests::{anneal, params, schedule, state};
use crate::testing::{boards, for_seeds};
use std::time::Duration;

const SPIRAL: &str = "U2 L12 D13 R14 U14 L14 D13 R12 U10";

#[test]
fn an_anneal_stops_once_its_schedule_cannot_beat_the_record() {
    for_seeds(3, |rng| {
        let problem = boards::scattered(15, Walls::default(), rng);
        let state = &mut state(&problem, 20_000);
        anneal(&problem, "U15 L15 D29 R29 U15 L15", state).unwrap();
        assert!(state.best().replay.score() <= 118 && !state.best().is_optimal());
        assert!(state.budget().progress() < 0.9, "{:?}", state.budget().effort());
    });
}

#[test]
fn no_route_is_told_from_no_time() {
    for_seeds(1, |rng| {
        let maze = boards::scattered(20, boards::maze(rng), rng);
        assert_eq!(anneal(&maze, "U2", &mut state(&maze, 1000)), Err(Failure::Unroutable));
        let overdue = Budget::new(Limit::Time(Duration::ZERO), &Duration::ZERO);
        let late = &mut initial_state(&maze, overdue, Vec::new());
        assert_eq!(anneal(&maze, "U2", late), Err(Failure::OutOfTime));
    });
}

#[test]
fn a_trial_has_a_result_only_if_it_has_time() {
    for_seeds(1, |rng| {
        let problem = boards::scattered(15, Walls::default(), rng);
        let params = params(&problem);
        let [no_time, ample] = [0, 20_000].map(|iterations| {
            let anneal = Anneal::new(&problem, &params, Backend::fastest(), schedule(SPIRAL), rng);
            anneal.trial(ScheduleKind::Short, 1.0, &mut state(&problem, iterations))
        });
        assert_eq!(no_time, None);
        assert!(ample.is_some_and(|cost| (104..120).contains(&cost)), "{ample:?}");
    });
}

#[test]
fn the_agenda_holds_the_worst_robots_in_order() {
    for_seeds(3, |rng| {
        let problem = boards::scattered(100, Walls::default(), rng);
        let shipped = params(&problem);
        let mut solution =
            Solution::new(&problem, &shipped, Backend::fastest(), schedule(SPIRAL), rng);
        (0..100).for_each(|_| solution.add_robot(rng).unwrap());
        let routes = solution.routes();
        let conflicts = solution.conflicts();
        let params = Params { focus: 0.3, skip: 0.0, skip_walker: 0.0, ..shipped };
        let charges = Vec::from_iter(routes.iter().map(|route| conflicts.charges(route)));
        let priority = |robot: usize| charges[robot] as usize + 8 * routes[robot].steps();
        let mut all: Vec<usize> = (0..100).map(priority).collect();
        all.sort_by(|one, other| other.cmp(one));
        let burdens = Vec::from_iter((0..100).map(|robot| (charges[robot], routes[robot].steps())));
        let visited = agenda::draw(&burdens, &params, rng).into_iter();
        assert_eq!(Vec::from_iter(visited.map(priority)), all[..30]);
        assert!(all[29] > all[99]);
    });
}
