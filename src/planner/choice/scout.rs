//! Finds a promising schedule, by climbing on the rating.

use super::rating::{Rated, Rater};
use super::variation::varied;
use super::{doors, patterns};
use crate::planner::journal::Event;
use crate::planner::model::schedule::Schedule;
use crate::planner::workshop::Workshop;

/// The most of the time left that the rating of the patterns may take.
const PATTERNS_SHARE: f64 = 0.15;
/// How much longer the schedules get after a jam.
const LENGTHENING: f64 = 1.35;

pub struct Scout {
    rater: Rater,
    /// How many times as long as the bound the patterns are.
    stretch: f64,
    /// The best of the fitted patterns, in order.
    patterns: Vec<Rated>,
    climbs_done: usize,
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
        let (kept, until) =
            (count(shop.params.starts), shop.budget.part_way_to(1.0, PATTERNS_SHARE));
        for pattern in patterns::fitted(shop.best.bound(), shop.problem.robots.len(), stretch) {
            if shop.has_reached(if patterns.is_empty() { 1.0 } else { until }) {
                break;
            }
            let rival = patterns.get(kept - 1);
            patterns.extend(rater.rate(shop, Schedule::new(pattern), rival));
            sort(&mut patterns);
            patterns.truncate(kept);
        }
        shop.note(|| Event::Patterns);
        Self { rater, stretch, patterns, climbs_done: 0 }
    }

    /// Climbs from the next few patterns, dropping the worse half again and again. Returns the best
    /// schedule that is short enough to beat the record.
    pub fn propose(&mut self, shop: &mut Workshop, until: f64) -> Option<Schedule> {
        let climbs = count(shop.params.climbs);
        let starts =
            self.patterns.iter().cycle().skip(self.climbs_done % self.patterns.len().max(1));
        let mut field: Vec<Rated> = starts.take(climbs).cloned().collect();
        self.climbs_done += climbs;
        for heats_left in (1..=climbs.next_power_of_two().ilog2() + 1).rev() {
            let (heat_ends, size) =
                (shop.budget.part_way_to(until, 1.0 / f64::from(heats_left)), field.len());
            for (place, climber) in field.iter_mut().enumerate() {
                let turn_ends = shop.budget.part_way_to(heat_ends, 1.0 / (size - place) as f64);
                self.climb(shop, climber, turn_ends);
            }
            sort(&mut field);
            field.truncate(size.div_ceil(2));
        }
        let mut climbed = field.into_iter().map(|rated| rated.schedule);
        climbed.find(|schedule| shop.best.could_improve(schedule.commands()))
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

fn count(knob: f64) -> usize {
    knob.round().max(1.0) as usize
}

/// Best first, and each schedule once.
fn sort(field: &mut Vec<Rated>) {
    field.sort_by(|one, other| one.total.total_cmp(&other.total));
    field.dedup_by(|one, other| one.schedule == other.schedule);
}
