//! The group commands of an answer, as a list of runs. `scheduling` chooses a schedule, and
//! `anneal` keeps it fixed while it routes the robots. The router sees a schedule as a list of
//! [`Layer`]s.

use super::run::{LONGEST_RUN, Run};
use crate::grid::{Axis, Direction};
use std::fmt;

/// The most runs in a schedule. A set of runs must fit into the bits of a `u64`, and the number of
/// a layer into a byte.
pub const MOST_RUNS: usize = 60;
/// The number of straight lines of individual steps that a robot may walk before the first run, and
/// after the last. Two or three do between runs. At the two ends a robot needs more turns, because
/// the other robots stand on their starts or goals and cannot make way.
const OUTER_WALKS: usize = 4;

/// The runs of group commands that all riding robots follow, in order. Boundary `b` is the moment
/// just before run `b`, and one more boundary follows the last run.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Schedule(Vec<Run>);

/// One stage of the router's search, in which a robot can move along one axis. It is either a run
/// of the schedule, or a *walk*: any number of individual steps in a straight line at a boundary.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Layer {
    pub axis: Axis,
    pub is_run: bool,
    index: u8,
}

impl Layer {
    /// Returns the number of the layer's run, or of the boundary at which its walk takes place.
    pub fn index(self) -> usize {
        self.index.into()
    }
}

impl Schedule {
    /// Makes a schedule of `runs`. It drops empty runs, joins neighbours that go the same way, and
    /// cuts each run down to [`LONGEST_RUN`].
    pub fn new(runs: impl IntoIterator<Item = Run>) -> Self {
        let mut joined: Vec<Run> = Vec::new();
        for run in runs.into_iter().filter(|run| run.length > 0) {
            match joined.last_mut() {
                Some(last) if last.direction == run.direction => {
                    last.length = LONGEST_RUN.min(last.length + run.length)
                }
                _ => joined.push(Run { length: run.length.min(LONGEST_RUN), ..run }),
            }
        }
        Self(joined)
    }

    pub fn runs(&self) -> &[Run] {
        &self.0
    }

    /// Returns the number of group commands in all runs together.
    pub fn commands(&self) -> usize {
        self.0.iter().map(|run| run.length).sum()
    }

    /// Returns the number of group commands that go in `direction`.
    pub fn towards(&self, direction: Direction) -> usize {
        self.0.iter().filter(|run| run.direction == direction).map(|run| run.length).sum()
    }

    /// Lists all runs in order, with straight walks at each boundary: two between runs along
    /// different axes, three between runs along the same axis, and four at each end. The walks
    /// alternate between the axes, in the order that changes the axis least often, because each
    /// change takes the router time.
    pub fn layers(&self) -> Vec<Layer> {
        let axis_of = |run: usize| self.0.get(run).map(|run| run.direction.axis());
        let mut layers = Vec::new();
        for boundary in 0..=self.0.len() {
            let (before, after) = (boundary.checked_sub(1).and_then(axis_of), axis_of(boundary));
            let (mut axis, walks) = match (before, after) {
                (Some(before), Some(after)) => (before, if before == after { 3 } else { 2 }),
                (Some(before), None) => (before, OUTER_WALKS),
                (None, after) => (after.map_or(Axis::Vertical, Axis::other), OUTER_WALKS),
            };
            let index = boundary as u8;
            for _ in 0..walks {
                layers.push(Layer { axis, is_run: false, index });
                axis = axis.other();
            }
            layers.extend(after.map(|axis| Layer { axis, is_run: true, index }));
        }
        layers
    }
}

impl fmt::Display for Schedule {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if self.0.is_empty() {
            return out.write_str("none");
        }
        let word = |run: &Run| format!("{}{}", run.direction.letter(), run.length);
        out.write_str(&self.0.iter().map(word).collect::<Vec<_>>().join(" "))
    }
}
