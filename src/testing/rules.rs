//! Tests `sim` against the naive scorer on random commands, and `bound` against an exhaustive
//! search on small boards.

use super::{Random, boards, for_seeds, judge};
use crate::answer::{Answer, Command};
use crate::bound::Bound;
use crate::grid::{Cell, Direction, Walls};
use crate::problem::{Problem, cut_off_cell};
use crate::sim::{Replay, Sim};
use rand::prelude::*;
use std::collections::{BTreeSet, VecDeque};

/// Returns a board with packed robots and random walls, and a legal answer of 300 random commands.
fn random_game(rng: &mut Random) -> (Problem, Answer) {
    let count = rng.random_range(1..=100);
    let mut walls = || boards::walls_where(|_| rng.random_bool(0.05));
    let (given, added_walls) = (walls(), walls());
    let group_count = rng.random_range(1..=count.min(4));
    let groups = (0..count).map(|_| rng.random_range(0..group_count)).collect();
    let command = |_| {
        let direction = *Direction::ALL.choose(rng).unwrap();
        if rng.random_bool(0.6) {
            Command::Group(rng.random_range(0..count.min(5)), direction)
        } else {
            Command::Individual(rng.random_range(0..count), direction)
        }
    };
    let answer = Answer { added_walls, groups, commands: (0..300).map(command).collect() };
    (boards::problem(boards::packed(count, rng), boards::anywhere(count, rng), given), answer)
}

#[test]
fn sim_equals_the_naive_scorer() {
    for_seeds(100, |rng| {
        let (problem, answer) = random_game(rng);
        let mut sim = Sim::new(&problem, &answer);
        answer.commands.iter().for_each(|&command| _ = sim.apply(command));
        let point = |cell: &Cell| (cell.row() as i32, cell.column() as i32);
        let verdict = judge(&problem, &answer);
        assert_eq!(sim.positions().iter().map(point).collect::<Vec<_>>(), verdict.positions);
        assert_eq!(sim.distance(), verdict.distance);
    });
}

#[test]
fn a_replay_knows_its_score_and_is_no_worse_than_its_plan() {
    for_seeds(50, |rng| {
        let (problem, plan) = random_game(rng);
        let replay = Replay::of(&problem, plan.clone());
        assert_eq!(replay.score(), judge(&problem, &replay.answer).score());
        assert!(replay.score() <= judge(&problem, &plan).score());
    });
}

#[test]
fn a_replay_keeps_within_the_command_limit() {
    let problem = boards::problem(vec![Cell::new(5, 5)], vec![Cell::new(6, 5)], Walls::default());
    let step = |direction| Command::Individual(0, direction);
    let mut commands = [step(Direction::Left), step(Direction::Right)].repeat(450);
    commands.push(step(Direction::Down));
    let plan = Answer { added_walls: Walls::default(), groups: vec![0], commands };
    assert_eq!(Replay::of(&problem, plan).answer.commands, []);
}

#[test]
fn the_bound_counts_detours() {
    let problem = boards::problem(vec![Cell::new(2, 3)], vec![Cell::new(0, 4)], boards::comb(4));
    let bound = Bound::of(&problem);
    assert_eq!(Direction::ALL.map(|direction| bound.towards(direction)), [27, 25, 0, 1]);
}

/// Returns the fewest commands that bring two robots in one group home with no added walls, by a
/// breadth-first search over their cells. Returns `usize::MAX` if no commands do.
fn exhaustive_best(problem: &Problem) -> usize {
    let answer = Answer { added_walls: Walls::default(), groups: vec![0, 0], commands: Vec::new() };
    let kinds = |direction| {
        [
            Command::Group(0, direction),
            Command::Individual(0, direction),
            Command::Individual(1, direction),
        ]
    };
    let mut seen = BTreeSet::new();
    let mut queue = VecDeque::from([(Sim::new(problem, &answer), 0)]);
    while let Some((sim, commands)) = queue.pop_front() {
        if sim.distance() == 0 {
            return commands;
        }
        for command in Direction::ALL.into_iter().flat_map(kinds) {
            let mut next = sim.clone();
            if next.apply(command) && seen.insert(next.positions().to_vec()) {
                queue.push_back((next, commands + 1));
            }
        }
    }
    usize::MAX
}

#[test]
fn the_bound_is_never_above_an_exhaustive_search_and_often_meets_it() {
    let mut met = 0;
    for_seeds(200, |rng| {
        let walls =
            boards::walls_where(|edge| edge.position < 5 && edge.line < 5 && rng.random_bool(0.3));
        if cut_off_cell(&walls).is_some() {
            return;
        }
        let corner = || boards::block(0, 0, 5);
        let problem = boards::problem(
            boards::choose(corner(), 2, rng),
            boards::choose(corner(), 2, rng),
            walls,
        );
        let bound = Bound::of(&problem).total();
        let best = exhaustive_best(&problem);
        assert!(bound <= best);
        met += usize::from(bound == best);
    });
    assert!(met > 50, "{met}");
}
