//! A schedule's likely score, in about two milliseconds for a crowd.
//!
//! A crowd blocks most routes, so what the robots need is to have many that fit together.
//! `propagation` counts those, and `Terms` lists what the rating adds to that.

mod beliefs;
mod count;
mod passage;
mod propagation;
mod solo;
mod strip;
mod terms;
#[cfg(test)]
mod tests;

use crate::planner::model::schedule::Schedule;
use crate::planner::workshop::Workshop;
use propagation::Propagation;
use solo::Solo;
pub use terms::Terms;

/// A variation is not expected to save more of the robots' solo steps than this.
const HOPED_STEPS: f64 = 2.0;
/// How much the rest of a rating may still make up for a poor beginning.
const MARGIN: f64 = 0.5;

#[derive(Clone)]
pub struct Rated {
    pub schedule: Schedule,
    pub terms: Terms,
    pub total: f64,
    /// The total so far after each robot of the first pass, with its share of the commands.
    subtotals: Vec<f64>,
    solo_steps: Vec<usize>,
}

pub struct Rater {
    propagation: Propagation,
    solo: Solo,
    /// How many times as long as the bound a good schedule is expected to be.
    pub stretch: f64,
}

impl Rater {
    pub fn new(shop: &Workshop, stretch: f64) -> Self {
        let propagation = Propagation::new(shop.problem, &shop.params, shop.backend);
        Self { propagation, solo: Solo::new(shop), stretch }
    }

    /// `None` as soon as it seems to lose to the rival, or the time is up.
    pub fn rate(
        &mut self,
        shop: &mut Workshop,
        schedule: Schedule,
        rival: Option<&Rated>,
    ) -> Option<Rated> {
        let robots = shop.problem.robots.len();
        let solo_steps = rival.map_or(vec![0; robots], |rival| rival.solo_steps.clone());
        let likely_steps = solo_steps.iter().sum::<usize>() as f64;
        let hope = shop.params.solo_cost * likely_steps.min(HOPED_STEPS);
        let subtotals = self.first_pass(shop, &schedule, rival, hope + MARGIN)?;
        let terms = Terms { solo_steps: likely_steps, ..self.second_pass(shop, &schedule)? };
        let mut rated = Rated { schedule, terms, total: 0.0, subtotals, solo_steps };
        let ceiling = rival.map_or(f64::INFINITY, |rival| rival.total);
        if shop.params.solo_cost > 0.0 && self.total(shop, &terms) <= ceiling + hope {
            self.route_alone(shop, &mut rated, ceiling)?;
        }
        rated.total = self.total(shop, &rated.terms);
        (rated.total <= ceiling).then_some(rated)
    }

    fn total(&self, shop: &Workshop, terms: &Terms) -> f64 {
        terms.total(&shop.params, self.stretch)
    }

    /// Returns the subtotals.
    fn first_pass(
        &mut self,
        shop: &mut Workshop,
        schedule: &Schedule,
        rival: Option<&Rated>,
        leeway: f64,
    ) -> Option<Vec<f64>> {
        let robots = shop.problem.robots.len();
        let (mut terms, mut subtotals) =
            (Terms { commands: 0.0, ..Terms::of_shape(schedule, robots) }, Vec::new());
        self.propagation.begin(schedule.runs(), true);
        for robot in 0..robots {
            shop.budget.take_iteration()?;
            self.propagation.count(robot, true, &mut terms);
            terms.commands += schedule.commands() as f64 / robots as f64;
            subtotals.push(self.total(shop, &terms));
            if rival.is_some_and(|rival| subtotals[robot] > rival.subtotals[robot] + leeway) {
                return None;
            }
        }
        Some(subtotals)
    }

    fn second_pass(&mut self, shop: &mut Workshop, schedule: &Schedule) -> Option<Terms> {
        let mut terms = Terms::of_shape(schedule, shop.problem.robots.len());
        self.propagation.begin(schedule.runs(), false);
        for robot in 0..shop.problem.robots.len() {
            shop.budget.take_iteration()?;
            self.propagation.count(robot, false, &mut terms);
        }
        Some(terms)
    }

    /// Those that took steps go first, since only they can gain.
    fn route_alone(&mut self, shop: &mut Workshop, rated: &mut Rated, ceiling: f64) -> Option<()> {
        let Rated { schedule, terms, solo_steps, .. } = rated;
        let mut order: Vec<usize> = (0..solo_steps.len()).collect();
        order.sort_by_key(|&robot| std::cmp::Reverse(solo_steps[robot]));
        self.solo.adopt(shop, schedule);
        for robot in order {
            let likely = solo_steps[robot];
            if shop.budget.is_overdue() || (likely == 0 && self.total(shop, terms) > ceiling) {
                return None;
            }
            solo_steps[robot] = self.solo.steps(shop, robot, likely);
            terms.solo_steps += solo_steps[robot] as f64 - likely as f64;
        }
        Some(())
    }
}
