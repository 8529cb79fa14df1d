//! Which tokens the judge compiles and runs. It goes by token, so it also works inside macros.

use crate::conditions;
use crate::package::Package;
use crate::spelling::{is, is_block};
use proc_macro2::TokenTree;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Liveness {
    LeftOut,
    NeverRun,
    Live,
}

/// That of each token, as far as the tokens beside it decide.
pub fn of(tokens: &[TokenTree], package: &Package) -> Vec<Liveness> {
    let mut liveness = vec![Liveness::Live; tokens.len()];
    let is_false = |list: &proc_macro2::Group| conditions::is_false(list.stream(), package);
    for place in 0..tokens.len() {
        match &tokens[place..] {
            [hash, TokenTree::Group(attribute), rest @ ..] if is(hash, "#") => {
                if let [name, TokenTree::Group(list)] = &Vec::from_iter(attribute.stream())[..]
                    && is_false(list)
                {
                    if is(name, "cfg") {
                        liveness[place + 2..][..extent(rest)].fill(Liveness::LeftOut);
                    } else if is(name, "cfg_attr") {
                        liveness[place + 1] = Liveness::LeftOut;
                    }
                }
            }
            [word, name, _, TokenTree::Group(list), block, ..]
                if is(word, "if") && is(name, "cfg") && is_block(block) && is_false(list) =>
            {
                liveness[place + 4] = liveness[place + 4].min(Liveness::NeverRun);
            }
            _ => {}
        }
    }
    liveness
}

/// How many of these tokens an attribute before them surely applies to.
fn extent(tokens: &[TokenTree]) -> usize {
    if tokens.first().is_some_and(|first| is(first, "$"))
        && !tokens.get(1).is_some_and(|second| is(second, "crate"))
    {
        // A macro's argument may be a whole item.
        return 0;
    }
    let is_last = |place: usize| {
        let goes_on = tokens.get(place + 1).is_some_and(|next| is(next, "else"));
        is(&tokens[place], ";") || is(&tokens[place], ",") || (is_block(&tokens[place]) && !goes_on)
    };
    (0..tokens.len()).find(|&place| is_last(place)).map_or(tokens.len(), |last| last + 1)
}
