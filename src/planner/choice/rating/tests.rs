use super::*;
use crate::grid::{Cell, Direction, SIDE};
use crate::lanes::Backend;
use crate::planner::model::run::Run;
use crate::planner::tests::workshop;
use crate::problem::{Problem, Robot};
use crate::testing::{Random, boards, for_seeds};
use rand::prelude::*;

fn terms(problem: &Problem, runs: &[Run]) -> Terms {
    let shop = &mut workshop(problem, 0, Backend::fastest());
    Rater::new(shop).rate(shop, Schedule::new(runs.to_vec()), None).unwrap().terms
}

/// The scarcity, by moving every weight one cell at a time.
fn plain_scarcity(walls: &Walls, robot: Robot, runs: &[Run], params: &Params) -> f64 {
    let spread = |weights: Vec<f64>, direction, most: usize, odds: &dyn Fn(usize, bool) -> f64| {
        let mut after = vec![0.0; weights.len()];
        for start in Cell::all() {
            let is_walled = |cell: Cell| walls.contains(cell.edge(direction));
            let next = |&cell: &Cell| (!is_walled(cell)).then(|| cell.step(direction));
            for (moves, cell) in std::iter::successors(Some(start), next).take(most + 1).enumerate()
            {
                after[cell.index()] +=
                    weights[start.index()] * odds(moves, moves == most || is_walled(cell));
            }
        }
        after
    };
    let walk = |steps: usize, _| params.step_odds().powi(steps as i32);
    let slide = |edges: usize, is_free| {
        params.edge_odds.powi(edges as i32) * if is_free { 1.0 } else { params.wall_odds }
    };
    let mut weights: Vec<f64> = Cell::all().map(|cell| f64::from(cell == robot.start)).collect();
    for &Run { direction, length } in runs {
        weights = spread(weights, direction.opposite(), SIDE, &walk);
        weights = spread(weights, direction, length, &slide);
        weights = spread(weights, direction, SIDE, &walk);
    }
    -weights[robot.goal.index()].ln()
}

fn spiral(rng: &mut Random) -> Vec<Run> {
    let run = |letter| Run {
        direction: Direction::from_letter(letter).unwrap(),
        length: rng.random_range(13..=29),
    };
    "ULDRULDRUL".chars().map(run).collect()
}

#[test]
fn the_scarcity_equals_a_plain_count_with_walls_and_without() {
    for_seeds(6, |rng| {
        let density = *[0.0, 0.03].choose(rng).unwrap();
        let problem = boards::scattered(20, boards::walls_where(|_| rng.random_bool(density)), rng);
        let (runs, params) = (spiral(rng), Params::for_robots(20));
        let plain = |&robot| plain_scarcity(&problem.walls, robot, &runs, &params);
        let (expected, found): (f64, _) =
            (problem.robots.iter().map(plain).sum(), terms(&problem, &runs).scarcity);
        assert!((found - expected).abs() < 0.01, "{found} for {expected}");
    });
}

#[test]
fn stops_count_only_at_new_walls_and_crowd_only_on_one_edge() {
    let run = |direction, length| Run { direction, length };
    let runs = [run(Direction::Right, 9), run(Direction::Down, 4)];
    let stops_and_crowding = |ends: [[usize; 4]; 2]| {
        let cells = |first: usize| {
            ends.iter().map(|ends| Cell::new(ends[first], ends[first + 1])).collect()
        };
        let Terms { stops, crowding, .. } =
            terms(&boards::problem(cells(0), cells(2), Walls::default()), &runs);
        [stops, crowding].map(f64::round)
    };
    assert_eq!(stops_and_crowding([[0, 0, 4, 9], [27, 25, 29, 29]]), [0.0, 0.0]);
    assert_eq!(stops_and_crowding([[0, 0, 4, 5], [9, 0, 13, 5]]), [2.0, 2.0]);
    assert_eq!(stops_and_crowding([[0, 0, 4, 5], [0, 1, 2, 5]]), [3.0, 5.0]);
}

#[test]
fn a_robot_whose_only_ride_meets_its_own_wall_needs_steps() {
    let runs = [(Direction::Right, 5), (Direction::Left, 9)]
        .map(|(direction, length)| Run { direction, length });
    let solo_steps = |goal| {
        let problem =
            boards::problem(vec![Cell::new(0, 10)], vec![Cell::new(0, goal)], Walls::default());
        terms(&problem, &runs).solo_steps
    };
    // To end on 11, it would have to stop on its way back at an edge that it has crossed.
    assert_eq!([10, 11].map(solo_steps), [0.0, 1.0]);
}
