//! The compile-time check behind `dialex::regex!`. Use that, not this crate.

use dialex_core::{Matcher, Tuning};
use dialex_dialects::Entry;
use dialex_ir::{Flags, Frontend, Limits};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::parse::{Parse, ParseStream};
use syn::{Ident, LitStr, Token};

/// Takes `PATH_OF_DIALEX, DIALECT, "PATTERN" [, FLAG]…`, and gives a `&'static Regex`.
#[proc_macro]
pub fn checked_regex(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(input.into(), Text::ByFlags)
        .unwrap_or_else(syn::Error::into_compile_error)
        .into()
}

/// Takes the same, and gives a `&'static bytes::Regex`.
#[proc_macro]
pub fn checked_bytes_regex(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(input.into(), Text::Bytes)
        .unwrap_or_else(syn::Error::into_compile_error)
        .into()
}

/// What the regex searches.
#[derive(PartialEq)]
enum Text {
    /// `str`, unless the flag `bytes` is given.
    ByFlags,
    Bytes,
}

struct Call {
    library: TokenTree,
    /// The dialect's name, such as `racket-px`, which Rust reads as several tokens.
    dialect: String,
    dialect_span: Span,
    pattern: LitStr,
    flags: Vec<Ident>,
}

impl Parse for Call {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let library = input.parse()?;
        input.parse::<Token![,]>()?;
        if !input.peek(Ident) {
            return Err(input.error(r#"expected a dialect, as in regex!(emacs, r"…")"#));
        }
        let (mut dialect, dialect_span) = (String::new(), input.span());
        while !input.is_empty() && !input.peek(Token![,]) && !input.peek(LitStr) {
            dialect += &input.parse::<TokenTree>()?.to_string();
        }
        input.parse::<Token![,]>()?;
        let (pattern, mut flags) = (input.parse()?, Vec::new());
        while !input.is_empty() {
            input.parse::<Token![,]>()?;
            flags.extend(input.parse::<Option<Ident>>()?);
        }
        Ok(Self {
            library,
            dialect,
            dialect_span,
            pattern,
            flags,
        })
    }
}

fn expand(input: TokenStream, text: Text) -> syn::Result<TokenStream> {
    let call: Call = syn::parse2(input)?;
    let name = call.dialect.replace('_', "-");
    let Some(&Entry {
        variant, frontend, ..
    }) = dialex_dialects::named(&name)
    else {
        let known: Vec<_> = dialex_dialects::ALL
            .iter()
            .map(|entry| entry.name)
            .collect();
        let known = known.join(", ");
        let message = format!("unknown dialect `{name}`; the dialects are {known}");
        return Err(syn::Error::new(call.dialect_span, message));
    };
    let mut flags = Flags::empty();
    for flag in &call.flags {
        let named = Flags::from_name(&flag.to_string().to_ascii_uppercase());
        let missing = || syn::Error::new(flag.span(), format!("{name} has no flag `{flag}`"));
        flags |= (named.filter(|&named| frontend.flags().contains(named))).ok_or_else(missing)?;
    }
    check(frontend, &call.pattern.value(), flags)
        .map_err(|cause| syn::Error::new(call.pattern.span(), format!("{name}: {cause}")))?;

    let Call {
        library, pattern, ..
    } = call;
    let (variant, bits) = (
        format_ident!("{variant}", span = call.dialect_span),
        flags.bits(),
    );
    let (kind, build) = match text == Text::Bytes || flags.contains(Flags::BYTES) {
        true => (quote!(bytes::Regex), quote!(build_bytes)),
        false => (quote!(Regex), quote!(build)),
    };
    Ok(quote! {{
        static REGEX: ::std::sync::LazyLock<#library::#kind> = ::std::sync::LazyLock::new(|| {
            #library::RegexBuilder::new(#library::Dialect::#variant, #pattern)
                .flags(#library::Flags::from_bits_retain(#bits))
                .#build()
                .expect("the pattern was checked at compile time")
        });
        &*REGEX
    }})
}

/// Builds `pattern` as the library will, and says what stops that and where.
fn check(frontend: &dyn Frontend, pattern: &str, flags: Flags) -> Result<(), String> {
    let limits = Limits::default();
    let parsed = frontend.parse(pattern.as_bytes(), flags, &limits);
    let built = parsed.and_then(|parsed| Matcher::new(&parsed, &limits, Tuning::On));
    built.map(drop).map_err(|error| {
        let blamed = String::from_utf8_lossy(&pattern.as_bytes()[error.span()]);
        let help = error.help().map(|help| format!("\nhelp: {help}"));
        format!("{error}: `{blamed:.60}`{}", help.unwrap_or_default())
    })
}

#[cfg(test)]
mod tests {
    use quote::quote;

    use super::{Text, expand};

    #[test]
    fn faults_are_named() {
        let refusals = [
            quote!(crate, emacs, r"a\(b"),
            quote!(crate, emacs - rx, "(seq foo)"),
            quote!(crate, perl, "a"),
            quote!(crate, spencer, "a", expanded),
            quote!(crate, "a"),
            quote!(crate, tcl, PATTERN),
        ];
        let messages = refusals.map(|input| expand(input, Text::ByFlags).unwrap_err().to_string());
        let expected = [
            r"emacs: Unmatched ( or \( (at byte 1): `\(`",
            "emacs-rx: Unknown rx symbol ‘foo’ (at byte 5): `foo`",
            "unknown dialect `perl`; the dialects are racket, racket-px,",
            "spencer has no flag `expanded`",
            "expected a dialect",
            "expected string literal",
        ];
        for (message, expected) in messages.iter().zip(expected) {
            assert!(message.starts_with(expected), "{message}");
        }
    }
}
