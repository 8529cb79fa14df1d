//! The costs at each time within a run that allows hops. `run_pass` writes them, and `predecessors`
//! reads them to find out where a route has hopped.

use crate::lanes::{INFINITE, Row, WIDTH};

/// The least costs of being at one position at two successive times, with one line in each lane. A
/// hop is allowed at the first of the two times.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub struct TimePair {
    /// The least cost of arriving at each of the two times, by a slide or by a hop.
    pub riding: [Row; 2],
    /// The least cost of arriving by a hop at the first of the two times.
    pub landed: Row,
}

/// The number of pairs of times that the longest run needs.
pub const TIME_PAIRS: usize = WIDTH / 2;

/// The costs of being at one position through a whole run. The pairs beyond the run's length hold
/// stale values.
pub type Timeline = [TimePair; TIME_PAIRS];

/// The timeline of a position that the robot cannot reach at any time.
pub static UNREACHED: Timeline =
    [TimePair { riding: [[INFINITE; WIDTH]; 2], landed: [INFINITE; WIDTH] }; TIME_PAIRS];
