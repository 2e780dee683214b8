//! What `page/wasm/worker.js` calls.

#![allow(unsafe_code, reason = "exporting a name counts as unsafe")]

use std::cell::RefCell;
use std::sync::Arc;

thread_local! {
    /// Holds the requests, and then their answers.
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// Makes the buffer `length` bytes long, and returns its address.
#[unsafe(no_mangle)]
extern "C" fn buffer(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

/// Replaces the requests in the buffer by their answers, and returns the length of those.
#[unsafe(no_mangle)]
extern "C" fn answer() -> usize {
    BUFFER.with_borrow_mut(|buffer| {
        // The page cancels by ending the worker, so nothing sets this flag.
        *buffer = crate::answer_batch(buffer, &Arc::default()).into();
        buffer.len()
    })
}
