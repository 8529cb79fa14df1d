//! Which robots a sweep visits: those with most to gain, the worst first.

use crate::planner::conflicts::STEP;
use crate::planner::model::sorting::sorted_by_key;
use crate::planner::params::Params;
use rand::Rng;

/// A step is harder to get rid of than a conflict of the same cost.
const STEP_PRIORITY: usize = STEP as usize / 2;

/// Never empty. Every robot with charges is a candidate, and some of the others.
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
        // Equals take turns at coming first.
        2 * (i32::MAX as usize - priority) + usize::from(robot < never_skipped)
    });
    agenda.truncate(((agenda.len() as f64 * params.focus).ceil() as usize).max(1));
    agenda
}
