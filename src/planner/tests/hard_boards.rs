//! Ceilings on the score for doors, packed crowds and few robots behind walls. Each kind of board
//! is solved in the eight symmetries of the square.

use super::solve_with_seed;
use crate::bound::Bound;
use crate::grid::{Axis, Cell, Edge, SIDE, Walls};
use crate::problem::{Problem, Robot};
use crate::testing::{Random, boards};
use rand::SeedableRng;

const ITERATIONS: u64 = 70_000;
const SYMMETRIES: usize = 8;

/// Returns `problem` rotated or mirrored. Bit 0 of `symmetry` swaps the axes, and bits 1 and 2 each
/// mirror one axis.
fn turned(problem: &Problem, symmetry: usize) -> Problem {
    let turn = |cell: Cell| {
        let mirrored = |bit: usize, at| if symmetry >> bit & 1 == 1 { SIDE - 1 - at } else { at };
        Cell::on(Axis::ALL[symmetry & 1], mirrored(1, cell.row()), mirrored(2, cell.column()))
    };
    let mut walls = Walls::default();
    for Edge { axis, position, line } in
        Edge::rows().flatten().filter(|&edge| problem.walls.contains(edge))
    {
        let [one, other] = [position - 1, position].map(|at| turn(Cell::on(axis, at, line)));
        walls.insert(one.edge(one.direction_to(other)));
    }
    let robot = |robot: &Robot| Robot { start: turn(robot.start), goal: turn(robot.goal) };
    Problem { robots: problem.robots.iter().map(robot).collect(), walls }
}

/// Solves eight boards, one in each symmetry, with each of the first `seeds` solver seeds. Returns
/// what `measure` makes of each score and its board, the lowest first.
fn results(
    board: impl Fn(&mut Random) -> Problem,
    seeds: usize,
    measure: fn(usize, &Problem) -> usize,
) -> Vec<usize> {
    let mut results = Vec::from_iter((0..seeds * SYMMETRIES).map(|case| {
        let (seed, symmetry) = (case / SYMMETRIES, case % SYMMETRIES);
        let problem = turned(&board(&mut Random::seed_from_u64(symmetry as u64)), symmetry);
        let replay = solve_with_seed(&problem, ITERATIONS, seed as u64).best.replay;
        assert_eq!(replay.distance, 0, "symmetry {symmetry}");
        measure(replay.score(), &problem)
    }));
    results.sort();
    println!("{results:?}");
    results
}

fn assert_scores(
    board: impl Fn(&mut Random) -> Problem,
    seeds: usize,
    median: usize,
    worst: usize,
) {
    let scores = results(board, seeds, |score, _| score);
    assert!(scores[scores.len() / 2] <= median && scores[scores.len() - 1] <= worst);
}

/// Asserts that 15 robots among `walls` score at most `percent` of the lower bound. The bounds of
/// these boards differ too much for one ceiling on the score.
fn assert_few_within(walls: impl Fn(&mut Random) -> Walls, percent: usize) {
    let of_bound = |score, problem: &Problem| 100 * score / Bound::of(problem).total();
    assert!(
        results(|rng| boards::scattered(15, walls(rng), rng), 1, of_bound)[SYMMETRIES - 1]
            <= percent
    );
}

#[test]
fn two_rooms_share_one_door() {
    assert_scores(|rng| boards::scattered(100, boards::door(), rng), 1, 330, 330);
}

#[test]
fn a_door_lies_in_a_corner() {
    assert_scores(|rng| boards::scattered(80, boards::corner_door(), rng), 1, 335, 420);
}

/// Returns the first 100 cells of the board, row by row.
fn band() -> impl Iterator<Item = Cell> {
    Cell::all().take(100)
}

#[test]
fn a_packed_band_is_shuffled() {
    let board = |rng: &mut Random| {
        boards::problem(band().collect(), boards::choose(band(), 100, rng), Walls::default())
    };
    assert_scores(board, 1, 600, 800);
}

/// The scores on this board range from about 120 to 470. The median of only eight would exceed
/// its ceiling by luck for about one solver seed in six, so this test uses three seeds.
#[test]
fn a_packed_band_is_turned() {
    let goals = band().map(|cell| Cell::new(cell.column(), cell.row()));
    let problem = boards::problem(band().collect(), goals.collect(), Walls::default());
    assert_scores(|_| problem.clone(), 3, 250, 550);
}

#[test]
fn few_robots_share_one_door() {
    assert_few_within(|_| boards::door(), 125);
}

#[test]
fn few_robots_are_in_rooms() {
    assert_few_within(boards::rooms, 125);
}

#[test]
fn few_robots_are_in_a_comb() {
    assert_few_within(|_| boards::comb(3), 125);
}
