//! Belief propagation: each robot in turn counts its routes under the weights that the others leave.

use super::beliefs::{Beliefs, DAMPING, MessageUpdate, Usage};
use super::count::RouteCounter;
use super::run_data::EdgeUses;
use super::terms::Terms;
use crate::grid::Axis;
use crate::lanes::{Backend, Kernel, Lanes};
use crate::planner::model::run::Run;
use crate::planner::model::sorting::sorted_by_key;
use crate::planner::params::Params;
use crate::problem::{Problem, Robot};

pub struct Propagation {
    backend: Backend,
    robots: Vec<Robot>,
    /// What a whole crowd is guessed to do to the weight of a wall and of a crossing.
    odds: [f64; 2],
    step_odds: f32,
    beliefs: [Box<Beliefs>; 2],
    counter: Box<RouteCounter>,
    weights: [EdgeUses; 2],
    chances: [EdgeUses; 2],
}

impl Propagation {
    /// Its tables pass through the stack, so it must not widen its caller's frame.
    #[inline(never)]
    pub fn new(problem: &Problem, params: &Params, backend: Backend) -> Box<Self> {
        let robots = farthest_first(problem);
        Box::new(Self {
            backend,
            odds: [params.wall_odds, params.edge_odds],
            beliefs: Axis::ALL
                .map(|axis| Box::new(Beliefs::new(&problem.walls, axis, robots.len()))),
            robots,
            counter: Box::default(),
            step_odds: params.step_odds() as f32,
            weights: Axis::ALL.map(|_| EdgeUses::filled(1.0, 0.0)),
            chances: Default::default(),
        })
    }

    /// The first pass: this, and then `introduce` for every robot in order.
    pub fn begin(&mut self, runs: &[Run]) {
        self.counter.begin(runs, self.step_odds);
        self.beliefs.iter_mut().for_each(|beliefs| beliefs.forget());
    }

    /// Counts a robot against those before it, and a guess at those to come. So each clash is met
    /// once, at the later robot, and only the guess must come out of the scarcity.
    pub fn introduce(&mut self, robot: usize, terms: &mut Terms) {
        let unheard = 1.0 - robot as f64 / self.robots.len() as f64;
        let guess = self.odds.map(|odds| odds.powf(unheard));
        let reach = self.counter.fit(self.robots[robot]);
        let update =
            MessageUpdate { robot, damping: 0.0, guess: guess.map(|odds| odds as f32), reach };
        let usage = self.backend.run(Count { propagation: self, update: &update, terms });
        terms.free_energy += usage.wall_needs * guess[0].ln() + usage.crossings * guess[1].ln();
    }

    /// The second pass: this, `revisit` for every robot, and `edge_free_energy`.
    pub fn begin_again(&mut self, runs: &[Run]) {
        self.counter.begin(runs, self.step_odds);
    }

    /// Counts a robot against all the others.
    pub fn revisit(&mut self, robot: usize, terms: &mut Terms) {
        let reach = self.counter.fit(self.robots[robot]);
        let update = &MessageUpdate { robot, damping: DAMPING, guess: [1.0; 2], reach };
        let usage = self.backend.run(Count { propagation: self, update, terms });
        terms.free_energy += usage.free_energy;
    }

    pub fn edge_free_energy(&self) -> f64 {
        self.beliefs.iter().map(|beliefs| beliefs.edge_free_energy()).sum()
    }
}

/// Those with the longest paths tell most about a schedule.
pub fn farthest_first(problem: &Problem) -> Vec<Robot> {
    sorted_by_key(&problem.robots, |robot| {
        let nearest_first = problem.walls.flood([robot.start]);
        nearest_first.iter().skip_while(|&&cell| cell != robot.goal).count()
    })
}

/// Adds the robot's part to the terms, but for what the edges add to its scarcity.
struct Count<'a> {
    propagation: &'a mut Propagation,
    update: &'a MessageUpdate,
    terms: &'a mut Terms,
}

impl Kernel for Count<'_> {
    type Output = Usage;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Usage {
        let Self { propagation, update, terms } = self;
        let Propagation { robots, beliefs, counter, weights, chances, .. } = propagation;
        for axis in Axis::ALL {
            beliefs[axis as usize].weigh::<V::Tile>(update, axis, &mut weights[axis as usize]);
        }
        counter.count::<V::Tile>(robots[update.robot], weights, chances, terms);
        let mut usage = Usage::default();
        for axis in Axis::ALL {
            let weights = &weights[axis as usize];
            let chances = &mut chances[axis as usize];
            beliefs[axis as usize].absorb::<V::Tile>(update, axis, weights, chances, &mut usage);
        }
        terms.wall_needs += usage.wall_needs;
        terms.self_conflicts += usage.self_conflicts;
        usage
    }
}
