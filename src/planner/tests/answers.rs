//! Tests of the planner's final answers on boards of many shapes, judged by the naive scorer.

use super::{anneal, no_deadline, slide_right, solve, state};
use crate::answer::Command;
use crate::bound::Bound;
use crate::grid::{Axis, Cell, Direction, Walls};
use crate::planner::anneal::parking;
use crate::planner::fallback;
use crate::planner::model::assembly;
use crate::planner::model::run::Run;
use crate::planner::model::schedule::Schedule;
use crate::testing::{boards, for_seeds, judge};
use rand::prelude::*;

#[test]
fn the_fallback_completes_every_family() {
    for_seeds(6, |rng| {
        for count in [1, rng.random_range(2..100), 100] {
            for (family, problem) in boards::families(count, rng) {
                let answer = fallback::answer(&problem, &no_deadline()).answer;
                assert_eq!(judge(&problem, &answer).distance, 0, "{family} with {count} robots");
                assert_eq!(answer.added_walls, Walls::default());
            }
        }
    });
}

#[test]
fn the_planner_completes_every_family() {
    for_seeds(1, |rng| {
        for count in [1, 2, 9, 40, 100] {
            for (family, problem) in boards::families(count, rng) {
                let outcome = solve(&problem, 6000);
                assert_eq!(outcome.best.replay.distance, 0, "{family} with {count} robots");
                assert!(outcome.best.replay.score() >= outcome.best.bound.total());
            }
        }
    });
}

#[test]
fn one_lane_is_solved_when_no_robot_must_pass_another() {
    for_seeds(5, |rng| {
        let walls = boards::serpentine(1);
        let lane = walls.flood([Cell::new(0, 0)]);
        let mut in_order = || {
            let mut places = rand::seq::index::sample(rng, lane.len(), 30).into_vec();
            places.sort();
            places.into_iter().map(|place| lane[place]).collect()
        };
        let problem = boards::problem(in_order(), in_order(), walls);
        assert_eq!(solve(&problem, 1000).best.replay.distance, 0);
    });
}

#[test]
fn a_hopeless_maze_gets_a_legal_answer_that_beats_doing_nothing() {
    for_seeds(2, |rng| {
        let problem = boards::scattered(100, boards::serpentine(1), rng);
        let idle: usize = problem.robots.iter().map(|robot| robot.start.distance(robot.goal)).sum();
        let replay = solve(&problem, 1000).best.replay;
        assert!(replay.distance > 0 && replay.score() < 100 * idle);
    });
}

#[test]
fn robots_already_home_cost_nothing() {
    for_seeds(3, |rng| {
        let cells = boards::anywhere(100, rng);
        let outcome = solve(&boards::problem(cells.clone(), cells, boards::rooms(rng)), 1000);
        assert_eq!((outcome.best.replay.score(), outcome.effort.iterations), (0, 0));
    });
}

#[test]
fn a_block_is_shifted_as_one() {
    for (down, right) in [(20, 20), (0, 13), (7, 0)] {
        let (starts, goals) = (boards::block(0, 0, 10), boards::block(down, right, 10));
        let problem = boards::problem(starts.collect(), goals.collect(), Walls::default());
        assert_eq!(solve(&problem, 30_000).best.replay.score(), down + right);
    }
}

#[test]
fn a_direction_that_nobody_needs_gets_no_run() {
    for_seeds(3, |rng| {
        let starts: Vec<Cell> =
            (0..30).map(|row| Cell::new(row, rng.random_range(0..15))).collect();
        let goals =
            (0..30).map(|row| Cell::on(Axis::Vertical, row, rng.random_range(15..30))).collect();
        let outcome = solve(&boards::problem(starts, goals, Walls::default()), 10_000);
        assert!(matches!(outcome.best.schedule.runs(), [Run { direction: Direction::Right, .. }]));
        assert_eq!(outcome.best.replay.score(), outcome.best.bound.total());
    });
}

/// Rows 0 and 1 are walled apart, but for doors in columns 3 and 13. The bound is 6 R, 1 U and 1 D.
/// To meet it, all three robots move at every R, so they are one group. Robot 2 needs the U after
/// the first R, at the second door, and robot 0 needs the D after the third. A group D would then
/// send robot 1 through that door for good, so the D must be robot 0's own, between two Rs.
#[test]
fn a_board_whose_best_score_needs_a_hop_gets_it() {
    let mut walls = Walls::default();
    for column in (0..30).filter(|column| ![3, 13].contains(column)) {
        walls.insert(Cell::new(0, column).edge(Direction::Down));
    }
    let starts = vec![Cell::new(0, 0), Cell::new(0, 10), Cell::new(1, 12)];
    let goals = vec![Cell::new(1, 6), Cell::new(0, 16), Cell::new(0, 18)];
    let problem = boards::problem(starts, goals, walls);
    let mut state = state(&problem, 1000);
    anneal(&problem, "R6", &mut state).unwrap();
    let answer = state.into_outcome().best.replay.answer;
    assert_eq!((judge(&problem, &answer).score(), Bound::of(&problem).total()), (8, 8));
    let ride = Command::Group(0, Direction::Right);
    let hop = [ride, Command::Individual(0, Direction::Down), ride];
    assert_eq!(answer.commands[3..6], hop);
}

#[test]
fn a_parked_robot_leaves_the_group_and_stops_a_rider_without_a_wall() {
    let (starts, goals) =
        (vec![Cell::new(0, 0), Cell::new(0, 4)], vec![Cell::new(0, 4), Cell::new(0, 5)]);
    let problem = boards::problem(starts, goals, Walls::default());
    let schedule = Schedule::new([Run { direction: Direction::Right, length: 9 }]);
    let rider = slide_right(9, [0, 4]);
    let parked =
        parking::route(&problem.walls, problem.robots[1], Axis::Vertical, &schedule).unwrap();
    let answer = assembly::answer(&schedule, &[rider, parked], Walls::default());
    assert_eq!((judge(&problem, &answer).distance, answer.groups), (0, vec![0, 1]));
}

#[test]
fn a_crowded_maze_is_completed() {
    for_seeds(12, |rng| {
        let problem = boards::scattered(100, boards::maze(rng), rng);
        let answer = fallback::answer(&problem, &no_deadline()).answer;
        assert_eq!(judge(&problem, &answer).distance, 0);
    });
}

/// A packed crowd always jams on a short schedule, so the stretched one must win.
#[test]
fn a_packed_crowd_settles_on_a_schedule_far_longer_than_the_bound() {
    for_seeds(3, |rng| {
        let block = || boards::block(10, 10, 10);
        let goals = boards::choose(block(), 100, rng);
        let outcome = solve(&boards::problem(block().collect(), goals, Walls::default()), 60_000);
        assert!(
            outcome.best.schedule.commands() > outcome.best.bound.total() + 15,
            "{}",
            outcome.best.schedule
        );
    });
}

#[test]
fn a_crowd_at_a_door_takes_less_than_three_times_the_bound() {
    for_seeds(1, |rng| {
        let outcome = solve(&boards::scattered(80, boards::door(), rng), 50_000);
        assert!(
            outcome.best.replay.score() < 3 * outcome.best.bound.total(),
            "{}",
            outcome.best.replay.score()
        );
    });
}
