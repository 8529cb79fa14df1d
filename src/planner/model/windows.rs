//! The part of the board that one robot can use at each boundary of a schedule.
//!
//! A *window* is the range of rows, or of columns, that the robot can have reached from its start
//! and can still leave in time for its goal. Walls are ignored. The router and the rating work only
//! inside the windows, which saves much of their time.

use super::run::Run;
use crate::grid::{Axis, Direction, SIDE};
use crate::problem::Robot;
use std::ops::Range;

/// For each boundary and each axis, the range of positions that one robot can usefully be at.
#[derive(Default)]
pub struct Windows(Vec<[Range<usize>; 2]>);

/// How many cells a robot can move in each of the four directions, before one boundary and after
/// it.
struct Reach {
    before: [usize; 4],
    after: [usize; 4],
}

impl Windows {
    /// Returns the positions along `axis` that the robot can use at `boundary`.
    #[inline(always)]
    pub fn at(&self, boundary: usize, axis: Axis) -> Range<usize> {
        self.0[boundary][axis as usize].clone()
    }

    /// Returns the smallest range of positions along `axis` that contains the windows of all
    /// boundaries.
    pub fn span(&self, axis: Axis) -> Range<usize> {
        let windows = self.0.iter().map(|windows| &windows[axis as usize]);
        let widen = |span: Range<usize>, next: &Range<usize>| {
            span.start.min(next.start)..span.end.max(next.end)
        };
        windows.fold(self.at(0, axis), widen)
    }

    /// Works out the windows of a robot that follows `runs`, and may take `steps` individual steps
    /// in each direction. Returns whether the goal is within reach; if it is, no window is empty.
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
    /// Returns the positions along `axis` that the robot can reach from its start, and from which
    /// it can reach its goal.
    fn window(&self, robot: Robot, axis: Axis) -> Range<usize> {
        let falling = Direction::new(axis, false) as usize;
        let rising = Direction::new(axis, true) as usize;
        let (start, goal) = (robot.start.position(axis), robot.goal.position(axis));
        let first = start.saturating_sub(self.before[falling]);
        let last = (start + self.before[rising]).min(goal + self.after[falling]);
        first.max(goal.saturating_sub(self.after[rising]))..SIDE.min(last + 1)
    }
}
