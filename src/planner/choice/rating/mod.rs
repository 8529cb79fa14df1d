//! A schedule's likely score, in a few hundred microseconds.
//!
//! A crowd blocks most routes, so what a robot needs is to have many. Its *scarcity* is minus the
//! logarithm of the weight of all its routes, where each new wall, edge and step makes a route less
//! likely. The rating adds the commands, the scarcities, and how unevenly the stops fall on edges.

mod line;
mod open;
#[cfg(test)]
mod tests;
mod walled;

use crate::grid::Walls;
use crate::planner::budget::Budget;
use crate::planner::model::schedule::Schedule;
use crate::planner::params::Params;
use crate::planner::workshop::Workshop;
use line::Odds;
use open::{OpenBoard, Survey, TakeSurvey};
use walled::{BATCH, CountBatch, WalledBoard};

/// The iterations that take as long as a survey of the open board, and as a batch among walls.
const SURVEY_ITERATIONS: u64 = 6;
const BATCH_ITERATIONS: u64 = 4;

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
}

impl Terms {
    pub fn total(&self, params: &Params) -> f64 {
        self.commands + params.run_cost * self.runs + params.scarcity_cost * self.scarcity
            - params.stop_credit * self.stops
            + params.crowding_cost * self.crowding
            + params.reversal_cost * self.reversals
    }
}

#[derive(Clone)]
pub struct Rated {
    pub schedule: Schedule,
    pub terms: Terms,
    /// What the given walls add to each robot's scarcity.
    hindrances: Vec<f32>,
}

pub struct Rater {
    open: OpenBoard,
    /// `None` if no wall is given.
    walled: Option<WalledBoard>,
}

impl Rater {
    pub fn new(shop: &Workshop) -> Self {
        let (odds, walls) = (Odds::of(&shop.params), &shop.problem.walls);
        let walled = (*walls != Walls::default()).then(|| WalledBoard::new(walls, odds.clone()));
        Self { open: OpenBoard::new(&odds), walled }
    }

    /// With a rival, gives up as soon as the total seems to exceed the rival's by `leeway`.
    pub fn rate(
        &mut self,
        shop: &Workshop,
        budget: &mut Budget,
        schedule: Schedule,
        rival: Option<(&Rated, f64)>,
    ) -> Option<Rated> {
        let (params, robots, runs) = (&shop.params, &shop.problem.robots, schedule.runs());
        let ceiling =
            rival.map_or(f64::INFINITY, |(rival, leeway)| rival.terms.total(params) + leeway);
        let mut survey = Survey::default();
        shop.backend.run(TakeSurvey { board: &mut self.open, runs, robots, survey: &mut survey });
        budget.spend(SURVEY_ITERATIONS);

        // The rival's hindrances stand in for those not yet counted, and the worst go first.
        let mut hindrances =
            rival.map_or_else(|| vec![0.0; robots.len()], |(rival, _)| rival.hindrances.clone());
        let mut terms = Terms {
            commands: schedule.commands() as f64,
            runs: (runs.len().pow(2) * robots.len()) as f64,
            scarcity: survey.scarcities.iter().chain(&hindrances).sum::<f32>().into(),
            stops: survey.stops.into(),
            crowding: survey.crowding.into(),
            reversals: (schedule.reversals() * robots.len()) as f64,
        };
        if let Some(board) = &mut self.walled {
            let mut order: Vec<usize> = (0..robots.len()).collect();
            order.sort_by(|&one, &other| hindrances[other].total_cmp(&hindrances[one]));
            for (done, batch) in order.chunks(BATCH).enumerate() {
                if terms.total(params) > ceiling + params.wall_margin / (done as f64).exp2() {
                    return None;
                }
                let members: Vec<_> = batch.iter().map(|&robot| robots[robot]).collect();
                shop.backend.run(CountBatch { board, runs, robots: &members });
                budget.spend(BATCH_ITERATIONS);
                for (place, &robot) in batch.iter().enumerate() {
                    let hindrance = board.scarcity(place, robots[robot]) - survey.scarcities[robot];
                    terms.scarcity += f64::from(hindrance - hindrances[robot]);
                    hindrances[robot] = hindrance;
                }
            }
        }
        (terms.total(params) <= ceiling).then_some(Rated { schedule, terms, hindrances })
    }
}

/// For `tools/yardstick.py`, which fits the weights of the terms.
#[cfg(feature = "tuning")]
pub fn print(shop: &Workshop, schedule: &Schedule) {
    let spare_budget = &mut Budget::new(crate::planner::budget::Limit::Iterations(0));
    if let Some(rated) = Rater::new(shop).rate(shop, spare_budget, schedule.clone(), None) {
        let Terms { commands, runs, scarcity, stops, crowding, reversals } = rated.terms;
        eprintln!("rating: {}", rated.terms.total(&shop.params));
        eprintln!("terms: {commands} {runs} {scarcity} {} {crowding} {reversals}", -stops);
    }
}
