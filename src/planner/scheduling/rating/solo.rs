//! The steps that a robot takes even alone on the board. Unlike a count of routes, the router sees
//! hops, and a route that meets its own walls. With few robots, that is most of what matters.

use crate::bound::Bound;
use crate::grid::Direction;
use crate::lanes::Backend;
use crate::planner::budget::Budget;
use crate::planner::conflicts::{ConflictTables, STEP};
use crate::planner::model::schedule::{Layer, Schedule};
use crate::planner::model::sorting::sorted_by_key;
use crate::planner::router::{Hops, Noise, Request, RouteLimits, Router};
use crate::problem::{Problem, Robot};

/// So dear that a robot rather takes a few steps than crosses its own wall.
const SELF_CONFLICT_PENALTY: u8 = 4 * STEP;
/// About as many as a cost can hold.
const MOST_STEPS: usize = 12;
/// The limits of steps that are traced, in turn. A low one makes the router fast.
const TRACED: [usize; 2] = [0, 2];
const ROBOTS_ROUTED: usize = 16;
/// With no noise, hundreds of routes tie and share one flaw. Steps that weigh less in the
/// rating get less of this.
const PATIENCE: f64 = 400.0;

pub struct SoloRouter {
    /// The robots that come nearest to setting the bound. The others hardly ever need a step.
    robots: Vec<Robot>,
    /// Their numbers, with those first that have lately needed more steps.
    suspects: Vec<usize>,
    /// What a step adds to the rating.
    weight: f64,
    router: Router,
    silence: Noise,
    empty_board: ConflictTables,
    layers: Vec<Layer>,
    /// The same without the walks.
    runs: Vec<Layer>,
}

impl SoloRouter {
    /// Its tables pass through the stack, so it must not widen its caller's frame.
    #[inline(never)]
    pub fn new(problem: &Problem, weight: f64, backend: Backend, bound: Bound) -> Box<Self> {
        let walls = &problem.walls;
        let all = if weight > 0.0 { &problem.robots[..] } else { &[] };
        let mut robots = sorted_by_key(all, |robot| {
            let own = Bound::of(&Problem { robots: vec![robot], walls: walls.clone() });
            let slack = Direction::ALL.map(|it| bound.towards(it) - own.towards(it));
            slack.into_iter().fold(usize::MAX, usize::min)
        });
        robots.truncate(ROBOTS_ROUTED);
        Box::new(Self {
            suspects: (0..robots.len()).collect(),
            robots,
            weight,
            router: Router::new(backend),
            silence: Noise::silent(),
            empty_board: ConflictTables::new(
                walls,
                &Schedule::default(),
                SELF_CONFLICT_PENALTY,
                backend,
            ),
            layers: Vec::new(),
            runs: Vec::new(),
        })
    }

    /// `None` as soon as they cost more than the `likely` steps by `allowance`, or the time is up.
    pub fn steps(
        &mut self,
        schedule: &Schedule,
        likely: Option<&[usize]>,
        allowance: f64,
        budget: &mut Budget,
    ) -> Option<Vec<usize>> {
        self.adopt(schedule);
        let mut steps = likely.map_or(vec![0; self.robots.len()], Vec::from);
        // Only those with steps can gain, so they go first.
        let mut extra = 0.0;
        for robot in sorted_by_key(&self.suspects, |robot| usize::from(steps[robot] == 0)) {
            let likely = steps[robot];
            if likely == 0 && self.weight * extra > allowance {
                return None;
            }
            steps[robot] = self.steps_of(self.robots[robot], budget)?;
            extra += steps[robot] as f64 - likely as f64;
            if steps[robot] > likely {
                self.suspects = sorted_by_key(&self.suspects, |other| usize::from(other != robot));
            }
        }
        Some(steps)
    }

    fn adopt(&mut self, schedule: &Schedule) {
        if self.robots.is_empty() {
            return;
        }
        self.layers = schedule.layers();
        self.runs = self.layers.iter().copied().filter(|layer| layer.is_run).collect();
        self.empty_board.set_schedule(schedule);
    }

    /// A trace with many steps to spend would run out of patience and give noise, so those it only
    /// estimates.
    fn steps_of(&mut self, robot: Robot, budget: &mut Budget) -> Option<usize> {
        let request = |most_steps: usize| Request {
            robot,
            layers: if most_steps > 0 { &self.layers } else { &self.runs },
            conflicts: &self.empty_board,
            noise: &self.silence,
            limits: RouteLimits {
                step_cost: STEP,
                hops: if most_steps > 0 { Hops::IN_EVERY_RUN } else { Hops::NEVER },
                ceiling: (most_steps as i32 + 1) * i32::from(STEP),
                most_steps,
                patience: (PATIENCE * self.weight.min(1.0)) as usize,
            },
        };
        let steps = |cost: i32| cost as usize / usize::from(STEP);
        for most_steps in TRACED {
            budget.take_iteration()?;
            if let Some(cost) = self.router.route(&request(most_steps)) {
                return Some(steps(cost));
            }
        }
        budget.take_iteration()?;
        Some(steps(self.router.least_cost(&request(MOST_STEPS))).clamp(TRACED[1], MOST_STEPS) + 1)
    }
}
