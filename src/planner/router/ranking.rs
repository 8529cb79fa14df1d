//! Finds the cheapest and the second cheapest of up to 64 choices, without a branch. `predecessors`
//! offers the choices. The `traceback` follows the cheapest, and notes the second in case it must
//! come back.

/// The number of low bits in a rank that hold the number of the choice.
const CHOICE_BITS: u32 = 6;
/// The value of [`Ranking::first`] or [`Ranking::second`] while there is no such choice. It stands
/// for a cost far above any real one.
const NONE: u32 = 1 << 30;

/// The cost of a choice and the choice's number, packed into one word that sorts by cost first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rank(i32);

impl Default for Rank {
    /// Returns a rank that is lower than that of any choice.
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

/// Keeps the two lowest ranks among the choices that it is offered. It ignores ranks below a given
/// one, so that a caller can go through all choices in order, one ranking at a time.
pub struct Ranking {
    /// Choices with a lower rank than this are ignored, because the caller has tried them already.
    from: Rank,
    /// Only choices that cost less than this are wanted.
    ceiling: i32,
    /// What is added to the rank of every offer: the amounts given to [`Self::add_to_offers`], less
    /// `from`.
    bias: i32,
    /// The distance of the best rank above `from`. Lower ranks wrap round to huge distances, and so
    /// never win.
    first: u32,
    /// The distance of the second best rank above `from`.
    second: u32,
}

impl Ranking {
    #[inline(always)]
    pub fn new(from: Rank, ceiling: i32) -> Self {
        Self { from, ceiling, bias: -from.0, first: NONE, second: NONE }
    }

    /// Adds `offset` to the cost of every choice that is offered from now on.
    #[inline(always)]
    pub fn add_to_offers(&mut self, offset: i32) {
        self.bias += offset << CHOICE_BITS;
    }

    /// Considers the choice with the number `choice`, which must be under 64, at this `cost`.
    #[inline(always)]
    pub fn offer(&mut self, choice: usize, cost: i32) {
        let above = ((cost << CHOICE_BITS) + choice as i32 + self.bias) as u32;
        (self.first, self.second) = (self.first.min(above), self.second.min(self.first.max(above)));
    }

    /// Returns the number of the best choice, or `None` if its cost is not under the ceiling.
    #[inline(always)]
    pub fn choice(&self) -> Option<usize> {
        let best = self.best();
        (best.cost() < self.ceiling).then_some(best.0 as usize % (1 << CHOICE_BITS))
    }

    /// Returns whether the second best choice is under the ceiling too.
    #[inline(always)]
    pub fn has_runner_up(&self) -> bool {
        self.runner_up().cost() < self.ceiling
    }

    /// Returns the rank of the cheapest choice that was offered and not ignored. If there is no
    /// such choice, the rank has a cost far above that of any real choice.
    #[inline(always)]
    pub fn best(&self) -> Rank {
        Rank(self.from.0 + self.first as i32)
    }

    /// Like [`Self::best`], for the second cheapest choice.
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
