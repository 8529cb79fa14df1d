//! How much longer than the bound a climb should start. At a door or in a packed crowd the rating
//! is too hopeful, and a climb trims a long schedule well but seldom finds what a short one lacks.

use super::rating::Rated;

/// Up to so many steps for each robot, the rating holds.
const EASY_STEPS: f64 = 0.9;
const STRETCH_PER_STEP: f64 = 4.0;
const MOST_STRETCH: f64 = 2.2;
/// No stretch makes a schedule longer than this. Its runs would cross the board, and sweeps be few.
const MOST_COMMANDS: f64 = 175.0;
/// What a command weighs against a rated step, once those are known to be too few.
const COMMAND_WEIGHT: f64 = 0.2;

/// With so many steps for each robot, the rating cannot judge a length at all.
const BLIND_STEPS: f64 = 1.7;
/// A climb must then keep this share of a stretched pattern's commands.
pub const KEPT_WHEN_BLIND: f64 = 0.9;

pub fn is_blind(pattern: &Rated, robots: usize) -> bool {
    steps(pattern) > BLIND_STEPS * robots as f64
}

/// 1 for nearly all official boards.
pub fn needed_by(pattern: &Rated, robots: usize) -> f64 {
    let excess = steps(pattern) / robots as f64 - EASY_STEPS;
    let longest = MOST_COMMANDS / pattern.terms.commands.max(1.0);
    (1.0 + STRETCH_PER_STEP * excess).min(longest).clamp(1.0, MOST_STRETCH)
}

/// Of the ends of two climbs, the longer must have bought fewer steps with its length.
pub fn better(one: Rated, other: Rated) -> Rated {
    let cost = |peak: &Rated| steps(peak) + COMMAND_WEIGHT * peak.terms.commands;
    if cost(&one) <= cost(&other) { one } else { other }
}

fn steps(rated: &Rated) -> f64 {
    rated.total - rated.terms.commands
}
