//! Chooses the robots that one sweep of the anneal visits, and their order.
//!
//! The penalties that each robot pays are first estimated, for speed. A robot is a candidate if its
//! estimate is above 0, and otherwise by a chance that the knobs `skip` and `skip_walker` set. The
//! sweep visits the share `focus` of the candidates, namely those that have most to gain: high
//! penalties, or many individual steps. The estimate leaves out the conflicts of hops. So a hopping
//! robot shows up only through the penalty on its hop, and the robot that it runs into may not be a
//! candidate at all.
//!
//! The robot with most to gain goes first, and that matters. With 90 robots, visiting the same
//! robots in a random order makes the score 0.75% worse, and in the reverse order 1.9% worse.
//! Sorting them anew after each change of route gains nothing.

use crate::planner::conflicts::STEP;
use crate::planner::model::sorting::sorted_by_key;
use crate::planner::params::Params;
use rand::Rng;

/// What one individual step adds to a robot's priority, in units of cost. It is half of what the
/// step costs, because a step is harder to get rid of than a conflict.
const STEP_PRIORITY: usize = STEP as usize / 2;

/// Returns the numbers of the robots to visit, the most urgent first, and always at least one.
/// `burdens` holds, for each robot, the penalties that its route pays and its number of individual
/// steps.
pub fn draw(burdens: &[(i32, usize)], params: &Params, rng: &mut impl Rng) -> Vec<usize> {
    let never_skipped = rng.random_range(0..burdens.len());
    let mut candidates = Vec::from_iter(0..burdens.len());
    candidates.retain(|&robot| {
        let (charges, steps) = burdens[robot];
        let skip = if steps == 0 { params.skip } else { params.skip_walker };
        charges > 0 || robot == never_skipped || rng.random::<f64>() >= skip
    });
    let mut agenda = sorted_by_key(&candidates, |robot| {
        let (charges, steps) = burdens[robot];
        let priority = charges as usize + STEP_PRIORITY * steps;
        // Ties are broken from a random robot onward, so that no robot always comes first.
        2 * (i32::MAX as usize - priority) + usize::from(robot < never_skipped)
    });
    agenda.truncate(((agenda.len() as f64 * params.focus).ceil() as usize).max(1));
    agenda
}
