//! Finds promising schedules cheaply, by climbing on their rating.

use super::patterns;
use super::rating::{Rated, Rater};
use super::variation::varied;
use crate::bound::Bound;
use crate::planner::model::schedule::Schedule;
use crate::planner::params::Params;
use crate::planner::workshop::Workshop;
use rand::Rng;

/// Robots that expect fewer stops than this each move as a formation. Scattered ones expect several.
const FORMATION_STOPS: f64 = 0.5;

pub struct Scout {
    bound: Bound,
    rater: Rater,
    /// The fitted patterns, best first.
    patterns: Vec<Rated>,
    climbs_done: usize,
}

impl Scout {
    /// Rates patterns until the progress reaches `until`, and at least one if any time is left.
    pub fn new(shop: &mut Workshop, bound: Bound, until: f64) -> Self {
        let (mut rater, mut patterns) = (Rater::new(shop), Vec::new());
        for pattern in patterns::fitted(bound, shop.problem.robots.len()) {
            if shop.has_reached(if patterns.is_empty() { 1.0 } else { until }) {
                break;
            }
            patterns.extend(rater.rate(shop, Schedule::new(pattern), None));
        }
        sort(&mut patterns, &shop.params);
        Self { bound, rater, patterns, climbs_done: 0 }
    }

    /// Climbs from the next few patterns, dropping the worse half again and again. Returns the best
    /// schedules that are short enough to beat the record.
    pub fn propose(&mut self, shop: &mut Workshop, until: f64) -> Vec<Schedule> {
        let count = |value: f64| value.round().max(1.0) as usize;
        let (climbs, entrants) = (count(shop.params.climbs), count(shop.params.entrants));
        let starts =
            self.patterns.iter().cycle().skip(self.climbs_done % self.patterns.len().max(1));
        let mut field: Vec<Rated> = starts.take(climbs).cloned().collect();
        self.climbs_done += climbs;
        let heats = climbs.div_ceil(entrants).next_power_of_two().ilog2().max(1);
        for heats_left in (1..=heats).rev() {
            let (heat_ends, size) =
                (shop.budget.part_way_to(until, 1.0 / f64::from(heats_left)), field.len());
            for (place, climber) in field.iter_mut().enumerate() {
                let turn_ends = shop.budget.part_way_to(heat_ends, 1.0 / (size - place) as f64);
                self.climb(shop, climber, turn_ends);
            }
            sort(&mut field, &shop.params);
            field.truncate(size.div_ceil(2).max(entrants));
        }
        let climbed = field.into_iter().map(|rated| rated.schedule);
        let is_short = |schedule: &Schedule| shop.best.could_improve(schedule.commands());
        let formation = self.formation(shop).filter(is_short);
        formation.into_iter().chain(climbed.filter(is_short).take(entrants)).collect()
    }

    /// The best pattern, if it needs hardly any walls. Then no route is blocked, and a climb would
    /// buy spare routes for nothing.
    fn formation(&self, shop: &Workshop) -> Option<Schedule> {
        let most_stops = FORMATION_STOPS * shop.problem.robots.len() as f64;
        let pattern = self.patterns.first().filter(|pattern| pattern.terms.stops < most_stops)?;
        Some(pattern.schedule.clone())
    }

    /// Replaces `peak` with the best that it meets.
    fn climb(&mut self, shop: &mut Workshop, peak: &mut Rated, until: f64) {
        let mut current = peak.clone();
        // Even a climb with no time must use up some of a limit of iterations.
        shop.budget.spend(1);
        while !shop.has_reached(until) {
            shop.budget.spend(1);
            let schedule = varied(&current.schedule, self.bound, &mut shop.rng);
            let Some(schedule) = schedule.filter(|new| shop.best.could_improve(new.commands()))
            else {
                continue;
            };
            let leeway = -shop.params.scout_temperature * (1.0 - shop.rng.random::<f64>()).ln();
            if let Some(rated) = self.rater.rate(shop, schedule, Some((&current, leeway))) {
                current = rated;
                if current.terms.total(&shop.params) < peak.terms.total(&shop.params) {
                    *peak = current.clone();
                }
            }
        }
    }
}

/// Best first, and each schedule once.
fn sort(field: &mut Vec<Rated>, params: &Params) {
    field.sort_by(|one, other| one.terms.total(params).total_cmp(&other.terms.total(params)));
    field.dedup_by(|one, other| one.schedule == other.schedule);
}
