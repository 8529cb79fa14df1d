//! The part of a row that one vector holds.

use super::{Lanes, Row, WIDTH};
use std::marker::PhantomData;
use std::ops::Range;

/// `V::COUNT` neighbouring lanes, the same ones in every row.
#[derive(Clone, Copy)]
pub struct Strip<V> {
    first: usize,
    vector: PhantomData<V>,
}

impl<V: Lanes> Strip<V> {
    /// As few strips as hold these lanes. They may hold others too, and may overlap.
    #[inline(always)]
    pub fn covering(lanes: Range<usize>) -> impl Iterator<Item = Self> {
        lanes.step_by(V::COUNT).map(|first| Self { first, vector: PhantomData })
    }

    /// Moved back if the row would end too soon, which also spares the bounds checks.
    #[inline(always)]
    pub fn first_lane(self) -> usize {
        self.first.min(WIDTH - V::COUNT)
    }

    #[inline(always)]
    pub fn load(self, row: &Row) -> V {
        V::load(&row[self.first_lane()..])
    }

    #[inline(always)]
    pub fn store(self, row: &mut Row, vector: V) {
        vector.store(&mut row[self.first_lane()..]);
    }
}
