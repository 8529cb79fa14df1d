//! The group's commands, and the layers in which robots may move among them.

use super::run::{LONGEST_RUN, Run};
use crate::grid::{Axis, Direction};
use std::fmt;

/// A set of runs must fit in the bits of a word, and the number of a layer in a byte.
pub const MOST_RUNS: usize = 60;
/// Straight walks at the first boundary and at the last, where robots thread past fixed cells.
const OUTER_WALKS: usize = 4;

/// Runs in order. Boundary `b` comes just before run `b`, and one more follows the last run.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Schedule(Vec<Run>);

/// One chance to move along an axis: a run, or a straight walk at a boundary.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Layer {
    pub axis: Axis,
    pub is_run: bool,
    index: u8,
}

impl Layer {
    /// The number of the run, or of the walk's boundary.
    pub fn index(self) -> usize {
        self.index.into()
    }
}

impl Schedule {
    /// Drops empty runs, and joins neighbours that go the same way, up to the longest run.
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

    pub fn commands(&self) -> usize {
        self.0.iter().map(|run| run.length).sum()
    }

    pub fn towards(&self, direction: Direction) -> usize {
        self.0.iter().filter(|run| run.direction == direction).map(|run| run.length).sum()
    }

    /// Walks alternate axes, from that of the run before to that of the run after, so that the
    /// router transposes its table as seldom as it can.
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
