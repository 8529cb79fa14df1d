//! Which robots a sweep visits: those with most to gain, the worst first.

use crate::planner::conflicts::{Conflicts, STEP};
use crate::planner::model::route::Route;
use crate::planner::params::Params;
use rand::Rng;
use std::cmp::Reverse;

/// A step is harder to get rid of than a conflict of the same cost.
const STEP_PRIORITY: usize = STEP as usize / 2;

/// The robots with their priorities, in order. It is never empty.
pub struct Agenda(Vec<(Reverse<usize>, usize)>);

impl Agenda {
    /// Every robot that is in a conflict is a candidate, and some of the others.
    pub fn draw(
        routes: &[Route],
        conflicts: &Conflicts,
        params: &Params,
        rng: &mut impl Rng,
    ) -> Self {
        let never_skipped = rng.random_range(0..routes.len());
        let mut candidates = Vec::with_capacity(routes.len());
        for (robot, charges) in conflicts.charges(routes).into_iter().enumerate() {
            let steps = routes[robot].steps();
            let skip = if steps == 0 { params.skip } else { params.skip_walker };
            if charges > 0 || robot == never_skipped || rng.random::<f64>() >= skip {
                candidates.push((Reverse(charges as usize + STEP_PRIORITY * steps), robot));
            }
        }
        // Equals take turns at coming first.
        candidates.sort_unstable_by_key(|&(priority, robot)| {
            (priority, robot.wrapping_sub(never_skipped))
        });
        candidates.truncate(((candidates.len() as f64 * params.focus).ceil() as usize).max(1));
        Self(candidates)
    }

    pub fn robots(self) -> impl Iterator<Item = usize> {
        self.0.into_iter().map(|(_, robot)| robot)
    }
}
