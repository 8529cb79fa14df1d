use crate::grid::{Axis, Cell, Walls};
use crate::lanes::Backend;
use crate::planner::{Limit, Outcome, Settings, fallback, plan};
use crate::problem::Problem;
use crate::testing::{boards, for_seeds, judge};
use rand::prelude::*;

const NO_DEADLINE: Limit = Limit::Iterations(0);

fn solve(problem: &Problem, iterations: u64) -> Outcome {
    let outcome = plan(
        problem,
        Settings { limit: Limit::Iterations(iterations), seed: 0, backend: Backend::fastest() },
    );
    assert_eq!(judge(problem, &outcome.replay.answer).score(), outcome.replay.score());
    outcome
}

#[test]
fn the_last_resort_completes_every_family() {
    for_seeds(6, |rng| {
        for count in [1, rng.random_range(2..100), 100] {
            for (family, problem) in boards::families(count, rng) {
                let answer = fallback::last_resort(&problem, NO_DEADLINE).answer;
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
                assert_eq!(outcome.replay.distance, 0, "{family} with {count} robots");
                assert!(outcome.replay.score() >= outcome.lower_bound);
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
        assert_eq!(solve(&problem, 1000).replay.distance, 0);
    });
}

#[test]
fn a_hopeless_maze_gets_a_legal_answer_that_beats_doing_nothing() {
    for_seeds(2, |rng| {
        let problem = boards::scattered(100, boards::serpentine(1), rng);
        let idle: usize = problem.robots.iter().map(|robot| robot.start.distance(robot.goal)).sum();
        let replay = solve(&problem, 1000).replay;
        assert!(replay.distance > 0 && replay.score() < 100 * idle);
    });
}

#[test]
fn robots_already_home_cost_nothing() {
    for_seeds(3, |rng| {
        let cells = boards::anywhere(100, rng);
        let outcome = solve(&boards::problem(cells.clone(), cells, boards::rooms(rng)), 1000);
        assert_eq!((outcome.replay.score(), outcome.effort.iterations), (0, 0));
    });
}

#[test]
fn a_block_is_shifted_as_one() {
    for (down, right) in [(20, 20), (0, 13), (7, 0)] {
        let (starts, goals) = (boards::block(0, 0, 10), boards::block(down, right, 10));
        let problem = boards::problem(starts.collect(), goals.collect(), Walls::default());
        assert_eq!(solve(&problem, 30_000).replay.score(), down + right);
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
        assert_eq!(outcome.schedule.to_string(), format!("R{}", outcome.lower_bound));
    });
}
