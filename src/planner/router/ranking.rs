//! The two cheapest of some choices, found without a branch.

const CHOICE_BITS: u32 = 6;
/// Far above any cost.
const NONE: u32 = 1 << 30;

/// A cost and the number of its choice, in one word that sorts by cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rank(i32);

impl Default for Rank {
    /// Lower than that of any choice.
    fn default() -> Self {
        Self(-(1 << 24))
    }
}

impl Rank {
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::for_seeds;
    use rand::Rng;

    #[test]
    fn the_choices_under_the_ceiling_come_one_by_one_by_cost_and_then_by_number() {
        for_seeds(200, |rng| {
            let cost = |_| [rng.random_range(-50..50), 80_000][usize::from(rng.random_bool(0.2))];
            let costs = Vec::from_iter((0..64).map(cost));
            let offset = rng.random_range(-99..99);
            let mut expected = Vec::from_iter(costs.iter().map(|cost| cost + offset).zip(0..));
            expected.retain(|&(cost, _)| cost < 20);
            expected.sort();
            let mut from = Rank::default();
            for place in 0..=expected.len() {
                let mut ranking = Ranking::new(from, 20);
                ranking.add_to_offers(offset);
                costs.iter().enumerate().for_each(|(choice, &cost)| ranking.offer(choice, cost));
                let best = ranking.choice().map(|choice| (ranking.best().cost(), choice));
                assert_eq!(best, expected.get(place).copied());
                assert_eq!(ranking.has_runner_up(), place + 1 < expected.len());
                from = ranking.runner_up();
            }
        });
    }
}
