//! How much longer than the bound a climb should start. At a door or in a packed crowd the rating
//! is too hopeful, and a climb trims a long schedule well but seldom finds what a short one lacks.

use super::rating::Rated;

/// Up to so many steps for each robot, the rating holds.
const EASY_STEPS: f64 = 0.9;
const STRETCH_PER_STEP: f64 = 4.0;
const MOST_STRETCH: f64 = 2.2;
/// No stretch makes a schedule longer than this. Its runs would cross the board, and sweeps be few.
const MOST_COMMANDS: f64 = 175.0;
/// Fewer robots count as so many. Their steps are mostly detours that a climb soon finds room for.
const FEWEST_ROBOTS: usize = 56;

/// 1 for nearly all official boards.
pub fn needed_by(pattern: &Rated, robots: usize) -> f64 {
    let steps = pattern.total - pattern.terms.commands;
    let excess = steps / robots.max(FEWEST_ROBOTS) as f64 - EASY_STEPS;
    let longest = MOST_COMMANDS / pattern.terms.commands.max(1.0);
    (1.0 + STRETCH_PER_STEP * excess).min(longest).clamp(1.0, MOST_STRETCH)
}
