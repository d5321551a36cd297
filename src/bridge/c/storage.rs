//! The arrays and strings that a result points to.

use std::any::Any;
use std::ffi::{CString, c_char};

/// Holds what the pointers of one result point to.
#[derive(Default)]
pub struct SlpnStorage(Vec<Box<dyn Any>>);

impl SlpnStorage {
    pub(super) fn array<T: 'static>(&mut self, items: Vec<T>) -> *const T {
        let start = items.as_ptr();
        self.0.push(Box::new(items));
        start
    }

    pub(super) fn text(&mut self, text: &str) -> *const c_char {
        self.array(c_string(text).into_bytes_with_nul()).cast()
    }
}

/// A NUL would end the string early, so it is written as `\0`.
pub(super) fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', "\\0")).unwrap_or_default()
}

/// Frees the `storage` of a result, whose pointers are then no longer valid. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn slpn_storage_free(storage: Option<Box<SlpnStorage>>) {
    drop(storage);
}
