//! Moving prices: a conflict that stays gets dearer until some robot gives way.

use super::Conflicts;
use super::tables::{Claims, Edges, GIVEN_PRICE, MOST_PRICED};
use crate::grid::SIDE;
use crate::lanes::{Backend, Kernel, Lanes, Strip, WIDTH};

/// Together these keep the decay's product within 16 unsigned bits.
const HIGHEST_PRICE: i16 = 2000;
const FASTEST_DECAY: i16 = 32;

/// How one kind of price moves between sweeps.
#[derive(Clone, Copy, Debug)]
pub struct Pricing {
    pub base: i16,
    /// What a standing conflict adds.
    pub rise: i16,
    /// Parts in 256 of the way back to the base.
    pub decay: i16,
    /// Drawn anew each time, so that rounding does not bias the decay.
    pub dither: u8,
}

impl Pricing {
    fn capped(self) -> Self {
        let (base, rise) = (self.base.min(HIGHEST_PRICE), self.rise.min(HIGHEST_PRICE));
        Self { base, rise, decay: self.decay.min(FASTEST_DECAY), ..self }
    }

    /// Only the price of a given wall can wrap here, and its result is not used.
    #[inline(always)]
    fn next(self, price: i16, old_base: i16, is_conflict: bool) -> i16 {
        let excess =
            price.wrapping_sub(old_base).wrapping_add(if is_conflict { self.rise } else { 0 });
        let excess = excess.min(HIGHEST_PRICE - self.base);
        let fall =
            (excess as u16).wrapping_mul(self.decay as u16).wrapping_add(self.dither.into()) >> 8;
        self.base.wrapping_add(excess).wrapping_sub(fall as i16)
    }
}

impl Conflicts {
    /// Moves the prices of the edges, and those of the cells.
    pub fn reprice(&mut self, backend: Backend, pricings: [Pricing; 2]) {
        let [edges, claims] = pricings.map(Pricing::capped);
        self.raise_overtakes(edges.rise);
        backend.run(Reprice { conflicts: self, edges, claims });
        self.base_prices = [edges.base, claims.base];
    }

    /// An overtake pays the price of the edge ahead of the parked robot.
    fn raise_overtakes(&mut self, rise: i16) {
        for slides in &self.runs {
            let prices = &mut self.edges[slides.run.direction.axis() as usize].price;
            for (line, &(mut barriers)) in slides.barriers.iter().enumerate() {
                while barriers != 0 {
                    let at = (barriers.trailing_zeros() as usize, line);
                    barriers &= barriers - 1;
                    if slides.passes[at] > 0 {
                        prices[at] = HIGHEST_PRICE.min(prices[at] + rise);
                    }
                }
            }
        }
    }
}

struct Reprice<'a> {
    conflicts: &'a mut Conflicts,
    edges: Pricing,
    claims: Pricing,
}

impl Kernel for Reprice<'_> {
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let [edge_base, claim_base] = self.conflicts.base_prices;
        for edges in &mut self.conflicts.edges {
            reprice_edges(edges, self.edges, edge_base);
        }
        for claims in &mut self.conflicts.boundaries {
            reprice_claims::<V>(claims, self.claims, claim_base);
        }
    }
}

#[inline(always)]
fn reprice_edges(edges: &mut Edges, pricing: Pricing, old_base: i16) {
    for row in 0..SIDE {
        for lane in 0..WIDTH {
            let price = edges.price[row][lane];
            let is_conflict = (edges.needs[row][lane] > 0) & (edges.crossings[row][lane] > 0);
            let next = pricing.next(price, old_base, is_conflict);
            edges.price[row][lane] = if price == GIVEN_PRICE { price } else { next };
        }
    }
}

#[inline(always)]
fn reprice_claims<V: Lanes>(claims: &mut Claims, pricing: Pricing, old_base: i16) {
    let [vertical, horizontal] = &mut claims.cost;
    for row in 0..SIDE {
        for lane in 0..WIDTH {
            let count = claims.count[row][lane];
            let price = pricing.next(claims.price[row][lane], old_base, count > 1);
            claims.price[row][lane] = price;
            vertical[row][lane] = price.wrapping_mul(count.min(MOST_PRICED));
        }
    }
    for strip in Strip::<V>::covering(0..SIDE) {
        vertical.transpose(0..SIDE, strip, horizontal);
    }
}
