//! The playground: the page in `page/`, and what answers its requests.
//!
//! The page sends lines of the case format and gets lines back. [`answer_batch`] is all that stands
//! behind that, whether it runs in the server or, as WebAssembly, in the browser itself.

mod operations;
#[cfg(not(target_family = "wasm"))]
mod server;
#[cfg(target_family = "wasm")]
mod wasm;

pub use operations::answer_batch;
#[cfg(not(target_family = "wasm"))]
pub use server::Server;
