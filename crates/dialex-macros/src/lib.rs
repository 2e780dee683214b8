//! The compile-time check behind `dialex::regex!`. Use that, not this crate.

use dialex_core::{Matcher, Tuning};
use dialex_ir::{Flags, Frontend, Limits};
use proc_macro2::{TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::parse::{Parse, ParseStream};
use syn::{Ident, LitStr, Token};

/// Each dialect's name, its variant of `dialex::Dialect` and its frontend.
const DIALECTS: [(&str, &str, &dyn Frontend); 13] = [
    ("racket", "Racket", &dialex_racket::Syntax::Regexp),
    ("racket-px", "RacketPx", &dialex_racket::Syntax::Pregexp),
    ("emacs", "Emacs", &dialex_emacs::Syntax::String),
    ("emacs-rx", "EmacsRx", &dialex_emacs::Syntax::Rx),
    ("bre", "Bre", &dialex_posix::Syntax::Bre),
    ("ere", "Ere", &dialex_posix::Syntax::Ere),
    ("gnu-bre", "GnuBre", &dialex_posix::Syntax::GnuBre),
    ("gnu-ere", "GnuEre", &dialex_posix::Syntax::GnuEre),
    ("spencer", "Spencer", &dialex_spencer::Syntax::V8),
    ("tcl", "Tcl", &dialex_tcl::Syntax::Advanced),
    (
        "tcl-classic",
        "TclClassic",
        &dialex_spencer::Syntax::TclClassic,
    ),
    ("rust", "Rust", &dialex_perl::Syntax::Rust),
    ("pcre", "Pcre", &dialex_perl::Syntax::Pcre),
];

/// Takes `PATH_OF_DIALEX, DIALECT, "PATTERN" [, FLAG]…`, and gives a `&'static Regex`.
#[proc_macro]
pub fn checked_regex(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let expansion = expand(input.into());
    expansion
        .unwrap_or_else(syn::Error::into_compile_error)
        .into()
}

struct Call {
    library: TokenTree,
    /// The words of the dialect's name, which hyphens part.
    dialect: Vec<Ident>,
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
        let mut dialect = vec![input.parse()?];
        while input.parse::<Option<Token![-]>>()?.is_some() {
            dialect.push(input.parse()?);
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
            pattern,
            flags,
        })
    }
}

fn expand(input: TokenStream) -> syn::Result<TokenStream> {
    let call: Call = syn::parse2(input)?;
    let words: Vec<_> = call.dialect.iter().map(Ident::to_string).collect();
    let name = words.join("-").replace('_', "-");
    let Some(&(_, variant, frontend)) = DIALECTS.iter().find(|it| it.0 == name) else {
        let known = DIALECTS.map(|it| it.0).join(", ");
        let message = format!("unknown dialect `{name}`; the dialects are {known}");
        return Err(syn::Error::new(call.dialect[0].span(), message));
    };
    let mut flags = Flags::empty();
    for flag in &call.flags {
        let named = Flags::from_name(&flag.to_string().to_ascii_uppercase());
        let missing = || syn::Error::new(flag.span(), format!("{name} has no flag `{flag}`"));
        flags |= (named.filter(|&it| frontend.flags().contains(it))).ok_or_else(missing)?;
    }
    check(frontend, &call.pattern.value(), flags)
        .map_err(|cause| syn::Error::new(call.pattern.span(), format!("{name}: {cause}")))?;

    let Call {
        library, pattern, ..
    } = call;
    let (variant, bits) = (
        format_ident!("{variant}", span = call.dialect[0].span()),
        flags.bits(),
    );
    let (kind, build) = match flags.contains(Flags::BYTES) {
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

    use super::expand;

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
        let messages = refusals.map(|input| expand(input).unwrap_err().to_string());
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
