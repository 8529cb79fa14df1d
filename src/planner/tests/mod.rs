//! The tests that span several modules of the planner, and the helpers that all its tests share.
//! Most tests draw random routes or boards from fixed seeds, and compare the fast code with a plain
//! recount.

mod answers;
mod clock;
mod hard_boards;
mod mazes;
mod penalties;
mod recall;
mod recount;
mod routing;
mod scalar;
mod tables;

use super::anneal::{Anneal, Failure, parking};
use super::conflicts::{ConflictTables, PenaltyRule};
use crate::grid::{Axis, Cell, Direction, Walls};
use crate::lanes::Backend;
use crate::planner::model::leg::{Kind, Leg, Moment};
use crate::planner::model::route::Route;
use crate::planner::model::run::Run;
use crate::planner::model::schedule::Schedule;
use crate::planner::{
    Best, Budget, Entry, Limit, Outcome, Params, SearchState, Settings, Watcher, initial_state,
    plan,
};
use crate::problem::{Problem, Robot};
use crate::testing::{Random, boards, judge};
use rand::prelude::*;
use std::time::Duration;

fn random_schedule(rng: &mut Random) -> Schedule {
    let runs = rng.random_range(1..=6);
    let run = |_| Run {
        direction: *Direction::ALL.choose(rng).unwrap(),
        length: rng.random_range(1..=6),
    };
    Schedule::new((0..runs).map(run))
}

/// Returns a random route from `start` that respects the given walls, and ignores all other robots.
fn random_route(walls: &Walls, schedule: &Schedule, start: Cell, rng: &mut Random) -> Route {
    if rng.random_bool(0.1) {
        let goal = walls.neighbours(start).choose(rng).unwrap_or(start);
        if let Some(parked) = parking::route(walls, Robot { start, goal }, Axis::Vertical, schedule)
        {
            return parked;
        }
    }
    let mut rambler = Rambler { walls, here: start, legs: Vec::new() };
    for boundary in 0..=schedule.runs().len() {
        while rng.random_bool(0.15) {
            rambler.step(
                Kind::Step,
                *Direction::ALL.choose(rng).unwrap(),
                Moment::new(boundary, 0),
            );
        }
        if let Some(&run) = schedule.runs().get(boundary) {
            rambler.ride(boundary, run, rng);
        }
    }
    Route { start, legs: rambler.legs }
}

struct Rambler<'a> {
    walls: &'a Walls,
    here: Cell,
    legs: Vec<Leg>,
}

impl Rambler<'_> {
    fn ride(&mut self, number: usize, run: Run, rng: &mut Random) {
        let Run { direction, length } = run;
        let mut time = 0;
        loop {
            let start = self.here;
            let mut cells = 0;
            let wanted = rng.random_range(0..=length - time);
            while cells < wanted && !self.walls.contains(self.here.edge(direction)) {
                (self.here, cells) = (self.here.step(direction), cells + 1);
            }
            let side = Direction::new(direction.axis().other(), rng.random());
            let hop_time = time + cells + rng.random_range(0..3);
            let may_hop = (time + 1..length).contains(&hop_time)
                && !self.walls.contains(self.here.edge(side));
            let hops = may_hop && rng.random_bool(0.4);
            let (kind, until) = if hops { (Kind::Wait, hop_time) } else { (Kind::Rest, length) };
            let axis = direction.axis();
            let begins = Moment::new(number, time);
            let ends = [start.position(axis), self.here.position(axis)];
            self.legs.push(Leg::between(
                kind,
                direction,
                begins,
                until - time,
                start.line(axis),
                ends,
            ));
            if !hops {
                return;
            }
            time = hop_time;
            self.step(Kind::Hop, side, Moment::new(number, time));
        }
    }

    fn step(&mut self, kind: Kind, direction: Direction, begins: Moment) {
        if !self.walls.contains(self.here.edge(direction)) {
            self.legs.push(Leg::single(kind, direction, begins, self.here));
            self.here = self.here.step(direction);
        }
    }
}

/// Returns a route that slides along row 0 between two `columns`, in a schedule of one run to the
/// right.
fn slide_right(length: usize, columns: [usize; 2]) -> Route {
    let rest = Leg::between(Kind::Rest, Direction::Right, Moment::new(0, 0), length, 0, columns);
    Route { start: rest.start(), legs: vec![rest] }
}

/// Random routes in one corner of the board, where they conflict often, and the tables that hold
/// them.
pub struct Crowd {
    walls: Walls,
    schedule: Schedule,
    routes: Vec<Route>,
    pub conflicts: ConflictTables,
}

impl Crowd {
    pub fn new(count: usize, rng: &mut Random) -> Self {
        Self::on(Backend::fastest(), count, 4, rng)
    }

    fn at_penalty(count: usize, penalty: u8, rng: &mut Random) -> Self {
        Self::on(Backend::fastest(), count, penalty, rng)
    }

    fn on(backend: Backend, count: usize, penalty: u8, rng: &mut Random) -> Self {
        let walls = boards::walls_where(|_| rng.random_bool(0.03));
        let schedule = random_schedule(rng);
        let corner = *[0, 22].choose(rng).unwrap();
        let starts = boards::choose(boards::block(corner, corner, 8), count, rng);
        let routes: Vec<Route> =
            starts.into_iter().map(|start| random_route(&walls, &schedule, start, rng)).collect();
        let mut conflicts = ConflictTables::new(&walls, &schedule, penalty, backend);
        routes.iter().enumerate().for_each(|(robot, route)| conflicts.insert(robot, route));
        Self { walls, schedule, routes, conflicts }
    }

    pub fn raise_penalties(&mut self) {
        let rule = |base| PenaltyRule::new(base, 0.5, 0.04, &mut Random::seed_from_u64(0));
        self.conflicts.update_penalties([rule(0.2), rule(0.6)], 0.5);
    }
}

pub fn schedule(runs: &str) -> Schedule {
    Schedule::new(runs.split(' ').map(|word| Run::parse(word).unwrap()))
}

pub fn backends() -> impl Iterator<Item = Backend> {
    Backend::NAMES.into_iter().filter_map(Backend::named)
}

/// Returns the state of a search with a limit of iterations, whose best answer so far is the
/// fallback's.
pub fn state(problem: &Problem, iterations: u64) -> SearchState<'static> {
    initial_state(problem, Budget::new(Limit::Iterations(iterations), &Duration::ZERO), Vec::new())
}

pub fn params(problem: &Problem) -> Params {
    Params::for_robots(problem.robots.len())
}

pub fn settings(limit: Limit) -> Settings {
    Settings { limit, is_long: false, seed: 0, backend: Backend::fastest() }
}

fn solve(problem: &Problem, iterations: u64) -> Outcome {
    solve_with_seed(problem, iterations, 0)
}

fn solve_with_seed(problem: &Problem, iterations: u64, seed: u64) -> Outcome {
    let settings = Settings { seed, ..settings(Limit::Iterations(iterations)) };
    let outcome = plan(problem, settings, &Duration::ZERO, Vec::new());
    assert_eq!(judge(problem, &outcome.best.replay.answer).score(), outcome.best.replay.score());
    outcome
}

/// Anneals the routes on the schedule `runs`, until the whole limit is spent.
pub fn anneal(problem: &Problem, runs: &str, state: &mut SearchState) -> Result<(), Failure> {
    let params = params(problem);
    let rng = &mut Random::seed_from_u64(0);
    Anneal::new(problem, &params, Backend::fastest(), schedule(runs), rng).run(1.0, state)
}

impl Watcher for Vec<Entry> {
    fn note(&mut self, entry: &Entry, _: &Best) {
        self.push(entry.clone());
    }
}

fn no_deadline() -> Budget<'static> {
    Budget::new(Limit::Iterations(0), &Duration::ZERO)
}
