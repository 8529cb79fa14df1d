//! How much longer than the bound a climb should start. At a door or in a packed crowd the rating
//! is too hopeful, and a climb can trim a long schedule but seldom finds what a short one lacks.

use super::rating::Rated;

/// Up to so many steps for each pair of robots, the rating holds.
const SURE_STEPS: f64 = 0.02;
/// A pattern grows from so many on, and has the extra commands at twice as many.
const HARD_STEPS: f64 = 0.025;
const EXTRA_COMMANDS: f64 = 210.0;
const LEAST_STRETCH: f64 = 1.2;
const MOST_STRETCH: f64 = 2.2;
/// No stretch makes a schedule longer than this. Its runs would cross the board, and sweeps be few.
const MOST_COMMANDS: f64 = 175.0;
/// Fewer robots count as so many. Their steps are mostly detours that a climb soon finds room for.
const FEWEST_ROBOTS: usize = 60;

/// `None` for nearly all official boards.
pub fn needed_by(pattern: &Rated, robots: usize) -> Option<f64> {
    let (commands, pairs) = (pattern.terms.commands, robots.max(FEWEST_ROBOTS).pow(2) as f64 / 2.0);
    let steps = (pattern.total - commands) / pairs;
    let wanted = 1.0 + EXTRA_COMMANDS * (steps / HARD_STEPS - 1.0) / commands.max(1.0);
    let stretch = wanted.clamp(LEAST_STRETCH, MOST_STRETCH).min(MOST_COMMANDS / commands);
    (steps > SURE_STEPS && stretch >= LEAST_STRETCH).then_some(stretch)
}
