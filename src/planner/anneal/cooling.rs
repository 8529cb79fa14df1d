//! How an anneal goes: the noise fades, and prices press the conflicts down to none.
//!
//! The base price is steered, not scheduled. It follows the gap between the conflicts that stand
//! and a falling target, so a stubborn board gets higher prices, and gets them sooner.

use crate::planner::conflicts::{PenaltyRule, STEP};
use crate::planner::doors::{TRIAL_PRESSURE, TRIAL_STAGE};
use crate::planner::params::Params;
use rand::Rng;

/// About the base price in the first half of an anneal.
const USUAL_PRESSURE: f64 = 0.3;
/// Up to that, rises grow a little slower than the pressure. Beyond it they grow much faster, so
/// that stubborn conflicts are pressed where they stand, before the base drives all robots to steps.
const RISE_POWERS: [f64; 2] = [0.7, 1.8];
const LOWEST_PRESSURE: f64 = 0.02;
const HIGHEST_PRESSURE: f64 = 24.0;
/// Dearer than this, no robot risks a new conflict and the state freezes. From here on the
/// steps get cheaper instead, so that a robot can afford a long way round.
const HIGHEST_BASE: f64 = 3.0;
/// The most of the error that one sweep may correct; more would overshoot.
const LARGEST_GAIN: f64 = 0.3;
const URGENT_STAGE: f64 = 0.89;
/// Recalls grow evenly from this part of their share, and have all of it from this stage on.
const FIRST_RECALLS: f64 = 0.2;
const RECALL_STAGE: f64 = 0.7;

#[derive(Clone, Debug)]
pub struct Cooling<'a> {
    params: &'a Params,
    robots: f64,
    /// From 0 at the start to 1 at the end.
    stage: f64,
    pressure: f64,
}

impl<'a> Cooling<'a> {
    pub fn new(params: &'a Params, robots: usize) -> Self {
        Self { params, robots: robots as f64, stage: 0.0, pressure: params.first_pressure }
    }

    pub fn stage(&self) -> f64 {
        self.stage
    }

    /// For a trial, of which this share is done. To steer in so few sweeps would overshoot.
    pub fn press_evenly(&mut self, share: f64) {
        let first = self.params.first_pressure;
        (self.stage, self.pressure) = (TRIAL_STAGE, first + (TRIAL_PRESSURE - first) * share);
    }

    /// The conflicts to aim for.
    fn target(&self) -> f64 {
        let Params { tail, target_hot, target_cold, target_power, .. } = *self.params;
        let before_tail = (1.0 - self.stage / (1.0 - tail)).max(0.0);
        target_cold + target_hot * self.robots * before_tail.powf(target_power)
    }

    /// Most progress is made while a few conflicts stand, and now and then they clear by chance.
    /// Only an anneal that has not been so lucky aims for none in the end.
    pub fn advance(&mut self, stage: f64, conflicts: usize, was_conflict_free: bool) {
        let gain = (self.params.gain * (stage - self.stage)).min(LARGEST_GAIN);
        self.stage = stage;
        let is_urgent = stage >= URGENT_STAGE && !was_conflict_free;
        let allowed = if is_urgent { 0.1 } else { self.target() + 1.0 };
        let error = ((conflicts as f64 + 1.0) / allowed).ln().clamp(-1.0, 3.0);
        self.pressure =
            (self.pressure * (error * gain).exp()).clamp(LOWEST_PRESSURE, HIGHEST_PRESSURE);
    }

    pub fn temperature(&self) -> f64 {
        self.between(self.params.temperature_hot, self.params.temperature_cold)
    }

    pub fn recall_chance(&self) -> f64 {
        let grown = (self.stage / RECALL_STAGE).min(1.0);
        self.params.recall_share * (FIRST_RECALLS + (1.0 - FIRST_RECALLS) * grown)
    }

    pub fn base_penalty(&self) -> f64 {
        self.pressure.min(HIGHEST_BASE)
    }

    pub fn highest_step_cost(&self) -> u8 {
        (f64::from(STEP) * self.base_penalty() / self.pressure).round() as u8
    }

    /// For edges, and for cells.
    pub fn penalty_rules(&self, rng: &mut impl Rng) -> [PenaltyRule; 2] {
        let params = self.params;
        let rise = self.between(params.rise_hot, params.rise_cold)
            * (self.pressure / USUAL_PRESSURE)
                .powf(RISE_POWERS[usize::from(self.pressure > USUAL_PRESSURE)]);
        let decay = self.between(params.decay_hot, params.decay_cold);
        let base = self.base_penalty();
        [1.0, params.claim_factor]
            .map(|factor| PenaltyRule::new(factor * base, factor * rise, decay, rng))
    }

    fn between(&self, hot: f64, cold: f64) -> f64 {
        hot.powf(1.0 - self.stage) * cold.powf(self.stage)
    }
}
