//! Belief propagation: each robot in turn counts its routes under the weights that the others leave.

use super::beliefs::{Beliefs, Turn, Usage};
use super::count::Counter;
use super::passage::EdgeUses;
use super::terms::Terms;
use crate::grid::Axis;
use crate::lanes::{Backend, Kernel, Lanes};
use crate::planner::model::run::Run;
use crate::planner::params::Params;
use crate::problem::{Problem, Robot};

pub struct Propagation {
    backend: Backend,
    robots: Vec<Robot>,
    /// What a whole crowd is guessed to do to the weight of a wall and of a crossing.
    odds: [f64; 2],
    step_odds: f32,
    beliefs: [Beliefs; 2],
    counter: Counter,
    weights: [EdgeUses; 2],
    chances: [EdgeUses; 2],
}

impl Propagation {
    pub fn new(problem: &Problem, params: &Params, backend: Backend) -> Self {
        let robots = longest_ways_first(problem);
        Self {
            backend,
            odds: [params.wall_odds, params.edge_odds],
            beliefs: Axis::ALL.map(|axis| Beliefs::new(&problem.walls, axis, robots.len())),
            robots,
            counter: Counter::default(),
            step_odds: params.step_odds() as f32,
            weights: Axis::ALL.map(|_| EdgeUses::filled(1.0, 0.0)),
            chances: Default::default(),
        }
    }

    /// Each pass begins with this, and then counts every robot in order.
    pub fn begin(&mut self, runs: &[Run], is_first: bool) {
        self.counter.begin(runs, self.step_odds);
        if is_first {
            self.beliefs.iter_mut().for_each(Beliefs::forget);
        }
    }

    /// Adds one robot's part to the terms.
    pub fn count(&mut self, robot: usize, is_first: bool, terms: &mut Terms) {
        self.backend.run(Count { propagation: self, robot, is_first, terms });
    }
}

/// They tell most about a schedule.
pub fn longest_ways_first(problem: &Problem) -> Vec<Robot> {
    let mut robots = problem.robots.clone();
    robots.sort_by_cached_key(|robot| {
        let nearest_first = problem.walls.flood([robot.start]);
        std::cmp::Reverse(nearest_first.iter().position(|&cell| cell == robot.goal))
    });
    robots
}

struct Count<'a> {
    propagation: &'a mut Propagation,
    robot: usize,
    is_first: bool,
    terms: &'a mut Terms,
}

impl Kernel for Count<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self { propagation, robot, is_first, terms } = self;
        let Propagation { robots, odds, beliefs, counter, weights, chances, .. } = propagation;
        let unheard = if is_first { 1.0 - robot as f64 / robots.len() as f64 } else { 0.0 };
        let guess = odds.map(|odds| odds.powf(unheard));
        let reach = counter.fit(robots[robot]);
        let turn = Turn { robot, is_first, guess: guess.map(|odds| odds as f32), reach };
        for axis in Axis::ALL {
            beliefs[axis as usize].release::<V::Tile>(&turn, axis, &mut weights[axis as usize]);
        }
        counter.count::<V::Tile>(robots[robot], weights, chances, terms);
        let mut usage = Usage::default();
        for axis in Axis::ALL {
            let index = axis as usize;
            beliefs[index].absorb::<V::Tile>(
                &turn,
                axis,
                &weights[index],
                &mut chances[index],
                &mut usage,
            );
        }
        // A first pass meets each clash once, at the later robot, and so only the guess comes out.
        let guessed = -usage.stops * guess[0].ln() - usage.crossings * guess[1].ln();
        terms.scarcity += if is_first { -guessed } else { usage.scarcity };
        if !is_first && robot + 1 == robots.len() {
            terms.scarcity +=
                beliefs[0].shared_scarcity::<V::Tile>() + beliefs[1].shared_scarcity::<V::Tile>();
        }
        terms.stops += usage.stops;
        terms.tangles += usage.tangles;
    }
}
