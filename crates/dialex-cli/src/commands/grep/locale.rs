//! What the environment says of the locale. The locale need not be installed.

use dialex::internal::posix::Collation;
use dialex_ir::Unit;

/// The name of the locale for `category`, unless none is set.
fn name(category: &str) -> Option<String> {
    let mut settings = ["LC_ALL", category, "LANG"]
        .into_iter()
        .filter_map(std::env::var_os);
    let name = settings.find(|name| !name.is_empty())?;
    Some(name.to_string_lossy().into_owned())
}

/// What a character is: a byte if the C locale is asked for by name. With no locale set, text is
/// UTF-8.
pub fn unit() -> Unit {
    match name("LC_CTYPE").as_deref() {
        Some("C" | "POSIX") => Unit::Byte,
        _ => Unit::Char,
    }
}

/// In a language's locale, `[[=e=]]` is every form of that letter.
pub fn collation() -> Collation {
    let name = name("LC_COLLATE");
    match name.as_deref().and_then(|name| name.split('.').next()) {
        None | Some("C" | "POSIX") => Collation::new(),
        Some(_) => Collation::new().ignoring_accents_and_case(),
    }
}
