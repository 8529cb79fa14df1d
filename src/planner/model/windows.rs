//! The positions worth pricing: those that a robot can reach, and still leave for its goal.

use super::run::Run;
use crate::grid::{Axis, Direction, SIDE};
use crate::problem::Robot;
use std::ops::Range;

/// One window for each boundary and axis.
#[derive(Default)]
pub struct Windows(Vec<[Range<usize>; 2]>);

/// How far a robot can get in each direction, before a boundary and after it.
struct Reach {
    before: [usize; 4],
    after: [usize; 4],
}

impl Windows {
    #[inline(always)]
    pub fn at(&self, boundary: usize, axis: Axis) -> Range<usize> {
        self.0[boundary][axis as usize].clone()
    }

    /// The positions that are in any window.
    pub fn span(&self, axis: Axis) -> Range<usize> {
        let windows = self.0.iter().map(|windows| &windows[axis as usize]);
        let widen = |span: Range<usize>, next: &Range<usize>| {
            span.start.min(next.start)..span.end.max(next.end)
        };
        windows.fold(self.at(0, axis), widen)
    }

    /// Returns whether the goal is within reach. If so, no window is empty.
    pub fn fit(
        &mut self,
        robot: Robot,
        runs: impl Iterator<Item = Run> + Clone,
        steps: usize,
    ) -> bool {
        let mut reach = Reach { before: [steps; 4], after: [steps; 4] };
        runs.clone().for_each(|run| reach.after[run.direction as usize] += run.length);
        let mut windows = Axis::ALL.map(|axis| reach.window(robot, axis));
        self.0.clear();
        self.0.push(windows.clone());
        for Run { direction, length } in runs {
            reach.before[direction as usize] += length;
            reach.after[direction as usize] -= length;
            windows[direction.axis() as usize] = reach.window(robot, direction.axis());
            self.0.push(windows.clone());
        }
        Axis::ALL
            .into_iter()
            .all(|axis| windows[axis as usize].contains(&robot.goal.position(axis)))
    }
}

impl Reach {
    fn window(&self, robot: Robot, axis: Axis) -> Range<usize> {
        let falling = Direction::new(axis, false) as usize;
        let rising = Direction::new(axis, true) as usize;
        let (start, goal) = (robot.start.position(axis), robot.goal.position(axis));
        let first = start.saturating_sub(self.before[falling]);
        let last = (start + self.before[rising]).min(goal + self.after[falling]);
        first.max(goal.saturating_sub(self.after[rising]))..SIDE.min(last + 1)
    }
}
