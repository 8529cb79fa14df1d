//! Finds a promising schedule, by climbing on the rating.

use super::rating::{Rated, Rater};
use super::variation::varied;
use super::{doors, patterns};
use crate::planner::journal::Event;
use crate::planner::model::schedule::Schedule;
use crate::planner::workshop::Workshop;
use std::collections::VecDeque;

/// The most of the time left that the rating of the patterns may take.
const PATTERNS_SHARE: f64 = 0.15;
/// How much longer the schedules get after a jam.
const LENGTHENING: f64 = 1.35;

pub struct Scout {
    rater: Rater,
    /// How many times as long as the bound the patterns are.
    stretch: f64,
    /// The best of the fitted patterns, one for each round, and the next first.
    patterns: VecDeque<Rated>,
}

impl Scout {
    pub fn new(shop: &mut Workshop) -> Self {
        let stretch = doors::stretch(shop);
        shop.params = shop.params.stretched(stretch);
        Self::with_patterns(shop, stretch)
    }

    pub fn lengthened(&self, shop: &mut Workshop) -> Self {
        shop.params = shop.params.stretched(LENGTHENING);
        Self::with_patterns(shop, self.stretch * LENGTHENING)
    }

    /// Rates at least one, if any time is left.
    fn with_patterns(shop: &mut Workshop, stretch: f64) -> Self {
        let (mut rater, mut patterns) = (Rater::new(shop), Vec::<Rated>::new());
        let kept = shop.rounds().round() as usize;
        let until = shop.budget.part_way_to(1.0, PATTERNS_SHARE);
        for pattern in patterns::fitted(shop.best.bound(), shop.problem.robots.len(), stretch) {
            if shop.has_reached(if patterns.is_empty() { 1.0 } else { until }) {
                break;
            }
            let rival = patterns.get(kept - 1);
            patterns.extend(rater.rate(shop, Schedule::new(pattern), rival));
            patterns.sort_by(|one, other| one.total.total_cmp(&other.total));
            patterns.dedup_by(|one, other| one.schedule == other.schedule);
            patterns.truncate(kept);
        }
        shop.note(|| Event::Patterns);
        Self { rater, stretch, patterns: patterns.into() }
    }

    /// Climbs from the next pattern in turn. `None` if the peak is too long to beat the record.
    pub fn propose(&mut self, shop: &mut Workshop, until: f64) -> Option<Schedule> {
        let mut peak = self.patterns.front()?.clone();
        self.patterns.rotate_left(1);
        self.climb(shop, &mut peak, until);
        Some(peak.schedule).filter(|schedule| shop.best.could_improve(schedule.commands()))
    }

    /// Takes every variation that is rated no worse.
    fn climb(&mut self, shop: &mut Workshop, peak: &mut Rated, until: f64) {
        let mut tried = vec![peak.schedule.clone()];
        while !shop.has_reached(until) {
            shop.budget.spend(1);
            let is_worth_rating =
                |new: &Schedule| shop.best.could_improve(new.commands()) && !tried.contains(new);
            let variation = varied(&peak.schedule, shop.best.bound(), &mut shop.rng);
            let Some(schedule) = variation.filter(is_worth_rating) else { continue };
            tried.push(schedule.clone());
            if let Some(better) = self.rater.rate(shop, schedule, Some(peak)) {
                *peak = better;
            }
        }
    }
}
