//! The loop of the belief propagation. For each robot in turn, `beliefs` turns the other robots'
//! messages into factors on the edges, `count` counts the robot's routes under those factors, and
//! `beliefs` works out the robot's new messages.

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

/// The state of the belief propagation for one problem. The `Rater` drives it robot by robot, so
/// that it can give up a poor schedule early.
pub struct Propagation {
    backend: Backend,
    /// The robots in the order in which they are counted. The methods take indices into this list.
    robots: Vec<Robot>,
    /// In the count of routes, the guessed factors on a route for each wall that it needs and for
    /// each edge that it crosses. They stand for the competition of all other robots.
    odds: [f64; 2],
    /// In the count of routes, the factor on a route for each individual step.
    step_odds: f32,
    beliefs: [Box<Beliefs>; 2],
    counter: Box<RouteCounter>,
    /// The factors on using each edge for the robot being counted, along each axis.
    weights: [EdgeUses; 2],
    /// The probabilities that the robot being counted uses each edge, along each axis.
    chances: [EdgeUses; 2],
}

impl Propagation {
    /// Allocates the tables for `problem`.
    ///
    /// It is never inlined, because it builds large tables on the stack, and those must not enlarge
    /// its caller's frame.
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

    /// Starts the first pass on the schedule `runs`. [`Self::introduce`] must follow for every
    /// robot in order.
    pub fn begin(&mut self, runs: &[Run]) {
        self.counter.begin(runs, self.step_odds);
        self.beliefs.iter_mut().for_each(|beliefs| beliefs.forget());
    }

    /// Counts a robot's routes in the first pass, and adds its part to `terms`. The routes are
    /// weighted by the messages of the robots before it, and by a guess for the robots after it.
    ///
    /// The guess multiplies a route by one factor for each wall that it needs, and by another for
    /// each edge that it crosses. The later robots will count those conflicts for real, so the free
    /// energy must not keep them. It gets back `ln(factor)` for each wall and each crossing that
    /// the robot is expected to have.
    pub fn introduce(&mut self, robot: usize, terms: &mut Terms) {
        let unheard = 1.0 - robot as f64 / self.robots.len() as f64;
        let guess = self.odds.map(|odds| odds.powf(unheard));
        let reach = self.counter.fit(self.robots[robot]);
        let update =
            MessageUpdate { robot, damping: 0.0, guess: guess.map(|odds| odds as f32), reach };
        let usage = self.backend.run(Count { propagation: self, update: &update, terms });
        terms.free_energy += usage.wall_needs * guess[0].ln() + usage.crossings * guess[1].ln();
    }

    /// Starts a later pass, which keeps the messages of the last one. [`Self::revisit`] must follow
    /// for every robot in order, and then [`Self::edge_free_energy`].
    pub fn begin_again(&mut self, runs: &[Run]) {
        self.counter.begin(runs, self.step_odds);
    }

    /// Counts a robot's routes against all other robots' messages about the edges, and adds its
    /// part to `terms`.
    pub fn revisit(&mut self, robot: usize, terms: &mut Terms) {
        let reach = self.counter.fit(self.robots[robot]);
        let update = &MessageUpdate { robot, damping: DAMPING, guess: [1.0; 2], reach };
        let usage = self.backend.run(Count { propagation: self, update, terms });
        terms.free_energy += usage.free_energy;
    }

    /// Returns the part of the free energy that belongs to the edges and not to any one robot.
    pub fn edge_free_energy(&self) -> f64 {
        self.beliefs.iter().map(|beliefs| beliefs.edge_free_energy()).sum()
    }
}

/// Returns the robots, beginning with those that have farthest to go round the given walls, because
/// those tell most about a schedule. The measure is the number of cells that are farther from the
/// robot's start than its goal is: the fewer, the earlier.
pub fn farthest_first(problem: &Problem) -> Vec<Robot> {
    sorted_by_key(&problem.robots, |robot| {
        let nearest_first = problem.walls.flood([robot.start]);
        nearest_first.iter().skip_while(|&&cell| cell != robot.goal).count()
    })
}

/// One robot's turn, as vector code. It adds the robot's part to `terms`, except for
/// [`Usage::free_energy`], which only the later passes use.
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
