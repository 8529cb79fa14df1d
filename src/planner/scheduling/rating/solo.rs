//! The rating's term for few robots: the individual steps that a robot needs even when it is alone
//! on the board.
//!
//! With few robots, conflicts between them are easy to avoid, and these steps are most of what
//! separates two schedules. They are found with the real `router`. Unlike the count of routes, it
//! knows hops, and sees when a route would cross its own wall.

use crate::bound::Bound;
use crate::grid::Direction;
use crate::lanes::Backend;
use crate::planner::budget::Budget;
use crate::planner::conflicts::{ConflictTables, STEP};
use crate::planner::model::schedule::{Layer, Schedule};
use crate::planner::model::sorting::sorted_by_key;
use crate::planner::router::{Hops, Noise, Request, RouteLimits, Router};
use crate::problem::{Problem, Robot};

/// The penalty for crossing one's own wall. It is high enough that a robot would rather take a few
/// steps.
const SELF_CONFLICT_PENALTY: u8 = 4 * STEP;
/// The cap on the steps that are counted for one robot. It is about as many as a byte of cost can
/// hold.
const MOST_STEPS: usize = 12;
/// The limits on steps under which the router looks for a whole route, in turn, because a low limit
/// makes it fast. A robot that needs more steps gets only an estimate.
const STEP_LIMITS: [usize; 2] = [0, 2];
/// Only this many robots are routed: those with the least room to spare under the lower bound. The
/// others are taken to need no steps.
const ROBOTS_ROUTED: usize = 16;
/// How many times the router may back up from a route that crosses its own wall. It is high
/// because, without noise, hundreds of routes tie and share one flaw. It is scaled down where a
/// step weighs less than 1 in the rating.
const PATIENCE: f64 = 400.0;

/// Finds how many individual steps each of some robots needs on a schedule, if it is alone on the
/// board.
pub struct SoloRouter {
    /// The robots that must go almost as far in some direction as the lower bound allows for. The
    /// others hardly ever need a step.
    robots: Vec<Robot>,
    /// The indices into `robots`, beginning with those that lately needed more steps on a new
    /// schedule than on the schedule to beat. Trying them first rejects a poor schedule sooner.
    suspects: Vec<usize>,
    /// What one step adds to the rating, in commands.
    weight: f64,
    router: Router,
    /// Noise that is always 0, since the router's request needs some.
    silence: Noise,
    /// Conflict tables that hold no route.
    empty_board: ConflictTables,
    /// The runs and the walks of the schedule being rated.
    layers: Vec<Layer>,
    /// The runs of the schedule being rated, without its walks.
    runs: Vec<Layer>,
}

impl SoloRouter {
    /// Picks the robots to route, or none if `weight` is 0.
    ///
    /// It is never inlined, because it builds large tables on the stack, and those must not enlarge
    /// its caller's frame.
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

    /// Returns the steps that each of the picked robots needs on `schedule`. `rival_steps` holds
    /// their steps on the rival schedule. Returns `None` as soon as the extra steps are sure to add
    /// more than `leeway` commands to the rating, or if the time is up.
    pub fn steps(
        &mut self,
        schedule: &Schedule,
        rival_steps: Option<&[usize]>,
        leeway: f64,
        budget: &mut Budget,
    ) -> Option<Vec<usize>> {
        self.set_schedule(schedule);
        let mut steps = rival_steps.map_or(vec![0; self.robots.len()], Vec::from);
        // Only a robot that had steps can now need fewer. Those go first, so that afterwards the
        // sum can only grow.
        let mut extra = 0.0;
        for robot in sorted_by_key(&self.suspects, |robot| usize::from(steps[robot] == 0)) {
            let rival_steps = steps[robot];
            if rival_steps == 0 && self.weight * extra > leeway {
                return None;
            }
            steps[robot] = self.steps_of(self.robots[robot], budget)?;
            extra += steps[robot] as f64 - rival_steps as f64;
            if steps[robot] > rival_steps {
                self.suspects = sorted_by_key(&self.suspects, |other| usize::from(other != robot));
            }
        }
        Some(steps)
    }

    /// Switches the tables and the layers to `schedule`.
    fn set_schedule(&mut self, schedule: &Schedule) {
        if self.robots.is_empty() {
            return;
        }
        self.layers = schedule.layers();
        self.runs = self.layers.iter().copied().filter(|layer| layer.is_run).collect();
        self.empty_board.set_schedule(schedule);
    }

    /// Returns the steps that `robot` needs alone, or `None` if the time is up. More than two steps
    /// are only estimated, from the forward pass, because the traceback would run out of patience
    /// and give an erratic result.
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
        for most_steps in STEP_LIMITS {
            budget.take_iteration()?;
            if let Some(cost) = self.router.route(&request(most_steps)) {
                return Some(steps(cost));
            }
        }
        budget.take_iteration()?;
        Some(
            steps(self.router.least_cost(&request(MOST_STEPS))).clamp(STEP_LIMITS[1], MOST_STEPS)
                + 1,
        )
    }
}
