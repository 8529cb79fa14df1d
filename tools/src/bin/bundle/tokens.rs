//! The rest that depends on where a crate is built. It is found by token, so also inside macros.

use crate::conditions;
use crate::crates::{Names, Setting};
use crate::edits::{Edits, Refusal};
use crate::liveness::{self, Liveness};
use crate::package::Package;
use crate::spelling::{is, is_block};
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use std::collections::BTreeSet;
use syn::LitStr;
use syn::ext::IdentExt;

const READ_A_FILE: [&str; 3] = ["include", "include_str", "include_bytes"];
const TELL_A_PLACE: [&str; 4] = ["file", "line", "column", "module_path"];
const READ_A_VARIABLE: [&str; 2] = ["env", "option_env"];

/// What the code of all files mentions, where the judge compiles it.
#[derive(Default)]
pub struct Mentions {
    pub names: Names,
    pub macros_run: BTreeSet<String>,
}

/// Writes in what the manifest decides, and refuses what would differ on the judge.
pub struct Settler<'a> {
    pub package: &'a Package,
    pub edits: &'a mut Edits,
    pub mentions: &'a mut Mentions,
    /// Refusals that hold only if the macro of that name is run.
    pub pending: Vec<(String, Refusal)>,
}

#[derive(Clone, Copy)]
struct Surroundings<'a> {
    liveness: Liveness,
    setting: Setting,
    /// The name of the `macro_rules!` that holds the tokens.
    definition: Option<&'a Ident>,
}

impl Settler<'_> {
    pub fn settle(&mut self, file: TokenStream) -> Result<(), Refusal> {
        self.group(
            file,
            Surroundings { liveness: Liveness::Live, setting: Setting::Code, definition: None },
        )
    }

    fn group(&mut self, stream: TokenStream, outer: Surroundings) -> Result<(), Refusal> {
        let tokens: Vec<TokenTree> = stream.into_iter().collect();
        for (place, liveness) in liveness::of(&tokens, self.package).into_iter().enumerate() {
            let (before, token, after) = (&tokens[..place], &tokens[place], &tokens[place + 1..]);
            let mut around = Surroundings { liveness: liveness.min(outer.liveness), ..outer };
            match token {
                _ if self.edits.covers(token.span()) => {}
                TokenTree::Group(group) => {
                    around.setting = if is_block(token) {
                        outer.setting.of_block(before)
                    } else {
                        Setting::Code
                    };
                    if let [.., keyword, _, TokenTree::Ident(name)] = before
                        && is(keyword, "macro_rules")
                    {
                        around.definition = Some(name);
                    }
                    self.group(group.stream(), around)?;
                }
                TokenTree::Ident(word) => {
                    let settled = self.word(before, word, after, around);
                    if around.liveness > Liveness::LeftOut {
                        settled?;
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn word(
        &mut self,
        before: &[TokenTree],
        word: &Ident,
        after: &[TokenTree],
        around: Surroundings,
    ) -> Result<(), Refusal> {
        let name = word.unraw().to_string();
        let refuse = |cause: String| Err(Refusal(word.span(), cause));
        let is_root = around.setting.is_root(before, after);
        if around.liveness > Liveness::LeftOut {
            self.mentions.names.add(name.clone(), is_root);
        }
        let is_called = after.first().is_some_and(|next| is(next, "!") || is(next, "as"));
        if is_called && around.liveness == Liveness::Live && around.definition != Some(word) {
            self.mentions.macros_run.insert(name.clone());
        }
        match after {
            [bang, TokenTree::Group(arguments), ..] if is(bang, "!") => {
                self.call(before, word, arguments, around)
            }
            [TokenTree::Group(list), ..]
                if before.is_empty() && (name == "cfg" || name == "cfg_attr") =>
            {
                self.condition(
                    list.stream().into_iter().take_while(|token| !is(token, ",")).collect(),
                )
            }
            [next, ..] if is(next, "as") && READ_A_FILE[1..].contains(&name.as_str()) => {
                refuse(format!("{name}! reads a file that the judge will not have"))
            }
            _ if name == "mod" && self.is_unfollowed_module(after) => {
                refuse("a module's file cannot be declared inside a macro".into())
            }
            _ if is_root && self.package.private_crates.contains(&name) => {
                refuse(format!("the judge will not have the crate {name}"))
            }
            _ => Ok(()),
        }
    }

    fn is_unfollowed_module(&self, after: &[TokenTree]) -> bool {
        let end = after.iter().find(|token| is(token, ";") || matches!(token, TokenTree::Group(_)));
        end.is_some_and(|end| is(end, ";") && !self.edits.covers(end.span()))
    }

    fn call(
        &mut self,
        before: &[TokenTree],
        word: &Ident,
        arguments: &Group,
        around: Surroundings,
    ) -> Result<(), Refusal> {
        let name = word.unraw().to_string();
        let refusal = |cause: &str| Refusal(word.span(), format!("{name}! {cause}"));
        if READ_A_FILE.contains(&name.as_str()) {
            return Err(refusal("reads a file that the judge will not have"));
        } else if TELL_A_PLACE.contains(&name.as_str())
            && arguments.stream().is_empty()
            && around.liveness == Liveness::Live
        {
            let refusal = refusal("would have another value in the bundle");
            let Some(definition) = around.definition else { return Err(refusal) };
            self.pending.push((definition.unraw().to_string(), refusal));
        } else if READ_A_VARIABLE.contains(&name.as_str()) {
            let variable = syn::parse2::<LitStr>(arguments.stream()).map(|text| text.value());
            let is_plain =
                name == "env" && !matches!(before, [.., one, two] if is(one, ":") && is(two, ":"));
            let value = self.package.variables.get(variable.unwrap_or_default().as_str());
            let value = value.filter(|_| is_plain).ok_or_else(|| {
                refusal("reads a variable that the judge sets otherwise, or not at all")
            })?;
            let call = word.span().byte_range().start..arguments.span().byte_range().end;
            self.edits.replace(call, format!("{value:?}"));
        } else if name == "cfg" {
            self.condition(arguments.stream())?;
        }
        Ok(())
    }

    /// Writes in each feature, and each flag of the judge's.
    fn condition(&mut self, stream: TokenStream) -> Result<(), Refusal> {
        let truth = |holds| if holds { "all()" } else { "any()" };
        let mut tokens = stream.into_iter();
        while let Some(token) = tokens.next() {
            match token {
                TokenTree::Group(group) => self.condition(group.stream())?,
                TokenTree::Ident(word) if word == "feature" => {
                    let feature = tokens.nth(1).map(TokenStream::from).unwrap_or_default();
                    let feature: LitStr = syn::parse2(feature).map_err(|_| {
                        Refusal(word.span(), "a feature must be a plain string".into())
                    })?;
                    let pair = word.span().byte_range().start..feature.span().byte_range().end;
                    self.edits
                        .replace(pair, truth(self.package.features.contains(&feature.value())));
                }
                TokenTree::Ident(word) if !conditions::is_known(&word.to_string()) => {
                    let cause = format!("cannot tell whether cfg({word}) holds on the judge");
                    let holds = conditions::set_by_judge(&word.to_string())
                        .ok_or(Refusal(word.span(), cause))?;
                    self.edits.replace(word.span().byte_range(), truth(holds));
                }
                _ => {}
            }
        }
        Ok(())
    }
}
