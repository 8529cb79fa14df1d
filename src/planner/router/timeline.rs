//! What an open run keeps for the trace: the costs at each depth and time.

use crate::lanes::{INFINITE, Row, WIDTH};

/// The costs of being at one depth, at a time with hops and at the time after it.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub struct TimePair {
    /// In whatever way.
    pub riding: [Row; 2],
    /// By a hop at the first of the two times.
    pub landed: Row,
}

pub const TIME_PAIRS: usize = WIDTH / 2;

/// One depth's beats. Those beyond its run's length hold junk.
pub type Timeline = [TimePair; TIME_PAIRS];

pub static UNREACHED: Timeline =
    [TimePair { riding: [[INFINITE; WIDTH]; 2], landed: [INFINITE; WIDTH] }; TIME_PAIRS];
