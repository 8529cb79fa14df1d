//! Leaves the doc comments out of a bundle that would otherwise come near the judge's size limit.

use crate::edits::Edits;
use syn::spanned::Spanned;
use syn::visit::Visit;

/// The largest bundle, in bytes, that keeps its doc comments. The judge's limit of 512 KiB is only
/// AtCoder's usual one, so this leaves a wide margin.
const MOST_BYTES: usize = 400 * 1024;

/// Returns `source` unchanged if it is short enough, and otherwise without its doc comments. Those
/// inside a macro stay, because the macro may depend on them.
pub fn drop_if_long(source: String) -> syn::Result<String> {
    let mut remover = Remover(Edits::default());
    if source.len() > MOST_BYTES {
        remover.visit_file(&syn::parse_str(&source)?);
    }
    Ok(remover.0.apply(source))
}

/// Collects an edit that removes each doc comment, which `syn` presents as a `doc` attribute.
struct Remover(Edits);

impl Visit<'_> for Remover {
    fn visit_attribute(&mut self, attribute: &syn::Attribute) {
        if matches!(&attribute.meta, syn::Meta::NameValue(it) if it.path.is_ident("doc")) {
            self.0.remove(attribute.span());
        }
    }
}
