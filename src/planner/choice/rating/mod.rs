//! A schedule's likely score, in a few hundred microseconds.
//!
//! A crowd blocks most routes, so what a robot needs is to have many. Its *scarcity* is minus the
//! logarithm of the weight of all its routes, where each new wall, edge and step makes a route less
//! likely. `Terms` lists what the rating adds to the scarcities.

mod line;
mod open;
mod solo;
#[cfg(test)]
mod tests;
mod walled;

use crate::grid::Walls;
use crate::planner::model::schedule::Schedule;
use crate::planner::params::Params;
use crate::planner::workshop::Workshop;
use line::Odds;
use open::{OpenBoard, Survey, TakeSurvey};
use solo::Solo;
use walled::{BATCH, CountBatch, WalledBoard};

/// The iterations that take as long as a survey of the open board, and as a batch among walls.
const SURVEY_ITERATIONS: u64 = 6;
const BATCH_ITERATIONS: u64 = 4;
/// A variation is not expected to save more of the robots' solo steps than this.
const HOPED_STEPS: f64 = 2.0;

/// What a rating adds up, each with a weight.
#[derive(Clone, Copy, Debug)]
pub struct Terms {
    pub commands: f64,
    /// The square of their number, for each robot. More runs slow the router, and give a route more
    /// chances to meet its own walls.
    pub runs: f64,
    pub scarcity: f64,
    pub stops: f64,
    pub crowding: f64,
    /// For each robot and each run that follows one on the same axis. A route back along its own
    /// line meets its own walls, which the count does not see.
    pub reversals: f64,
    /// The steps that the robots would take if they never met.
    pub solo_steps: f64,
    /// The logarithm of its length. Anneals gain more from a very short one than the count says.
    pub first_run: f64,
}

impl Terms {
    pub fn total(&self, params: &Params) -> f64 {
        self.commands + params.run_cost * self.runs + params.scarcity_cost * self.scarcity
            - params.stop_credit * self.stops
            + params.crowding_cost * self.crowding
            + params.reversal_cost * self.reversals
            + params.solo_cost * self.solo_steps
            + params.first_run_cost * self.first_run
    }
}

#[derive(Clone)]
pub struct Rated {
    pub schedule: Schedule,
    pub terms: Terms,
    /// What the given walls add to each robot's scarcity.
    hindrances: Vec<f32>,
    solo_steps: Vec<usize>,
}

pub struct Rater {
    open: OpenBoard,
    /// `None` if no wall is given.
    walled: Option<WalledBoard>,
    solo: Solo,
}

impl Rater {
    pub fn new(shop: &Workshop) -> Self {
        let (odds, walls) = (Odds::of(&shop.params), &shop.problem.walls);
        let walled = (*walls != Walls::default()).then(|| WalledBoard::new(walls, odds.clone()));
        Self { open: OpenBoard::new(&odds), walled, solo: Solo::new(shop) }
    }

    /// With a rival, gives up as soon as the total seems to exceed the rival's by `leeway`. The
    /// cheap terms come first, and the rival's values stand in for those that are yet to come.
    pub fn rate(
        &mut self,
        shop: &mut Workshop,
        schedule: Schedule,
        rival: Option<(&Rated, f64)>,
    ) -> Option<Rated> {
        let (robots, runs) = (&shop.problem.robots, schedule.runs());
        let ceiling =
            rival.map_or(f64::INFINITY, |(rival, leeway)| rival.terms.total(&shop.params) + leeway);
        let mut survey = Survey::default();
        shop.backend.run(TakeSurvey { board: &mut self.open, runs, robots, survey: &mut survey });
        shop.budget.spend(SURVEY_ITERATIONS);
        let (hindrances, solo_steps) = match rival {
            Some((rival, _)) => (rival.hindrances.clone(), rival.solo_steps.clone()),
            None => (vec![0.0; robots.len()], vec![0; robots.len()]),
        };
        let terms = Terms {
            commands: schedule.commands() as f64,
            runs: (runs.len().pow(2) * robots.len()) as f64,
            scarcity: survey.scarcities.iter().chain(&hindrances).sum::<f32>().into(),
            stops: survey.stops.into(),
            crowding: survey.crowding.into(),
            reversals: (schedule.reversals() * robots.len()) as f64,
            solo_steps: solo_steps.iter().sum::<usize>() as f64,
            first_run: runs.first().map_or(0.0, |run| (run.length as f64).ln()),
        };
        let mut rated = Rated { schedule, terms, hindrances, solo_steps };
        let hope = shop.params.solo_cost * terms.solo_steps.min(HOPED_STEPS);
        self.count_among_walls(shop, &mut rated, &survey, ceiling + hope)?;
        if shop.params.solo_cost > 0.0 {
            self.route_alone(shop, &mut rated, &survey, ceiling)?;
        }
        (rated.terms.total(&shop.params) <= ceiling).then_some(rated)
    }

    /// Those that the walls hinder most go first.
    fn count_among_walls(
        &mut self,
        shop: &mut Workshop,
        rated: &mut Rated,
        survey: &Survey,
        ceiling: f64,
    ) -> Option<()> {
        let (Rated { schedule, terms, hindrances, .. }, robots) = (rated, &shop.problem.robots);
        if let Some(board) = &mut self.walled {
            let mut order: Vec<usize> = (0..robots.len()).collect();
            order.sort_by(|&one, &other| hindrances[other].total_cmp(&hindrances[one]));
            for (done, batch) in order.chunks(BATCH).enumerate() {
                if terms.total(&shop.params)
                    > ceiling + shop.params.wall_margin / (done as f64).exp2()
                {
                    return None;
                }
                let members: Vec<_> = batch.iter().map(|&robot| robots[robot]).collect();
                shop.backend.run(CountBatch { board, runs: schedule.runs(), robots: &members });
                shop.budget.spend(BATCH_ITERATIONS);
                for (place, &robot) in batch.iter().enumerate() {
                    let hindrance = board.scarcity(place, robots[robot]) - survey.scarcities[robot];
                    terms.scarcity += f64::from(hindrance - hindrances[robot]);
                    hindrances[robot] = hindrance;
                }
            }
        }
        (terms.total(&shop.params) <= ceiling).then_some(())
    }

    /// Those that took steps go first, since only they can gain, and then those with few routes.
    fn route_alone(
        &mut self,
        shop: &mut Workshop,
        rated: &mut Rated,
        survey: &Survey,
        ceiling: f64,
    ) -> Option<()> {
        let Rated { schedule, terms, hindrances, solo_steps } = rated;
        let scarcity = |robot: usize| survey.scarcities[robot] + hindrances[robot];
        let mut order: Vec<usize> = (0..solo_steps.len()).collect();
        order.sort_by(|&one, &other| {
            solo_steps[other].cmp(&solo_steps[one]).then(scarcity(other).total_cmp(&scarcity(one)))
        });
        self.solo.adopt(shop, schedule);
        for robot in order {
            let likely = solo_steps[robot];
            if likely == 0 && terms.total(&shop.params) > ceiling {
                return None;
            }
            solo_steps[robot] = self.solo.steps(shop, robot, likely);
            terms.solo_steps += solo_steps[robot] as f64 - likely as f64;
        }
        Some(())
    }
}

/// For `tools/yardstick.py`, which fits the weights of the terms.
#[cfg(feature = "tuning")]
pub fn print(shop: &mut Workshop, schedule: &Schedule) {
    if let Some(rated) = Rater::new(shop).rate(shop, schedule.clone(), None) {
        let Terms { commands, runs, scarcity, stops, crowding, reversals, solo_steps, first_run } =
            rated.terms;
        eprintln!("rating: {}", rated.terms.total(&shop.params));
        eprintln!(
            "terms: {commands} {runs} {scarcity} {} {crowding} {reversals} {solo_steps} {first_run}",
            -stops
        );
    }
}
