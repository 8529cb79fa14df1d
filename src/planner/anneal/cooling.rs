//! How the temperature and the penalties change during an anneal.
//!
//! The *stage* runs from 0 at the start of the anneal to 1 at its end. The temperature, and the
//! rise and the decay of the penalties, each move geometrically from a `_hot` knob to a `_cold`
//! knob in `params`. The rise also grows with the pressure that is defined below: see
//! [`RISE_POWERS`].
//!
//! The base penalty follows no fixed curve. A controller steers it, so that the number of conflicts
//! follows a falling target. The controller's variable is the *pressure*, in commands, which starts
//! at the knob `first_pressure` and stays between 0.02 and 24. In these formulas, `tail`, `gain`
//! and the three `target_` names are knobs too:
//!
//! ```text
//! target   = target_cold + target_hot · robots · max(0, 1 − stage / (1 − tail)) ^ target_power
//! error    = ln((conflicts + 1) / (target + 1)), kept between −1 and 3
//! pressure = pressure · exp(error · min(gain · (stage − last stage), 0.3))
//! base     = min(pressure, 3)
//! ```
//!
//! So a hard board gets higher penalties, and gets them sooner. The base penalty stops at 3
//! commands. Any pressure beyond that makes individual steps cheaper, which has the same aim.
//!
//! The target ends at a few conflicts and not at none, because a robot mostly finds a better route
//! by first taking what another robot uses. Penalties that allowed no conflict would freeze the
//! routes. The number of conflicts varies round the target, and now and then it touches 0, which
//! gives an answer. Only an anneal that has had no such luck by stage 0.89 aims for no conflicts.
//! On a crowded board the routes hardly change after stage 0.65, so the score is decided by then.
//! The remaining time goes into clearing the last conflicts.

use crate::planner::conflicts::{PenaltyRule, STEP};
use crate::planner::doors::{TRIAL_PRESSURE, TRIAL_STAGE};
use crate::planner::params::Params;
use rand::Rng;

/// The typical pressure, in commands, during the first half of an anneal. The knobs `rise_hot` and
/// `rise_cold` are given for this pressure.
const USUAL_PRESSURE: f64 = 0.3;
/// The rise of a penalty is multiplied by `(pressure / USUAL_PRESSURE) ^ exponent`. These are the
/// exponents below the usual pressure and above it. The larger one makes lasting conflicts dear at
/// their own places, before a high base drives all robots to take steps.
const RISE_POWERS: [f64; 2] = [0.7, 1.8];
/// The least pressure that the controller may set, in commands.
const LOWEST_PRESSURE: f64 = 0.02;
/// The greatest pressure that the controller may set, in commands.
const HIGHEST_PRESSURE: f64 = 24.0;
/// The highest base penalty, in commands. With a higher one, no robot would risk a new conflict and
/// the routes would freeze. Any further pressure makes steps cheaper, so that a robot can afford a
/// long detour.
const HIGHEST_BASE: f64 = 3.0;
/// The largest share of the controller's error that one sweep may correct. More would overshoot.
const LARGEST_GAIN: f64 = 0.3;
/// From this stage on, an anneal whose routes have never been free of conflicts aims for none.
const URGENT_STAGE: f64 = 0.89;
/// The chance of a recall at the start of an anneal, as a share of the knob `recall_share`.
const FIRST_RECALL_SHARE: f64 = 0.2;
/// The stage at which the chance of a recall has grown to all of the knob `recall_share`.
const RECALL_STAGE: f64 = 0.7;

/// The state of an anneal's cooling, from which the temperature and the penalty rules of each sweep
/// follow.
#[derive(Clone, Debug)]
pub struct Cooling<'a> {
    params: &'a Params,
    robots: f64,
    /// How far the anneal has cooled, from 0 at the start to 1 at the end.
    stage: f64,
    /// The base penalty for a conflict, in commands, before it is capped at [`HIGHEST_BASE`].
    pressure: f64,
}

impl<'a> Cooling<'a> {
    pub fn new(params: &'a Params, robots: usize) -> Self {
        Self { params, robots: robots as f64, stage: 0.0, pressure: params.first_pressure }
    }

    pub fn stage(&self) -> f64 {
        self.stage
    }

    /// Sets the stage and the pressure for a trial anneal of which `share` is done. The pressure
    /// rises in a straight line, because the controller would overshoot in so few sweeps.
    pub fn set_for_trial(&mut self, share: f64) {
        let first = self.params.first_pressure;
        (self.stage, self.pressure) = (TRIAL_STAGE, first + (TRIAL_PRESSURE - first) * share);
    }

    /// Returns the number of conflicts to aim for at the present stage.
    fn target(&self) -> f64 {
        let Params { tail, target_hot, target_cold, target_power, .. } = *self.params;
        let before_tail = (1.0 - self.stage / (1.0 - tail)).max(0.0);
        target_cold + target_hot * self.robots * before_tail.powf(target_power)
    }

    /// Moves on to `stage`. Raises the pressure if there are more `conflicts` than the target, and
    /// lowers it if there are fewer. From [`URGENT_STAGE`] on, it raises the pressure steeply
    /// unless the routes have been free of conflicts before.
    pub fn advance(&mut self, stage: f64, conflicts: usize, was_conflict_free: bool) {
        let gain = (self.params.gain * (stage - self.stage)).min(LARGEST_GAIN);
        self.stage = stage;
        let is_urgent = stage >= URGENT_STAGE && !was_conflict_free;
        let allowed = if is_urgent { 0.1 } else { self.target() + 1.0 };
        let error = ((conflicts as f64 + 1.0) / allowed).ln().clamp(-1.0, 3.0);
        self.pressure =
            (self.pressure * (error * gain).exp()).clamp(LOWEST_PRESSURE, HIGHEST_PRESSURE);
    }

    /// Returns the scale of the noise on the routes' costs, in commands.
    pub fn temperature(&self) -> f64 {
        self.between(self.params.temperature_hot, self.params.temperature_cold)
    }

    /// Returns the chance that a visit only chooses among the robot's earlier routes. It grows as
    /// the anneal cools, because the router then mostly finds one of those anyway.
    pub fn recall_chance(&self) -> f64 {
        let grown = (self.stage / RECALL_STAGE).min(1.0);
        self.params.recall_share * (FIRST_RECALL_SHARE + (1.0 - FIRST_RECALL_SHARE) * grown)
    }

    /// Returns the penalty, in commands, for a conflict on an edge that has had none lately.
    pub fn base_penalty(&self) -> f64 {
        self.pressure.min(HIGHEST_BASE)
    }

    /// Returns the most that a route pays for an individual step: `STEP · base penalty / pressure`.
    /// That is one command until the pressure passes [`HIGHEST_BASE`], and less after.
    pub fn highest_step_cost(&self) -> u8 {
        (f64::from(STEP) * self.base_penalty() / self.pressure).round() as u8
    }

    /// Returns this sweep's rules for updating the penalties: first that for edges, then that for
    /// cells. `rng` supplies the random rounding of the penalties.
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

    /// Returns the value for the present stage, on the geometric way from `hot` to `cold`.
    fn between(&self, hot: f64, cold: f64) -> f64 {
        hot.powf(1.0 - self.stage) * cold.powf(self.stage)
    }
}
