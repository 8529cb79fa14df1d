//! The two cheapest of some choices, found without a branch.

const CHOICE_BITS: u32 = 6;
/// Far above any cost.
const NONE: u32 = 1 << 30;

/// A cost and the number of its choice, in one word that sorts by cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rank(i32);

impl Rank {
    /// Lower than that of any choice.
    pub const LOWEST: Self = Self(-(1 << 24));

    #[inline(always)]
    pub fn cost(self) -> i32 {
        self.0 >> CHOICE_BITS
    }
}

/// Looks only at the choices from a rank up, so that they can be taken one by one.
pub struct Ranking {
    from: Rank,
    ceiling: i32,
    /// What turns a cost's bits into its distance from `from`.
    bias: i32,
    /// How far above `from` the two best are. Those below it wrap round to the top.
    first: u32,
    second: u32,
}

impl Ranking {
    #[inline(always)]
    pub fn new(from: Rank, ceiling: i32) -> Self {
        Self { from, ceiling, bias: -from.0, first: NONE, second: NONE }
    }

    #[inline(always)]
    pub fn add_to_offers(&mut self, offset: i32) {
        self.bias += offset << CHOICE_BITS;
    }

    #[inline(always)]
    pub fn offer(&mut self, choice: usize, cost: i32) {
        let above = ((cost << CHOICE_BITS) + choice as i32 + self.bias) as u32;
        (self.first, self.second) = (self.first.min(above), self.second.min(self.first.max(above)));
    }

    /// The number of the best, if it is under the ceiling.
    #[inline(always)]
    pub fn choice(&self) -> Option<usize> {
        let best = self.best();
        (best.cost() < self.ceiling).then_some(best.0 as usize % (1 << CHOICE_BITS))
    }

    #[inline(always)]
    pub fn has_runner_up(&self) -> bool {
        self.runner_up().cost() < self.ceiling
    }

    #[inline(always)]
    pub fn best(&self) -> Rank {
        Rank(self.from.0 + self.first as i32)
    }

    #[inline(always)]
    pub fn runner_up(&self) -> Rank {
        Rank(self.from.0 + self.second as i32)
    }
}
